using System.Diagnostics;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Samples;

namespace DelayTimeMaintenance.Benchmarks.Studies;

/// <summary>What a short program sees: the first three calls of a new process, on one core.</summary>
internal static class ColdStartStudy
{
    public static void Run(string[] only)
    {
        if (only is not [string call])
        {
            Array.ForEach(["price", "price", "price", "optimise", "optimise", "optimise"], each => Timing.InNewProcess("cold", each));
            return;
        }

        double[] times = new double[3];
        foreach (ref double time in times.AsSpan())
        {
            long start = Stopwatch.GetTimestamp();
            _ =
                call == "price"
                    ? new PolicyEvaluator(PaperExample.Chimney()).Evaluate(PaperExample.Policy)
                    : new PolicyOptimizer(PaperExample.Chimney()).Optimize(new() { MaxDegreeOfParallelism = 1 }).Evaluation;
            time = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }

        using System.Diagnostics.Process self = System.Diagnostics.Process.GetCurrentProcess();
        Console.WriteLine(
            $"| {call} | {string.Join(" | ", times.Select(time => $"{time:F1} ms"))} | {(DateTime.Now - self.StartTime).TotalMilliseconds:F0} ms since the process started |"
        );
    }
}
