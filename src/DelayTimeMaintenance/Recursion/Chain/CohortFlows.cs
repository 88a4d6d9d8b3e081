using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion.Decisions;
using DelayTimeMaintenance.Recursion.Pass;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion.Chain;

/// <summary>Posts what a cohort's run does to a ledger, with the waits for any spare that the cohort carries. For one thread.</summary>
internal sealed class CohortFlows(CyclePlan plan, ICycleLedger ledger)
{
    private readonly TickGrid grid = plan.Grid;

    /// <summary>The columns of the endings on a tick, and of their waits. An age limit comes a tick later than the row that it is in.</summary>
    private readonly List<(int Ends, int Wait, int Lag, Measure Measure)> endings = [];
    private FlowTable? waits;
    private int columnsSeen;

    /// <param name="start">When the run starts.</param>
    /// <param name="cohort">The cohort.</param>
    /// <param name="response">Its run.</param>
    /// <param name="counts">The factor on all but money.</param>
    /// <param name="money">The factor on money: the discount to the run's start.</param>
    /// <returns>The work that took.</returns>
    [MethodImpl(Hot.Path)]
    public double Post(int start, in Cohort cohort, RunResponse response, double counts, double money)
    {
        FlowTable flows = response.Flows;
        ledger.Add(start, cohort, flows, counts * cohort.Probability, money * cohort.Probability);
        double steps = 100 + (0.25 * flows.Ticks * flows.Columns.Width);
        if (cohort.ByLag.Length > 0)
        {
            ledger.Add(start, cohort, CarriedWaits(start, cohort.ByLag, response), counts, money);
            steps += 0.3 * waits!.Ticks * cohort.ByLag.Length;
        }

        return steps;
    }

    /// <summary>The wait of the cycles that end on each tick, for a spare ordered before the run.</summary>
    [MethodImpl(Hot.Path)]
    private FlowTable CarriedWaits(int start, double[] byLag, RunResponse response)
    {
        ChannelColumns columns = response.Flows.Columns;
        (int counted, int discounted) = (FailureWaits(columns, false), FailureWaits(columns, grid.IsDiscounted));
        for (; columnsSeen < columns.Channels.Length; columnsSeen++)
        {
            if (columns.Channels[columnsSeen] is { Flow: Flow.Ends, Index: not Endings.Failure } ends)
            {
                endings.Add((columnsSeen, columns[ends with { Flow = Flow.Wait }], ends.IsAtAgeLimit ? 1 : 0, ends.Discounted ? grid.Money : grid.Counts));
            }
        }

        (int width, int ticks) = (columns.Width, Math.Min(response.Flows.Ticks, Math.Min(grid.LongestLag, plan.LastTick - start)));
        ReadOnlySpan<double> flows = response.Flows.Before(ticks);
        Span<double> rows = (waits ??= new(columns)).Clear(columns).Rows(0, ticks);
        foreach ((int ends, int wait, int lag, Measure measure) in CollectionsMarshal.AsSpan(endings))
        {
            ReadOnlySpan<double> waitAt = measure.Waits(ticks + 1 + byLag.Length);
            for (int tick = 0; tick < Math.Min(ticks, waitAt.Length - lag); tick++)
            {
                if (flows[(tick * width) + ends] is not 0 and double probability && (lag == 0 || plan.MayBeAgeLimit(start + tick + 1)))
                {
                    ReadOnlySpan<double> later = waitAt[(tick + lag)..];
                    rows[(tick * width) + wait] = probability * RowMath.Dot(byLag.AsSpan(0, Math.Min(byLag.Length, later.Length)), later);
                }
            }
        }

        foreach ((Channel channel, Band series) in response.Series)
        {
            if (channel.Flow == Flow.CarriedWait && channel.Index < byLag.Length && byLag[channel.Index] is not 0 and double probability)
            {
                ReadOnlySpan<double> values = series.Before(ticks);
                for (int i = 0, at = (series.First * width) + (channel.Discounted ? discounted : counted); i < values.Length; i++, at += width)
                {
                    rows[at] += probability * values[i];
                }
            }
        }

        return waits;
    }

    private static int FailureWaits(ChannelColumns columns, bool discounted) => columns[new(Flow.Wait, Endings.Failure, Ordered: true, discounted)];
}
