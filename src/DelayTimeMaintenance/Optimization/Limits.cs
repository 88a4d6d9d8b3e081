namespace DelayTimeMaintenance.Optimization;

/// <summary>A pair (M, N). With T varying, it is one curve of the cost surface.</summary>
internal readonly record struct Limits(int? Repairs, int? Age)
{
    /// <summary>Lower is simpler: first never inspecting or never repairing, then having no limit, then a low limit.</summary>
    public (long Age, long Repairs) Complexity => (Rank(Age), Rank(Repairs));

    private static long Rank(int? limit) => limit == 1 ? 0 : limit ?? 1;
}
