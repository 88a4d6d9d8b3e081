using BenchmarkDotNet.Attributes;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Samples;

namespace DelayTimeMaintenance.Benchmarks;

/// <summary>A whole evaluation with each sampling engine, on all cores, for H from 2^8 to 2^20.</summary>
public class SampleSizeBenchmarks
{
    private static readonly MaintenanceModel Chimney = PaperExample.Chimney();

    [Params(1 << 8, 1 << 10, 1 << 12, 1 << 14, 1 << 16, 1 << 18, 1 << 20)]
    public int H { get; set; }

    [Benchmark(Baseline = true)]
    public object PapersMethod() =>
        new PolicyEvaluator(Chimney, new MonteCarloEngine(H, seed: 1)) { StageSampling = StageSampling.Linear }.Evaluate(
            PaperExample.Policy
        );

    [Benchmark]
    public object MonteCarlo() => new PolicyEvaluator(Chimney, new MonteCarloEngine(H, seed: 1)).Evaluate(PaperExample.Policy);

    [Benchmark]
    public object Sobol() => new PolicyEvaluator(Chimney, new SobolEngine(H, seed: 1)).Evaluate(PaperExample.Policy);
}
