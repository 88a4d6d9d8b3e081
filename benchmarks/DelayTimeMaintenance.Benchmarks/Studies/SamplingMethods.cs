using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Benchmarks.Studies;

internal static class SamplingMethods
{
    public static (string Name, SampleSizeStudy Study)[] For(MaintenanceModel model, int seeds) =>
        [
            (
                "Paper's method",
                new(model, (size, seed) => new MonteCarloEngine(size, seed)) { Seeds = seeds, StageSampling = StageSampling.Linear }
            ),
            ("Monte Carlo", new(model, (size, seed) => new MonteCarloEngine(size, seed)) { Seeds = seeds }),
            ("Sobol", new(model, (size, seed) => new SobolEngine(size, seed)) { Seeds = seeds }),
        ];
}
