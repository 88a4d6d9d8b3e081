using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Recursion;

/// <summary>The cohorts that repairs have sent to later ticks, each waiting for its run to be played.</summary>
internal sealed class WaitingCohorts(CyclePlan plan, KnowledgeGraph graph)
{
    /// <summary>New orders over more ticks than this are added a whole series at a time, and sorted by tick later.</summary>
    private const int FewTicks = 16;

    /// <summary>The work of finding a series its queue, and a tick its row of lags.</summary>
    private const double StepsPerSeries = 30;
    private const double StepsPerRow = 10;

    /// <summary>The work of taking one tick off a queue, for each doubling of their number: thousands are slow to search, and miss the cache.</summary>
    private const double StepsPerQueue = 10;

    /// <summary>Ordered by moment, since runs that start together share their tables; then by state and by repairs.</summary>
    private readonly List<Queue> queues = [];
    private int now;

    public bool IsEmpty => queues.Count == 0;

    /// <summary>The probability of the cohorts last taken that have ordered no spare.</summary>
    public double UnorderedTaken { get; private set; }

    /// <summary>The tick after the last on which one waits.</summary>
    public int End => queues.Max(queue => queue.Probabilities.End);

    public bool StartsAfter(int tick) => queues.TrueForAll(queue => queue.Probabilities.First > tick);

    /// <summary>The probability of those that start before a tick.</summary>
    public double Total(int end = int.MaxValue, bool unorderedOnly = false) =>
        queues.Sum(queue =>
            unorderedOnly && queue.Entry.Spare != SpareStatus.NotOrdered ? 0 : Math.Abs(RowMath.Sum(queue.Probabilities.Before(end)))
        );

    /// <summary>Removes a tick's cohorts, and adds to a list those likelier than a threshold.</summary>
    /// <returns>The work that took.</returns>
    public double Take(int tick, double negligible, List<Cohort> cohorts)
    {
        (int kept, double steps) = (0, StepsPerQueue * queues.Count * int.Log2(1 + queues.Count));
        (now, UnorderedTaken) = (tick, 0);
        for (int i = 0; i < queues.Count; i++)
        {
            Queue queue = queues[i];
            for (int lag = 0; lag < queue.NewOrders.Count && lag <= tick; lag++)
            {
                if (queue.NewOrders[lag] is { } orders && orders[tick] != 0)
                {
                    ByLag(queue, tick)[lag] += orders[tick];
                    orders.DropBefore(tick + 1);
                }
            }

            double[]? byLag = null;
            if (tick - queue.FirstByLag < queue.ByLag.Count)
            {
                (byLag, queue.ByLag[tick - queue.FirstByLag]) = (queue.ByLag[tick - queue.FirstByLag], null);
            }

            if (Math.Abs(queue.Probabilities[tick]) > negligible)
            {
                UnorderedTaken += queue.Entry.Spare == SpareStatus.NotOrdered ? Math.Abs(queue.Probabilities[tick]) : 0;
                cohorts.Add(
                    new(
                        queue.Entry,
                        queue.Repairs,
                        queue.Probabilities[tick],
                        queue.Spent[tick],
                        queue.Probabilities[tick] * tick * plan.Grid.Tick,
                        byLag ?? []
                    )
                );
            }

            queue.Probabilities.DropBefore(tick + 1);
            queue.Spent.DropBefore(tick + 1);
            if (!queue.Probabilities.IsEmpty)
            {
                queues[kept++] = queue;
            }
        }

        queues.RemoveRange(kept, queues.Count - kept);
        return steps;
    }

