// Goes from inspection records to a fit, and on to a policy with its uncertainty.
using DelayTimeMaintenance;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Samples;
using DelayTimeMaintenance.Simulation;

// These records are simulated, so that the fit can be held against the truth. Yours would come from your logs.
MaintenanceModel truth = PaperExample.Chimney();
MaintenancePolicy current = new(inspectionInterval: 40, severeDefectLimit: 3, ageLimitIntervals: 8);
IReadOnlyList<UnitHistory> histories = new PolicySimulator(truth).SimulateHistories(current, cycles: 300, seed: 1);
Console.WriteLine($"{histories.Count} histories, of which the first is:");
Console.WriteLine($"  {string.Join(", ", histories[0].Observations.Select(entry => $"{entry.Kind} at {entry.Time:G4}"))}");

StageFit fit = new StageEstimator().Fit(histories);
Console.WriteLine($"\n{fit}");
Console.WriteLine($"The truth: {truth.NormalStage}, {truth.MinorDefectStage}, {truth.SevereDefectStage}, {truth.Repair}");

StageFit rival = new StageEstimator { MinorDefectFamily = StageFamily.LogNormal }.Fit(histories);
Console.WriteLine($"A lognormal minor stage would have an AIC of {rival.Aic:F1}; the lower is better.");

MaintenanceModel model = fit.ToModel(truth.Costs, truth.LeadTime);
OptimizationResult best = new PolicyOptimizer(model).Optimize();
Console.WriteLine($"\nThe best policy for the fit\n{best}");

Console.WriteLine("\nAllowing for the uncertainty in the fit, against policies with at most one repair");
UncertaintyAssessor assessor = new(fit, model) { Rivals = new PolicySearch { SevereDefectLimit = CountRange.Between(1, 2) } };
foreach (MaintenancePolicy policy in (MaintenancePolicy[])[current, best.Policy])
{
    Console.WriteLine($"  {assessor.Assess(policy, draws: 20)}; in truth {new PolicyEvaluator(truth).Evaluate(policy).CostRate:G4}");
}
