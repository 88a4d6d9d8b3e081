namespace DelayTimeMaintenance;

/// <summary>What a severe finding leads to under a <see cref="StandardRule"/>.</summary>
public enum SevereResponse
{
    /// <summary>A repair; the M-th is a replacement.</summary>
    Repair,

    /// <summary>The spare is ordered if need be. The unit runs on uninspected, and is replaced on the first tick with the spare there.</summary>
    ReplaceOnceSpareArrives,

    /// <summary>A second inspection on the next tick, and a repair only if that finds the same.</summary>
    LookAgain,
}
