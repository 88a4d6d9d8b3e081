using System.Data;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Plants;
using DelayTimeMaintenance.Samples;
using DelayTimeMaintenance.Tests.Reference;

namespace DelayTimeMaintenance.Benchmarks.Studies;

/// <summary>The designer, plants, the kinds of failure and the reader of tables, each on one core.</summary>
internal static class FeatureStudy
{
    public static void OfDesigns()
    {
        foreach ((int i, MaintenanceModel model) in PlannersModels.All.Select(each => each.Model).Prepend(PaperExample.Chimney()).Index())
        {
            RuleDesign? design = null;
            Timing timing = Timing.Of(() => design = new RuleDesigner(model) { MaxDegreeOfParallelism = 1 }.Design(), 0.5);
            Console.WriteLine(
                $"| {(i == 0 ? "Chimney" : $"Model {i - 1}")} | {timing} | {design!.Evaluation.CostRate:G6} | gap {design.Gap:P2} |"
            );
        }
    }

    public static void OfShortRules()
    {
        foreach ((int i, MaintenanceModel model) in PlannersModels.All.Select(each => each.Model).Prepend(PaperExample.Chimney()).Index())
        {
            (RuleDesign design, ShortRule? simple) = (new RuleDesigner(model).Design(), null);
            Timing timing = Timing.Of(() => simple = new RuleDesigner(model) { MaxDegreeOfParallelism = 1 }.Simplify(design), 0);
            Console.WriteLine(
                $"| {(i == 0 ? "Chimney" : $"Model {i - 1}")} | {timing} | {simple!.Evaluation.CostRate:G7} | {simple.ExtraCostRate / design.Evaluation.CostRate:P1} above the table |"
            );
        }
    }

    public static void OfPlants()
    {
        Plant twelve = PlantCase.Named("twelve-pooled");
        UnitGroup group = twelve.Groups[0];
        double cycle = new PolicyEvaluator(group.Model).Evaluate(group.Policy).CycleLength;
        foreach (Plant plant in (Plant[])[twelve, new([new(group.Name, group.Model, group.Policy, 10_000) { BaseStock = 1000 }])])
        {
            // The difference of two horizons leaves the warm-up out.
            (int units, double cycles) = (plant.Groups[0].Count, 500_000);
            Timing Over(double played) =>
                Timing.Of(() => new PlantSimulator(plant) { MaxDegreeOfParallelism = 1 }.Simulate(played * cycle / units, seed: 1), 1);
            Console.WriteLine(
                $"| {units} units | {(Over(3 * cycles).Units - Over(cycles).Units) / (2 * cycles):F0} units a cycle | {Environment.WorkingSet >> 20} MB |"
            );
        }

        Console.WriteLine(
            $"| Optimise | {Timing.Of(() => new PlantOptimizer(PlantCase.Named("opportunities")) { MaxDegreeOfParallelism = 1 }.Optimize(), 1)} |"
        );
    }

    /// <summary>How far work plans for two or three units lie above the true optimum.</summary>
    public static void OfSmallFleets()
    {
        (double Gap, double Error)[] gaps =
        [
            .. from seed in Enumerable.Range(1, 40)
            let fleet = new SmallFleet(seed)
            let cost = fleet.Plan(futures: 400_000).Cost
            let gap = (Gap: (cost.Mean / fleet.Optimum()) - 1, Error: cost.Error / cost.Mean)
            orderby gap.Gap
            select gap,
        ];
        Console.WriteLine(
            $"Median {gaps[gaps.Length / 2].Gap:P2}, mean {gaps.Average(each => each.Gap):P2}, widest {gaps[^1].Gap:P2} ± {gaps[^1].Error:P2}"
        );
    }

    public static void OfFailures()
    {
        MaintenanceModel chimney = PaperExample.Chimney();
        MaintenancePolicy policy = new(40, 3, 8) { Rule = new StandardRule { OnSevereFinding = SevereResponse.LookAgain } };
        (string Name, MaintenanceModel Model, MaintenancePolicy Policy)[] cases =
        [
            ("Plain", chimney, policy),
            ("Hidden", chimney with { HiddenFailures = new() { CostPerTime = 30 } }, policy),
            (
                "Two methods",
                chimney with
                {
                    InspectionMethods = [new("Test", 60)],
                },
                policy with
                {
                    Rule = new StandardRule { OnSevereFinding = SevereResponse.LookAgain, ConfirmsWith = "Test" },
                }
            ),
            ("Repaired", chimney with { FailureRepair = new() { Cost = 900 } }, policy),
        ];
        foreach ((string name, MaintenanceModel model, MaintenancePolicy own) in cases)
        {
            Console.WriteLine($"| {name} | {Timing.Of(() => new PolicyEvaluator(model).Evaluate(own), 2)} |");
        }
    }

    public static void OfTables()
    {
        foreach (int rows in (int[])[100_000, 1_000_000])
        {
            using DataTable table = new();
            table.Columns.AddRange([new("Asset"), new("Date"), new("Entry")]);
            for (int row = 0; row < rows; row++)
            {
                table.Rows.Add($"P-{row / 50}", $"{new DateTime(2000, 1, 1).AddMinutes(7 * row):yyyy-MM-dd HH:mm}", "normal");
            }

            long before = GC.GetTotalAllocatedBytes();
            new LogLayout().Read(table.CreateDataReader());
            long bytes = (GC.GetTotalAllocatedBytes() - before) / rows;
            Console.WriteLine(
                $"| {rows} rows | {Timing.Of(() => new LogLayout().Read(table.CreateDataReader()), 1)} | {bytes} bytes allocated a row |"
            );
        }
    }
}
