using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Prices more intervals between those of a scan, until the <see cref="Bracket"/> of no curve (M, N) dips below the best.</summary>
/// <remarks>All curves are followed at once: the cost has a minimum in T for each, and one pass prices them all.</remarks>
internal sealed class Refinement
{
    /// <summary>The most intervals that one refinement adds. Only curves that tie over a long stretch of T need so many.</summary>
    private const int MostPrices = 120;

    /// <summary>Parabolas choose this many. Any later ones lie well inside their gaps, which narrows down a corner too.</summary>
    private const int GuidedPrices = 30;

    /// <summary>Beside a corner, a curve is allowed the curvature at the best age of a unit whose hazard rises as the twentieth power of its age.</summary>
    private const double BlindCurvature = 10;

    /// <summary>A figure this far within its constraint is taken to be there, lest its logarithm swamp the bracket.</summary>
    private const double LeastRatio = 1e-6;

    /// <summary>Intervals that differ by this share are the same. A price also aims this far inside a constraint, to land on the right side.</summary>
    private const double Hair = 2e-9;

    /// <summary>The work of bracketing one curve in one gap.</summary>
    private const double StepsPerLook = 150;

    private readonly SearchContext context;
    private readonly SurfacePricer pricer;
    private readonly Incumbent best;

    /// <summary>The curves that are not ruled out in the gap above each surface.</summary>
    private readonly List<List<Limits>> open;

    /// <param name="context">The search.</param>
    /// <param name="pricer">Prices the new intervals.</param>
    /// <param name="surfaces">Ascending in T. The new ones are merged in.</param>
    /// <param name="best">The best so far, which this keeps up to date.</param>
    public Refinement(SearchContext context, SurfacePricer pricer, List<LimitSurface> surfaces, Incumbent best)
    {
        (this.context, this.pricer, this.best, Surfaces) = (context, pricer, best.Add(surfaces), surfaces);
        open = [.. surfaces.Zip(surfaces.Skip(1), (left, right) => context.Grid.Length > 0 ? [] : CurvesOf(left, right))];
    }

    public List<LimitSurface> Surfaces { get; }

    /// <summary>The curves that may come near the best between a surface and the next, as of the last <see cref="Run"/>.</summary>
    public List<Limits> OpenAbove(int surface) => open.ElementAtOrDefault(surface) ?? [];

    /// <param name="target">The objective that a bracket must dip below for another price to be made. It may fall as the best does.</param>
    /// <param name="slack">The share above the best within which a curve is kept open.</param>
    /// <param name="job">Cancellation, progress and the budget.</param>
    /// <param name="likelyGain">If given, a price is also made where a parabola promises to gain this share.</param>
    /// <returns>False if the budget or <see cref="MostPrices"/> ended it.</returns>
    public bool Run(Func<double> target, double slack, Job job, double? likelyGain = null)
    {
        for (int round = 0; ; round++)
        {
            job.Round(round / 4).Reach(0);
            (int gap, Limits curve, Outlook deepest) = (-1, default, default);
            for (int left = 0; left < open.Count; left++)
            {
                FillIn(left, job);
                (double keep, double bar, double likely) = (best.Within(slack), target(), likelyGain is { } gain ? best.Within(-gain) : 0);
                bool isWide = Surfaces[left + 1].LogInterval - Surfaces[left].LogInterval > 2 * Hair;
                job.Allowance?.Spend(StepsPerLook * open[left].Count);
                open[left]
                    .RemoveAll(each =>
                    {
                        // The likeliest gain comes first, since it lowers the bar for every other curve.
                        Outlook outlook = Look(left, each);
                        (gap, curve, deepest) =
                            isWide
                            && (outlook.Bound < bar || outlook.Expected < likely)
                            && (gap < 0 || outlook.Order(bar).CompareTo(deepest.Order(bar)) < 0)
                                ? (left, each, outlook)
                                : (gap, curve, deepest);
                        return outlook.Bound > keep;
                    });
            }

            if (gap < 0 || round == MostPrices || job.StepsLeft <= 0)
            {
                return gap < 0;
            }

            // A price this far from the parabola's lowest point is just near enough to close the gap between them.
            double clear = Math.Sqrt(
                Math.Max(0, deepest.Expected - Math.Max(target(), best.Within(-likelyGain ?? -1))) / Math.Abs(2 * deepest.Curvature)
            );
            clear = Math.Min(
                0.5,
                round >= GuidedPrices && round % 2 == 0 ? 0.25
                    : clear >= 0 ? clear
                    : 0.5
            );
            Insert(gap, Math.Clamp(deepest.ExpectedAt, clear, 1 - clear), open[gap].Append(curve), snapsToCorner: true, job);
        }
    }

    /// <summary>Moves a smooth minimum's T to the parabola's. The cost is flat there, so comparing costs fixes only half the digits of T.</summary>
    public Candidate Polish(Candidate found, Job job)
    {
        int at = Surfaces.IndexOf(found.Surface);
        (int gap, Outlook outlook) = Enumerable
            .Range(at - 1, 2)
            .Select(left => (Gap: left, Outlook: left >= 0 && left < open.Count ? Look(left, found.Limits) : Outlook.None))
            .MinBy(each => each.Outlook.Expected);
        return
            outlook.Expected < found.Merit.CostRate
            && outlook.ExpectedAt is > 0 and < 1
            && Insert(gap, outlook.ExpectedAt, [found.Limits], snapsToCorner: false, job) is var vertex
            && vertex.MeritOf(found.Limits) is { } merit
            && new Incumbent(best.HighestRatio).Add(found.Merit).Ties(merit, context.Tie / 100)
            ? new(vertex, found.Limits, merit)
            : found;
    }

