namespace DelayTimeMaintenance;

/// <summary>What an inspection finds.</summary>
public enum UnitState
{
    /// <summary>No defect.</summary>
    Normal,

    /// <summary>A minor defect.</summary>
    MinorDefect,

    /// <summary>A severe defect.</summary>
    SevereDefect,
}
