// Designs the chimney's best rule, and draws it as a map of age against what is known. The one optional argument is the folder for the chart.
using DelayTimeMaintenance;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Samples;
using DelayTimeMaintenance.Simulation;

MaintenanceModel chimney = PaperExample.Chimney();
RuleDesigner designer = new(chimney);
RuleDesign design = designer.Design();
PolicyEvaluation simulated = new PolicySimulator(chimney).Simulate(design.Policy, cycles: 500_000, seed: 1);
Console.WriteLine($"{design}\nIn simulation: {simulated.CostRate:F4} ± {simulated.CostRateError:G2}\n\n{design.ToInstructions()}");
Console.WriteLine($"\nThe short version:\n{designer.Simplify(design)}");

// Follow a unit that is always found normal, and ask at each inspection what each finding would lead to.
UnitAdvisor advisor = new(chimney);
List<Observation> findings = [];
List<(double Age, UnitState Finding, PolicySteps Steps)> map = [];
for (
    double age = 0;
    age < 350 && advisor.NextInspection(new(new([.. findings]), age), design.Policy) is { Before.InspectionAge: { } next } visit;
    age = next
)
{
    map.AddRange(visit.OnFinding.Select(steps => (next, steps.Finding!.Value, steps)));
    findings.Add(new(next, ObservationKind.Normal));
}

static string Action(PolicySteps steps) =>
    steps.RepairAge is not null ? "Repair"
    : steps.ReplacementAge is not null ? "Order and replace"
    : steps.OrderAge is not null ? "Order and watch"
    : "Inspect later";

Chart chart = new(
    "What the chimney's best rule does on each finding, before any repair",
    Chart.Linear("Age at an inspection, with all before it normal", 0, 380),
    Chart.Named("Finding", ["Normal", "Minor", "Severe"])
);
foreach (var action in map.GroupBy(row => Action(row.Steps)))
{
    chart.Line(action.Key, [], markers: true).Points(action.Select(row => (row.Age, (double)row.Finding)));
}

string path = Path.Combine(args.FirstOrDefault() ?? Chart.DefaultFolder, "rule-map.svg");
chart.Save(path);
Console.WriteLine($"\nThe map is {path}");
