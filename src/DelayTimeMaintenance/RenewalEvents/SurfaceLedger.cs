using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.Runs;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>Prices many pairs of limits (M, N) from one pass of the recursion.</summary>
/// <remarks>
/// Each chance to end is filed under the repairs made so far, and under the first age limit that it counts for. A policy's
/// totals are then a sum over a corner of that table.
/// </remarks>
/// <param name="plan">The pass, with the largest limits.</param>
/// <param name="repairLimits">The values of M, ascending, with null last.</param>
/// <param name="ageLimits">The values of N, ascending, with null last. Those before it are consecutive.</param>
internal sealed class SurfaceLedger(CyclePlan plan, int?[] repairLimits, int?[] ageLimits) : ICycleObserver
{
    private readonly TickGrid grid = plan.Grid;
    private readonly MaintenanceCosts costs = plan.Model.Costs;
    private readonly int firstAge = ageLimits[0] ?? int.MaxValue;
    private readonly int lastAge = ageLimits.LastOrDefault(limit => limit is not null) ?? 0;
    private readonly int lastRow = Math.Min(repairLimits.LastOrDefault(limit => limit is not null) ?? 0, plan.CountedRepairs);
    private readonly List<Cell[]> rows = [];

    public void Failed(SpareOrder order, int repairs, int tick, in Share share) =>
        At(repairs, IntervalOf(tick)).Regardless += Price(share, order, tick, atInspection: false, costs.Failure) with
        {
            Failures = share.Probability,
        };

    public void InService(SpareOrder order, int repairs, int tick, in Share normal, in Share minor, in Share severe)
    {
        int interval = IntervalOf(tick);
        if (interval >= firstAge && interval <= lastAge)
        {
            At(repairs, interval).AtAgeLimit += Price(normal + minor + severe, order, tick, atInspection: false, costs.AgeReplacement);
        }
    }

    public void FoundSevere(SpareOrder order, int repairs, int tick, in Share share) =>
        At(repairs, IntervalOf(tick + 1)).AtRepairLimit += Price(share, order, tick, atInspection: true, costs.InspectionReplacement);

    public void Claimed(int addedEvent, SpareOrder order, int repairs, int tick, in Share share) =>
        At(repairs, IntervalOf(tick + 1)).Regardless += Price(
            share,
            order,
            tick,
            atInspection: true,
            plan.Model.AddedEvents[addedEvent].Cost
        );

    /// <summary>The <see cref="CycleTotals"/> of each policy as plain figures, with N varying fastest.</summary>
    public double[] Figures()
    {
        double[] figures = new double[repairLimits.Length * ageLimits.Length * CycleTotals.Size];
        Span<CycleTotals> policies = MemoryMarshal.Cast<double, CycleTotals>(figures.AsSpan());
        CycleTotals[] fewerRepairs = new CycleTotals[ageLimits.Length];
        int row = 0;
        foreach (int? limit in repairLimits)
        {
            for (; row < Math.Min(limit ?? int.MaxValue, rows.Count); row++)
            {
                CycleTotals regardless = default;
                for (int age = 0; age < ageLimits.Length; age++)
                {
                    regardless += rows[row][age].Regardless;
                    fewerRepairs[age] += regardless + rows[row][age].AtAgeLimit;
                }
            }

            // A limit beyond those counted is one that no cycle reaches.
            bool binds = limit <= rows.Count && limit <= lastRow;
            CycleTotals atRepairLimit = default;
            for (int age = 0; age < ageLimits.Length; age++)
            {
                atRepairLimit += binds ? rows[limit!.Value - 1][age].AtRepairLimit : default;
                policies[age] = fewerRepairs[age] + atRepairLimit;
            }

            policies = policies[ageLimits.Length..];
        }

        return figures;
    }

    /// <summary>The lowest N whose cycles reach a tick. An inspection counts only for those that reach the next.</summary>
    private int IntervalOf(int tick) => ((tick - 1) / grid.TicksPerInterval) + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CycleTotals Price(in Share share, SpareOrder order, int tick, bool atInspection, double endingCost)
    {
        Tally tally = Tally.Of(share, order, tick, atInspection, endingCost, grid);
        return new(tally.Cost(costs), tally.Length, Failures: 0, tally.Wait, tally.Probability);
    }

    private ref Cell At(int repairs, int interval)
    {
        int row = Math.Min(repairs, lastRow);
        while (rows.Count <= row)
        {
            rows.Add(new Cell[ageLimits.Length]);
        }

        return ref rows[row][Math.Clamp(interval - firstAge, 0, ageLimits.Length - 1)];
    }

    private struct Cell
    {
        /// <summary>Failures and added events, which count for this and every higher M and N.</summary>
        public CycleTotals Regardless;

        /// <summary>Severe findings, which count for just one M, and for this and every higher N.</summary>
        public CycleTotals AtRepairLimit;

        /// <summary>Units in service, which count for this and every higher M, and for just one N.</summary>
        public CycleTotals AtAgeLimit;
    }
}
