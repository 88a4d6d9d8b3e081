namespace DelayTimeMaintenance.Simulation;

/// <summary>Where a simulated cycle stands. Ticks are doubles, since a long cycle can skip more of them than an int holds.</summary>
internal struct CycleState
{
    /// <summary>The time up to which everything has been booked.</summary>
    public double Now;

    /// <summary>The tick of the last visit, or the last not after now.</summary>
    public double Tick;

    public UnitCourse Course;
    public double Shock;
    public int Memory;
    public int Repairs;
    public double LastRepairTime;
    public int FailuresRepaired;

    /// <summary>Whether the run is known to have begun with no spare on order, though one may have been ordered at that same moment.</summary>
    public bool BeganUnordered;

    /// <summary>Whether the unit has failed, and nobody knows.</summary>
    public bool IsFailedUnseen;

    /// <summary>When the spare was ordered, as far as the rule knows.</summary>
    public double? OrderTime;

    /// <summary>The last finding since the last repair.</summary>
    public UnitState? Finding;

    public readonly double Failure => IsFailedUnseen ? double.PositiveInfinity : Math.Min(Course.Failure, Shock);

    /// <summary>The cycle as a rule sees it.</summary>
    public readonly Visit ToVisit(MaintenancePolicy policy, UnitState? finding, VisitReads? reads) =>
        new((long)Tick, policy.TimeOf(Tick), reads)
        {
            TicksPerInterval = policy.ShorteningDivisor,
            Finding = finding,
            Memory = Memory,
            SpareOrdered = OrderTime is not null,
            OrderTime = OrderTime,
            Repairs = Repairs,
            LastRepairTime = Repairs > 0 ? LastRepairTime : null,
        };
}
