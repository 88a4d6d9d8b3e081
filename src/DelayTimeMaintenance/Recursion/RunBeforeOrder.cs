using DelayTimeMaintenance.Runs;

namespace DelayTimeMaintenance.Recursion;

/// <summary>
/// Plays a run for cohorts that have ordered no spare. It is inspected on whole intervals (events 1, 4, 6, 9 and 12, and
/// the step from (p, none) to (i, none)) until a minor defect is found, and on every tick from then on (events 2, 7, 10
/// and 13, and the step from (p, none) to (i, q)).
/// </summary>
/// <remarks>The cohorts must be alike to the added events, so with such events there is only one.</remarks>
internal sealed class RunBeforeOrder(Run run, Cohort[] cohorts, RunStarts starts, ICycleObserver observer)
{
    private readonly int ticksPerInterval = run.Grid.TicksPerInterval;
    private readonly double reach = cohorts.Sum(cohort => cohort.Probability);

    /// <summary>The steps at which a minor defect was first found that may still be running, ascending.</summary>
    private readonly List<int> orderSteps = [];

    /// <summary>The probability of a repair on the current tick, by the run's interval in which the spare was ordered.</summary>
    private readonly double[] repairsByOrder = new double[(run.Length / run.Grid.TicksPerInterval) + 1];

    public void Play()
    {
        bool mayBeNormal = true;
        for (int step = 1; step <= run.Length && (mayBeNormal || orderSteps.Count > 0); step++)
        {
            run.Spend(orderSteps.Count + cohorts.Length);
            if (orderSteps.Count > 0)
            {
                StepAfterOrder(step);
            }

            if (mayBeNormal && step % ticksPerInterval == 0)
            {
                mayBeNormal = StepWholeInterval(step);
            }
        }
    }

    /// <returns>Whether a unit may still be normal and in service.</returns>
    private bool StepWholeInterval(int step)
    {
        const SpareOrder Order = SpareOrder.None;
        int tick = run.Start + step;
        Region region = new(step - ticksPerInterval, step, step - ticksPerInterval, step);
        SevereOutcome severe = run.Integrals.Severe(region, 0, []);
        double minor = run.Integrals.Minor(region);
        double normal = run.Integrals.Normal(step);
        Share all = new(1, tick * run.Grid.Tick);

        Fail(Order, tick, Failures(severe, Order, region, orderTick: 0, wait: 0));
        Serve(
            Order,
            tick,
            Part(all, normal, CycleEnding.AgeLimitNormal, Order, region),
            Part(all, minor, CycleEnding.AgeLimitMinorDefect, Order, region),
            Part(all, severe.Survives, CycleEnding.AgeLimitSevereDefect, Order, region)
        );
        if (!run.Inspects(tick))
        {
            return false;
        }

        if (!IsClaimed(UnitState.SevereDefect, severe.Survives, tick, null, all))
        {
            Find(Order, tick, Part(all, severe.Survives, CycleEnding.SevereDefectLimit, Order, region), [], 0);
        }

        if (!IsClaimed(UnitState.MinorDefect, minor, tick, null, all) && Matters(minor))
        {
            orderSteps.Add(step);
        }

        return !IsClaimed(UnitState.Normal, normal, tick, null, all) && Matters(normal);
    }

