namespace DelayTimeMaintenance.Simulation;

/// <summary>Where a simulated cycle stands. Ticks are doubles, since a long cycle can skip more of them than an int holds.</summary>
internal struct CycleState
{
    /// <summary>The time up to which everything has been booked.</summary>
    public double Now;

    /// <summary>The last tick not after that.</summary>
    public double Tick;
    public UnitCourse Course;
    public double Shock;
    public int Memory;
    public int Repairs;
    public double? OrderTime;
    public double Arrival;
}
