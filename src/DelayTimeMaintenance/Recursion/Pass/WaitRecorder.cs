using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Records the waits for a spare on order, wherever the time of the order is kept: see <see cref="SpareStatus"/>. For one thread.</summary>
internal sealed class WaitRecorder(KnowledgeGraph graph, ResponseWriter writer)
{
    /// <summary>A wait may be dropped for each lag on each tick, so each must be this share of what is negligible.</summary>
    private const double DroppedOften = 0.1;

    /// <summary>The work of one lag's wait for a carried spare.</summary>
    private const double StepsPerWait = 50;

    private readonly TickGrid grid = graph.Plan.Grid;
    private RunTables tables = null!;
    private int longestCarriedLag;
    private double shortestWait;

    /// <summary>The time at the start of the run's first tick in which no shock can come after all.</summary>
    private double idle;

    public void Begin(RunTables tables, RunRequest run, double negligible) =>
        (this.tables, longestCarriedLag, shortestWait, idle) = (
            tables,
            run.LastStart,
            DroppedOften * negligible * grid.ShortWait,
            grid.ShockRate > 0 ? run.Idle.Time : 0
        );

    /// <summary>Records the wait of the failures during the tick under way.</summary>
    public void OfFailures(Histories histories, double fails, double alive)
    {
        KnowledgeState state = histories.State;
        if (state.Spare == SpareStatus.Carried)
        {
            // Waits shorten as the lag grows, so once one is too short to matter the rest are too.
            for (int lag = 0; lag <= longestCarriedLag && Wait(histories.Weights, writer.Tick + lag, fails, alive, 1) is { } wait; lag++)
            {
                tables.Workspace.Steps += StepsPerWait;
                writer.NoteSeries(new(Flow.CarriedWait, lag), wait.Counted);
                writer.NoteSeries(new(Flow.CarriedWait, lag, Discounted: true), wait.Discounted * writer.Discount);
            }

            return;
        }

        (double counted, double discounted) = (
            state.Spare == SpareStatus.Awaited ? Wait(histories.Weights, state.Lag, fails, alive, state.WaitFactor) : null
        ) ?? default;
        foreach (PendingOrder order in histories.Orders.All)
        {
            if (Wait(order.Weights, writer.Tick - order.Tick, order.Fails, order.Alive.Sum, 1) is { } wait)
            {
                (counted, discounted) = (counted + wait.Counted, discounted + wait.Discounted);
            }
        }

        writer.Note(new(Flow.Wait, Endings.Failure, Ordered: true), counted, discounted);
    }

    /// <summary>Records the wait of part of some histories, which end now. That for a carried spare is left to their cohort.</summary>
    [MethodImpl(Hot.Small)]
    public void OfEnding(int ending, KnowledgeState state, Histories histories, ByState factors)
    {
        if (state.Spare == SpareStatus.Awaited)
        {
            double weight = (factors * histories.Alive).Sum * state.WaitFactor;
            writer.Note(new(Flow.Wait, ending, Ordered: true), weight * grid.Counts.Wait(state.Lag), weight * grid.Money.Wait(state.Lag));
        }
        else if (state.Spare == SpareStatus.Pending)
        {
            PendingOrders orders = histories.Orders;
            writer.Note(new(Flow.Wait, ending, Ordered: true), (factors * orders.Waits).Sum, (factors * orders.DiscountedWaits).Sum);
        }
    }

    /// <summary>Sends on an order that is placed with a repair.</summary>
    public void OfOrderAtRepair(Restart restart, double probability)
    {
        if (probability != 0 && restart.Entry.Spare == SpareStatus.Carried && graph.Plan.LagsKept > 0)
        {
            writer.NoteSeries(new(Flow.RestartByLag, graph.IndexByLag(restart, 0)), probability);
        }
    }

    /// <summary>Records the lags of the orders that a repair carries into the next run.</summary>
    public void OfRepair(Restart restart, PendingOrders orders, ByState factors)
    {
        foreach (PendingOrder order in orders.All)
        {
            writer.NoteSeries(new(Flow.RestartByLag, graph.IndexByLag(restart, writer.Tick - order.Tick)), (factors * order.Alive).Sum);
        }
    }

    /// <summary>A multiple of the wait of some weights' failures in the tick under way, or null if it is too short to matter.</summary>
    [MethodImpl(Hot.Small)]
    private (double Counted, double Discounted)? Wait(HiddenWeights weights, int lag, double fails, double alive, double factor)
    {
        double mayFail = fails + (grid.ShockRate * grid.Tick * (fails + alive));
        return mayFail * factor * grid.Counts.Wait(lag) <= shortestWait
            ? null
            : (factor * Under(grid.Counts), grid.IsDiscounted ? factor * Under(grid.Money) : 0);

        [MethodImpl(Hot.Small)]
        double Under(Measure measure) =>
            measure.FailureWait(lag, weights.Wait(tables, writer.Tick, lag, measure), fails, alive)
            - (idle > 0 && writer.Tick == 0 ? (fails + alive) * measure.ShockWait(lag, idle) : 0);
    }
}
