namespace DelayTimeMaintenance;

/// <summary>Whether the regular spare has been ordered when a cycle ends, and when. A run is the stretch since the last repair.</summary>
public enum SpareOrder
{
    /// <summary>No spare was ordered, so one is expedited.</summary>
    None,

    /// <summary>It was ordered in the last run: T_p &lt; T_q.</summary>
    InLastRun,

    /// <summary>It was ordered before the last repair: T_q &lt; T_p.</summary>
    InEarlierRun,
}
