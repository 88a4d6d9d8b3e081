using DelayTimeMaintenance.Recursion;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>Sums what each renewal event incurs under one policy.</summary>
internal sealed class PolicyLedger(CyclePlan plan) : ICycleObserver
{
    /// <summary>In the order of <see cref="EventTable"/>.</summary>
    public Tally[] Events { get; } = new Tally[EventTable.Count(plan.Model)];

    public void Failed(SpareOrder order, int repairs, int tick, in Share share) => Add(CycleEnding.Failure, order, tick, share);

    public void InService(SpareOrder order, int repairs, int tick, in Share normal, in Share minor, in Share severe)
    {
        if (tick == plan.LastTick)
        {
            Add(CycleEnding.AgeLimitNormal, order, tick, normal);
            Add(CycleEnding.AgeLimitMinorDefect, order, tick, minor);
            Add(CycleEnding.AgeLimitSevereDefect, order, tick, severe);
        }
    }

    public void FoundSevere(SpareOrder order, int repairs, int tick, in Share share)
    {
        if (repairs + 1 == plan.RepairLimit)
        {
            Add(CycleEnding.SevereDefectLimit, order, tick, share);
        }
    }

    public void Claimed(int addedEvent, SpareOrder order, int repairs, int tick, in Share share) =>
        Events[EventTable.PaperEvents + addedEvent] += Tally.Of(
            share,
            order,
            tick,
            atInspection: true,
            plan.Model.AddedEvents[addedEvent].Cost,
            plan.Grid
        );

    private void Add(CycleEnding ending, SpareOrder order, int tick, in Share share) =>
        Events[EventTable.IndexOf(ending, order)] += Tally.Of(
            share,
            order,
            tick,
            ending == CycleEnding.SevereDefectLimit,
            plan.Model.Costs.Of(ending),
            plan.Grid
        );
}
