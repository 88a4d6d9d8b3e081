using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Samples;
using DelayTimeMaintenance.Tests.Reference;

namespace DelayTimeMaintenance.Benchmarks.Studies;

/// <summary>The search with no ranges on the chimney and the twelve planners' models, on one core, and perhaps the whole catalogue beside it.</summary>
internal static class SearchStudy
{
    public static void Run(bool withCatalogue)
    {
        Measure("Chimney", PaperExample.Chimney(), withCatalogue, seconds: 5);
        (Timing Plain, double Ratio)[] plants =
        [
            .. PlannersModels.All.Select((plant, i) => Measure($"Model {i}", plant.Model, withCatalogue, seconds: 3)),
        ];
        Timing[] plain = [.. plants.Select(plant => plant.Plain).OrderBy(timing => timing.Units)];
        Console.WriteLine($"| Median | {new Timing((plain[5].Time + plain[6].Time) / 2, (plain[5].Units + plain[6].Units) / 2)} |");
        Console.WriteLine($"| Slowest | {plain[^1]} |");
        if (withCatalogue)
        {
            Console.WriteLine(
                $"The catalogue's median ratio is {plants.Select(plant => plant.Ratio).Order().Skip(5).Take(2).Average():F0}."
            );
        }
    }

    private static (Timing Plain, double Ratio) Measure(string name, MaintenanceModel model, bool withCatalogue, double seconds)
    {
        OptimizationResult? best = null;
        Timing plain = Timing.Of(() => best = new PolicyOptimizer(model).Optimize(SpeedBenchmarks.OneCore), seconds);
        Console.WriteLine($"| {name} | {plain} | {best!.Evaluation.CostRate:G10} at {best.Policy} | edges: {best.Edges} |");
        if (!withCatalogue)
        {
            return (plain, 0);
        }

        Timing all = Timing.Of(
            () => best = new PolicyOptimizer(model).Optimize(SpeedBenchmarks.OneCore with { Rules = MaintenanceRule.Catalogue }),
            seconds
        );
        Console.WriteLine($"|   catalogue | {all} | {best.Evaluation.CostRate:G10} | {all.Time / plain.Time:F0} times as long |");
        return (plain, all.Time / plain.Time);
    }
}
