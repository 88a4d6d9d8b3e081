namespace DelayTimeMaintenance.Recursion;

/// <summary>Where the spare stands, as far as the owner knows.</summary>
internal enum SpareStatus
{
    NotOrdered,

    /// <summary>Ordered in this run, under a rule that never asks whether it has come. The histories keep the times.</summary>
    Pending,

    /// <summary>Ordered a known number of ticks ago, and perhaps still out.</summary>
    Awaited,

    /// <summary>Ordered before this run. The run goes the same way whenever that was, so its cohort keeps the times.</summary>
    Carried,

    Arrived,
}

/// <summary>All that the owner can know on a tick, between visits too.</summary>
/// <param name="Memory">The rule's memory.</param>
/// <param name="TicksToVisit">0 at a visit that is yet to be decided.</param>
/// <param name="Inspects">Whether that visit has an inspection.</param>
/// <param name="Spare">Where the spare stands.</param>
/// <param name="Lag">The ticks since the order, while they are kept.</param>
/// <param name="OutAtLag">The last lag at which the spare was known to be out; 0 if nobody asked.</param>
/// <param name="Tick">The ticks since the cycle began.</param>
/// <param name="OrderTick">The tick of the order.</param>
/// <param name="Repairs">The repairs made.</param>
/// <param name="LastRepairTick">The tick of the last.</param>
internal readonly record struct Knowledge(
    int Memory,
    int TicksToVisit,
    bool Inspects,
    SpareStatus Spare,
    int Lag,
    int OutAtLag,
    int Tick,
    int OrderTick,
    int Repairs,
    int LastRepairTick
)
{
    /// <summary>The method of the next inspection.</summary>
    public int Method { get; init; }

    /// <summary>The failures repaired, if there is a limit to them.</summary>
    public int FailuresRepaired { get; init; }

    /// <summary>In the first tick of a run that follows a repaired failure, the share of the tick that had passed by then.</summary>
    public double Moment { get; init; }

    /// <summary>Whether this visit's inspection has been made, and has had a hidden failure repaired. The rule is then told "normal".</summary>
    public bool IsMended { get; init; }

    public bool SpareOrdered => Spare != SpareStatus.NotOrdered;

    /// <summary>The same with the facts that a rule does not read left out, so that histories it cannot tell apart are equal.</summary>
    public Knowledge Keeping(VisitFacts facts, int ticksPerInterval) =>
        this with
        {
            Tick =
                (facts & (VisitFacts.Tick | VisitFacts.PlaceInRun)) != 0 ? Tick
                : (facts & VisitFacts.Phase) != 0 ? Tick % ticksPerInterval
                : 0,
            OrderTick = (facts & VisitFacts.OrderTime) != 0 ? OrderTick : 0,
            Repairs = (facts & VisitFacts.Repairs) != 0 ? Repairs : 0,
            LastRepairTick = (facts & (VisitFacts.LastRepairTime | VisitFacts.PlaceInRun)) != 0 ? (Repairs > 0 ? LastRepairTick : -1) : 0,
        };
}
