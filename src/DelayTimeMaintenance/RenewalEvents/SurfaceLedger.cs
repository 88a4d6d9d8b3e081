using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>Prices many pairs of limits (M, N) from one pass.</summary>
/// <remarks>Each flow is filed under the repairs made so far and its tick. A policy's totals are then a sum over a corner of that table.</remarks>
/// <param name="plan">The pass.</param>
/// <param name="lowestRepairLimit">The lowest M that will be asked for. Runs that come before its last one are filed together.</param>
internal sealed class SurfaceLedger(CyclePlan plan, int lowestRepairLimit) : ICycleLedger
{
    private const int Size = Tally.SearchedSize;

    private readonly Tariff tariff = new(plan);

    /// <summary>The flows by the repairs made, and by their columns.</summary>
    private readonly List<Page?[]> byRepairs = [];
    private readonly Dictionary<(ChannelColumns, bool IsLastRun), double[]> prices = [];
    private int reached;
    private long numbers;

    /// <summary>The lowest M that no cycle reaches.</summary>
    public int UnreachedRepairLimit => byRepairs.Count + 1;

    /// <summary>The lowest N that no cycle reaches.</summary>
    public int UnreachedAgeLimit => (reached / plan.TicksPerInterval) + 1;

    [MethodImpl(Hot.Path)]
    public void Add(int start, in Cohort cohort, FlowTable flows, double counts, double money)
    {
        while (byRepairs.Count <= cohort.Repairs)
        {
            byRepairs.Add(new Page[2]);
        }

        (ChannelColumns columns, int end) = (flows.Columns, start + Math.Min(flows.Ticks, plan.LastTick - start));
        scoped ReadOnlySpan<double> added = flows.Before(end - start);
        reached = Math.Max(reached, end);
        if (plan.FirstLimitTick == int.MaxValue)
        {
            // With no age limit to price, only the totals count.
            Span<double> sums = stackalloc double[columns.Width];
            TableMath.AddRows(added, sums);
            added = sums;
            (start, end) = (0, 1);
        }

        ref Page? page = ref byRepairs[cohort.Repairs + 1 < lowestRepairLimit ? 0 : cohort.Repairs][columns.Index];
        (int first, FlowTable total) = page ??= new(start, new(columns));
        numbers += (long)Math.Max(0, end - first - total.Ticks) * columns.Width;
        Span<double> rows = numbers <= Workload.MostFlows ? total.Rows(start - first, end - first) : throw Workload.Refusal(plan, start);
        if (counts == money)
        {
            RowMath.AddMultiple(added, counts, rows);
        }
        else
        {
            Span<double> factors = stackalloc double[columns.Width];
            columns.Factors(counts, money, factors);
            TableMath.AddScaled(added, factors, rows);
        }
    }

    /// <summary>The figures that a search needs for each policy, with N varying fastest.</summary>
    /// <param name="repairLimits">The values of M, ascending, with null last.</param>
    /// <param name="ageLimits">The values of N, likewise.</param>
    public double[] Figures(int?[] repairLimits, int?[] ageLimits)
    {
        int width = ageLimits.Length * Size;
        double[] figures = new double[repairLimits.Length * width];
        double[] fewerRepairs = new double[width];
        int row = 0;
        foreach ((int index, int? limit) in repairLimits.Index())
        {
            for (; row < Math.Min(limit - 1 ?? int.MaxValue, byRepairs.Count); row++)
            {
                AddRuns(byRepairs[row], ageLimits, isLastRun: false, fewerRepairs);
            }

            Span<double> policies = figures.AsSpan(index * width, width);
            fewerRepairs.CopyTo(policies);
            if (row < byRepairs.Count)
            {
                AddRuns(byRepairs[row], ageLimits, isLastRun: limit <= plan.CountedRepairs, policies);
            }
        }

        return figures;
    }

    [MethodImpl(Hot.Path)]
    private void AddRuns(Page?[] pages, int?[] ageLimits, bool isLastRun, Span<double> policies)
    {
        foreach (Page? page in pages)
        {
            if (page is not null)
            {
                AddFlows(page, ageLimits, PricesOf(page.Flows.Columns, isLastRun), policies);
            }
        }
    }

    [MethodImpl(Hot.Path)]
    private void AddFlows(Page page, int?[] ageLimits, double[] byColumn, Span<double> policies)
    {
        (FlowTable flows, ChannelColumns columns, int width) = (page.Flows, page.Flows.Columns, page.Flows.Columns.Width);
        ReadOnlySpan<double> rows = flows.Before(int.MaxValue);
        Span<double> sums = stackalloc double[width],
            amounts = stackalloc double[width];
        for (int age = 0, tick = 0; age < ageLimits.Length; age++)
        {
            long limit = ((long)(ageLimits[age] ?? int.MaxValue) * plan.TicksPerInterval) - page.First;
            if (limit <= 0)
            {
                continue;
            }

            int end = (int)Math.Min(limit, flows.Ticks);
            TableMath.AddRows(rows[(tick * width)..(end * width)], sums);
            RowMath.Fill(amounts, 0);
            columns.AddAmounts(sums, end == limit ? rows.Slice((end - 1) * width, width) : [], amounts);
            TableMath.AddCombination(amounts[..columns.Channels.Length], byColumn, policies.Slice(age * Size, Size));
            tick = end;
        }
    }

    /// <summary>What one unit in each column adds to each figure.</summary>
    private double[] PricesOf(ChannelColumns columns, bool isLastRun)
    {
        if (!prices.TryGetValue((columns, isLastRun), out double[]? byColumn))
        {
            prices[(columns, isLastRun)] = byColumn = new double[columns.Width * Size];
            for (int column = 0; column < columns.Channels.Length; column++)
            {
                (Tally unit, EventTally ending, Channel channel) = (default, default, columns.Channels[column]);
                tariff.Add(channel, Tariff.Applies(channel, isLastRun) ? 1 : 0, isLastRun, ref unit, ref ending);
                unit[..Size].CopyTo(byColumn.AsSpan(column * Size));
            }
        }

        return byColumn;
    }

    /// <summary>Some runs' flows, from the tick on which the first of them starts. Runs are posted in the order of their starts.</summary>
    private sealed record Page(int First, FlowTable Flows);
}
