using System.Diagnostics;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Samples;

namespace DelayTimeMaintenance.Benchmarks.Studies;

/// <summary>Time and peak memory as the age limit grows, for weekly inspections. Each case runs in a process of its own.</summary>
internal static class GrowthStudy
{
    public static void Run(string[] only)
    {
        if (only is [string unit, string ageLimit])
        {
            Measure(unit, int.Parse(ageLimit, null));
            return;
        }

        string[][] cases =
        [
            .. from name in (string[])["chimney", "long-lived"]
            from age in (string[])["20", "50", "100", "200", "520"]
            select (string[])[name, age],
            ["grid", "20"],
        ];
        foreach (string[] arguments in cases)
        {
            using Process child = Process.Start(Environment.ProcessPath!, ["growth", .. arguments]);
            child.WaitForExit();
        }
    }

    private static void Measure(string unit, int ageLimit)
    {
        // With stages twelve times as long, units outlive the age limit, and no part of the recursion can be dropped.
        MaintenanceModel model =
            unit != "long-lived"
                ? PaperExample.Chimney()
                : PaperExample.Chimney() with
                {
                    NormalStage = WeibullStage.FromRate(0.008 / 12, 1.3),
                    MinorDefectStage = WeibullStage.FromRate(0.013 / 12, 1.7),
                    SevereDefectStage = WeibullStage.FromRate(0.021 / 12, 2.3),
                };
        double fastest = double.PositiveInfinity;
        bool converged = true;
        for (Stopwatch total = Stopwatch.StartNew(); total.Elapsed.TotalSeconds < 4;)
        {
            long start = Stopwatch.GetTimestamp();
            converged &=
                unit == "grid"
                    ? new PolicyOptimizer(model).Optimize(SpeedBenchmarks.PaperGrid).Converged
                    : new PolicyEvaluator(model).Evaluate(new(7, 9, ageLimit)).Converged;
            fastest = Math.Min(fastest, Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        using Process self = Process.GetCurrentProcess();
        Console.WriteLine($"| {unit} | N = {ageLimit} | {fastest:N1} ms | {self.PeakWorkingSet64 / 1e6:F0} MB | converged: {converged} |");
    }
}
