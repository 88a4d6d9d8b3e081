using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Samples;
using DelayTimeMaintenance.Simulation;
using DelayTimeMaintenance.Tests.Reference;

namespace DelayTimeMaintenance.Benchmarks;

/// <summary>The main calls on one core. The Ratio column is in units of one scalar Weibull survival call.</summary>
[BenchmarkCategory("quick")]
public class SpeedBenchmarks
{
    internal const int Calls = 1024;

    private static readonly MaintenanceModel Chimney = PaperExample.Chimney();
    private static readonly MaintenanceModel Ageing = MaintenanceModel.AgeReplacement(
        WeibullStage.FromScale(1000, 2.5),
        plannedCost: 1,
        failureCost: 5
    );
    private static readonly MaintenanceModel Blurred = RuleCase.Named("wrong-findings").Model;
    private static readonly UnitInService Watched = new(
        new([
            .. Enumerable
                .Range(1, 20)
                .Select(i => new Observation(8 * i, i is 5 or (> 11 and not 15) ? ObservationKind.MinorDefect : ObservationKind.Normal)),
        ]),
        age: 165
    );
    private static readonly UnitInService Worn = new(new([new(54, ObservationKind.Normal), new(81, ObservationKind.MinorDefect)]), age: 90)
    {
        SpareOrderTime = 81,
    };
    private static readonly double[] Ages = [.. Enumerable.Range(1, Calls).Select(i => 2.0 * i / Calls)];
    private static readonly IReadOnlyList<UnitHistory> ManyHistories = new PolicySimulator(Chimney).SimulateHistories(
        new(40, 3, 8),
        10 * Records.Chimney.Length,
        seed: 1
    );

    internal static PolicySearch OneCore { get; } = new() { MaxDegreeOfParallelism = 1 };

    internal static PolicySearch PaperGrid { get; } =
        OneCore with
        {
            InspectionInterval = IntervalRange.Grid(1, 100, step: 1),
            SevereDefectLimit = CountRange.Between(1, 12),
            AgeLimitIntervals = CountRange.Between(1, 20),
        };

    /// <summary>BenchmarkDotNet sizes its warm-up by the first, unoptimised calls, which leaves it too short for a call this quick.</summary>
    [GlobalSetup(Targets = [nameof(PriceOnePolicy), nameof(PriceWithSixErrors), nameof(StateNow)])]
    public void WaitForTheOptimisingCompiler()
    {
        for (Stopwatch clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 5;)
        {
            _ = (PriceOnePolicy(), PriceWithSixErrors(), StateNow());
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
    public object PriceWithSixErrors() => new PolicyEvaluator(Blurred).Evaluate(PaperExample.Policy);

    [Benchmark]
    public object MonteCarlo4096() =>
        new PolicyEvaluator(Chimney, new MonteCarloEngine(4096, seed: 1) { MaxDegreeOfParallelism = 1 }).Evaluate(PaperExample.Policy);

    [Benchmark]
    public object Sobol4096() =>
        new PolicyEvaluator(Chimney, new SobolEngine(4096, seed: 1) { MaxDegreeOfParallelism = 1 }).Evaluate(PaperExample.Policy);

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

    [Benchmark]
    public double StateNow() => new UnitAdvisor(Blurred).Prognose(Watched).ProbabilityOf(UnitState.SevereDefect);

    [Benchmark]
    public object StateRiskAndMeanLife()
    {
        Prognosis prognosis = new UnitAdvisor(Blurred).Prognose(Watched);
        return (prognosis.FailureProbability(30), prognosis.MeanRemainingLife);
    }

    [Benchmark]
    public object Advice() => new UnitAdvisor(Chimney) { MaxDegreeOfParallelism = 1 }.Advise(Worn, new(27, 3, 8), seed: 1);
}
