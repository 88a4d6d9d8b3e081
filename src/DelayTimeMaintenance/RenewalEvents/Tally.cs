using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.Runs;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>All that a set of cycles incurs. Each member but the first is a sum of probability × that quantity.</summary>
/// <param name="Probability">The probability of the set.</param>
/// <param name="Length">The cycle's length, the wait included: the paper's EL_h.</param>
/// <param name="Inspections">The inspections made.</param>
/// <param name="Repairs">The repairs made.</param>
/// <param name="Wait">The time spent waiting for the spare.</param>
/// <param name="Hold">The time for which the spare was held.</param>
/// <param name="EndingCost">The cost of how the cycle ends.</param>
/// <param name="Expedited">1 if the spare is expedited, and 0 if it is the regular one.</param>
/// <param name="ExtraCost">The user's further costs.</param>
internal readonly record struct Tally(
    double Probability,
    double Length,
    double Inspections,
    double Repairs,
    double Wait,
    double Hold,
    double EndingCost,
    double Expedited,
    double ExtraCost
)
{
    /// <summary>The number of members.</summary>
    public const int Size = 9;

    public static Tally operator +(in Tally x, in Tally y) =>
        new(
            x.Probability + y.Probability,
            x.Length + y.Length,
            x.Inspections + y.Inspections,
            x.Repairs + y.Repairs,
            x.Wait + y.Wait,
            x.Hold + y.Hold,
            x.EndingCost + y.EndingCost,
            x.Expedited + y.Expedited,
            x.ExtraCost + y.ExtraCost
        );

    public static Tally Sum(ReadOnlySpan<Tally> tallies)
    {
        Tally sum = default;
        foreach (Tally tally in tallies)
        {
            sum += tally;
        }

        return sum;
    }

    /// <summary>Applies the rules for inspections and the spare to cycles that end on or during a tick.</summary>
    /// <param name="share">The cycles.</param>
    /// <param name="order">Whether they ordered a spare.</param>
    /// <param name="tick">The tick.</param>
    /// <param name="atInspection">Whether an inspection on the tick ends them; it is paid for.</param>
    /// <param name="endingCost">The cost of that ending.</param>
    /// <param name="grid">The policy's ticks.</param>
    public static Tally Of(in Share share, SpareOrder order, int tick, bool atInspection, double endingCost, TickGrid grid)
    {
        double probability = share.Probability;

        // Inspections fall on every k-th tick up to the order, and on every tick after it.
        double ticksBeforeOrder = order == SpareOrder.None ? probability * tick : share.OrderTicks;
        double inspections =
            (ticksBeforeOrder * grid.IntervalsPerTick) + (probability * (atInspection ? tick : tick - 1)) - ticksBeforeOrder;

        // With s the time since the order, (s − L)+ = s − L + (L − s)+.
        double hold =
            order == SpareOrder.None ? 0 : share.Time - (share.OrderTicks * grid.Tick) - (probability * grid.MeanLeadTime) + share.Wait;
        return new(
            probability,
            share.Time + share.Wait,
            inspections,
            share.Repairs,
            share.Wait,
            hold,
            probability * endingCost,
            order == SpareOrder.None ? probability : 0,
            share.ExtraCost
        );
    }

    /// <summary>The paper's EC_h.</summary>
    public double Cost(MaintenanceCosts costs) =>
        (Inspections * costs.Inspection)
        + (Repairs * costs.Repair)
        + (Wait * costs.ShortagePerTime)
        + (Hold * costs.HoldingPerTime)
        + EndingCost
        + SpareCost(costs)
        + ExtraCost;

    public double SpareCost(MaintenanceCosts costs) =>
        (Expedited * costs.ExpeditedSpare) + ((Probability - Expedited) * costs.RegularSpare);
}
