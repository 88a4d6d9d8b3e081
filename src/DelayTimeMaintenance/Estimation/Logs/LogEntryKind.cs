namespace DelayTimeMaintenance.Estimation;

/// <summary>What a dated row of a <see cref="MaintenanceLog"/> says.</summary>
public enum LogEntryKind
{
    /// <summary>A new unit was put in, in place of any that was there.</summary>
    Installed,

    /// <summary>An inspection found no defect.</summary>
    Normal,

    /// <summary>An inspection found a minor defect.</summary>
    MinorDefect,

    /// <summary>An inspection found a severe defect.</summary>
    SevereDefect,

    /// <summary>An inspection found a defect, but did not grade it.</summary>
    Defective,

    /// <summary>The unit was repaired.</summary>
    Repaired,

    /// <summary>The unit failed on this date.</summary>
    Failed,

    /// <summary>The unit was found to have failed, at some time since its entry before.</summary>
    FoundFailed,

    /// <summary>The unit was taken out of service unfailed, and not replaced.</summary>
    Removed,
}

internal static class LogEntryKinds
{
    public static bool IsFinding(this LogEntryKind kind) => kind is >= LogEntryKind.Normal and <= LogEntryKind.Defective;

    public static bool IsFailure(this LogEntryKind kind) => kind is LogEntryKind.Failed or LogEntryKind.FoundFailed;

    /// <summary>Whether it puts a failed asset back in service.</summary>
    public static bool Restores(this LogEntryKind kind) => kind is LogEntryKind.Repaired or LogEntryKind.Installed;
}
