namespace DelayTimeMaintenance;

/// <summary>What a streak of minor findings leads to under a <see cref="StandardRule"/>.</summary>
public enum MinorResponse
{
    /// <summary>Nothing.</summary>
    None,

    /// <summary>A repair, which counts towards M.</summary>
    Repair,

    /// <summary>A replacement at once.</summary>
    Replace,

    /// <summary>The spare is ordered if need be. The unit runs on uninspected, and is replaced on the first tick with the spare there.</summary>
    ReplaceOnceSpareArrives,
}