    private void StepAfterOrder(int step)
    {
        const SpareOrder Order = SpareOrder.InLastRun;
        int tick = run.Start + step;
        bool wholeInterval = step % ticksPerInterval == 0;
        (int first, int end) = (orderSteps[0] / ticksPerInterval, (orderSteps[^1] / ticksPerInterval) + 1);
        repairsByOrder.AsSpan(first..end).Clear();
        Share failed = default,
            minorAtLimit = default,
            severeAtLimit = default,
            found = default;
        Span<double> wait = [0];
        int kept = 0;
        for (int i = 0; i < orderSteps.Count; i++)
        {
            int orderStep = orderSteps[i];
            int lag = step - orderStep;
            int orderTick = run.Start + orderStep;
            Region region = new(orderStep - ticksPerInterval, orderStep, step - 1, step);
            wait[0] = 0;
            SevereOutcome severe = run.Integrals.Severe(region, lag, lag <= run.Grid.LongestLag ? wait : []);
            failed += Failures(severe, Order, region, orderTick, wait[0]);

            Share all = new(1, tick * run.Grid.Tick, orderTick, run.Grid.Wait(lag));
            double minor = wholeInterval || run.HasAddedEvents ? run.Integrals.Minor(region) : 1;
            if (wholeInterval)
            {
                minorAtLimit += Part(all, minor, CycleEnding.AgeLimitMinorDefect, Order, region);
                severeAtLimit += Part(all, severe.Survives, CycleEnding.AgeLimitSevereDefect, Order, region);
            }

            if (run.Inspects(tick) && !IsClaimed(UnitState.SevereDefect, severe.Survives, tick, orderTick, all))
            {
                found += Part(all, severe.Survives, CycleEnding.SevereDefectLimit, Order, region);
                repairsByOrder[orderStep / ticksPerInterval] = severe.Survives;
            }

            if (run.Inspects(tick) && !IsClaimed(UnitState.MinorDefect, minor, tick, orderTick, all) && Matters(minor))
            {
                orderSteps[kept++] = orderStep;
            }
        }

        orderSteps.RemoveRange(kept, orderSteps.Count - kept);
        Fail(Order, tick, failed);
        if (wholeInterval)
        {
            Serve(Order, tick, default, minorAtLimit, severeAtLimit);
        }

        if (run.Inspects(tick))
        {
            Find(Order, tick, found, repairsByOrder.AsSpan(first..end), (run.Start / ticksPerInterval) + first);
        }
    }

    /// <summary>A run drops many branches, so each is held to a hundredth of what is negligible.</summary>
    private bool Matters(double probability) => probability * reach > 0.01 * run.Negligible;

    private Share Failures(SevereOutcome severe, SpareOrder order, Region region, int orderTick, double wait) =>
        new(
            severe.Fails,
            severe.FailureTime + (severe.Fails * run.Start * run.Grid.Tick),
            severe.Fails * orderTick,
            wait,
            ExtraCost: run.ExtraCost(CycleEnding.Failure, order, region, severe.Fails)
        );

    private Share Part(in Share all, double probability, CycleEnding ending, SpareOrder order, Region region) =>
        all.Part(probability, run.ExtraCost(ending, order, region, probability));

    private void Fail(SpareOrder order, int tick, in Share share)
    {
        foreach (Cohort cohort in cohorts)
        {
            observer.Failed(order, cohort.Repairs, tick, share.Of(cohort));
        }
    }

    private void Serve(SpareOrder order, int tick, in Share normal, in Share minor, in Share severe)
    {
        foreach (Cohort cohort in cohorts)
        {
            observer.InService(order, cohort.Repairs, tick, normal.Of(cohort), minor.Of(cohort), severe.Of(cohort));
        }
    }

    /// <summary>A severe finding either is the last one allowed or leads to a repair.</summary>
    private void Find(SpareOrder order, int tick, in Share found, ReadOnlySpan<double> byOrder, int byOrderFrom)
    {
        foreach (Cohort cohort in cohorts)
        {
            Share share = found.Of(cohort);
            observer.FoundSevere(order, cohort.Repairs, tick, share);
            starts.AfterRepair(tick, cohort.Repairs, order != SpareOrder.None)?.Add(share, cohort.Probability, byOrder, byOrderFrom);
        }
    }

    private bool IsClaimed(UnitState state, double probability, int tick, int? orderTick, in Share all)
    {
        if (!run.HasAddedEvents || run.Claim(state, probability, cohorts[0], tick, orderTick / ticksPerInterval) is not { } addedEvent)
        {
            return false;
        }

        observer.Claimed(
            addedEvent,
            orderTick is null ? SpareOrder.None : SpareOrder.InLastRun,
            cohorts[0].Repairs,
            tick,
            all.Part(probability, 0).Of(cohorts[0])
        );
        return true;
    }
}
