using System.Diagnostics;

namespace DelayTimeMaintenance.Sweep;

/// <summary>The processor time that one call has had, as its share of the whole process's. Other programs on the machine do not count against it.</summary>
internal sealed class WorkClock : IDisposable
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(250);

    private readonly (long Timestamp, TimeSpan Processor) start = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
    private readonly CancellationTokenSource deadline = new();
    private readonly List<double> timed = [];
    private readonly Timer timer;
    private readonly int threads;

    /// <param name="units">The work after which <see cref="Token"/> is cancelled.</param>
    /// <param name="threads">How many threads of the process are kept busy.</param>
    public WorkClock(double units, int threads)
    {
        this.threads = threads;
        timer = new(_ => CancelIfPast(units), null, TimeSpan.FromSeconds(units * WorkLimit.SecondsPerUnit), Glance);
    }

    public CancellationToken Token => deadline.Token;

    public TimeSpan Elapsed =>
        TimeSpan.FromTicks(
            Math.Min(Stopwatch.GetElapsedTime(start.Timestamp).Ticks, (Environment.CpuUsage.TotalTime - start.Processor).Ticks / threads)
        );

    public void Dispose()
    {
        timer.DisposeAsync().AsTask().Wait();
        deadline.Dispose();
    }

    /// <summary>A call that is near its limit is judged by the mean of the units timed beside it.</summary>
    private void CancelIfPast(double units)
    {
        lock (timed)
        {
            timed.Add(WorkLimit.SecondsPerUnitNow());
            if (Elapsed.TotalSeconds >= units * timed.Average())
            {
                deadline.Cancel();
            }
        }
    }
}
