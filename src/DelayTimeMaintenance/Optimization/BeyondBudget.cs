namespace DelayTimeMaintenance.Optimization;

/// <summary>Guesses at the pairs (M, N) that a slice's budget left out.</summary>
internal static class BeyondBudget
{
    /// <summary>A curve this far over a constraint is taken to stay infeasible at higher limits.</summary>
    private const double HopelessStrain = 1.5;

    /// <summary>Whether the budget kept a pair's M or N from being tried any higher.</summary>
    public static bool EndsAt(this Slice slice, Limits limits) =>
        !slice.IsComplete
        && slice.Blocks.Any(block =>
            block.IndexOf(limits) >= 0
            && slice.PriceOf(block.IsCutShortInAge ? limits with { Age = limits.Age + 1 } : limits with { Repairs = limits.Repairs + 1 })
                is null
            && (block.IsCutShortInAge || limits.Repairs > 1)
        );

    /// <summary>Whether the pairs left out might beat a cost rate by more than rough prices can err.</summary>
    public static bool MayHideCheaperThan(this Slice slice, double costRate, PolicySearch search) =>
        slice.HopeBeyondBudget(search) < costRate - (IntervalSurvey.Margin * Math.Abs(costRate));

    /// <summary>An optimistic guess at the lowest cost among the pairs left out; infinity if there are none.</summary>
    /// <remarks>
    /// A longer cycle spreads its replacement over more time, so along either limit the cost falls, at best, about as one
    /// over that limit. The outermost row and column of what was priced are continued in that way.
    /// </remarks>
    public static double HopeBeyondBudget(this Slice slice, PolicySearch search)
    {
        if (slice.IsComplete || slice.Blocks.Count == 0)
        {
            return slice.IsComplete ? double.PositiveInfinity : double.NegativeInfinity;
        }

        LimitBlock? lowAges = slice.Blocks.FirstOrDefault(block => block.IsCutShortInAge);
        LimitBlock? fewRepairs = slice.Blocks.FirstOrDefault(block => !block.IsCutShortInAge);
        int repairLimitsAtAnyAge = fewRepairs?.Repairs.Values.Length ?? 0;
        double hope = double.PositiveInfinity;
        if (fewRepairs is not null && (repairLimitsAtAnyAge > 1 || lowAges is null))
        {
            (int?[] repairLimits, int? age) = (fewRepairs.Repairs.Values, fewRepairs.Age.Values[^1]);
            hope = Continue(slice, search, repairLimits, repairs => new(repairs, age));

            // If a repair is just a replacement by another name, more of them bring nothing new.
            double first = slice.PriceOf(new(repairLimits[0], age))!.Value.CostRate;
            if (age is null && Math.Abs(hope - first) <= 1e-4 * Math.Abs(first))
            {
                return double.PositiveInfinity;
            }
        }

        if (lowAges is not null)
        {
            // Without a trend in M to go by, the lowest M left out must speak for itself.
            int?[] rows = lowAges.Repairs.Values;
            foreach (
                int? repairs in repairLimitsAtAnyAge > 1 ? rows[^1..] : [rows[Math.Min(repairLimitsAtAnyAge, rows.Length - 1)], rows[^1]]
            )
            {
                hope = Math.Min(hope, Continue(slice, search, lowAges.Age.Values, age => new(repairs, age)));
            }
        }

        return hope;
    }

    private static double Continue(Slice slice, PolicySearch search, int?[] limits, Func<int?, Limits> pairAt)
    {
        if (search.Strain(slice.PriceOf(pairAt(limits[^1]))!.Value) > HopelessStrain)
        {
            return double.PositiveInfinity;
        }

        double Least(Range part) =>
            limits[part].Select(limit => slice.PriceOf(pairAt(limit))!.Value.CostRate).DefaultIfEmpty(double.PositiveInfinity).Min();

        int half = limits.Length / 2;
        (double earlier, double later) = (Least((half / 2)..half), Least(half..));
        return half == 0 ? double.NegativeInfinity : later - Math.Max(0, (earlier - later) * half / (limits.Length - half));
    }
}
