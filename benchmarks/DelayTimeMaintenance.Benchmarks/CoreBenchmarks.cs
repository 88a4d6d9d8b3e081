using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Samples;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Benchmarks;

/// <summary>One core against all. The Ratio column of each single-core row is the speed-up.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
[BenchmarkCategory("quick")]
public class CoreBenchmarks
{
    [Benchmark(Baseline = true)]
    [BenchmarkCategory("Sobol")]
    public object SobolOnAllCores() => Sobol(threads: null);

    [Benchmark]
    [BenchmarkCategory("Sobol")]
    public object SobolOnOneCore() => Sobol(threads: 1);

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("Simulator")]
    public object SimulatorOnAllCores() => Simulate(threads: null);

    [Benchmark]
    [BenchmarkCategory("Simulator")]
    public object SimulatorOnOneCore() => Simulate(threads: 1);

    private static PolicyEvaluation Sobol(int? threads) =>
        new PolicyEvaluator(PaperExample.Chimney(), new SobolEngine(1 << 15, seed: 1) { MaxDegreeOfParallelism = threads }).Evaluate(
            PaperExample.Policy
        );

    private static PolicyEvaluation Simulate(int? threads) =>
        new PolicySimulator(PaperExample.Chimney()) { MaxDegreeOfParallelism = threads }.Simulate(PaperExample.Policy, 1_000_000, seed: 1);
}
