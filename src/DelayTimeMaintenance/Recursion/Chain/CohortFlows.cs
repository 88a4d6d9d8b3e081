using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion.Decisions;
using DelayTimeMaintenance.Recursion.Pass;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion.Chain;

/// <summary>Posts what a cohort's run does to a ledger, with the waits for any spare that the cohort carries. For one thread.</summary>
internal sealed class CohortFlows(TickGrid grid, ICycleLedger ledger)
{
    private readonly Band waits = new();

    /// <param name="start">When the run starts.</param>
    /// <param name="cohort">The cohort.</param>
    /// <param name="response">Its run.</param>
    /// <param name="counts">The factor on all but money.</param>
    /// <param name="money">The factor on money: the discount to the run's start.</param>
    /// <returns>The work that took.</returns>
    [MethodImpl(Hot.Path)]
    public double Post(int start, in Cohort cohort, RunResponse response, double counts, double money)
    {
        double steps = 0;
        foreach ((Channel channel, Band series) in response.Channels)
        {
            double factor = channel.Discounted || channel.Flow == Flow.Spent ? money : counts;
            if (factor == 0 || channel.Flow > Flow.CarriedWait)
            {
                continue;
            }

            steps += 20 + (0.25 * series.Count);
            if (channel.Flow != Flow.CarriedWait)
            {
                ledger.Add(start, cohort, channel, series, factor * cohort.Probability);
            }
            else if (channel.Index < cohort.ByLag.Length && cohort.ByLag[channel.Index] != 0)
            {
                ledger.Add(
                    start,
                    cohort,
                    new(Flow.Wait, Endings.Failure, Ordered: true, channel.Discounted),
                    series,
                    factor * cohort.ByLag[channel.Index]
                );
            }

            if (channel is { Flow: Flow.Ends, Index: not Endings.Failure } && cohort.ByLag.Length > 0)
            {
                ledger.Add(start, cohort, channel with { Flow = Flow.Wait }, CarriedWaits(cohort.ByLag, series, channel), factor);
                steps += 0.2 * waits.Count * cohort.ByLag.Length;
            }
        }

        return steps;
    }

    /// <summary>The wait of the cycles that end on each tick, for a spare ordered before the run.</summary>
    [MethodImpl(Hot.Path)]
    private Band CarriedWaits(double[] byLag, Band ends, Channel channel)
    {
        waits.Clear();
        int end = Math.Min(ends.End, grid.LongestLag);
        ReadOnlySpan<double> waitAt = (channel.Discounted ? grid.Money : grid.Counts).Waits(end + byLag.Length);
        for (int tick = ends.First; tick < end; tick++)
        {
            waits.Add(tick, ends[tick] * RowMath.Dot(byLag.AsSpan(0, Math.Min(byLag.Length, waitAt.Length - tick)), waitAt[tick..]));
        }

        return waits;
    }
}
