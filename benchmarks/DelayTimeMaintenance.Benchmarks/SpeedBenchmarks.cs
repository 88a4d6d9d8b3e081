using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Samples;
using DelayTimeMaintenance.Simulation;
using DelayTimeMaintenance.Tests.Reference;

namespace DelayTimeMaintenance.Benchmarks;

/// <summary>The main calls on one core. The Ratio column is in units of one scalar Weibull survival call.</summary>
[BenchmarkCategory("quick")]
public class SpeedBenchmarks
{
    private const int Calls = 1024;

    private static readonly MaintenanceModel Chimney = PaperExample.Chimney();
    private static readonly MaintenanceModel Ageing = MaintenanceModel.AgeReplacement(
        WeibullStage.FromScale(1000, 2.5),
        plannedCost: 1,
        failureCost: 5
    );
    private static readonly PolicySearch OneCore = new() { MaxDegreeOfParallelism = 1 };
    private static readonly double[] Ages = [.. Enumerable.Range(1, Calls).Select(i => 2.0 * i / Calls)];
    private static readonly IReadOnlyList<UnitHistory> ManyHistories = new PolicySimulator(Chimney).SimulateHistories(
        new(40, 3, 8),
        10 * Records.Chimney.Length,
        seed: 1
    );

    internal static PolicySearch PaperGrid { get; } =
        OneCore with
        {
            InspectionInterval = IntervalRange.Grid(1, 100, step: 1),
            SevereDefectLimit = CountRange.Between(1, 12),
            AgeLimitIntervals = CountRange.Between(1, 20),
        };

    /// <summary>BenchmarkDotNet sizes its warm-up by the first, unoptimised calls, which leaves it too short for a call this quick.</summary>
    [GlobalSetup(Target = nameof(PriceOnePolicy))]
    public void WaitForTheOptimisingCompiler()
    {
        for (Stopwatch clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 5;)
        {
            PriceOnePolicy();
        }
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Calls)]
    public double Unit()
    {
        double sum = 0;
        foreach (double x in Ages)
        {
            sum += Math.Exp(-Math.Pow(x, 1.3));
        }

        return sum;
    }

    [Benchmark]
    public object PriceOnePolicy() => new PolicyEvaluator(Chimney).Evaluate(PaperExample.Policy);

    [Benchmark]
    public object GridOf24000() => new PolicyOptimizer(Chimney).Optimize(PaperGrid);

    [Benchmark]
    public object FreeSearch() => new PolicyOptimizer(Chimney).Optimize(OneCore);

    [Benchmark]
    public object AgeReplacement() => new PolicyOptimizer(Ageing).Optimize(OneCore);

    [Benchmark]
    public object Fit300Histories() => new StageEstimator { MaxDegreeOfParallelism = 1 }.Fit(Records.Chimney);

    [Benchmark]
    public object Fit3000Histories() => new StageEstimator { MaxDegreeOfParallelism = 1 }.Fit(ManyHistories);

    [Benchmark]
    public object Simulate100000Cycles() =>
        new PolicySimulator(Chimney) { MaxDegreeOfParallelism = 1 }.Simulate(PaperExample.Policy, 100_000, seed: 1);
}
