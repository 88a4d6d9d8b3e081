using DelayTimeMaintenance.Evaluation;

namespace DelayTimeMaintenance.Optimization;

/// <summary>A pair (M, N). With T varying, it is one curve of the cost surface.</summary>
internal readonly record struct Limits(int? Repairs, int? Age)
{
    /// <summary>Lower is simpler: first never inspecting or never repairing, then having no limit, then a low limit.</summary>
    public (long Age, long Repairs) Complexity => (Rank(Age), Rank(Repairs));

    private static long Rank(int? limit) => limit == 1 ? 0 : limit ?? 1;
}

/// <summary>The figures of one policy that a search compares.</summary>
/// <param name="CostRate">Its cost rate.</param>
/// <param name="CostRateError">The error of that.</param>
/// <param name="FailureRate">Its failure rate.</param>
/// <param name="WaitShare">Its share of time spent waiting.</param>
/// <param name="Ratios">Each constrained figure as a multiple of its maximum.</param>
/// <param name="Annuity">What its cycle's cost is divided by.</param>
internal readonly record struct Merit(
    double CostRate,
    double CostRateError,
    double FailureRate,
    double WaitShare,
    ConstraintRatios Ratios,
    double Annuity
)
{
    public static Merit Of(PolicyEvaluation result, PolicySearch search) =>
        new(
            result.CostRate,
            result.CostRateError,
            result.FailureRate,
            result.WaitShare,
            search.Ratios(result.FailureRate, result.WaitShare, result.Availability, result.HiddenFailureShare),
            result.CycleLength
        );

    /// <summary>The tightest constraint's: the policy is feasible up to 1.</summary>
    public double ConstraintRatio { get; } = Ratios.Tightest;

    /// <summary>Lower is better: feasible policies by their cost, then the others by their ratio.</summary>
    public (double ConstraintRatio, double CostRate) Rank => (Math.Max(1, ConstraintRatio), CostRate);

    public PolicyPoint For(MaintenancePolicy policy) =>
        new()
        {
            Policy = policy,
            CostRate = CostRate,
            CostRateError = CostRateError,
            FailureRate = FailureRate,
            WaitShare = WaitShare,
        };
}

/// <summary>One priced policy.</summary>
internal readonly record struct Candidate(LimitSurface Surface, Limits Limits, Merit Merit)
{
    public MaintenancePolicy Policy => Surface.Policy with { SevereDefectLimit = Limits.Repairs, AgeLimitIntervals = Limits.Age };
}