    /// <summary>Sends on the repairs of a cohort's run.</summary>
    /// <returns>The work that took.</returns>
    public double Add(int start, in Cohort cohort, RunResponse response, double discount)
    {
        (int horizon, bool isLast, double steps) = (plan.LastTick - start, cohort.Repairs + 1 == plan.RepairLimit, 0);
        foreach ((Channel channel, Band series) in response.Series)
        {
            if (
                channel.Flow < Flow.Restart
                || series.IsEmpty
                || series.First >= horizon
                || (isLast && graph.Restarts[channel.Index].Counts)
            )
            {
                continue;
            }

            Span<double> values = series.Before(horizon);
            Restart restart = graph.Restarts[channel.Index];
            Queue queue = QueueOf(restart.Entry, Math.Min(cohort.Repairs + (restart.Counts ? 1 : 0), plan.CountedRepairs));
            int first = start + series.First;
            steps += StepsPerSeries + (2 * Workload.StepsPerValue * values.Length);
            if (channel.Flow == Flow.RestartSpent)
            {
                queue.Spent.Add(first, values, cohort.Probability * discount);
            }
            else if (restart.Lag >= plan.LagsKept)
            {
                // A failure was repaired on the very tick by which the spare had surely come.
                continue;
            }
            else if (restart.Lag is { } near && values.Length <= FewTicks)
            {
                for (int i = Math.Max(0, near - first); i < values.Length; i++)
                {
                    ByLag(queue, first + i)[near] += cohort.Probability * values[i];
                    steps += StepsPerRow;
                }
            }
            else if (restart.Lag is { } lag)
            {
                while (queue.NewOrders.Count <= lag)
                {
                    queue.NewOrders.Add(null);
                }

                (queue.NewOrders[lag] ??= new()).Add(first, values, cohort.Probability);
            }
            else
            {
                queue.Probabilities.Add(first, values, cohort.Probability);
                queue.Spent.Add(first, values, cohort.Spent);

                // A carried order is as many ticks older as the run was long.
                for (
                    int ticks = series.First;
                    cohort.ByLag.Length > 0 && ticks < Math.Min(series.First + values.Length, plan.LagsKept);
                    ticks++
                )
                {
                    Span<double> later = ByLag(queue, start + ticks).AsSpan(ticks);
                    RowMath.AddMultiple(cohort.ByLag.AsSpan(0, Math.Min(cohort.ByLag.Length, later.Length)), series[ticks], later);
                    steps += StepsPerRow + (Workload.StepsPerValue * later.Length);
                }
            }
        }

        return steps;
    }

    [MethodImpl(Hot.Small)]
    private double[] ByLag(Queue queue, int tick)
    {
        queue.FirstByLag = queue.ByLag.Count == 0 ? now : queue.FirstByLag;
        while (queue.ByLag.Count <= tick - queue.FirstByLag)
        {
            queue.ByLag.Add(null);
        }

        return queue.ByLag[tick - queue.FirstByLag] ??= new double[Math.Min(plan.LagsKept, tick + 1)];
    }

    private Queue QueueOf(KnowledgeState entry, int repairs)
    {
        (int low, int high) = (0, queues.Count);
        while (low < high)
        {
            int middle = (low + high) / 2;
            KnowledgeState other = queues[middle].Entry;
            bool isBefore =
                other == entry ? queues[middle].Repairs < repairs
                : other.Moment == entry.Moment ? other.Id < entry.Id
                : other.Moment < entry.Moment;
            (low, high) = isBefore ? (middle + 1, high) : (low, middle);
        }

        if (low == queues.Count || queues[low].Entry != entry || queues[low].Repairs != repairs)
        {
            queues.Insert(low, new(entry, repairs));
        }

        return queues[low];
    }

    /// <summary>The cohorts of one state and one count of repairs, by the tick on which they start.</summary>
    private sealed class Queue(KnowledgeState entry, int repairs)
    {
        public KnowledgeState Entry => entry;

        public int Repairs => repairs;

        public Band Probabilities { get; } = new();

        public Band Spent { get; } = new();

        /// <summary>The orders placed in the run before, by lag and then by tick.</summary>
        public List<Band?> NewOrders { get; } = [];

        /// <summary>Those carried through it, by tick and then by lag.</summary>
        public List<double[]?> ByLag { get; } = [];

        /// <summary>The tick of the first of those.</summary>
        public int FirstByLag { get; set; }
    }
}
