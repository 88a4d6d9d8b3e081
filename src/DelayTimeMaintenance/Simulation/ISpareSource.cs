using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Simulation;

/// <summary>Where a <see cref="SteppedUnit"/> gets its spares. The source books what they cost. Times are from the cycle's start.</summary>
internal interface ISpareSource
{
    /// <summary>When the cycle's regular spare was ordered, or null if it was not.</summary>
    double? OrderTime { get; }

    /// <summary>The rule orders the cycle's regular spare. One that is on order already is not ordered again.</summary>
    /// <returns>The time of the order, as the rule is to know it.</returns>
    double Order(double now, ref Xoshiro256 random);

    /// <summary>The answer to <see cref="Decision.IfSpareArrived"/>.</summary>
    bool IsHere(double now);

    /// <summary>The cycle ends, and needs a spare.</summary>
    /// <returns>When it is in hand; infinity if that is not known yet.</returns>
    double Take(double now, ref Xoshiro256 random);
}
