using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion.Chain;
using DelayTimeMaintenance.Recursion.Decisions;
using DelayTimeMaintenance.Recursion.Pass;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>Sums what one policy incurs, in all and by renewal event.</summary>
internal sealed class PolicyLedger(CyclePlan plan) : ICycleLedger
{
    private readonly Tariff tariff = new(plan);

    /// <summary>
    /// The flows by their columns, by whether their run had an order from before, and by whether it was the last allowed. Each has a row for the amounts,
    /// and two for what their cycles had lived and spent before the run.
    /// </summary>
    private readonly FlowTable?[] totals = new FlowTable[8];

    [MethodImpl(Hot.Path)]
    public void Add(int start, in Cohort cohort, FlowTable flows, double counts, double money)
    {
        (ChannelColumns columns, int width, int horizon) = (flows.Columns, flows.Columns.Width, plan.LastTick - start);
        int kind = (4 * columns.Index) + (cohort.Entry.Spare == SpareStatus.NotOrdered ? 0 : 2) + (cohort.Repairs + 1 == plan.RepairLimit ? 1 : 0);
        Span<double> scratch = width <= Lanes.Chunk ? stackalloc double[2 * width] : new double[2 * width];
        Span<double> sums = scratch[..width],
            amounts = scratch[width..],
            total = (totals[kind] ??= new(columns)).Rows(0, 3);
        ReadOnlySpan<double> rows = flows.Before(horizon);
        TableMath.AddRows(rows, sums);
        columns.AddAmounts(sums, flows.Ticks >= horizon ? rows[^width..] : [], amounts);
        columns.Factors(counts, money, sums);
        RowMath.AddProducts(amounts, sums, total[..width]);
        if (counts != 0)
        {
            RowMath.AddMultiple(amounts, cohort.Elapsed, total[width..]);
            RowMath.AddMultiple(amounts, cohort.Spent, total[(2 * width)..]);
        }
    }

    /// <summary>Prices all that has been added.</summary>
    public CycleAccount Settle()
    {
        CycleAccount account = new();
        for (int kind = 0; kind < totals.Length; kind++)
        {
            if (totals[kind] is { Columns: { Width: int width } columns } total)
            {
                ReadOnlySpan<double> rows = total.Rows(0, 3);
                for (int column = 0; column < columns.Channels.Length; column++)
                {
                    (double, double) before = (rows[width + column], rows[(2 * width) + column]);
                    Enter(account, columns.Channels[column], rows[column], before, orderedBefore: kind % 4 >= 2, isLastRun: kind % 2 == 1);
                }
            }
        }

        return account;
    }

    private void Enter(CycleAccount account, Channel channel, double amount, (double Time, double Cost) before, bool orderedBefore, bool isLastRun)
    {
        if (amount == 0 || !Tariff.Applies(channel, isLastRun))
        {
            return;
        }

        if (!channel.IsByEnding || Tariff.IsRepair(channel, isLastRun))
        {
            EventTally none = default;
            tariff.Add(channel, amount, isLastRun, ref account.Total, ref none);
            return;
        }

        SpareOrder order =
            orderedBefore ? SpareOrder.InEarlierRun
            : channel.Ordered ? SpareOrder.InLastRun
            : SpareOrder.None;
        ref EventTally ending = ref account.Event(
            channel.Index < Endings.FirstNamed
                ? EventTable.IndexOf((CycleEnding)channel.Index, order)
                : EventTable.FirstNamed + channel.Index - Endings.FirstNamed
        );
        tariff.Add(channel, amount, isLastRun, ref account.Total, ref ending);
        if (channel is { Flow: Flow.Ends, Discounted: false })
        {
            ending.Length += before.Time;
            ending.Cost += before.Cost;
        }
    }
}
