using System.Runtime.ExceptionServices;

namespace DelayTimeMaintenance.Support;

/// <summary>A parallel loop that throws what a sequential one would, not an <see cref="AggregateException"/>.</summary>
internal static class Concurrently
{
    public static void For(int count, int? maxDegreeOfParallelism, Action<int> body, CancellationToken cancellationToken)
    {
        int workers = Math.Min(count, maxDegreeOfParallelism ?? Environment.ProcessorCount);
        int next = -1;
        ExceptionDispatchInfo? firstFailure = null;

        // Items are handed out one at a time because their costs differ widely.
        void Work(int worker)
        {
            try
            {
                for (int item; firstFailure is null && (item = Interlocked.Increment(ref next)) < count;)
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    body(item);
                }
            }
            catch (Exception failure) when (workers > 1)
            {
                Interlocked.CompareExchange(ref firstFailure, ExceptionDispatchInfo.Capture(failure), null);
            }
        }

        if (workers > 1)
        {
            Parallel.For(0, workers, Work);
        }
        else
        {
            Work(0);
        }

        firstFailure?.Throw();
    }
}
