namespace DelayTimeMaintenance.Optimization;

/// <summary>How much a sweep down the ladder asks for. The budget goes to each of these only once those before it want nothing.</summary>
internal enum ScanDepth
{
    /// <summary>The usual limits, and every trend that promises a clear gain. This is the scan itself.</summary>
    ClearGains,

    /// <summary>The same trends to their last digits, which refines what the scan has found.</summary>
    SmallGains,

    /// <summary>All that no bound rules out, a step at a time.</summary>
    Everything,
}
