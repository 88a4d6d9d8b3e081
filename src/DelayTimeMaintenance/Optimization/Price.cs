using DelayTimeMaintenance.Evaluation;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The figures of one policy that a search compares.</summary>
internal readonly record struct Price(double CostRate, double CostRateError, double FailureRate, double WaitShare)
{
    public static Price Of(PolicyEvaluation evaluation) =>
        new(evaluation.CostRate, evaluation.CostRateError, evaluation.FailureRate, evaluation.WaitShare);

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
