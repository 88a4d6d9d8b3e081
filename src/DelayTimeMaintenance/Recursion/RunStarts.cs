using DelayTimeMaintenance.Runs;

namespace DelayTimeMaintenance.Recursion;

/// <summary>The cohorts that repairs have sent to later ticks, each waiting for its run to be played.</summary>
internal sealed class RunStarts
{
    private readonly CyclePlan plan;

    /// <summary>Two lists to a tick, without and with a spare ordered, each indexed by repairs.</summary>
    private readonly List<List<Cohort?>?> waiting = [];

    public RunStarts(CyclePlan plan)
    {
        this.plan = plan;
        At(0, 0, spareOrdered: false).Probability = 1;
    }

    /// <summary>The tick after the last at which a cohort waits.</summary>
    public int EndTick => (waiting.Count + 1) / 2;

    /// <summary>The cohort that a repair on a tick leads to, or null if the policy replaces the unit instead.</summary>
    public Cohort? AfterRepair(int tick, int repairsBefore, bool spareOrdered) =>
        repairsBefore + 1 == plan.RepairLimit ? null : At(tick, Math.Min(repairsBefore + 1, plan.CountedRepairs), spareOrdered);

    /// <summary>Removes a tick's cohorts, and returns those likelier than a threshold.</summary>
    public Cohort[] Take(int tick, bool spareOrdered, double threshold)
    {
        int slot = Slot(tick, spareOrdered);
        if (slot >= waiting.Count || waiting[slot] is not { } cohorts)
        {
            return [];
        }

        waiting[slot] = null;
        cohorts.RemoveAll(cohort => cohort is null || cohort.Probability <= threshold);
        return [.. cohorts!];
    }

    private static int Slot(int tick, bool spareOrdered) => (2 * tick) + (spareOrdered ? 1 : 0);

    private static void Extend<T>(List<T?> list, int index)
    {
        while (list.Count <= index)
        {
            list.Add(default);
        }
    }

    private Cohort At(int tick, int repairs, bool spareOrdered)
    {
        int slot = Slot(tick, spareOrdered);
        Extend(waiting, slot);
        List<Cohort?> cohorts = waiting[slot] ??= [];
        Extend(cohorts, repairs);
        return cohorts[repairs] ??= Create(tick, repairs, spareOrdered);
    }

    private Cohort Create(int tick, int repairs, bool spareOrdered)
    {
        TickGrid grid = plan.Grid;
        int firstOrder = plan.KeepsEveryOrder ? 1 : grid.FirstAwaitedOrder(tick + 1);
        return new Cohort(repairs, firstOrder, spareOrdered ? ((tick - 1) / grid.TicksPerInterval) - firstOrder + 1 : 0);
    }
}
