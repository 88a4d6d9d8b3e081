using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion;

/// <summary>The part of some histories that ordered the spare on one tick of the run.</summary>
internal sealed class PendingOrder
{
    public int Tick { get; set; }

    public HiddenWeights Weights { get; } = new();

    /// <summary>The probability of each true state, as of the last tick's end.</summary>
    public ByState Alive { get; set; }

    /// <summary>The probability of a failure by wear in that tick.</summary>
    public double Fails { get; set; }
}

/// <summary>Splits some histories by the tick of their order, as far back as the wait for it can matter.</summary>
/// <remarks>
/// A rule that never asks whether the spare has come treats them all alike. So they share one state, which decides and records for
/// all, and these parts only follow it. Nothing is read from them but the wait, and the lag that a repair carries on.
/// </remarks>
internal sealed class PendingOrders(Stack<PendingOrder> free)
{
    private readonly List<PendingOrder> orders = [];

    /// <summary>The earliest first.</summary>
    public ReadOnlySpan<PendingOrder> All => CollectionsMarshal.AsSpan(orders);

    public int Count => orders.Count;

    /// <summary>The wait for the spare if each true state ended now, as of the last <see cref="Advance"/>.</summary>
    public ByState Waits { get; private set; }

    public ByState DiscountedWaits { get; private set; }

    /// <summary>Takes in some weights, which ordered on a tick.</summary>
    public void Add(int tick, HiddenWeights weights)
    {
        int at = orders.Count;
        On(tick, weights, ref at).Weights.Add(weights, ByState.Ones);
    }

    public void Add(PendingOrders others, ByState factors)
    {
        for (int i = others.Count - 1, at = orders.Count; i >= 0; i--)
        {
            PendingOrder other = others.orders[i];
            On(other.Tick, other.Weights, ref at).Weights.Add(other.Weights, factors);
        }
    }

    public void Scale(ByState factors)
    {
        foreach (PendingOrder order in All)
        {
            order.Weights.Scale(factors);
        }
    }

    /// <summary>Moves every part onward through a tick.</summary>
    /// <returns>The weights that were moved.</returns>
    public int Advance(RunTables tables, int tick, bool holdsFailures)
    {
        (ByState waits, ByState discounted, int size, TickGrid grid) = (default, default, 0, tables.Grid);
        foreach (PendingOrder order in All)
        {
            order.Weights.Advance(tables, tick, holdsFailures, out TickOutcome outcome);
            (order.Alive, order.Fails, size) = (outcome.Alive, outcome.Severe.Fails, size + order.Weights.Size);
            waits += outcome.Alive * grid.Counts.Wait(tick + 1 - order.Tick);
            discounted += grid.IsDiscounted ? outcome.Alive * grid.Money.Wait(tick + 1 - order.Tick) : default;
        }

        (Waits, DiscountedWaits) = (waits, discounted);
        return size;
    }

    /// <summary>Stops following the parts whose expected wait is negligible; with no measure of it, those whose probability is.</summary>
    public void Drop(int now, Measure? waits, double negligible)
    {
        int kept = 0;
        foreach (PendingOrder order in All)
        {
            if (order.Alive.Sum * (waits?.Wait(now - order.Tick) ?? 1) <= negligible)
            {
                free.Push(order);
            }
            else if (orders[kept++] != order)
            {
                orders[kept - 1] = order;
            }
        }

        CollectionsMarshal.SetCount(orders, kept);
    }

    [MethodImpl(Hot.Small)]
    public void Clear()
    {
        foreach (PendingOrder order in All)
        {
            free.Push(order);
        }

        orders.Clear();
        (Waits, DiscountedWaits) = (default, default);
    }

    /// <summary>The part for a tick, which is sought back from a position and added if it is not there.</summary>
    [MethodImpl(Hot.Small)]
    private PendingOrder On(int tick, HiddenWeights like, ref int at)
    {
        while (at > 0 && orders[at - 1].Tick > tick)
        {
            at--;
        }

        if (at == 0 || orders[at - 1].Tick < tick)
        {
            PendingOrder order = free.Count > 0 ? free.Pop() : new();
            order.Tick = tick;
            order.Weights.Clear(like.Severe.Width);
            orders.Insert(at++, order);
        }

        return orders[at - 1];
    }
}
