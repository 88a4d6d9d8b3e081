using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion;

/// <summary>The histories that are in one state of knowledge on a tick: their weights, and the money that they have spent in the run.</summary>
/// <remarks>
/// Spending is followed so that each renewal event's share of the cost is known. It is <see cref="SpentByAll"/> times the weights
/// plus <see cref="SpentBeyond"/>, which stays empty, and costs nothing, until histories that spent differently are merged.
/// </remarks>
internal sealed class Histories(Stack<PendingOrder> freeOrders)
{
    public KnowledgeState State { get; set; } = null!;

    public HiddenWeights Weights { get; } = new();

    public double SpentByAll { get; set; }

    public HiddenWeights SpentBeyond { get; } = new();

    public PendingOrders Orders { get; } = new(freeOrders);

    /// <summary>The probability of each true state, as of the last tick's end.</summary>
    public ByState Alive { get; set; }

    /// <summary>The same sums over <see cref="SpentBeyond"/>.</summary>
    public ByState AliveSpent { get; set; }

    [MethodImpl(Hot.Small)]
    public void Reset(KnowledgeState state, int severeWidth)
    {
        (State, SpentByAll) = (state, 0);
        Weights.Clear(severeWidth);
        SpentBeyond.Clear(severeWidth);
        Orders.Clear();
    }

    [MethodImpl(Hot.Path)]
    public void Scale(ByState factors)
    {
        Weights.Scale(factors);
        if (Orders.Count > 0)
        {
            Orders.Scale(factors);
        }

        if (!SpentBeyond.IsEmpty)
        {
            SpentBeyond.Scale(factors);
        }
    }

    /// <summary>Keeps the parts whose factor is 1, and drops those whose factor is 0.</summary>
    [MethodImpl(Hot.Small)]
    public void Keep(ByState factors)
    {
        Scale(factors);
        (Alive, AliveSpent) = (Alive * factors, AliveSpent * factors);
    }

    /// <summary>Drops the oldest severe defects while they have all but surely failed by a tick's end.</summary>
    public void DropFailed(RunTables tables, int tick, double negligible)
    {
        Weights.DropFailed(tables, tick, negligible);
        SpentBeyond.Severe.DropBefore(Weights.Severe.First);
        foreach (PendingOrder order in Orders.All)
        {
            order.Weights.Severe.DropBefore(Weights.Severe.First);
        }
    }

    /// <summary>Takes in part of other histories, which have all spent a given sum.</summary>
    public void Add(Histories other, ByState factors, double spentByAll)
    {
        Weights.Add(other.Weights, factors);
        if (other.Orders.Count > 0)
        {
            Orders.Add(other.Orders, factors);
        }

        if (!other.SpentBeyond.IsEmpty)
        {
            SpentBeyond.Add(other.SpentBeyond, factors);
        }

        if (spentByAll != SpentByAll)
        {
            SpentBeyond.Add(other.Weights, factors * (spentByAll - SpentByAll));
        }
    }
}
