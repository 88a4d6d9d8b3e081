using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>Sums what one policy incurs, in all and by renewal event.</summary>
internal sealed class PolicyLedger(CyclePlan plan) : ICycleLedger
{
    private readonly Tariff tariff = new(plan);
    private readonly List<Runs> totals = [];

    /// <summary>One policy's <see cref="CycleAccount.ToFigures"/> under any approximation.</summary>
    public static Func<Approximation, double[]> Figures(CyclePlan plan) =>
        CyclePass.Figures(plan, () => new PolicyLedger(plan), ledger => ledger.Settle().ToFigures());

    public void Add(int start, in Cohort cohort, FlowTable flows, double counts, double money)
    {
        (ChannelColumns columns, int width, int horizon) = (flows.Columns, flows.Columns.Width, plan.LastTick - start);
        Span<double> scratch = width <= Lanes.Chunk ? stackalloc double[2 * width] : new double[2 * width];
        Span<double> sums = scratch[..width],
            amounts = scratch[width..],
            total = RunsLike(cohort, columns).Totals.Rows(0, 3);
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
        foreach (Runs runs in totals)
        {
            ChannelColumns columns = runs.Totals.Columns;
            ReadOnlySpan<double> rows = runs.Totals.Rows(0, 3);
            for (int column = 0; column < columns.Channels.Length; column++)
            {
                (double, double) before = (rows[columns.Width + column], rows[(2 * columns.Width) + column]);
                Enter(account, runs, columns.Channels[column], rows[column], before);
            }
        }

        return account;
    }

    [MethodImpl(Hot.Small)]
    private Runs RunsLike(in Cohort cohort, ChannelColumns columns)
    {
        (bool orderedBefore, bool areLast) = (cohort.Entry.Spare != SpareStatus.NotOrdered, cohort.Repairs + 1 == plan.RepairLimit);
        foreach (Runs runs in totals)
        {
            if (runs.Totals.Columns == columns && runs.OrderedBefore == orderedBefore && runs.AreLast == areLast)
            {
                return runs;
            }
        }

        totals.Add(new(new(columns), orderedBefore, areLast));
        return totals[^1];
    }

    private void Enter(CycleAccount account, Runs runs, Channel channel, double amount, (double Time, double Cost) before)
    {
        if (amount == 0 || !Tariff.Applies(channel, runs.AreLast))
        {
            return;
        }

        if (!channel.IsByEnding || Tariff.IsRepair(channel, runs.AreLast))
        {
            EventTally none = default;
            tariff.Add(channel, amount, runs.AreLast, ref account.Total, ref none);
            return;
        }

        SpareOrder order =
            runs.OrderedBefore ? SpareOrder.InEarlierRun
            : channel.Ordered ? SpareOrder.InLastRun
            : SpareOrder.None;
        ref EventTally ending = ref account.Event(
            channel.Ending is { } kind ? EventTable.IndexOf(kind, order) : EventTable.FirstNamed + channel.Index - Endings.FirstNamed
        );
        tariff.Add(channel, amount, runs.AreLast, ref account.Total, ref ending);
        if (channel is { Flow: Flow.Ends, Discounted: false })
        {
            ending.Length += before.Time;
            ending.Cost += before.Cost;
        }
    }

    /// <summary>The runs that are priced alike.</summary>
    /// <param name="Totals">A row for their flows, then one each for the time and the money that their cycles had spent before them.</param>
    /// <param name="OrderedBefore">Whether the spare was ordered in an earlier run.</param>
    /// <param name="AreLast">Whether they are the last that M allows.</param>
    private sealed record Runs(FlowTable Totals, bool OrderedBefore, bool AreLast);
}
