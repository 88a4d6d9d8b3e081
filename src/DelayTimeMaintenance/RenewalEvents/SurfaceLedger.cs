using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion.Chain;
using DelayTimeMaintenance.Recursion.Decisions;
using DelayTimeMaintenance.Recursion.Pass;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>Prices many pairs of limits (M, N) from one pass.</summary>
/// <remarks>Each flow is filed under the repairs made so far and its tick. A policy's totals are then a sum over a corner of that table.</remarks>
internal sealed class SurfaceLedger(CyclePlan plan) : ICycleLedger
{
    private const int Size = Tally.SearchedSize;

    private readonly Tariff tariff = new(plan);
    private readonly List<RunResponse> rows = [];

    /// <summary>The lowest M that no cycle reaches.</summary>
    public int UnreachedRepairLimit => rows.Count + 1;

    /// <summary>The lowest N that no cycle reaches.</summary>
    public int UnreachedAgeLimit { get; private set; } = 1;

    [MethodImpl(Hot.Path)]
    public void Add(int start, in Cohort cohort, Channel channel, Band series, double factor)
    {
        while (rows.Count <= cohort.Repairs)
        {
            rows.Add(new());
        }

        Span<double> values = series.Before(plan.LastTick - start + (channel.IsAtAgeLimit ? 1L : 0));
        rows[cohort.Repairs][channel].Add(start + series.First, values, factor);
        UnreachedAgeLimit = Math.Max(UnreachedAgeLimit, ((start + series.First + values.Length - 1) / plan.TicksPerInterval) + 1);
    }

    /// <summary>The figures that a search needs for each policy, with N varying fastest.</summary>
    /// <param name="repairLimits">The values of M, ascending, with null last.</param>
    /// <param name="ageLimits">The values of N, likewise.</param>
    public double[] Figures(int?[] repairLimits, int?[] ageLimits)
    {
        int width = ageLimits.Length * Size;
        double[] figures = new double[repairLimits.Length * width];
        double[] fewerRepairs = new double[width];
        double[] sums = new double[ageLimits.Length];
        int row = 0;
        foreach ((int index, int? limit) in repairLimits.Index())
        {
            for (; row < Math.Min(limit - 1 ?? int.MaxValue, rows.Count); row++)
            {
                AddRow(rows[row], ageLimits, isLastRun: false, sums, fewerRepairs);
            }

            Span<double> policies = figures.AsSpan(index * width, width);
            fewerRepairs.CopyTo(policies);
            if (row < rows.Count)
            {
                AddRow(rows[row], ageLimits, isLastRun: limit <= plan.CountedRepairs, sums, policies);
            }
        }

        return figures;
    }

    [MethodImpl(Hot.Path)]
    private void AddRow(RunResponse row, int?[] ageLimits, bool isLastRun, double[] sums, Span<double> policies)
    {
        foreach ((Channel channel, Band series) in row.Channels)
        {
            if (!Tariff.Applies(channel, isLastRun))
            {
                continue;
            }

            SumToEachLimit(series, channel.IsAtAgeLimit, ageLimits, sums);
            (Tally unit, EventTally ending) = (default, default);
            tariff.Add(channel, 1, isLastRun, ref unit, ref ending);
            for (int figure = 0; figure < Size; figure++)
            {
                for (int age = 0; unit[figure] != 0 && age < sums.Length; age++)
                {
                    policies[(age * Size) + figure] += unit[figure] * sums[age];
                }
            }
        }
    }

    [MethodImpl(Hot.Path)]
    private void SumToEachLimit(Band series, bool isAtAgeLimit, int?[] ageLimits, double[] sums)
    {
        (int tick, double sum) = (series.First, 0);
        for (int age = 0; age < sums.Length; age++)
        {
            int limit = (int)Math.Min((long)(ageLimits[age] ?? int.MaxValue) * plan.TicksPerInterval, int.MaxValue);
            for (; !isAtAgeLimit && tick < Math.Min(limit, series.End); tick++)
            {
                sum += series[tick];
            }

            sums[age] = isAtAgeLimit ? series[limit] : sum;
        }
    }
}
