using DelayTimeMaintenance.Recursion;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>Sums what each renewal event incurs under one policy.</summary>
internal sealed class PolicyLedger(CyclePlan plan) : ICycleObserver
{
    /// <summary>In the order of <see cref="EventTable"/>.</summary>
    public Tally[] Events { get; } = new Tally[EventTable.Count(plan.Model)];

    public void MayEnd(CycleEnding ending, SpareOrder order, int repairs, int tick, in Share share)
    {
        bool atInspection = ending == CycleEnding.SevereDefectLimit;
        if (ending == CycleEnding.Failure || (atInspection ? repairs + 1 == plan.RepairLimit : tick == plan.LastTick))
        {
            Events[EventTable.IndexOf(ending, order)] += Tally.Of(share, order, tick, atInspection, plan.Model.Costs.Of(ending), plan);
        }
    }

    public void Claimed(int addedEvent, SpareOrder order, int repairs, int tick, in Share share) =>
        Events[EventTable.PaperEvents + addedEvent] += Tally.Of(share, order, tick, atInspection: true, plan.Model.AddedEvents[addedEvent].Cost, plan);
}
