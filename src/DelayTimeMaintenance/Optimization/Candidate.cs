namespace DelayTimeMaintenance.Optimization;

/// <summary>One priced policy of a slice.</summary>
internal readonly record struct Candidate(Slice Slice, Limits Limits, Price Price)
{
    public MaintenancePolicy Policy => Slice.PolicyFor(Limits);
}
