using System.Diagnostics;

namespace DelayTimeMaintenance.Sweep;

/// <summary>The processor time that one call has had, as its share of the whole process's. Other programs on the machine do not count against it.</summary>
internal sealed class WorkClock : IDisposable
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(50);

    private readonly (long Timestamp, TimeSpan Processor) start = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
    private readonly CancellationTokenSource deadline = new();
    private readonly Timer timer;
    private readonly int threads;

    /// <param name="limit">The time after which <see cref="Token"/> is cancelled.</param>
    /// <param name="threads">How many threads of the process are kept busy.</param>
    public WorkClock(TimeSpan limit, int threads)
    {
        this.threads = threads;
        timer = new(_ => deadline.CancelAfter(Elapsed < limit ? Timeout.InfiniteTimeSpan : TimeSpan.Zero), null, limit, Glance);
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
}
