using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Numerics;
using MathNet.Numerics.RootFinding;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Finds how far T can move from the best policy before the cost is 1% higher or a constraint is broken.</summary>
internal sealed class GoodIntervals(SearchContext context, Candidate best, IEnumerable<Slice> priced, Job job)
{
    private const double Allowance = 0.01;

    /// <summary>In ln T.</summary>
    private const double FirstStep = 0.08;
    private const double Accuracy = 2e-4;

    private readonly PolicyEvaluator evaluator = context.ForNeighboursOf(best.Policy);

    private readonly Dictionary<double, Price> known = priced
        .Where(slice => context.Grid.Length > 0 && slice.Divisor == best.Slice.Divisor && slice.PriceOf(best.Limits) is not null)
        .DistinctBy(slice => slice.Interval)
        .ToDictionary(slice => slice.Interval, slice => slice.PriceOf(best.Limits)!.Value);

    public double Shortest() =>
        context.Grid.Length > 0 ? AlongGrid(-1) : Towards(context.Search.InspectionInterval?.Minimum ?? (1e-6 * best.Slice.Interval));

    public double? Longest()
    {
        double end = context.Search.InspectionInterval?.Maximum ?? IntervalSurvey.LongestUseful(context.Model);
        double longest = context.Grid.Length > 0 ? AlongGrid(1) : Towards(end);
        return context.Search.InspectionInterval is null && longest == end ? null : longest;
    }

    private double AlongGrid(int direction)
    {
        int at = Array.IndexOf(context.Grid, best.Slice.Interval);
        while (at + direction >= 0 && at + direction < context.Grid.Length && Excess(context.Grid[at + direction]) <= 0)
        {
            at += direction;
        }

        return context.Grid[at];
    }

    /// <summary>Steps outwards until the allowance is used up, then finds where that happened.</summary>
    private double Towards(double end)
    {
        double start = best.Slice.Interval;
        double span = Math.Log(end / start);
        double At(double distance) => distance == 0 ? start : start * Math.Exp(Math.CopySign(distance, span));

        known[start] = best.Price;
        for (double good = 0; good < Math.Abs(span);)
        {
            double next = Math.Min(Math.Abs(span), good + Math.Max(FirstStep, good / 2));
            if (Excess(At(next)) > 0)
            {
                return At(Brent.TryFindRoot(distance => Excess(At(distance)), good, next, Accuracy, 30, out double root) ? root : good);
            }

            good = next;
        }

        return end;
    }

    /// <summary>At most 0 where the interval is good, in units of the allowance.</summary>
    private double Excess(double interval)
    {
        if (!known.TryGetValue(interval, out Price price))
        {
            Slice slice = context.Plan(interval, best.Slice.Divisor, LimitRanges.Spanning([best.Limits]));
            if (slice.Compute(evaluator, context.Threads, job).PriceOf(best.Limits) is not { } found)
            {
                return 1;
            }

            price = known[interval] = found;
        }

        double rise = price.CostRate - best.Price.CostRate;
        return Math.Max(
            rise <= 0 ? -1 : Math.Min(Math.Sqrt(rise / (Allowance * Math.Abs(best.Price.CostRate))) - 1, 1e6),
            context.Search.Strain(price) - 1
        );
    }
}
