// Plans ten years of work on 120 water mains under a budget, and charts the cost against that budget. The one optional argument is the folder for the chart.
using DelayTimeMaintenance;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Samples;

MaintenanceModel main = new()
{
    NormalStage = WeibullStage.FromScale(10, 2),
    MinorDefectStage = WeibullStage.FromScale(6, 1.7),
    SevereDefectStage = WeibullStage.FromScale(4, 2.3),
    Repair = new ProportionalAgeReduction(0.7),
    DiscountRate = 0.04,
    Costs = new()
    {
        Inspection = 0.5,
        Repair = 30,
        InspectionReplacement = 100,
        AgeReplacement = 100,
        Failure = 600,
    },
};

// One main in ten lies under a road, where a burst costs four times as much. Each was last inspected a year ago.
MaintenanceModel underRoad = main with
{
    Costs = main.Costs with { Failure = 2400 },
};
UnitInService[] units =
[
    .. from i in Enumerable.Range(0, 120)
    let age = 2 + (i * 7 % 17)
    let finding = age > 16 ? ObservationKind.SevereDefect
    : age > 11 ? ObservationKind.MinorDefect
    : ObservationKind.Normal
    select new UnitInService(new([new(age - 1, finding)]) { Name = $"Main {i + 1}" }, age) { Model = i % 10 == 0 ? underRoad : null },
];

WorkPlanner planner = new(main)
{
    PeriodLength = 1,
    Periods = 10,
    MostInspections = 60,
};
IReadOnlyList<WorkPlan> curve = planner.Curve(units, [0, 200, 400, 600, 900, 1200], seed: 1);
WorkPlan plan = curve[3];
Console.WriteLine($"With 600 a year:\n{plan}\n");
foreach (PlannedWork work in plan.Today.Where(work => work is { IsFunded: true, Price: > 1 }).Take(5))
{
    Console.WriteLine($"{work.Name}: {work.Kind} for {work.Price}, which saves {work.Saving:F0}");
}

Chart chart = new Chart("Ten years' cost against the budget", Chart.Linear("Yearly budget"), Chart.Linear("Present cost", 0))
    .Line("The plan", curve.Select(each => (each.Budgets![0], each.Cost.Mean)), markers: true)
    .Line("Worst first", curve.Select(each => (each.Budgets![0], each.WorstFirstCost.Mean)), markers: true);
string path = Path.Combine(args.FirstOrDefault() ?? Chart.DefaultFolder, "cost-against-budget.svg");
chart.Save(path);
Console.WriteLine($"\nThe chart is {path}");
