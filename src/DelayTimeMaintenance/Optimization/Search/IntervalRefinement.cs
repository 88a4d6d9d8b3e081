using System.Runtime.InteropServices;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Prices one interval after another where some curve (M, N) could still beat the best, until none could.</summary>
/// <remarks>All curves are followed at once: the cost has a minimum in T for each, and one pass prices them all.</remarks>
/// <param name="surfaces">Ascending in T; the new ones are merged in.</param>
/// <param name="best">The best so far, which this keeps up to date.</param>
/// <param name="ladder">Knows the corners.</param>
/// <param name="price">Prices an interval, with M at least as far as some limit.</param>
internal sealed class IntervalRefinement(
    List<LimitSurface> surfaces,
    Incumbent best,
    IntervalLadder ladder,
    Func<double, int, LimitSurface> price
)
{
    /// <summary>One that cannot come within this share of the best is dropped from its gap for good.</summary>
    private const double Contention = 0.01;

    /// <summary>A new interval may lie almost at a gap's end. After this many rounds the cubics are failing, and it is kept to the middle half.</summary>
    private const int TrustingRounds = 30;
    private const double NearEnd = 1e-6;
    private const double FarFromEnd = 0.25;

    /// <summary>In ln T, as a share of the tolerance. Even at a corner, a narrower gap hides no gain.</summary>
    private const double NarrowestGap = 0.1;

    /// <summary>The relative differences within which two intervals, two prices and two curves are the same.</summary>
    private const double SameInterval = 1e-7;
    private const double SameCost = 1e-10;
    private const double SameCurve = 1e-9;

    /// <summary>High age limits differ so little that an outlook takes this many between one power of two and the next.</summary>
    private const int AgesPerDoubling = 16;

    private const int MostRounds = 120;

    /// <summary>A curve that is this much dearer than the best at both ends of a gap is not looked at there.</summary>
    private const double OutOfReach = 0.3;

    /// <summary>The curves that may come near the best, for each gap by its first surface and that one's neighbours.</summary>
    private readonly Dictionary<LimitSurface, List<Limits>> contenders = [];
    private readonly HashSet<LimitSurface> widened = [];

    /// <param name="tolerance">The relative gain too small to chase.</param>
    /// <param name="job">Cancellation and progress.</param>
    /// <returns>False if the rounds ran out first.</returns>
    public bool Run(double tolerance, Job job)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            job.Round(round / 4).Reach(0);
            if (WidenNeighbours())
            {
                continue;
            }

            (int left, Limits curve, CurveForecast forecast) = Gaps(-tolerance / 2, NarrowestGap * tolerance)
                .DefaultIfEmpty((Left: -1, Curve: default(Limits), Forecast: default(CurveForecast)))
                .MinBy(gap => gap.Forecast.LowerBound);
            if (left < 0)
            {
                return true;
            }

            // Where the cubic itself promises a gain, go for it; otherwise test the doubt.
            double share = forecast.Expected < best.Within(-tolerance / 2) ? forecast.ExpectedAt : forecast.LowerBoundAt;
            double end = round > TrustingRounds ? FarFromEnd : NearEnd;
            Insert(left, Math.Clamp(share, end, 1 - end), curve, snapsToCorner: true);
        }

        return false;
    }

    /// <summary>Each gap and curve whose hope is within a share of the best, in gaps wider than some ln T.</summary>
    public IEnumerable<(int Left, Limits Curve, CurveForecast Forecast)> Gaps(double share, double narrowest = 0)
    {
        for (int left = 0; left + 1 < surfaces.Count; left++)
        {
            List<Limits> curves = CollectionsMarshal.GetValueRefOrAddDefault(contenders, surfaces[left], out _) ??= [
                .. Near(surfaces[left]).Union(Near(surfaces[left + 1])),
            ];
            int kept = 0;
            for (int i = 0; i < curves.Count && surfaces[left + 1].LogInterval - surfaces[left].LogInterval > narrowest; i++)
            {
                CurveForecast forecast = CurveForecast.Between(surfaces, left, curves[i], best);
                if (forecast.LowerBound < best.Within(share))
                {
                    yield return (left, curves[i], forecast);
                }

                if (forecast.LowerBound <= best.Within(Contention))
                {
                    curves[kept++] = curves[i];
                }

                if (i == curves.Count - 1)
                {
                    curves.RemoveRange(kept, curves.Count - kept);
                }
            }
        }
    }

    /// <summary>What the cubics promise, with nothing more priced.</summary>
    /// <returns>The lowest objective to hope for, and the policy at the cubics' lowest point if that beats the best.</returns>
    public (double LowerBound, MaintenancePolicy? Vertex) Outlook()
    {
        (double bound, double least, MaintenancePolicy? vertex) = (best.Objective, best.Within(-SearchContext.Margin), null);
        for (int left = 0; left + 1 < surfaces.Count; left++)
        {
            foreach (Limits curve in Near(surfaces[left], thins: true).Union(Near(surfaces[left + 1], thins: true)))
            {
                CurveForecast forecast = CurveForecast.Between(surfaces, left, curve, best);
                bound = Math.Min(bound, forecast.LowerBound);
                if (forecast.Expected < least)
                {
                    double interval = Math.Exp(
                        double.Lerp(surfaces[left].LogInterval, surfaces[left + 1].LogInterval, forecast.ExpectedAt)
                    );
                    (least, vertex) = (
                        forecast.Expected,
                        new Candidate(surfaces[left], curve, default).Policy with
                        {
                            InspectionInterval = interval,
                        }
                    );
                }
            }
        }

        return (bound, vertex);
    }

    /// <summary>Moves a smooth minimum's T to the cubic's. The cost is flat there, so comparing costs fixes only half the digits of T.</summary>
    public Candidate Polish(Candidate found)
    {
        int at = surfaces.IndexOf(found.Surface);
        (int left, CurveForecast forecast) = Enumerable
            .Range(at - 1, 2)
            .Where(gap => gap >= 0 && gap + 1 < surfaces.Count)
            .Select(gap => (Left: gap, Forecast: CurveForecast.Between(surfaces, gap, found.Limits, best)))
            .Where(gap => gap.Forecast is { ExpectedAt: > 0 and < 1 } && gap.Forecast.Expected <= found.Merit.CostRate)
            .DefaultIfEmpty((Left: -1, Forecast: default(CurveForecast)))
            .MinBy(gap => gap.Forecast.Expected);
        if (
            left < 0
            || Math.Abs(
                double.Lerp(surfaces[left].LogInterval, surfaces[left + 1].LogInterval, forecast.ExpectedAt) - found.Surface.LogInterval
            ) < SameInterval
        )
        {
            return found;
        }

        LimitSurface vertex = Insert(left, forecast.ExpectedAt, found.Limits, snapsToCorner: false);
        return vertex.MeritOf(found.Limits) is { } merit && new Incumbent(best.HighestRatio).Add(found.Merit).Ties(merit, SameCost)
            ? new(vertex, found.Limits, merit)
            : found;
    }

    /// <summary>The curves that are within reach here, but for those that cost the same as the one with no age limit.</summary>
    private IEnumerable<Limits> Near(LimitSurface surface, bool thins = false)
    {
        double bar = best.Within(OutOfReach);
        for (int i = 0; i < surface.Merits.Length; i++)
        {
            Merit merit = surface.Merits[i];
            if (
                best.ObjectiveOf(merit) <= bar
                && surface.LimitsAt(i) is var limits
                && !(thins && limits.Age is > AgesPerDoubling and int age && age % ((1 << int.Log2(age)) / AgesPerDoubling) != 0)
                && !(limits.Age > 1 && surface.MeritOf(limits with { Age = null }) is { } unlimited && IsAlike(merit, unlimited))
            )
            {
                yield return limits;
            }
        }

        static bool IsAlike(in Merit x, in Merit y) =>
            Math.Abs(x.CostRate - y.CostRate) <= SameCurve * Math.Abs(y.CostRate)
            && Math.Abs(x.ConstraintRatio - y.ConstraintRatio) <= SameCurve;
    }

    private LimitSurface Insert(int left, double share, Limits curve, bool snapsToCorner)
    {
        (double lower, double upper) = (surfaces[left].Interval, surfaces[left + 1].Interval);
        double interval = lower * Math.Pow(upper / lower, share);
        double? corner = snapsToCorner ? ladder.CornerNear(interval, lower, upper, surfaces[left].Policy) : null;
        LimitSurface added = price(
            corner ?? interval,
            contenders.GetValueOrDefault(surfaces[left], []).Append(curve).Max(each => each.Repairs ?? 2)
        );
        added.IsCorner = corner is not null;
        surfaces.Insert(left + 1, added);
        contenders[added] = [.. contenders.GetValueOrDefault(surfaces[left]) ?? []];
        contenders[surfaces[left]] = [.. contenders[added].Union(added.Best is { } own ? [own.Limits] : [])];
        contenders[added] = [.. contenders[surfaces[left]]];
        best.Add(added);
        return added;
    }

    /// <summary>A curve that leads at one interval needs prices on both sides, where M may have stopped lower.</summary>
    private bool WidenNeighbours()
    {
        for (int at = 0; at < surfaces.Count; at++)
        {
            if (surfaces[at].Best is not { } leader || !best.Ties(leader.Merit, Contention))
            {
                continue;
            }

            for (int side = Math.Max(0, at - 1); side <= Math.Min(at + 1, surfaces.Count - 1); side++)
            {
                LimitSurface narrow = surfaces[side];
                if (
                    narrow.MeritOf(leader.Limits) is null
                    && narrow is { IsCutShort: false, Merits.Length: > 0 }
                    && !widened.Contains(narrow)
                )
                {
                    surfaces[side] = price(narrow.Interval, leader.Limits.Repairs ?? int.MaxValue);
                    surfaces[side].IsCorner = narrow.IsCorner;
                    widened.UnionWith(surfaces[side].MeritOf(leader.Limits) is null ? [surfaces[side]] : []);
                    contenders.Remove(surfaces[Math.Max(0, side - 1)]);
                    best.Add(surfaces[side]);
                    return true;
                }
            }
        }

        return false;
    }
}
