using DelayTimeMaintenance.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace DelayTimeMaintenance.Estimation;

/// <summary>The highest point found, with the information there.</summary>
/// <param name="Shape">The point and the slope.</param>
/// <param name="LogLikelihood">The value, by a finer rule than the search used.</param>
/// <param name="Information">The observed information.</param>
/// <param name="Converged">Whether Newton's method sees nothing left to gain, and the two rules agree.</param>
/// <remarks>
/// The search is BFGS within bounds, started from the scores' outer products. Unlike a general minimiser it keeps its best
/// point when it stalls on a ridge, which is how a parameter that the records cannot determine shows itself.
/// </remarks>
internal sealed record LikelihoodMaximum(LocalShape Shape, double LogLikelihood, Matrix<double> Information, bool Converged)
{
    private const int MostStepsPerRound = 40;
    private const int MostRounds = 4;

    /// <summary>Gains in log-likelihood: the one at which a round stops, and the one that the result may leave.</summary>
    private const double NegligibleGain = 1e-8;
    private const double AcceptableGain = 1e-4;

    public static LikelihoodMaximum Find(Likelihood likelihood, int? threads, Job job)
    {
        double[] start = Array.ConvertAll(likelihood.Space.Coordinates, coordinate => coordinate.Start);
        LocalShape shape = new(likelihood, start, likelihood.Total(start), threads);
        Matrix<double>? information = null;
        for (int round = 0; ; round++)
        {
            shape = Climb(likelihood, shape, information, threads, job.Round(2 * round).Part(0, 2));
            information = shape.Information();
            Likelihood finer = likelihood with { Order = likelihood.Order * 3 / 2 };
            double value = finer.Total(shape.Point);
            bool rulesAgree = Math.Abs(value - shape.Value) <= AcceptableGain + (1e-8 * Math.Abs(value));
            bool converged = rulesAgree && shape.Gradient * NewtonStep(likelihood.Space, shape, information) / 2 <= AcceptableGain;
            if (converged || round == MostRounds - 1)
            {
                return new(shape, value, information, converged);
            }

            if (!rulesAgree)
            {
                (likelihood, shape) = (finer, new LocalShape(finer, shape.Point, value, threads));
            }
        }
    }

    /// <summary>The inverse of a symmetric matrix, with each eigenvalue first replaced by a positive one.</summary>
    public static Matrix<double> Invert(Matrix<double> symmetric, Func<double, double> makePositive)
    {
        Evd<double> parts = symmetric.Evd(Symmetricity.Symmetric);
        Matrix<double> inverted = CreateMatrix.DenseDiagonal(symmetric.RowCount, symmetric.RowCount, i =>
            1 / makePositive(parts.EigenValues[i].Real)
        );
        return parts.EigenVectors * inverted * parts.EigenVectors.Transpose();
    }

    private static LocalShape Climb(Likelihood likelihood, LocalShape shape, Matrix<double>? curvature, int? threads, Job job)
    {
        // Far from the top, the scores' products are a better guide than anything that BFGS has learnt on the way.
        bool far = curvature is null;
        for (int step = 0; step < MostStepsPerRound; step++)
        {
            curvature = far ? shape.ScoreProducts() + CreateMatrix.DenseIdentity<double>(shape.Point.Length) : curvature!;
            Vector<double> direction = NewtonStep(likelihood.Space, shape, curvature);
            if (shape.Gradient * direction < NegligibleGain || SearchLine(likelihood, shape, direction) is not ({ } point, double value))
            {
                break;
            }

            LocalShape next = new(likelihood, point, value, threads);
            far &= value - shape.Value > 1;
            curvature = Update(curvature, CreateVector.Dense(point) - CreateVector.Dense(shape.Point), shape.Gradient - next.Gradient);
            shape = next;
            job.Reach(step / (step + 10.0));
        }

        return shape;
    }

    /// <summary>Coordinates that press against a bound stay there.</summary>
    private static Vector<double> NewtonStep(ParameterSpace space, LocalShape shape, Matrix<double> curvature)
    {
        bool IsPinned(int i) =>
            shape.Point[i] <= space.Coordinates[i].Lowest
                ? shape.Gradient[i] < 0
                : shape.Point[i] >= space.Coordinates[i].Highest && shape.Gradient[i] > 0;

        Matrix<double> free = curvature.MapIndexed((i, j, entry) => IsPinned(i) || IsPinned(j) ? (i == j ? 1 : 0) : entry, Zeros.Include);
        return Invert(free, eigenvalue => Math.Max(Math.Abs(eigenvalue), 1e-4))
            * shape.Gradient.MapIndexed((i, slope) => IsPinned(i) ? 0 : slope);
    }

    private static (double[] Point, double Value)? SearchLine(Likelihood likelihood, LocalShape shape, Vector<double> direction)
    {
        double longest = Math.Min(1, 1 / direction.InfinityNorm());
        for (double length = longest; length > 1e-4 * longest; length /= 3)
        {
            double[] point = likelihood.Space.Clamp(CreateVector.Dense(shape.Point) + (length * direction));
            double value = likelihood.Total(point);
            if (value > shape.Value)
            {
                return (point, value);
            }
        }

        return null;
    }

    /// <summary>BFGS, with Powell's damping to keep the matrix positive where the likelihood is not concave.</summary>
    private static Matrix<double> Update(Matrix<double> curvature, Vector<double> move, Vector<double> slopeLost)
    {
        Vector<double> expected = curvature * move;
        (double expectedBend, double bend) = (move * expected, move * slopeLost);
        if (!(expectedBend > 0))
        {
            return curvature;
        }

        double trust = bend >= 0.2 * expectedBend ? 1 : 0.8 * expectedBend / (expectedBend - bend);
        Vector<double> blend = (trust * slopeLost) + ((1 - trust) * expected);
        return curvature - (expected.OuterProduct(expected) / expectedBend) + (blend.OuterProduct(blend) / (move * blend));
    }
}
