using System.Numerics.Tensors;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Integration;

/// <summary>The default engine: Gauss–Legendre rules of rising order, with nodes graded towards singular points.</summary>
/// <remarks>
/// On a policy it follows the tick grid and the stages' own features. On an integrand of your own it uses a product
/// rule, which suits up to <see cref="MaximumDimensions"/> dimensions and singularities at the cube's faces only.
/// </remarks>
public sealed class QuadratureEngine : RefiningEngine
{
    private const int Grading = 3;

    /// <summary>A product rule that took more steps than this is not followed by a finer one, which would take several times as long.</summary>
    private const double MostStepsToRefine = 3e9;

    /// <summary>Creates the engine.</summary>
    /// <param name="tolerance">The relative error to reach, from 1e-13 to 0.1.</param>
    /// <exception cref="ArgumentOutOfRangeException">The tolerance is outside its range.</exception>
    public QuadratureEngine(double tolerance = 1e-8)
        : base(tolerance, Orders.Length - FirstOrder(tolerance)) { }

    /// <summary>The most dimensions that an integrand may have: 4.</summary>
    public static int MaximumDimensions => 4;

    /// <summary>Two levels that are both well within the tolerance can agree more closely by chance than either is right.</summary>
    private protected override double SharedError => 0.1 * Tolerance;

    private protected override bool ChecksAfterwards => true;

    private static ReadOnlySpan<int> Orders => [2, 3, 4, 6, 8, 11, 15, 20, 32, 64];

    /// <summary>One level alone, for a computation that needs no estimate of its error.</summary>
    internal Approximation AtLevel(int level, Job job) => new AtOneLevel(this, level, job);

    /// <summary>The nodes on one smooth panel at a level, which may be −1.</summary>
    internal int OrderAt(int level) => Orders[FirstOrder(Tolerance) + level];

    /// <inheritdoc/>
    protected override void IntegrateAtLevel(
        CubeIntegrand integrand,
        int level,
        Span<double> integrals,
        CancellationToken cancellationToken
    )
    {
        (int dimensions, PanelNodes axis) = (Guard.Count(integrand.Dimensions, 1, MaximumDimensions), AxisAt(level));
        long total = (long)Math.Pow(axis.Count, dimensions);
        double[] points = new double[dimensions * Lanes.Chunk];
        double[] values = new double[integrals.Length * Lanes.Chunk];
        double[] weights = new double[Lanes.Chunk];
        for (long first = 0; first < total; first += Lanes.Chunk)
        {
            cancellationToken.ThrowIfCancellationRequested();
            int count = (int)Math.Min(Lanes.Chunk, total - first);
            for (int point = 0; point < count; point++)
            {
                weights[point] = 1;
                long digits = first + point;
                for (int dimension = 0; dimension < dimensions; dimension++)
                {
                    (digits, long node) = Math.DivRem(digits, axis.Count);
                    points[(dimension * count) + point] = axis.DistanceFrom(0, (int)node);
                    weights[point] *= axis.Weights[(int)node];
                }
            }

            integrand.Evaluate(points.AsSpan(0, dimensions * count), values.AsSpan(0, integrals.Length * count));
            for (int output = 0; output < integrals.Length; output++)
            {
                integrals[output] += TensorPrimitives.Dot<double>(weights.AsSpan(0, count), values.AsSpan(output * count, count));
            }
        }
    }

    private protected override bool IsSlow(CubeIntegrand integrand, int level) =>
        integrand.StepsPerPoint > 0 && integrand.StepsPerPoint * Math.Pow(AxisAt(level).Count, integrand.Dimensions) > MostStepsToRefine;

    private PanelNodes AxisAt(int level)
    {
        PanelNodes axis = new();
        axis.Add(0, 1, [], [Singularity.Before(0, Grading), Singularity.After(1, Grading)], OrderAt(level));
        return axis;
    }

    /// <summary>Skips the orders that could not meet the tolerance.</summary>
    private static int FirstOrder(double tolerance) =>
        tolerance >= 1e-4 ? 1
        : tolerance >= 1e-6 ? 2
        : 3;
}
