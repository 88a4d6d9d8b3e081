using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Sends failures that are repaired on to their next run. For one thread.</summary>
/// <param name="graph">The pass's states.</param>
/// <param name="writer">Takes the flows.</param>
/// <param name="moments">Where in a tick such runs start; null unless failures are repaired as they happen.</param>
/// <param name="price">What a repair adds to the money that is followed.</param>
internal sealed class RepairedFailureRecorder(KnowledgeGraph graph, ResponseWriter writer, FailureMoments? moments, double price)
{
    private readonly double[] shares = new double[moments?.Points.Width ?? 0];
    private readonly double[] spentShares = new double[moments?.Points.Width ?? 0];

    /// <summary>Records a share of some histories' hidden failures, which a visit has found.</summary>
    public void OfFound(Restart restart, Histories histories, double share, double spentByAll)
    {
        double found = share * histories.Alive.Failed;
        writer.Note(new(Flow.FailureRepairs), found, found);
        Send(restart, found, (share * histories.AliveSpent.Failed) + ((spentByAll + (price * writer.Discount)) * found));
        foreach (PendingOrder order in histories.Orders.All)
        {
            SendOrder(restart, order, share * order.Alive.Failed);
        }
    }

    /// <summary>Records the failures of the tick under way.</summary>
    /// <param name="tables">The run.</param>
    /// <param name="histories">The histories, in their state at the tick's start.</param>
    /// <param name="survives">What is left of their weights, and of the money that they have spent beyond others.</param>
    /// <param name="fails">The failures, counted and as money.</param>
    public void OfFailures(
        RunTables tables,
        Histories histories,
        (double Weight, double Spent) survives,
        (double Count, double Money) fails
    )
    {
        writer.Note(new(Flow.FailureRepairs), fails.Count, fails.Money);
        Restart[] restarts = graph.AfterFailure(histories.State, moments!.Points);
        histories.Weights.ShareFailures(tables, writer.Tick, survives.Weight, moments, shares);
        histories.SpentBeyond.ShareFailures(tables, writer.Tick, survives.Spent, moments, spentShares);
        if (histories.State.Moment > 0 && tables.Grid.ShockRate > 0)
        {
            // No shock comes before the run has started.
            double weight = Math.Exp(tables.Grid.ShockRate * tables.Grid.Tick * histories.State.Moment);
            RowMath.AddMultiple(moments.ShocksBy(histories.State.Moment), -weight, shares);
        }

        double spent = histories.SpentByAll + (fails.Count > 0 ? price * writer.Discount * fails.Money / fails.Count : 0);
        for (int moment = 0; moment < restarts.Length; moment++)
        {
            Send(restarts[moment], shares[moment], spentShares[moment] + (spent * shares[moment]));
        }

        foreach (PendingOrder order in histories.Orders.All)
        {
            order.Weights.ShareFailures(tables, writer.Tick, order.Alive.Running, moments, shares);
            for (int moment = 0; moment < restarts.Length; moment++)
            {
                SendOrder(restarts[moment], order, shares[moment]);
            }
        }
    }

    private void Send(Restart restart, double probability, double spent)
    {
        writer.NoteSeries(new(Flow.Restart, restart.Index), probability);
        writer.NoteSeries(new(Flow.RestartSpent, restart.Index), spent);
    }

    private void SendOrder(Restart restart, PendingOrder order, double probability) =>
        writer.NoteSeries(new(Flow.RestartByLag, graph.IndexByLag(restart, writer.Tick - order.Tick)), probability);
}
