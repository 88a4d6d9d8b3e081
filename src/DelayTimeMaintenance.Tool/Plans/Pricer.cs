using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Tool;

/// <summary>Prices any policy by the calendar, even one that never replaces the unit, which the library's evaluator refuses.</summary>
/// <param name="horizon">An age that no unit reaches in the years that are planned. A policy that never replaces is priced by its work up to there.</param>
/// <param name="cancellationToken">Stops the work.</param>
internal sealed class Pricer(double horizon, CancellationToken cancellationToken)
{
    /// <summary>The simulation plays about this many inspections, repairs and replacements, in at least that many cycles.</summary>
    private const double SimulatedEvents = 1e6;
    private const int FewestCycles = 200;

    /// <summary>The two methods differ if they lie further apart than twice their errors, and this share besides.</summary>
    private const double Agreement = 0.005;

    private static readonly QuadratureEngine Fine = new(tolerance: 1e-5);
    private static readonly QuadratureEngine Rough = new(tolerance: 2e-3);

    public static bool NeverReplaces(MaintenanceModel model, MaintenancePolicy policy) =>
        policy.IsRunToFailure
            ? model.HiddenFailures is not null || model.FailureRepair is { Limit: null }
            : model.FailureRepair is { Limit: null }
                && policy.AgeLimitIntervals is null
                && (model.SevereDefectStage == StageDistribution.None || !RuleOutline.Of(policy, model).Replaces);

    /// <summary>The same policy, with an age limit at the horizon if it would never replace the unit.</summary>
    public MaintenancePolicy Playable(MaintenanceModel model, MaintenancePolicy policy) =>
        NeverReplaces(model, policy) ? EndingAt(horizon, policy) : policy;

    public PolicyEvaluation Price(MaintenanceModel model, MaintenancePolicy policy) =>
        new PolicyEvaluator(Charged(model, policy), Fine).Evaluate(Playable(model, policy), null, cancellationToken) with
        {
            Policy = policy,
        };

    /// <summary>The cost rate to about three digits, on a model that may be far from the one that the policy was priced on.</summary>
    /// <param name="model">The model.</param>
    /// <param name="usual">The policy's figures on the usual model.</param>
    public double RoughRate(MaintenanceModel model, PolicyEvaluation usual)
    {
        // A draw with a heavy tail could take minutes to follow to its end, so a unit is followed for this many usual cycles at most.
        const int MostCycles = 12;
        MaintenancePolicy policy = Playable(model, usual.Policy);
        bool isOpenEnded =
            policy is { IsRunToFailure: false, AgeLimitIntervals: null } && usual.ExpectedRepairs + usual.ExpectedRepairedFailures == 0;
        return new PolicyEvaluator(Charged(model, usual.Policy), Rough)
            .Evaluate(isOpenEnded ? EndingAt(MostCycles * usual.CycleLength, policy) : policy, null, cancellationToken)
            .CostRate;
    }

    /// <summary>Whether a calculated and a simulated price lie further apart than their errors explain.</summary>
    public static bool Differ(PolicyEvaluation price, PolicyEvaluation played) =>
        Math.Abs(played.CostRate - price.CostRate) > (2 * (played.CostRateError + price.CostRateError)) + (Agreement * price.CostRate);

    /// <summary>A priced policy's figures by the simulator, which shares none of the evaluator's integrals.</summary>
    public PolicyEvaluation Simulate(MaintenanceModel model, PolicyEvaluation price)
    {
        double events = 1 + price.ExpectedInspections + price.ExpectedRepairs + price.ExpectedRepairedFailures;
        int cycles = (int)Math.Clamp(SimulatedEvents / events, FewestCycles, SimulatedEvents / 10);
        return new PolicySimulator(Charged(model, price.Policy)).Simulate(
            Playable(model, price.Policy),
            cycles,
            seed: 1,
            null,
            cancellationToken
        );
    }

    private static MaintenancePolicy EndingAt(double age, MaintenancePolicy policy) =>
        policy.IsRunToFailure
            ? MaintenancePolicy.AgeReplacement(age)
            : policy with
            {
                AgeLimitIntervals = (int)Math.Min(1e6, 1 + Math.Ceiling(age / policy.InspectionInterval)),
            };

    /// <summary>The replacement at the horizon is never made, so it costs nothing.</summary>
    private static MaintenanceModel Charged(MaintenanceModel model, MaintenancePolicy policy) =>
        NeverReplaces(model, policy)
            ? model with
            {
                Costs = model.Costs with { AgeReplacement = 0, RegularSpare = 0, ExpeditedSpare = 0 },
            }
            : model;
}
