using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Samples;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Benchmarks.Studies;

/// <summary>Fits 400 simulated data sets of each size: how often the intervals hold the truth, and how wide they are.</summary>
internal static class RecordsStudy
{
    private const int DataSets = 400;

    public static void Run()
    {
        PolicySimulator simulator = new(PaperExample.Chimney());
        double[] truth = [1 / 0.008, 1.3, 1 / 0.013, 1.7, 1 / 0.021, 2.3, 0.5];
        foreach (int cycles in (int[])[30, 100, 300, 1000])
        {
            StageFit[] fits =
            [
                .. Enumerable
                    .Range(1, DataSets)
                    .Select(seed => new StageEstimator().Fit(simulator.SimulateHistories(new(40, 3, 8), cycles, seed))),
            ];
            Console.WriteLine($"{cycles} cycles: {fits.Count(fit => fit.Converged)} of {DataSets} fits converged");
            foreach ((int i, double value) in truth.Index())
            {
                ParameterEstimate[] determined = [.. fits.Select(fit => fit.Parameters[i]).Where(parameter => parameter.Value is not null)];
                double? medianError = determined
                    .Select(parameter => parameter.StandardError / value)
                    .Order()
                    .ElementAt(determined.Length / 2);
                Console.WriteLine(
                    $"  {determined[0].Name,-24} covered {determined.Count(parameter => parameter.Lower <= value && value <= parameter.Upper)} of {determined.Length}, median standard error {100 * medianError:F1}%"
                );
            }
        }
    }
}
