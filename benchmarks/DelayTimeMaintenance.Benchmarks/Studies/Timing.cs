using System.Diagnostics;

namespace DelayTimeMaintenance.Benchmarks.Studies;

/// <summary>The fastest of several runs of some work, beside the fastest unit measured between them.</summary>
/// <remarks>For work too long for BenchmarkDotNet's many iterations. On a shared machine, noise only ever adds time.</remarks>
internal readonly record struct Timing(TimeSpan Time, double Units)
{
    public static Timing Of(Action work, double seconds)
    {
        (double fastest, double unit) = (double.PositiveInfinity, double.PositiveInfinity);
        for (Stopwatch total = Stopwatch.StartNew(); double.IsInfinity(fastest) || total.Elapsed.TotalSeconds < seconds;)
        {
            fastest = Math.Min(fastest, Seconds(work));
            unit = Math.Min(unit, Enumerable.Range(0, 20).Min(_ => Seconds(() => new SpeedBenchmarks().Unit())) / SpeedBenchmarks.Calls);
        }

        return new(TimeSpan.FromSeconds(fastest), fastest / unit);
    }

    /// <summary>Runs this program again with other arguments, so that it starts cold and its peak memory is its own.</summary>
    public static void InNewProcess(params string[] arguments)
    {
        using System.Diagnostics.Process child = System.Diagnostics.Process.Start(Environment.ProcessPath!, arguments);
        child.WaitForExit();
    }

    public override string ToString() => $"{Time.TotalMilliseconds:N1} ms | {Units / 1e6:N2} million units";

    private static double Seconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;
    }
}
