// Prices the paper's policy three ways, finds the best one, and redraws the paper's figures.
// The one optional argument is the folder for the charts.
using DelayTimeMaintenance;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Samples;
using DelayTimeMaintenance.Simulation;

MaintenanceModel chimney = PaperExample.Chimney();
MaintenancePolicy policy = PaperExample.Policy;

Console.WriteLine($"The paper's policy ({policy}), three ways");
PolicyEvaluation exact = new PolicyEvaluator(chimney).Evaluate(policy);
Show("quadrature", exact);
Show("Monte Carlo, H = 100,000", new PolicyEvaluator(chimney, new MonteCarloEngine(sampleSize: 100_000, seed: 1)).Evaluate(policy));
Show("1,000,000 simulated cycles", new PolicySimulator(chimney).Simulate(policy, cycles: 1_000_000, seed: 1));

Console.WriteLine("\nWhere the money goes");
Console.WriteLine(exact);
Console.WriteLine($"\n{"How its cycles end",-74}probability   of cost");
foreach (RenewalEvent renewal in exact.Events)
{
    Console.WriteLine($"{renewal.Number,4}  {renewal.Name,-70}{renewal.Probability,9:F6}{renewal.CostShare,10:P1}");
}

Console.WriteLine("\nThe best policy");
OptimizationResult best = new PolicyOptimizer(chimney).Optimize();
Console.WriteLine(best);
Console.WriteLine("  If an input rises by 1%, the cost rate changes most with:");
foreach (Elasticity elasticity in best.Elasticities.OrderByDescending(each => Math.Abs(each.Value)).Take(4))
{
    Console.WriteLine($"    {elasticity.Parameter,-30}{elasticity.Value,6:+0.00;-0.00}%");
}

Console.WriteLine("\nThe paper's other headline policies");
Show("(27, 7, 5) with ρ = 0", new PolicyEvaluator(PaperExample.Chimney(improvementFactor: 0)).Evaluate(new(27, 7, 5)));
Show("(46, 1, 2), no repair", new PolicyEvaluator(chimney).Evaluate(new(46, 1, 2)));

string folder = args is [string given, ..] ? given : Path.Combine("artifacts", "charts");
Console.WriteLine($"\nDrawing charts in {folder}");
foreach ((int index, (string name, Func<Chart> draw)) in PaperFigures.All.Index())
{
    Console.WriteLine($"[{index + 1}/{PaperFigures.All.Length}] {name}.svg");
    draw().Save(Path.Combine(folder, $"{name}.svg"));
}

static void Show(string method, PolicyEvaluation result) =>
    Console.WriteLine($"  {method,-28}{result.CostRate,12:F8} ± {result.CostRateError:G2}");
