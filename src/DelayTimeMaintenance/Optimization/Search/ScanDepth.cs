namespace DelayTimeMaintenance.Optimization;

/// <summary>How much a sweep down the ladder asks for. Where the budget is tight, it goes to these in order.</summary>
internal enum ScanDepth
{
    /// <summary>The usual limits, and every trend that promises a clear gain. This is the scan itself.</summary>
    ClearGains,

    /// <summary>The same trends to their last digits, which refines what the scan has found.</summary>
    SmallGains,

    /// <summary>All that no bound rules out, a step at a time.</summary>
    Everything,
}