    private static List<Limits> CurvesOf(LimitSurface left, LimitSurface right) =>
        [.. left.Curves, .. right.Curves.Where(curve => !left.Lists(curve))];

    /// <summary>Where the scan priced a curve near the best at one end of a gap only, prices it at the other.</summary>
    private void FillIn(int gap, Job job)
    {
        foreach ((int known, int other) in (ReadOnlySpan<(int, int)>)[(gap, gap + 1), (gap + 1, gap)])
        {
            (LimitSurface here, LimitSurface there) = (Surfaces[known], Surfaces[other]);
            // A curve that only repeats the highest M priced there needs no price of its own.
            bool Repeats(Limits curve, Merit merit) =>
                there.RepairLimits is [.., int top]
                && there.MeritOf(curve with { Repairs = top }) is not null
                && here.MeritOf(curve with { Repairs = top }) is { } lower
                && lower.CostRate < (1 + SearchContext.RoughGain) * merit.CostRate
                && lower.ConstraintRatio <= (1 + SearchContext.RoughGain) * merit.ConstraintRatio;
            List<Limits> missing = open[gap]
                .FindAll(curve =>
                    there.MeritOf(curve) is null
                    && here.MeritOf(curve) is { } merit
                    && best.ObjectiveOf(merit) <= best.Within(Trend.Near)
                    && !Repeats(curve, merit)
                );
            if (missing.Count > 0 && !there.IsCutShort)
            {
                best.Add(Surfaces[other] = there.With(pricer.Price(there.Policy, missing, job.Silent)));
            }
        }
    }

    private LimitSurface Insert(int gap, double share, IEnumerable<Limits> curves, bool snapsToCorner, Job job)
    {
        (LimitSurface left, LimitSurface right) = (Surfaces[gap], Surfaces[gap + 1]);
        (double lower, double upper) = (left.Interval * (1 + Hair), right.Interval * (1 - Hair));
        double interval = Math.Min(upper, Math.Max(lower, left.Interval * Math.Pow(right.Interval / left.Interval, share)));
        double? corner = snapsToCorner ? context.Ladder.CornerNear(interval, lower, upper, left.Policy) : null;
        LimitSurface added = pricer.Price(left.Policy with { InspectionInterval = corner ?? interval }, [.. curves], job.Silent);
        added.IsCorner = corner is not null;
        Surfaces.Insert(gap + 1, added);

        // What could not be priced here is not asked for again.
        open[gap].RemoveAll(curve => added.MeritOf(curve) is null);
        open.Insert(gap + 1, [.. open[gap]]);
        best.Add(added);
        return added;
    }

    /// <summary>What one curve may reach in one gap, in the part of it where the curve may meet the constraints.</summary>
    [MethodImpl(Hot.Path)]
    private Outlook Look(int gap, Limits curve)
    {
        if (Surfaces[gap].MeritOf(curve) is not { } left || Surfaces[gap + 1].MeritOf(curve) is not { } right)
        {
            return Outlook.None;
        }

        double width = Surfaces[gap + 1].LogInterval - Surfaces[gap].LogInterval;
        (Merit? before, Merit? after) = (Beyond(gap, -1, curve, out double below), Beyond(gap + 1, 1, curve, out double above));
        Bracket BracketOf(int constraint) =>
            Bracket.Of(
                Figure(left, constraint),
                Figure(right, constraint),
                before is { } one ? (below / width, Figure(one, constraint)) : null,
                after is { } other ? (above / width, Figure(other, constraint)) : null,
                BlindCurvature * width * width
            );

        // Each constraint has a bracket of its own: two may leave a narrow window between them.
        ((double, double) possible, (double, double) likely) = ((0, 1), (0, 1));
        for (int constraint = 0; best.HasFeasible && constraint < ConstraintRatios.Count; constraint++)
        {
            if (Math.Max(left.Ratios[constraint], right.Ratios[constraint]) > best.HighestRatio)
            {
                (Bracket load, double limit) = (BracketOf(constraint), Math.Log(best.HighestRatio));
                (possible, likely) = (load.Below(limit, possible, isBound: true), load.Below(limit - Hair, likely, isBound: false));
            }
        }

        Bracket cost = BracketOf(-1);
        (double at, double expected) = cost.Least(likely, isBound: false);
        return new(Math.Exp(cost.Least(possible, isBound: true).Value), Math.Exp(expected), at, cost.Curvature * Math.Exp(expected));
    }

    /// <summary>The logarithm of one constraint's ratio, or for −1 of the objective. That of a sum of powers of T is convex in ln T.</summary>
    private double Figure(in Merit merit, int constraint) =>
        Math.Log(constraint < 0 ? Math.Max(best.ObjectiveOf(merit), double.Epsilon) : Math.Max(merit.Ratios[constraint], LeastRatio));

    /// <summary>A curve's nearest price beyond a gap's end, unless a corner comes first.</summary>
    private Merit? Beyond(int end, int direction, Limits curve, out double distance)
    {
        for (int at = end + direction; at >= 0 && at < Surfaces.Count && !Surfaces[at - direction].IsCorner; at += direction)
        {
            if (Surfaces[at].MeritOf(curve) is { } merit)
            {
                distance = Math.Abs(Surfaces[at].LogInterval - Surfaces[end].LogInterval);
                return merit;
            }
        }

        distance = 0;
        return null;
    }

    /// <summary>A bracket's lower bound; and its parabola's least value, position and curvature.</summary>
    private readonly record struct Outlook(double Bound, double Expected, double ExpectedAt, double Curvature)
    {
        public static Outlook None { get; } = new(double.PositiveInfinity, double.PositiveInfinity, 0, 0);

        public (double, double) Order(double bar) => (Math.Min(Expected, bar), Bound);
    }
}
