using System.Diagnostics;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Samples;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Benchmarks.Studies;

/// <summary>The relative error of the chimney's cost rate against H and against time, for every method.</summary>
internal static class ErrorStudy
{
    private const int Seeds = 16;
    private const string Error = "Relative error of the cost rate";

    private static readonly int[] Sizes = [.. Enumerable.Range(3, 7).Select(power => 1 << (2 * power))];
    private static readonly MaintenanceModel Chimney = PaperExample.Chimney();
    private static readonly double Truth = new PolicyEvaluator(Chimney, new QuadratureEngine(1e-13)).Evaluate(PaperExample.Policy).CostRate;

    public static void Run(string folder)
    {
        List<(string Name, (double Error, double Milliseconds)[] Points)> methods = [];
        foreach ((string name, SampleSizeStudy study) in SamplingMethods.For(Chimney, Seeds))
        {
            // The first run lets the compiler finish its work.
            study.Run(PaperExample.Policy, [1 << 14]);
            methods.Add(
                (
                    name,
                    [
                        .. study
                            .Run(PaperExample.Policy, Sizes)
                            .Select(result => (result.RootMeanSquareError / Truth, result.Time.TotalMilliseconds)),
                    ]
                )
            );
        }

        Measure(Seeds, seed => new PolicySimulator(Chimney).Simulate(PaperExample.Policy, 1 << 19, seed));
        methods.Add(
            (
                "Simulator",
                Array.ConvertAll(
                    Sizes,
                    cycles => Measure(Seeds, seed => new PolicySimulator(Chimney).Simulate(PaperExample.Policy, cycles, seed))
                )
            )
        );
        Console.WriteLine($"| H | {string.Join(" | ", methods.Select(method => method.Name))} |");
        foreach ((int row, int size) in Sizes.Index())
        {
            Console.WriteLine($"| {size:N0} | {string.Join(" | ", methods.Select(method => Describe(method.Points[row])))} |");
        }

        // The two sampling engines' errors at the usual H, over enough seeds to know them to a few percent.
        foreach ((string name, SampleSizeStudy study) in SamplingMethods.For(Chimney, seeds: 400).Skip(1))
        {
            Console.WriteLine(
                $"{name} at H = 4096, over 400 seeds: {study.Run(PaperExample.Policy, [4096])[0].RootMeanSquareError / Truth:0.00e0}"
            );
        }

        double[] tolerances = [1e-4, 1e-6, 1e-8];
        (double Error, double Milliseconds)[] quadrature = Array.ConvertAll(
            tolerances,
            tolerance => Measure(10_000, _ => new PolicyEvaluator(Chimney, new QuadratureEngine(tolerance)).Evaluate(PaperExample.Policy))
        );
        Console.WriteLine(
            $"Quadrature: {string.Join("; ", tolerances.Zip(quadrature, (tolerance, point) => $"tolerance {tolerance:0e0}: {Describe(point)}"))}"
        );

        Chart bySize = new("Error against sample size", Chart.Logarithmic("Sample size H, or cycles simulated"), Chart.Logarithmic(Error));
        Chart byTime = new("Error against time", Chart.Logarithmic("Time for one evaluation (ms)"), Chart.Logarithmic(Error));
        foreach ((string name, (double Error, double Milliseconds)[] points) in methods)
        {
            bySize.Line(name, Sizes.Zip(points, (size, point) => ((double)size, point.Error)), markers: true);
            byTime.Line(name, points.Select(point => (point.Milliseconds, point.Error)), markers: true);
        }

        bySize
            .Line("Default engine", [(Sizes[0], quadrature[^1].Error), (Sizes[^1], quadrature[^1].Error)])
            .Save(Path.Combine(folder, "error-by-sample-size.svg"));
        byTime
            .Line("Default engine", quadrature.Select(point => (point.Milliseconds, point.Error)), markers: true)
            .Save(Path.Combine(folder, "error-by-time.svg"));
    }

    private static string Describe((double Error, double Milliseconds) point) =>
        $"{point.Error:0.0e0} in {point.Milliseconds.ToString(point.Milliseconds < 10 ? "G2" : "N0", null)} ms";

    private static (double Error, double Milliseconds) Measure(int repeats, Func<int, PolicyEvaluation> evaluate)
    {
        (double Error, double Milliseconds)[] runs =
        [
            .. Enumerable
                .Range(1, repeats)
                .Select(seed =>
                {
                    long start = Stopwatch.GetTimestamp();
                    return ((evaluate(seed).CostRate / Truth) - 1, Stopwatch.GetElapsedTime(start).TotalMilliseconds);
                }),
        ];
        return (Math.Sqrt(runs.Average(run => run.Error * run.Error)), runs.Select(run => run.Milliseconds).Order().ElementAt(repeats / 2));
    }
}
