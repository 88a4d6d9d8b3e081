using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Tests.Reference;

namespace DelayTimeMaintenance.Benchmarks.Studies;

/// <summary>How often each sampling method's 95% interval holds the true rate, over 200 seeds.</summary>
internal static class CoverageStudy
{
    public static void Run()
    {
        foreach (ReferenceCase reference in ((string[])["chimney-27-9-6", "falling-hazards"]).Select(ReferenceCase.Named))
        {
            foreach ((string name, SampleSizeStudy study) in SamplingMethods.For(reference.Model, seeds: 200))
            {
                IEnumerable<string> cells = study
                    .Run(reference.Policy, [256, 4096])
                    .Select(result =>
                        $"H = {result.SampleSize}: {100 * result.Coverage:F1}%, RMS error {result.RootMeanSquareError:0.0e0}"
                    );
                Console.WriteLine($"| {reference.Name} | {name} | {string.Join(" | ", cells)} |");
            }
        }
    }
}
