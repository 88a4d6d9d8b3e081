using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Support;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace DelayTimeMaintenance.Estimation;

/// <summary>The log-likelihood at a point, with its slope.</summary>
/// <param name="Point">The coordinates.</param>
/// <param name="Value">The log-likelihood; minus infinity outside the model.</param>
/// <param name="Gradient">Its slope.</param>
/// <param name="ScoreProducts">The sum of the outer products of the runs' slopes: near the maximum, the information for no extra work.</param>
/// <param name="IsResolved">Whether every run's integrals were followed as far as they needed.</param>
internal sealed record LocalShape(double[] Point, double Value, Vector<double> Gradient, Matrix<double> ScoreProducts, bool IsResolved);

/// <summary>The log-likelihood of a sample. The onsets are integrated over their windows, never guessed.</summary>
/// <param name="Space">Turns coordinates into stages.</param>
/// <param name="Order">The quadrature nodes on a smooth panel.</param>
/// <param name="Threads">The most threads to use.</param>
/// <param name="CancellationToken">Stops the work.</param>
internal sealed record Likelihood(ParameterSpace Space, int Order, int? Threads, CancellationToken CancellationToken)
{
    /// <summary>The runs are summed in this many parts, whatever the threads, so that threads cannot change a bit.</summary>
    private const int Parts = 8;

    private Sample Sample => Space.Sample;

    /// <summary>The value at a point, and its slope too unless that is not wanted.</summary>
    public LocalShape At(double[] point, bool withSlope = true)
    {
        InspectionErrors[] errors = Space.ErrorsAt(point);
        LocalShape[] parts = new LocalShape[Math.Min(Parts, 1 + (Sample.Runs.Length / 16))];
        Concurrently.For(
            parts.Length,
            Threads,
            part => parts[part] = OfPart(point, errors, part, parts.Length, withSlope),
            CancellationToken
        );
        LocalShape sum = parts.Aggregate(
            (x, y) =>
                new(point, x.Value + y.Value, x.Gradient + y.Gradient, x.ScoreProducts + y.ScoreProducts, x.IsResolved && y.IsResolved)
        );
        bool isSound =
            double.IsFinite(sum.Value + sum.ScoreProducts.Trace())
            && Enum.GetValues<UnitState>().All(state => errors.All(own => own.Wrong(state) <= 1));
        return isSound ? sum : sum with { Value = double.NegativeInfinity };
    }

    /// <summary>The observed information, minus the Hessian, by differences of the slope.</summary>
    /// <remarks>They are taken along the likelihood's own axes, so that a long ridge is not lost in the rounding across it.</remarks>
    public Matrix<double> Information(LocalShape shape)
    {
        Evd<double> axes = shape.ScoreProducts.Evd(Symmetricity.Symmetric);
        (Matrix<double> moves, Matrix<double> slopesLost) = (axes.EigenVectors.Clone(), axes.EigenVectors.Clone());
        for (int i = 0; i < shape.Point.Length; i++)
        {
            Vector<double> step = axes.EigenVectors.Column(i) * (0.01 / Math.Sqrt(1 + Math.Abs(axes.EigenValues[i].Real)));
            LocalShape Moved(int sign) =>
                At(Space.Clamp(CreateVector.Dense(shape.Point) + (sign * step))) is var moved && double.IsFinite(moved.Value)
                    ? moved
                    : shape;
            (LocalShape above, LocalShape below) = (Moved(1), Moved(-1));
            Vector<double> move = CreateVector.Dense(above.Point) - CreateVector.Dense(below.Point);
            moves.SetColumn(i, move.InfinityNorm() > 0 ? move : step);
            slopesLost.SetColumn(i, below.Gradient - above.Gradient);
        }

        (Matrix<double> bends, Matrix<double> back) = (moves.Transpose() * slopesLost, moves.Inverse());
        Matrix<double> information = back.Transpose() * (bends + bends.Transpose()) * back / 2;
        return information.ForAll(double.IsFinite) ? (information + information.Transpose()) / 2 : shape.ScoreProducts;
    }

    private LocalShape OfPart(double[] point, InspectionErrors[] errors, int part, int parts, bool withSlope)
    {
        RunScorer scorer = new(Space, point, errors, Order, withSlope);
        (double value, double[] gradient, double[] products) = (0, new double[point.Length], new double[point.Length * point.Length]);
        for (int i = part; i < Sample.Runs.Length && value > double.NegativeInfinity; i += parts)
        {
            CancellationToken.ThrowIfCancellationRequested();
            (ObservedRun run, double count) = Sample.Runs[i];
            value += count * scorer.Weigh(run);
            RowMath.AddMultiple(scorer.Score, count, gradient);
            for (int row = 0; row < point.Length; row++)
            {
                RowMath.AddMultiple(scorer.Score, count * scorer.Score[row], products.AsSpan(row * point.Length));
            }
        }

        return new(point, value, CreateVector.Dense(gradient), CreateMatrix.Dense(point.Length, point.Length, products), scorer.IsResolved);
    }
}
