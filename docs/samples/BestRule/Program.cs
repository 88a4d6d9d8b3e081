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
Console.WriteLine($"\nThe short version:\n{designer.Shorten(design)}");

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

Chart chart = new(
    "The chimney's best rule, before any repair",
    Chart.Linear("Age at an inspection, with all before it normal", 0),
    Chart.Linear("Time to the next step", 0)
);
(string Name, Func<PolicySteps, double?> Age)[] kinds =
[
    ("inspect", steps => steps.InspectionAge),
    ("order", steps => steps.OrderAge),
    ("repair", steps => steps.RepairAge),
    ("replace", steps => steps.ReplacementAge),
];
foreach (UnitState finding in Enum.GetValues<UnitState>())
{
    foreach ((string name, Func<PolicySteps, double?> ageOf) in kinds)
    {
        (double, double)[] points =
        [
            .. from row in map
            where row.Finding == finding && ageOf(row.Steps) is not null
            select (row.Age, ageOf(row.Steps)!.Value - row.Age),
        ];
        if (points.Length > 0)
        {
            chart.Line($"{$"{finding}".Replace("Defect", "", StringComparison.Ordinal)}: {name}", points, markers: true);
        }
    }
}

string path = Path.Combine(args.FirstOrDefault() ?? Chart.DefaultFolder, "rule-map.svg");
chart.Save(path);
Console.WriteLine($"\nThe map is {path}");
