using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.RenewalEvents;

namespace DelayTimeMaintenance.Simulation;

/// <summary>The spare of a unit that stands alone: one regular order in a cycle, or else an expedited one at its end.</summary>
internal sealed class OwnSpare(MaintenanceModel model, ICycleBook book) : ISpareSource
{
    /// <summary>A spare that is due on a tick has come by it, however the two times round.</summary>
    private const double JustAfter = 1 + 1e-13;

    private double arrival;
    private double heldFrom;
    private double? leadTime;
    private bool isAheadOfRule;

    public double? OrderTime { get; private set; }

    /// <summary>Takes up a cycle that is under way.</summary>
    /// <param name="now">Holding is booked from here on.</param>
    /// <param name="orderTime">When the spare was ordered, if it was.</param>
    /// <param name="wait">How long it takes from now, or from an order yet to come. Options that order at different times share it.</param>
    public void Resume(double now, double? orderTime, double wait) =>
        (OrderTime, arrival, heldFrom, leadTime, isAheadOfRule) = (orderTime, now + wait, now + wait, wait, false);

    /// <summary>Orders before the rule would. That changes when the spare comes and nothing else, so the rule is not told.</summary>
    public void OrderAheadOfRule(double now, ref Xoshiro256 random)
    {
        Order(now, ref random);
        isAheadOfRule = true;
    }

    public double Order(double now, ref Xoshiro256 random)
    {
        if (OrderTime is null)
        {
            book.Occur(Figure.Orders, Figure.RegularSpareCost, model.Costs.RegularSpare, now);
            OrderTime = now;
            heldFrom = arrival = now + (leadTime ?? model.LeadTime.ExceededWith(random.NextUniform()));
        }

        (double known, isAheadOfRule) = (isAheadOfRule ? now : OrderTime.Value, false);
        return known;
    }

    public bool IsHere(double now) => OrderTime is not null && !isAheadOfRule && arrival <= now * JustAfter;

    /// <summary>Books the holding up to a time.</summary>
    public void HoldUntil(double time)
    {
        if (OrderTime is not null && time > heldFrom)
        {
            book.Accrue(Figure.Hold, Figure.HoldingCost, model.Costs.HoldingPerTime, heldFrom, time);
            heldFrom = time;
        }
    }

    public double Take(double now, ref Xoshiro256 random)
    {
        HoldUntil(now);
        if (OrderTime is null)
        {
            book.Occur(Figure.Expedited, Figure.ExpeditedSpareCost, model.Costs.ExpeditedSpare, now);
        }

        double ready = OrderTime is null ? now : Math.Max(now, arrival);
        book.Accrue(Figure.Wait, Figure.ShortageCost, model.Costs.ShortagePerTime, now, ready);
        (OrderTime, leadTime, isAheadOfRule) = (null, null, false);
        return ready;
    }
}
