// Finds the best policy under each ready rule, and charts the league table. The one optional argument is the folder for the chart.
using DelayTimeMaintenance;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Samples;
using DelayTimeMaintenance.Simulation;

MaintenanceModel chimney = PaperExample.Chimney();
Console.WriteLine($"Searching {MaintenanceRule.Catalogue.Count} rules for the chimney…");
OptimizationResult best = new PolicyOptimizer(chimney).Optimize(new PolicySearch { Rules = MaintenanceRule.Catalogue });

// Rules that differ only in what seldom happens cost nearly the same, so the first of each level stands for it.
(int Place, RuleResult Row)[] league = [.. best.ByRule.Select((row, index) => (index + 1, row))];
(int Place, RuleResult Row) paper = league.Single(entry => entry.Row.Policy.Rule == MaintenanceRule.Paper);
(int Place, RuleResult Row)[] shown =
[
    .. league
        .DistinctBy(entry => Math.Round(entry.Row.Evaluation.CostRate, 1))
        .Take(7)
        .Union([paper, league[^1]])
        .OrderBy(entry => entry.Place),
];
string Label((int Place, RuleResult Row) entry) => $"{entry.Place}. {(entry == paper ? "The paper's rule" : entry.Row.Policy.Rule.Name)}";
foreach ((int Place, RuleResult Row) entry in shown)
{
    Console.WriteLine($"{entry.Row.Evaluation.CostRate,8:F3}{(entry.Row.IsRefined ? ' ' : '~')} {Label(entry)}");
}

string path = Path.Combine(args.FirstOrDefault() ?? Chart.DefaultFolder, "league-table.svg");
Chart
    .Bars(
        $"Some of the chimney's {league.Length} strategies, each at its best T, M and N",
        "Cost per unit of time",
        [.. shown.Select(entry => (Label(entry), entry.Row.Evaluation.CostRate, entry == paper))]
    )
    .Save(path);
Console.WriteLine($"A ~ marks a rule that is clearly beaten, and so was searched roughly. The chart is {path}");

PolicyEvaluation simulated = new PolicySimulator(chimney).Simulate(best.Policy, cycles: 1_000_000, seed: 1);
Console.WriteLine($"\nThe best costs {best.Evaluation.CostRate:F6}; in simulation {simulated.CostRate:F4} ± {simulated.CostRateError:G2}.");
Console.WriteLine(
    $"That is {100 * (1 - (best.Evaluation.CostRate / paper.Row.Evaluation.CostRate)):F1}% less than the paper's rule at its best."
);
Console.WriteLine($"\nWhat to do:\n{best.Policy.ToInstructions()}");
