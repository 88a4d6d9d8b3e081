namespace DelayTimeMaintenance;

/// <summary>What is known at an inspection, before anything is done about it.</summary>
public readonly record struct Inspection
{
    /// <summary>The time since the cycle's start.</summary>
    public double Time { get; init; }

    /// <summary>The state found.</summary>
    public UnitState State { get; init; }

    /// <summary>The repairs made so far in the cycle.</summary>
    public int Repairs { get; init; }

    /// <summary>When an earlier inspection ordered the regular spare, or null if none has.</summary>
    public double? OrderTime { get; init; }
}
