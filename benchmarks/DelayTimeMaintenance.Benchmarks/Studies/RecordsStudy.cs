using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Samples;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Benchmarks.Studies;

/// <summary>Fits many simulated data sets: how often the intervals hold the truth, and how wide they are.</summary>
internal static class RecordsStudy
{
    /// <summary>Clean histories of the chimney from new, 400 sets of each size.</summary>
    public static void OfHistories()
    {
        PolicySimulator simulator = new(PaperExample.Chimney());
        foreach (int cycles in (int[])[30, 100, 300, 1000])
        {
            Report($"{cycles} cycles", 400, [1 / 0.008, 1.3, 1 / 0.013, 1.7, 1 / 0.021, 2.3, 0.5], seed =>
                new StageEstimator().Fit(simulator.SimulateHistories(new(40, 3, 8), cycles, seed))
            );
        }
    }

    /// <summary>Dated logs with late entry, wrong findings and a covariate.</summary>
    public static void OfLogs()
    {
        StageEstimator estimator = new() { FitsInspectionErrors = true, Covariates = ["coastal"] };
        Report("Logs of 150 pumps", 200, SimulatedLog.Truth, seed => estimator.Fit(SimulatedLog.Draw(assets: 150, seed).ToHistories()));
    }

    private static void Report(string name, int dataSets, double[] truth, Func<int, StageFit> fitOfSeed)
    {
        StageFit[] fits = [.. Enumerable.Range(1, dataSets).Select(fitOfSeed)];
        Console.WriteLine($"{name}: {fits.Count(fit => fit.Converged)} of {dataSets} fits converged");
        foreach ((int i, double value) in truth.Index())
        {
            ParameterEstimate[] determined = [.. fits.Select(fit => fit.Parameters[i]).Where(parameter => parameter.Value is not null)];
            int covered = determined.Count(parameter => parameter.Lower <= value && value <= parameter.Upper);
            double? medianError = determined.Select(parameter => parameter.StandardError).Order().ElementAt(determined.Length / 2);
            Console.WriteLine(
                $"| {determined[0].Name} | {value:G4} | median standard error {medianError:G3} | covered {100.0 * covered / determined.Length:F1}% of {determined.Length} |"
            );
        }
    }
}
