using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using DelayTimeMaintenance.Benchmarks;
using DelayTimeMaintenance.Benchmarks.Studies;
using Perfolizer.Horology;

switch (args)
{
    case ["quick"]:
        Measure(["--anyCategories", "quick"]);
        break;
    case ["errors", .. string[] folder]:
        ErrorStudy.Run(folder.FirstOrDefault() ?? Path.Combine("artifacts", "charts"));
        break;
    case ["coverage"]:
        CoverageStudy.Run();
        break;
    case ["growth", .. string[] only]:
        GrowthStudy.Run(only);
        break;
    case ["searches" or "catalogue"]:
        SearchStudy.Run(withCatalogue: args[0] == "catalogue");
        break;
    case ["designs"]:
        FeatureStudy.OfDesigns();
        break;
    case ["simplify"]:
        FeatureStudy.OfShortRules();
        break;
    case ["plants"]:
        FeatureStudy.OfPlants();
        break;
    case ["small-fleets"]:
        FeatureStudy.OfSmallFleets();
        break;
    case ["failures"]:
        FeatureStudy.OfFailures();
        break;
    case ["tables"]:
        FeatureStudy.OfTables();
        break;
    case ["cold", .. string[] only]:
        ColdStartStudy.Run(only);
        break;
    case ["records"]:
        RecordsStudy.OfHistories();
        break;
    case ["logs"]:
        RecordsStudy.OfLogs();
        break;
    case ["exports", .. string[] seeds]:
        ExportStudy.OfOtherTruths(seeds is [string first, string count] ? (int.Parse(first, null), int.Parse(count, null)) : (1, 40));
        break;
    case ["plan", .. string[] arguments]:
        await ExportStudy.OfSpeedAsync(arguments);
        break;
    case ["--filter", ..]:
        Measure(args);
        break;
    default:
        Console.WriteLine(
            "Give one of: quick | --filter <pattern> | searches | catalogue | designs | simplify | plants | small-fleets | failures | tables | cold | growth | errors [folder] | coverage | records | logs | exports [first count] | plan <arguments of dtm plan>"
        );
        return 2;
}

return 0;

// One process for all, so that a ratio compares like with like on a noisy machine.
static void Measure(string[] options) =>
    BenchmarkSwitcher
        .FromAssembly(typeof(SpeedBenchmarks).Assembly)
        .Run(
            options.Contains("--filter") ? options : [.. options, "--filter", "*"],
            DefaultConfig
                .Instance.AddJob(
                    Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
                        .WithIterationTime(TimeInterval.FromMilliseconds(300))
                        .WithWarmupCount(5)
                        .WithIterationCount(8)
                )
                .AddDiagnoser(new MemoryDiagnoser(new MemoryDiagnoserConfig(displayGenColumns: false)))
                .WithArtifactsPath(Path.Combine("artifacts", "benchmarks"))
        );
