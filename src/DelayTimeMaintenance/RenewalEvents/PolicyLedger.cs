using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion.Chain;
using DelayTimeMaintenance.Recursion.Decisions;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>Sums what one policy incurs, in all and by renewal event.</summary>
internal sealed class PolicyLedger(CyclePlan plan) : ICycleLedger
{
    private readonly Tariff tariff = new(plan);
    private readonly CycleAccount account = new();

    public CycleAccount Account => account;

    [MethodImpl(Hot.Path)]
    public void Add(int start, in Cohort cohort, Channel channel, Band series, double factor)
    {
        bool isLastRun = cohort.Repairs + 1 == plan.RepairLimit;
        int horizon = plan.LastTick - start;
        double sum =
            !Tariff.Applies(channel, isLastRun) ? 0
            : channel.IsAtAgeLimit ? series[horizon]
            : RowMath.Sum(series.Before(horizon));
        if (sum == 0)
        {
            return;
        }

        if (!channel.IsByEnding || Tariff.IsRepair(channel, isLastRun))
        {
            EventTally none = default;
            tariff.Add(channel, factor * sum, isLastRun, ref account.Total, ref none);
            return;
        }

        SpareOrder order =
            cohort.Entry.Spare != SpareStatus.NotOrdered ? SpareOrder.InEarlierRun
            : channel.Ordered ? SpareOrder.InLastRun
            : SpareOrder.None;
        ref EventTally ending = ref account.Event(
            channel.Index < Endings.FirstNamed
                ? EventTable.IndexOf((CycleEnding)channel.Index, order)
                : EventTable.FirstNamed + channel.Index - Endings.FirstNamed
        );
        tariff.Add(channel, factor * sum, isLastRun, ref account.Total, ref ending);
        if (channel is { Flow: Flow.Ends, Discounted: false })
        {
            // What these cycles lived and spent before this run.
            ending.Length += sum * cohort.Elapsed;
            ending.Cost += sum * cohort.Spent;
        }
    }
}
