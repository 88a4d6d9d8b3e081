// Tunes a plant of three groups that share stops, and charts its cost against stock. The one optional argument is the folder for the chart.
using DelayTimeMaintenance;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Plants;
using DelayTimeMaintenance.Samples;

MaintenanceModel chimney = PaperExample.Chimney();
MaintenanceModel pump = chimney with
{
    NormalStage = WeibullStage.FromScale(200, 2),
    LeadTime = LeadTime.Normal(mean: 60, standardDeviation: 10),
    Costs = chimney.Costs with { Inspection = 8, Failure = 2500, HoldingPerTime = 1 },
};
MaintenanceModel fan = chimney with
{
    NormalStage = WeibullStage.FromScale(300, 3),
    MinorDefectStage = StageDistribution.None,
    Costs = chimney.Costs with { Failure = 3000, HoldingPerTime = 2 },
};
Plant plant = new([
    new UnitGroup("Chimneys", chimney, new(26, 1, null), count: 4) { BaseStock = 1 },
    new UnitGroup("Pumps", pump, new(30, 1, null), count: 8) { Needed = 6 },
    new UnitGroup("Fans", fan, new(30, 1, 10), count: 3) { BaseStock = 2, Needed = 2 },
])
{
    SetUpCost = 300,
    OutageCostPerTime = 50,
};

PlantOptimum best = new PlantOptimizer(plant).Optimize(seed: 1);
Console.WriteLine($"As given:\n{best.AsGiven}\n\nTuned:\n{best}");

Chart chart = new("A plant's cost against each group's stock", Chart.Whole("Spares kept in stock"), Chart.Linear("Cost per unit of time"));
foreach (IGrouping<string, StockPoint> group in best.StockCurve.GroupBy(point => point.Group))
{
    chart.Line(group.Key, group.Select(point => ((double)point.BaseStock, point.CostRate)), markers: true);
}

string path = Path.Combine(args.FirstOrDefault() ?? Chart.DefaultFolder, "cost-against-stock.svg");
chart.Save(path);
Console.WriteLine($"\nThe chart is {path}");
