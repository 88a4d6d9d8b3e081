namespace DelayTimeMaintenance;

/// <summary>The facts of a visit that split histories apart, and so cost time, only if a rule depends on them.</summary>
[Flags]
internal enum VisitFacts
{
    None = 0,

    /// <summary>The tick's place within its interval.</summary>
    Phase = 1,
    Tick = 2,
    OrderTime = 4,
    Repairs = 8,
    LastRepairTime = 16,

    /// <summary>Whether the spare has come, which a decision asks rather than reads.</summary>
    Arrival = 32,

    /// <summary>The ticks since the last repair, and which of a table's runs that began. Runs that start close together share their work.</summary>
    PlaceInRun = 64,

    /// <summary>The ticks since the order, for as long as the spare may be out.</summary>
    Lag = 128,
}

/// <summary>Notes which facts a rule reads of the visits that it is shown. For one thread.</summary>
internal sealed class VisitReads
{
    public VisitFacts Facts { get; set; }

    public static T Note<T>(VisitReads? reads, VisitFacts fact, T value)
    {
        reads?.Facts |= fact;
        return value;
    }
}
