namespace DelayTimeMaintenance.Support;

/// <summary>The cancellation, the share of the progress bar and any limit on work that belong to one part of a long call.</summary>
internal readonly struct Job
{
    private readonly Reporter? reporter;
    private readonly double start;
    private readonly double length;

    public Job(IProgress<double>? progress, CancellationToken cancellationToken)
        : this(progress is null ? null : new Reporter(progress), 0, 1, cancellationToken) =>
        cancellationToken.ThrowIfCancellationRequested();

    private Job(Reporter? reporter, double start, double length, CancellationToken cancellationToken)
    {
        this.reporter = reporter;
        this.start = start;
        this.length = length;
        CancellationToken = cancellationToken;
    }

    public CancellationToken CancellationToken { get; }

    /// <summary>The same cancellation with no progress, for parts that run side by side.</summary>
    public Job Silent => new(null, 0, 1, CancellationToken) { Allowance = Allowance };

    /// <summary>Counts the work of this part, if there is a limit to it.</summary>
    public Allowance? Allowance { get; private init; }

    public double StepsLeft => Allowance?.Left ?? double.PositiveInfinity;

    /// <summary>The same part, with at most so many steps of what is left.</summary>
    public Job Within(double steps) => this with { Allowance = new(steps, Allowance) };

    /// <summary>The same part, with a share of the steps that are left, if they are limited.</summary>
    public Job WithinShare(double share) => Allowance is null ? this : Within(share * StepsLeft);

    /// <summary>The same part, with no limit on its work.</summary>
    public Job Unlimited => this with { Allowance = null };

    public Job Part(double from, double to) =>
        new(reporter, start + (from * length), (to - from) * length, CancellationToken) { Allowance = Allowance };

    /// <summary>The part for one round of a loop whose number of rounds is not known.</summary>
    public Job Round(int round) => Part(round / (round + 2.0), (round + 1) / (round + 3.0));

    /// <summary>Stops if cancelled, and otherwise reports that this fraction of the part is done.</summary>
    public void Reach(double fraction)
    {
        CancellationToken.ThrowIfCancellationRequested();
        reporter?.Report(start + (fraction * length));
    }

    /// <summary>The same items, with a check for cancellation before each.</summary>
    public IEnumerable<T> Watch<T>(IEnumerable<T> items)
    {
        foreach (T item in items)
        {
            CancellationToken.ThrowIfCancellationRequested();
            yield return item;
        }
    }

    /// <summary>Runs independent items on several threads, reporting each as it completes.</summary>
    public void ForEach(int count, int? maxDegreeOfParallelism, Action<int> body)
    {
        Job job = this;
        int completed = 0;
        Concurrently.For(
            count,
            maxDegreeOfParallelism,
            item =>
            {
                body(item);
                job.Reach((double)Interlocked.Increment(ref completed) / count);
            },
            CancellationToken
        );
    }

    /// <summary>The same, a few items at a time. Each has an equal share of the steps that are left, so that threads cannot change what it may do.</summary>
    public void ForEachWithShare(int count, int? maxDegreeOfParallelism, Action<int, Job> body)
    {
        const int AtOnce = 16;
        for (int done = 0; done < count; done += AtOnce)
        {
            (int first, int size, Job job) = (done, Math.Min(AtOnce, count - done), Silent);
            double share = StepsLeft / size;
            Part((double)first / count, (double)(first + size) / count).ForEach(size, maxDegreeOfParallelism, item =>
            {
                Allowance? own = job.Allowance is null ? null : new(share, null);
                body(first + item, job with { Allowance = own });
                job.Allowance?.Spend(own!.Spent);
            });
        }
    }

    /// <summary>Passes on only values that rise, one at a time, and at most about a thousand of them.</summary>
    private sealed class Reporter(IProgress<double> progress)
    {
        private readonly Lock gate = new();
        private double last;

        public void Report(double fraction)
        {
            lock (gate)
            {
                if (last < 1 && fraction >= Math.Min(last + 0.001, 1))
                {
                    last = Math.Min(fraction, 1);
                    progress.Report(last);
                }
            }
        }
    }
}
