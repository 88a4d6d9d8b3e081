using DelayTimeMaintenance.Support;
using MathNet.Numerics.RootFinding;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Finds how far T can move from the best policy before the cost is 1% higher or a constraint is broken.</summary>
internal sealed class GoodIntervals(SearchContext context, SurfacePricer pricer, Candidate best, IEnumerable<LimitSurface> priced, Job job)
{
    private const double Allowance = 0.01;

    /// <summary>In ln T.</summary>
    private const double FirstStep = 0.08;
    private const double Accuracy = 2e-4;

    /// <summary>A free T is followed down to this share of the best, and an end is sought in at most this many steps.</summary>
    private const double Floor = 1e-6;
    private const int MostIterations = 30;

    /// <summary>Keeps the root finder's values finite where the best costs nothing.</summary>
    private const double HighestExcess = 1e6;

    private readonly Dictionary<double, Merit> known = priced
        .Where(surface =>
            context.Grid.Length > 0
            && surface.Policy.ShorteningDivisor == best.Policy.ShorteningDivisor
            && surface.MeritOf(best.Limits) is not null
        )
        .DistinctBy(surface => surface.Interval)
        .ToDictionary(surface => surface.Interval, surface => surface.MeritOf(best.Limits)!.Value);

    private bool isCutShort;

    public double? Shortest() => Towards(-1, context.Search.InspectionInterval?.Minimum ?? (Floor * best.Surface.Interval));

    public double? Longest() =>
        Towards(1, context.Search.InspectionInterval?.Maximum ?? context.Horizon.Longest) is var longest
        && (context.Search.InspectionInterval is not null || longest != context.Horizon.Longest)
            ? longest
            : null;

    /// <summary>Null if the budget ran out on the way.</summary>
    private double? Towards(int direction, double end)
    {
        isCutShort = false;
        double reached = context.Grid.Length > 0 ? AlongGrid(direction) : Towards(end);
        return isCutShort ? null : reached;
    }

    private double AlongGrid(int direction)
    {
        int at = Array.IndexOf(context.Grid, best.Surface.Interval);
        while (at + direction >= 0 && at + direction < context.Grid.Length && Excesses(context.Grid[at + direction]).Max() <= 0)
        {
            at += direction;
        }

        return context.Grid[at];
    }

    /// <summary>Steps outwards until the allowance is used up, then finds where that happened.</summary>
    private double Towards(double end)
    {
        double start = best.Surface.Interval;
        double span = Math.Log(end / start);
        double At(double distance) => distance == 0 ? start : start * Math.Exp(Math.CopySign(distance, span));

        known[start] = best.Merit;
        for (double good = 0; good < Math.Abs(span);)
        {
            double next = Math.Min(Math.Abs(span), good + Math.Max(FirstStep, good / 2));

            // Only what is broken there is followed. A constraint that binds at the best policy has a root of its own at the start.
            if (Excesses(At(next)).Index().Where(each => each.Item > 0).ToArray() is [_, ..] broken)
            {
                double Excess(double distance) => broken.Max(each => Excesses(At(distance))[each.Index]);
                return At(Brent.TryFindRoot(Excess, good, next, Accuracy, MostIterations, out double root) ? root : good);
            }

            good = next;
        }

        return end;
    }

    /// <summary>That of the cost, in units of the allowance, and that of each constraint. None is above 0 where the interval is good.</summary>
    private double[] Excesses(double interval)
    {
        if (!known.TryGetValue(interval, out Merit merit))
        {
            (CountRange repairs, CountRange ages) = (CountRange.Spanning([best.Limits.Repairs]), CountRange.Spanning([best.Limits.Age]));
            LimitSurface surface = pricer.Price(best.Policy with { InspectionInterval = interval }, repairs, ages, job);
            if (surface.MeritOf(best.Limits) is not { } found)
            {
                isCutShort |= surface.IsCutShort;
                return [1, .. Enumerable.Repeat(-1.0, ConstraintRatios.Count)];
            }

            merit = known[interval] = found;
        }

        double rise = merit.CostRate - best.Merit.CostRate;
        return
        [
            rise <= 0 ? -1 : Math.Min(Math.Sqrt(rise / (Allowance * Math.Abs(best.Merit.CostRate - context.Lift))) - 1, HighestExcess),
            .. Enumerable.Range(0, ConstraintRatios.Count).Select(constraint => merit.Ratios[constraint] - 1),
        ];
    }
}
