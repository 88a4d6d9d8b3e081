using DelayTimeMaintenance.Process;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Reads the values of some of a run's stretches, where a table would keep only their best moves.</summary>
internal interface IStretchReader
{
    /// <summary>Whether a stretch is to be solved to its full length, and read.</summary>
    bool Wants(StretchOrigin origin);

    void Read(StretchOrigin origin, in SolvedStretch solved);
}

/// <summary>What is known when a stretch begins.</summary>
/// <param name="State">The state that the unit is in.</param>
/// <param name="Onset">The tick of the run in which its defect began; 0 if it is normal.</param>
/// <param name="MinorTicks">For a severe defect, the ticks from that one to the tick in which it turned severe.</param>
/// <param name="Since">The whole ticks that it has been in its state.</param>
internal readonly record struct StretchOrigin(UnitState State, int Onset, int MinorTicks, int Since)
{
    /// <summary>The tick of the run on which the stretch begins.</summary>
    public int Tick => State == UnitState.Normal ? Since : Onset + MinorTicks + 1 + Since;
}

/// <summary>A stretch that has just been solved, seen from its origin.</summary>
internal readonly ref struct SolvedStretch
{
    public required Stretch Stretch { get; init; }

    public required TickLanes Lanes { get; init; }

    /// <summary>The ticks of <see cref="Stretch"/> that lie before the origin.</summary>
    public int Skipped { get; init; }

    /// <summary>The weight at the origin.</summary>
    public required double Alive { get; init; }

    /// <summary>What that weight does on each tick.</summary>
    public required ReadOnlySpan<TickFlow> Flows { get; init; }

    /// <summary>A row for the origin and for the end of each tick, with the value of a repair for a weight of 1.</summary>
    public required ReadOnlySpan<double> Repairs { get; init; }
}
