namespace DelayTimeMaintenance.Optimization;

/// <summary>What a scan has at one interval.</summary>
/// <param name="Reach">The limits priced.</param>
/// <param name="Surface">Their prices.</param>
/// <param name="CutAt">The least depth at which the budget left out something that was wanted.</param>
internal readonly record struct PricedRung(Reach Reach, LimitSurface? Surface, ScanDepth? CutAt);
