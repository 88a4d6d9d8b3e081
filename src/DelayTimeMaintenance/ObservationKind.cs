namespace DelayTimeMaintenance;

/// <summary>What an entry in a unit's log says.</summary>
public enum ObservationKind
{
    /// <summary>An inspection found no defect.</summary>
    Normal,

    /// <summary>An inspection found a minor defect.</summary>
    MinorDefect,

    /// <summary>An inspection found a severe defect. It stays in service unless a repair follows.</summary>
    SevereDefect,

    /// <summary>The unit was repaired. This says nothing of its state before, except that it had not failed.</summary>
    Repaired,

    /// <summary>The unit failed at exactly this time.</summary>
    Failed,

    /// <summary>The unit was still running, in an unknown state.</summary>
    NotFailed,

    /// <summary>An inspection found a defect, but did not grade it.</summary>
    Defective,

    /// <summary>The unit was found to have failed, at an unknown time since the entry before.</summary>
    FoundFailed,
}
