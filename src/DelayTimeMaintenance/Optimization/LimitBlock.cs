using DelayTimeMaintenance.Recursion;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The pairs (M, N) that one pass of the recursion prices at one interval.</summary>
internal sealed record LimitBlock(CyclePlan Plan, LimitAxis Repairs, LimitAxis Age)
{
    /// <summary>Forecasts use one cut-off whatever the engine, so that a rough and a precise pass cover the same limits.</summary>
    private const double ForecastCutOff = 1e-8;

    /// <summary>A range up to this long is listed whole, even where cycles do not reach its end.</summary>
    private const int ListedWhole = 200;

    private const int MostRepairLimits = 500;

    /// <summary>What one more policy costs a search, from the ledger to the final report.</summary>
    private const double StepsPerPolicy = 4000;

    /// <summary>Whether the budget cut the block short in N, rather than in M or not at all.</summary>
    public bool IsCutShortInAge { get; private init; }

    public int Count => Repairs.Values.Length * Age.Values.Length;

    public Limits this[int index] => new(Repairs.Values[index / Age.Values.Length], Age.Values[index % Age.Values.Length]);

    /// <summary>
    /// Covers ranges of limits with one block if that is within a budget. Otherwise it covers what it can with two: every M
    /// up to a low N, and every N up to a low M.
    /// </summary>
    public static (LimitBlock[] Blocks, bool IsComplete) Cover(
        MaintenanceModel model,
        MaintenancePolicy policy,
        LimitRanges ranges,
        double budget
    )
    {
        if (Within(model, policy, ranges, budget) is { } whole)
        {
            return ([whole], true);
        }

        LimitBlock?[] parts =
        [
            Widest(ranges.Age, age =>
                Within(model, policy, ranges with { Age = age }, budget) is { } block ? block with { IsCutShortInAge = true } : null
            ),
            Widest(ranges.Repairs, repairs => Within(model, policy, ranges with { Repairs = repairs }, budget)),
        ];
        return ([.. parts.OfType<LimitBlock>()], false);
    }

    public int IndexOf(Limits limits) =>
        (Repairs.IndexOf(limits.Repairs), Age.IndexOf(limits.Age)) is ( >= 0 and int row, >= 0 and int column)
            ? (row * Age.Values.Length) + column
            : -1;

    private static LimitBlock? Widest(CountRange range, Func<CountRange, LimitBlock?> affordable)
    {
        LimitBlock? widest = null;
        for (long maximum = range.Minimum; maximum <= Math.Min(range.Maximum, Workload.MostTicks); maximum += 1 + (maximum / 4))
        {
            if (affordable(CountRange.Between(range.Minimum, (int)maximum)) is not { } block)
            {
                break;
            }

            widest = block;
        }

        return widest;
    }

    private static LimitBlock? Within(MaintenanceModel model, MaintenancePolicy policy, LimitRanges ranges, double budget)
    {
        CyclePlan plan = new(model, policy with { SevereDefectLimit = ranges.Repairs.Largest, AgeLimitIntervals = ranges.Age.Largest });
        (double mostRepairs, double mostIntervals) = (plan.LastTick, plan.LastTick);
        if (plan.LastTick > Workload.FewTicks)
        {
            Workload forecast = Workload.Of(
                plan with
                {
                    CountedRepairs = Math.Max(plan.CountedRepairs, ranges.Repairs.Maximum),
                },
                ForecastCutOff
            );
            (mostRepairs, mostIntervals) = (
                Math.Min(MostRepairLimits, (2 * forecast.Runs) + 4),
                (1.25 * forecast.Ticks / plan.Grid.TicksPerInterval) + 1
            );

            // The forecast does not see that added events follow each history apart, nor that extra costs integrate in full.
            double policies = Math.Min(mostRepairs, ranges.Repairs.Count) * Math.Min(mostIntervals, ranges.Age.Count);
            double slowdown = (model.AddedEvents.Count > 0 ? 6 : 1) * (model.ExtraCosts.Count > 0 ? 10 : 1);
            if (
                (slowdown * forecast.Steps) + (StepsPerPolicy * policies) > budget
                || !Workload.Of(plan, 0.1 * CycleRecursion.Negligible(model, null)).IsAffordable
            )
            {
                return null;
            }
        }

        LimitAxis repairs = Axis(ranges.Repairs, mostRepairs);
        LimitAxis age = Axis(ranges.Age, mostIntervals);
        plan = new CyclePlan(model, policy with { SevereDefectLimit = repairs.Values[^1], AgeLimitIntervals = age.Values[^1] });
        int counted = repairs.Values.Length > 1 ? repairs.Values[^1] ?? repairs.Values[^2]!.Value : 0;
        return new(plan with { CountedRepairs = Math.Max(plan.CountedRepairs, counted) }, repairs, age);
    }

    private static LimitAxis Axis(CountRange range, double reachable) =>
        range.Maximum - range.Minimum < ListedWhole
            ? new(range.Values(range.Maximum), false)
            : new(range.Values(reachable), range.Maximum > reachable);
}
