namespace DelayTimeMaintenance.Optimization;

/// <summary>The pairs (M, N) in two ranges.</summary>
internal sealed record LimitRanges(CountRange Repairs, CountRange Age)
{
    public static LimitRanges Spanning(IReadOnlyCollection<Limits> curves) =>
        new(CountRange.Spanning(curves.Select(curve => curve.Repairs)), CountRange.Spanning(curves.Select(curve => curve.Age)));
}
