// Prices the paper's policy three ways, and finds the best one.
using DelayTimeMaintenance;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Samples;
using DelayTimeMaintenance.Simulation;

MaintenanceModel chimney = PaperExample.Chimney();
MaintenancePolicy policy = PaperExample.Policy;

Console.WriteLine($"A steel plant's chimney. The cost rate of the paper's policy ({policy}):");
PolicyEvaluation exact = new PolicyEvaluator(chimney).Evaluate(policy);
Show("by quadrature", exact);
Show("by Monte Carlo, H = 10,000", new PolicyEvaluator(chimney, new MonteCarloEngine(sampleSize: 10_000, seed: 1)).Evaluate(policy));
Show("in 1,000,000 simulated cycles", new PolicySimulator(chimney).Simulate(policy, cycles: 1_000_000, seed: 1));

OptimizationResult best = new PolicyOptimizer(chimney).Optimize();
Console.WriteLine($"\nThe best policy is {best.Policy}: cost rate {best.Evaluation.CostRate:F6}.");
Console.WriteLine($"Any T from {best.ShortestGoodInterval:F1} to {best.LongestGoodInterval:F1} costs within 1% of that.");

Console.WriteLine($"\nWhat to do:\n{best.Policy.ToInstructions()}");
Console.WriteLine(
    $"\nThis costs {best.Evaluation.CostRate:F2} per unit of time: {100 * (1 - (best.Evaluation.CostRate / exact.CostRate)):F0}% less than the paper's policy,"
);
Console.WriteLine($"and {100 * best.SavingAgainstRunToFailure:F0}% less than running the chimney until it fails.");

static void Show(string method, PolicyEvaluation result) =>
    Console.WriteLine($"  {method,-30}{result.CostRate,12:F8} ± {result.CostRateError:G2}");
