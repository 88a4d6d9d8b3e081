using DelayTimeMaintenance.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DelayTimeMaintenance.Estimation;

/// <summary>The log-likelihood's slope and curvature at a point, by central differences.</summary>
internal sealed class LocalShape
{
    private readonly Likelihood likelihood;
    private readonly int? threads;
    private readonly double[] steps;

    /// <summary>Each run's log-likelihood one step up, then one step down, each coordinate.</summary>
    private readonly double[][] neighbours;

    public LocalShape(Likelihood likelihood, double[] point, double value, int? threads)
    {
        (this.likelihood, Point, Value, this.threads, steps) = (likelihood, point, value, threads, likelihood.Space.Steps(point));
        neighbours = new double[2 * point.Length][];
        Concurrently.For(
            neighbours.Length,
            threads,
            i => neighbours[i] = likelihood.ByRun(Moved(i % 2 == 0 ? 1 : -1, i / 2)),
            likelihood.CancellationToken
        );
        Gradient = CreateVector.Dense(point.Length, i =>
            (likelihood.Sum(neighbours[2 * i]) - likelihood.Sum(neighbours[(2 * i) + 1])) / (2 * steps[i])
        );
    }

    public double[] Point { get; }

    public double Value { get; }

    public Vector<double> Gradient { get; }

    /// <summary>The sum of the outer products of the runs' scores: near the maximum, the information for no extra work.</summary>
    public Matrix<double> ScoreProducts()
    {
        double Score(int i, int run) => (neighbours[2 * i][run] - neighbours[(2 * i) + 1][run]) / (2 * steps[i]);

        return CreateMatrix.Dense(Point.Length, Point.Length, (i, j) =>
            likelihood.Runs.Select((observed, run) => observed.Count * Score(i, run) * Score(j, run)).Sum()
        );
    }

    /// <summary>The observed information: minus the Hessian.</summary>
    public Matrix<double> Information()
    {
        int size = Point.Length;
        double[] bends =
        [
            .. Enumerable
                .Range(0, size)
                .Select(i => (2 * Value) - likelihood.Sum(neighbours[2 * i]) - likelihood.Sum(neighbours[(2 * i) + 1])),
        ];
        Matrix<double> information = CreateMatrix.DenseDiagonal(size, size, i => bends[i] / (steps[i] * steps[i]));
        (int I, int J)[] pairs = [.. from i in Enumerable.Range(0, size) from j in Enumerable.Range(0, i) select (i, j)];
        Concurrently.For(
            pairs.Length,
            threads,
            pair =>
            {
                (int i, int j) = pairs[pair];
                double diagonalBend = (2 * Value) - likelihood.Total(Moved(1, i, j)) - likelihood.Total(Moved(-1, i, j));
                information[i, j] = information[j, i] = (diagonalBend - bends[i] - bends[j]) / (2 * steps[i] * steps[j]);
            },
            likelihood.CancellationToken
        );
        return information;
    }

    private double[] Moved(int direction, params ReadOnlySpan<int> coordinates)
    {
        double[] moved = [.. Point];
        foreach (int i in coordinates)
        {
            moved[i] += direction * steps[i];
        }

        return moved;
    }
}
