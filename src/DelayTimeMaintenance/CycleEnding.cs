namespace DelayTimeMaintenance;

/// <summary>The five ways in which the paper's cycle ends. With a <see cref="SpareOrder"/>, each names a renewal event.</summary>
public enum CycleEnding
{
    /// <summary>The unit fails: events 1 to 3.</summary>
    Failure,

    /// <summary>The age limit comes with the unit normal: events 4 and 5.</summary>
    AgeLimitNormal,

    /// <summary>The age limit comes with a minor defect: events 6 to 8.</summary>
    AgeLimitMinorDefect,

    /// <summary>The age limit comes with a severe defect: events 9 to 11.</summary>
    AgeLimitSevereDefect,

    /// <summary>An inspection finds a severe defect for the M-th time: events 12 to 14.</summary>
    SevereDefectLimit,
}
