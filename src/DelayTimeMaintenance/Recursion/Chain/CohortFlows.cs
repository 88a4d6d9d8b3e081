using System.Runtime.InteropServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Posts what a cohort's run does to a ledger, with the waits for any spare that the cohort carries. For one thread.</summary>
internal sealed class CohortFlows(CyclePlan plan, ICycleLedger ledger)
{
    /// <summary>The work of posting a cohort, whatever its length.</summary>
    private const double StepsPerCohort = 100;

    private readonly TickGrid grid = plan.Grid;
    private readonly List<Ending> endings = [];
    private int columnsSeen;
    private FlowTable? waits;

    /// <param name="start">When the run starts.</param>
    /// <param name="cohort">The cohort.</param>
    /// <param name="response">Its run.</param>
    /// <param name="counts">The factor on all but money.</param>
    /// <param name="money">The factor on money: the discount to the run's start.</param>
    /// <returns>The work that took.</returns>
    public double Post(int start, in Cohort cohort, RunResponse response, double counts, double money)
    {
        FlowTable flows = response.Flows;
        ledger.Add(start, cohort, flows, counts * cohort.Probability, money * cohort.Probability);
        double steps = StepsPerCohort + (Workload.StepsPerValue * flows.Ticks * flows.Columns.Width);
        if (cohort.ByLag.Length > 0)
        {
            ledger.Add(start, cohort, CarriedWaits(start, cohort.ByLag, response), counts, money);
            steps += (double)waits!.Ticks * cohort.ByLag.Length;
        }

        return steps;
    }

    /// <summary>The wait of the cycles that end on each tick, for a spare ordered before the run.</summary>
    private FlowTable CarriedWaits(int start, double[] byLag, RunResponse response)
    {
        ChannelColumns columns = response.Flows.Columns;
        (int, int) failures = OpenWaits(columns);
        int ticks = Math.Min(response.Flows.Ticks, Math.Min(grid.LongestLag, plan.LastTick - start));
        Span<double> rows = (waits ??= new(columns)).Clear(columns).Rows(0, ticks);
        WriteEndings(start, byLag, response.Flows, ticks, rows);
        AddFailures(byLag, response, failures, ticks, rows);
        return waits;
    }

    /// <summary>Gives the wait of each ending a column, and returns those of the failures' wait: counted, then as money.</summary>
    private (int, int) OpenWaits(ChannelColumns columns)
    {
        for (; columnsSeen < columns.Channels.Length; columnsSeen++)
        {
            if (columns.Channels[columnsSeen] is { Flow: Flow.Ends, Index: not Endings.Failure } ends)
            {
                Measure measure = ends.Discounted ? grid.Money : grid.Counts;
                endings.Add(new(columnsSeen, columns[ends with { Flow = Flow.Wait }], ends.IsAtAgeLimit, measure));
            }
        }

        Channel failures = new(Flow.Wait, Endings.Failure, Ordered: true);
        return (columns[failures], columns[failures with { Discounted = grid.IsDiscounted }]);
    }

    private void WriteEndings(int start, double[] byLag, FlowTable flows, int ticks, Span<double> rows)
    {
        ReadOnlySpan<double> ends = flows.Before(ticks);
        foreach (Ending ending in CollectionsMarshal.AsSpan(endings))
        {
            // An age limit comes at the end of its row's tick.
            ReadOnlySpan<double> waitAt = ending.Measure.Waits(ticks + 1 + byLag.Length);
            for (int at = 0, tick = ending.IsAgeLimit ? 1 : 0; at < ends.Length && tick < waitAt.Length; at += flows.Columns.Width, tick++)
            {
                if (ends[at + ending.Column] != 0 && (!ending.IsAgeLimit || plan.MayBeAgeLimit(start + tick)))
                {
                    double wait = RowMath.Dot(byLag.AsSpan(0, Math.Min(byLag.Length, waitAt.Length - tick)), waitAt[tick..]);
                    rows[at + ending.WaitColumn] = ends[at + ending.Column] * wait;
                }
            }
        }
    }

    private static void AddFailures(double[] byLag, RunResponse response, (int Counted, int Money) columns, int ticks, Span<double> rows)
    {
        int width = response.Flows.Columns.Width;
        foreach ((Channel channel, Band series) in response.Series)
        {
            if (channel.Flow == Flow.CarriedWait && channel.Index < byLag.Length && byLag[channel.Index] is not 0 and double probability)
            {
                int at = (series.First * width) + (channel.Discounted ? columns.Money : columns.Counted);
                foreach (double wait in series.Before(ticks))
                {
                    rows[at] += probability * wait;
                    at += width;
                }
            }
        }
    }

    /// <summary>A way to end on a tick, with the columns of its probability and of its wait.</summary>
    private readonly record struct Ending(int Column, int WaitColumn, bool IsAgeLimit, Measure Measure);
}
