using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Samples;
using DelayTimeMaintenance.Tests.Reference;

namespace DelayTimeMaintenance.Benchmarks.Studies;

/// <summary>The search with no ranges on the chimney and the twelve planners' models, on one core, and perhaps the whole catalogue beside it.</summary>
internal static class SearchStudy
{
    /// <summary>Inspections so cheap, and a failure so dear, that the best policy makes hundreds in a cycle.</summary>
    private static MaintenanceModel CloselyWatched =>
        new()
        {
            NormalStage = WeibullStage.FromRate(0.0174, 1.01),
            MinorDefectStage = WeibullStage.FromRate(0.167, 1.4),
            SevereDefectStage = WeibullStage.FromRate(0.11, 1.27),
            Repair = new ProportionalAgeReduction(0.8),
            LeadTime = LeadTime.Fixed(6.37),
            Costs = new()
            {
                Inspection = 2.9,
                Repair = 126,
                Failure = 36_900,
                InspectionReplacement = 452,
                AgeReplacement = 341,
                RegularSpare = 548,
                ExpeditedSpare = 901,
                ShortagePerTime = 608,
                HoldingPerTime = 3.19,
            },
        };

    public static void Run(bool withCatalogue)
    {
        Measure("Chimney", PaperExample.Chimney(), withCatalogue, seconds: 5);
        Measure("Closely watched", CloselyWatched, withCatalogue: false, seconds: 8);
        (Timing Plain, double Ratio)[] models =
        [
            .. PlannersModels.All.Select((each, i) => Measure($"Model {i}", each.Model, withCatalogue, seconds: 3)),
        ];
        Timing[] plain = [.. models.Select(each => each.Plain).OrderBy(timing => timing.Units)];
        Console.WriteLine($"| Median | {new Timing((plain[5].Time + plain[6].Time) / 2, (plain[5].Units + plain[6].Units) / 2)} |");
        Console.WriteLine($"| Slowest | {plain[^1]} |");
        if (withCatalogue)
        {
            Console.WriteLine($"The catalogue's median ratio is {models.Select(each => each.Ratio).Order().Skip(5).Take(2).Average():F0}.");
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
