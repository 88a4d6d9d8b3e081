namespace DelayTimeMaintenance.Optimization;

/// <summary>A hopeful forecast of what the policies at one T could cost at a shorter one, by preventing failures with more inspections.</summary>
/// <remarks>Failures fall as a power of T. The power is read off two surfaces for each M, and taken to grow with each such step.</remarks>
/// <param name="context">The whole search.</param>
/// <param name="surface">The policies.</param>
/// <param name="longer">Those at the interval before.</param>
/// <param name="isAbrupt">Whether failures may instead cease at once, as they do when T falls below a failure-free period.</param>
internal sealed class ShorterIntervals(SearchContext context, LimitSurface surface, LimitSurface longer, bool isAbrupt)
{
    private const double HighestPower = 5;
    private const int HalfSteps = 12;

    /// <summary>The power is raised by this at once, and by as much again with each step.</summary>
    private const double GrowthOfPower = 0.5;

    /// <summary>The least cost rate from some row of M up, with T no shorter than some interval.</summary>
    public double LowerBound(int fromRow, double shortest = 0)
    {
        double[] bounds = [.. surface.RepairLimits.Select((_, row) => LowerBoundOf(row, shortest))];
        int top = bounds.Length - 1;

        // Where the cost is still falling at the highest M priced, it goes on at best as one over M.
        if (top > 0 && surface.RepairLimits[top] is int limit && limit < context.Repairs.Maximum)
        {
            bool falls = Row(surface, top)[^1].CostRate < Row(surface, top - 1)[^1].CostRate || surface.Best?.Limits.Repairs is null;
            bounds[top] -= falls || surface.Best?.Limits.Repairs == limit ? (limit - 1) * Math.Max(0, bounds[top - 1] - bounds[top]) : 0;
        }

        return bounds.Skip(fromRow).Min();
    }

    private static ReadOnlySpan<Merit> Row(LimitSurface surface, int row) =>
        surface.Merits.AsSpan(Math.Min(row, surface.RepairLimits.Length - 1) * surface.AgeLimits.Length, surface.AgeLimits.Length);

    private double LowerBoundOf(int row, double shortest)
    {
        MaintenanceCosts costs = context.Model.Costs;
        (double step, double inspections) = (longer.LogInterval - surface.LogInterval, costs.Inspection / surface.Interval);
        double perFailure = costs.Failure + Math.Max(costs.RegularSpare, costs.ExpeditedSpare);
        double defects = Math.Max(costs.MinorDefectPerTime, costs.SevereDefectPerTime);
        (double failures, double before) = (Row(surface, row)[^1].FailureRate, Row(longer, row)[^1].FailureRate);
        double power = failures > 0 && before > failures ? Math.Log(before / failures) / step : 0;
        double bound = double.PositiveInfinity;
        for (int half = 0; half <= HalfSteps; half++)
        {
            double shortening = Math.Min(half * step / 2, Math.Log(surface.Interval / shortest));
            double exponent = Math.Min(HighestPower, power + (GrowthOfPower * (1 + (shortening / step))));
            double prevented = isAbrupt ? 1 : 1 - Math.Exp(-exponent * shortening);
            double added = inspections * (Math.Exp(shortening) - 1);
            foreach (Merit merit in Row(surface, row))
            {
                double avoidable = (merit.FailureRate * perFailure) + (merit.WaitShare * costs.ShortagePerTime) + defects;
                bound = Math.Min(bound, Math.Max(inspections, merit.CostRate - (prevented * avoidable)) + added);
            }
        }

        return bound;
    }
}
