using DelayTimeMaintenance.Runs;

namespace DelayTimeMaintenance.Recursion;

/// <summary>
/// Plays a run for cohorts that ordered the spare before it, and so inspect on every tick: events 3, 5, 8, 11 and 14, and
/// the step from (p, q) to (i, q).
/// </summary>
/// <remarks>The cohorts must be alike to the added events, so with such events there is one, of a single history.</remarks>
internal sealed class RunAfterOrder(Run run, Cohort[] cohorts, RunStarts starts, ICycleObserver observer)
{
    private const SpareOrder Order = SpareOrder.InEarlierRun;

    private readonly double[] failureWaits = new double[cohorts[0].ByOrder.Length];
    private readonly double[] tickWaits = new double[cohorts[0].ByOrder.Length];

    /// <summary>The minor onsets that no added event has removed lie after this tick and by the next one.</summary>
    private int onsetFrom;
    private int onsetTo = int.MaxValue;

    /// <summary>The cohorts that still matter come first.</summary>
    private int live = cohorts.Length;

    public void Play()
    {
        for (int step = 1; step <= run.Length && live > 0; step++)
        {
            Step(step);
            run.Spend(live);
        }
    }

    private void Step(int step)
    {
        TickGrid grid = run.Grid;
        int tick = run.Start + step;
        bool wholeInterval = tick % grid.TicksPerInterval == 0;
        Region region = new(onsetFrom, Math.Min(onsetTo, step), step - 1, step);

        int delivered = Math.Clamp(grid.FirstAwaitedOrder(tick) - cohorts[0].FirstOrder, 0, tickWaits.Length);
        int longestLag = tick - ((cohorts[0].FirstOrder + delivered) * grid.TicksPerInterval);
        for (int order = delivered; order < tickWaits.Length; order++)
        {
            tickWaits[order] = grid.Wait(longestLag - ((order - delivered) * grid.TicksPerInterval));
        }

        SevereOutcome severe = run.Integrals.Severe(region, longestLag, failureWaits.AsSpan(delivered));
        bool needsEveryState = wholeInterval || run.HasAddedEvents;
        double minor = needsEveryState ? run.Integrals.Minor(region) : 0;
        double normal = needsEveryState && step <= onsetTo ? run.Integrals.Normal(step) : 0;

        double failureCost = run.ExtraCost(CycleEnding.Failure, Order, region, severe.Fails);
        double failureTime = severe.FailureTime + (severe.Fails * run.Start * grid.Tick);
        foreach (Cohort cohort in cohorts.AsSpan(0, live))
        {
            double wait = Rows.Dot(cohort.ByOrder.AsSpan(delivered), failureWaits.AsSpan(delivered));
            observer.Failed(
                Order,
                cohort.Repairs,
                tick,
                new Share(
                    severe.Fails * cohort.Probability,
                    failureTime * cohort.Probability,
                    severe.Fails * cohort.OrderTickSum,
                    wait,
                    severe.Fails * cohort.RepairSum,
                    failureCost * cohort.Probability
                )
            );
        }

        Settle(tick, region, delivered, normal, minor, severe.Survives);
        if (needsEveryState)
        {
            DropSpentCohorts((step < onsetTo ? normal : 0) + (step > onsetFrom ? minor : 0));
        }
    }

    /// <summary>Deals with the units that reach a tick unfailed.</summary>
    private void Settle(int tick, Region region, int delivered, double normal, double minor, double severe)
    {
        bool wholeInterval = tick % run.Grid.TicksPerInterval == 0;
        (double Normal, double Minor, double Severe) ageCosts =
            wholeInterval && run.HasExtraCosts
                ? (
                    run.ExtraCost(CycleEnding.AgeLimitNormal, Order, region, normal),
                    run.ExtraCost(CycleEnding.AgeLimitMinorDefect, Order, region, minor),
                    run.ExtraCost(CycleEnding.AgeLimitSevereDefect, Order, region, severe)
                )
                : default;
        double findingCost = run.ExtraCost(CycleEnding.SevereDefectLimit, Order, region, severe);
        foreach (Cohort cohort in cohorts.AsSpan(0, live))
        {
            double wait = Rows.Dot(cohort.ByOrder.AsSpan(delivered), tickWaits.AsSpan(delivered));
            Share all = new(cohort.Probability, cohort.Probability * tick * run.Grid.Tick, cohort.OrderTickSum, wait, cohort.RepairSum);
            if (wholeInterval)
            {
                observer.InService(
                    Order,
                    cohort.Repairs,
                    tick,
                    all.Part(normal, ageCosts.Normal),
                    all.Part(minor, ageCosts.Minor),
                    all.Part(severe, ageCosts.Severe)
                );
            }

            if (!run.Inspects(tick))
            {
                continue;
            }

            if (run.HasAddedEvents)
            {
                onsetTo = IsClaimed(UnitState.Normal, normal, cohort, tick, all) ? region.End : onsetTo;
                onsetFrom = IsClaimed(UnitState.MinorDefect, minor, cohort, tick, all) ? region.End : onsetFrom;
                if (IsClaimed(UnitState.SevereDefect, severe, cohort, tick, all))
                {
                    continue;
                }
            }

            Share found = all.Part(severe, findingCost);
            observer.FoundSevere(Order, cohort.Repairs, tick, found);
            starts.AfterRepair(tick, cohort.Repairs, spareOrdered: true)?.Add(found, severe, cohort.ByOrder, cohort.FirstOrder);
        }
    }

    private bool IsClaimed(UnitState state, double probability, Cohort cohort, int tick, in Share all)
    {
        if (run.Claim(state, probability, cohort, tick, cohort.FirstOrder) is not { } addedEvent)
        {
            return false;
        }

        observer.Claimed(addedEvent, Order, cohort.Repairs, tick, all.Part(probability, 0));
        return true;
    }

    private void DropSpentCohorts(double stillRunning)
    {
        for (int i = live - 1; i >= 0; i--)
        {
            if (cohorts[i].Probability * stillRunning <= run.Negligible)
            {
                cohorts[i] = cohorts[--live];
            }
        }
    }
}
