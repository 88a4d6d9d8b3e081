using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Optimization;

/// <summary>What one curve (M, N) may reach between two neighbouring intervals, by the cubic in ln T through the four nearest prices.</summary>
/// <param name="LowerBound">The lowest feasible objective, less the cubic's last term as a measure of its error; infinity if there is none.</param>
/// <param name="Expected">The lowest on the cubic itself.</param>
/// <param name="LowerBoundAt">Where the first is, as a share of the gap.</param>
/// <param name="ExpectedAt">Where the second is.</param>
internal readonly record struct CurveForecast(double LowerBound, double Expected, double LowerBoundAt, double ExpectedAt)
{
    /// <summary>With fewer than four prices, a curve may dip by this share of the squared gap.</summary>
    private const double BlindCurvature = 2;

    /// <summary>A figure this far within its constraint is taken to be there, lest its logarithm swamp the cubic.</summary>
    private const double LeastRatio = 1e-6;

    /// <summary>The next price aims this far inside a constraint, so that it lands on the right side.</summary>
    private const double Clearance = 2e-9;

    /// <summary>A crossing is found to the last digits of its gap.</summary>
    private const int Halvings = 45;

    private static readonly CurveForecast None = new(double.PositiveInfinity, double.PositiveInfinity, 0.5, 0.5);

    /// <param name="surfaces">Ascending in T.</param>
    /// <param name="left">The gap's first.</param>
    /// <param name="curve">The curve.</param>
    /// <param name="best">Says what is minimised.</param>
    [MethodImpl(Hot.Path)]
    public static CurveForecast Between(List<LimitSurface> surfaces, int left, Limits curve, Incumbent best)
    {
        Span<double> x = stackalloc double[4],
            objective = stackalloc double[4],
            logRatios = stackalloc double[4];
        Span<ConstraintRatios> ratios = stackalloc ConstraintRatios[4];
        (double origin, double width) = (surfaces[left].LogInterval, surfaces[left + 1].LogInterval - surfaces[left].LogInterval);
        int count = 0;
        for ((int below, int above, bool mayFall, bool mayRise) = (left + 1, left, true, true); count < 4 && (mayFall || mayRise);)
        {
            // The gap's ends, then the nearest others, but none from beyond a corner.
            mayFall &= count < 2 || (below > 0 && !surfaces[below].IsCorner);
            mayRise &= count < 2 || (above + 1 < surfaces.Count && !surfaces[above].IsCorner);
            bool falls =
                count < 2
                    ? count == 0
                    : mayFall && (!mayRise || origin - surfaces[below - 1].LogInterval < surfaces[above + 1].LogInterval - origin - width);
            LimitSurface? next =
                falls ? surfaces[--below]
                : mayRise ? surfaces[++above]
                : null;
            if (next?.MeritOf(curve) is { } merit)
            {
                (x[count], objective[count], ratios[count]) = ((next.LogInterval - origin) / width, best.ObjectiveOf(merit), merit.Ratios);
                count++;
            }
            else if (count < 2)
            {
                return None;
            }
            else
            {
                (mayFall, mayRise) = (mayFall && !falls, mayRise && falls);
            }
        }

        Cubic cost = Cubic.Through(x[..count], objective);
        Cubic bound = cost.Lowered(count == 4 ? 0 : BlindCurvature * width * width * Math.Abs(objective[0]));
        (double From, double To) feasible = (0, 1),
            maybeFeasible = (0, 1);
        double limit = Math.Log(best.HighestRatio);

        // Each constraint has a cubic of its own: two may leave a narrow window, where the tighter of them has a corner.
        for (int constraint = 0; best.HasFeasible && constraint < ConstraintRatios.Count; constraint++)
        {
            if (Math.Max(ratios[0][constraint], ratios[1][constraint]) > best.HighestRatio)
            {
                for (int i = 0; i < count; i++)
                {
                    logRatios[i] = Math.Log(Math.Max(ratios[i][constraint], LeastRatio));
                }

                Cubic load = Cubic.Through(x[..count], logRatios);
                feasible = Overlap(feasible, load.Below(limit - Clearance));
                maybeFeasible = Overlap(maybeFeasible, load.Lowered(count == 4 ? 0 : width * width).Below(limit));
            }
        }

        ((double boundAt, double least), (double expectedAt, double expected)) = (bound.Least(maybeFeasible), cost.Least(feasible));
        return new(least, expected, boundAt, expectedAt);
    }

    private static (double From, double To) Overlap((double From, double To) x, (double From, double To) y) =>
        (Math.Max(x.From, y.From), Math.Min(x.To, y.To));

    /// <summary>a + b·x + x·(x − 1)·(c + d·(x − e)), over x from 0 to 1. The last factor's sign is the same throughout.</summary>
    private readonly record struct Cubic(double A, double B, double C, double D, double E)
    {
        public static Cubic Through(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
        {
            double Bend(double at, double value, double first, double rise) => (value - first - (rise * at)) / (at * (at - 1));
            double c = x.Length > 2 ? Bend(x[2], y[2], y[0], y[1] - y[0]) : 0;
            return new(
                y[0],
                y[1] - y[0],
                c,
                x.Length > 3 ? (Bend(x[3], y[3], y[0], y[1] - y[0]) - c) / (x[3] - x[2]) : 0,
                x.Length > 2 ? x[2] : 2
            );
        }

        /// <summary>The same less the size of its last term, and less a further dip.</summary>
        public Cubic Lowered(double dip) => this with { C = C + dip, D = D + (E < 0 ? Math.Abs(D) : -Math.Abs(D)) };

        public (double At, double Value) Least((double From, double To) range)
        {
            // The derivative is p·x² + q·x + r, and rises through zero at a minimum.
            (double p, double q, double r) = (3 * D, 2 * (C - (D * (1 + E))), B - C + (D * E));
            double root = Math.Sqrt((q * q) - (4 * p * r));
            double inner = q > 0 ? -2 * r / (q + root) : (root - q) / (2 * p);
            double at = At(range.From) <= At(range.To) ? range.From : range.To;
            at = inner > range.From && inner < range.To && At(inner) < At(at) ? inner : at;
            return (at, range.From <= range.To ? At(at) : double.PositiveInfinity);
        }

        /// <summary>The stretch around the least value in which the cubic is at most a limit; reversed if there is none.</summary>
        public (double From, double To) Below(double limit)
        {
            (double at, double least) = Least((0, 1));
            return least > limit ? (1, 0) : (Crossing(at, 0, limit), Crossing(at, 1, limit));
        }

        private double At(double x) => A + (B * x) + (x * (x - 1) * (C + (D * (x - E))));

        private double Crossing(double inside, double outside, double limit)
        {
            for (int halving = 0; halving < Halvings && At(outside) > limit; halving++)
            {
                double middle = (inside + outside) / 2;
                (inside, outside) = At(middle) <= limit ? (middle, outside) : (inside, middle);
            }

            return At(outside) > limit ? inside : outside;
        }
    }
}
