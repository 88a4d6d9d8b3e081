using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>What some futures of a fleet came to under one ranking and one set of limits.</summary>
internal sealed class FleetOutcome
{
    /// <summary>Each unit's next work is noted in so many futures.</summary>
    private const int NotedFutures = 51;

    /// <summary>A note is the date times this, plus the kind of work.</summary>
    private const int Kinds = 3;

    private readonly double[][] figures;
    private readonly int[][] notes;
    private readonly int periods;

    /// <param name="fleet">The fleet.</param>
    /// <param name="ranking">What its units ask for.</param>
    /// <param name="limits">What they may have.</param>
    /// <param name="periods">How many periods to play.</param>
    /// <param name="futures">Which futures.</param>
    /// <param name="need">If given, the <see cref="FleetRun.Need"/>. Each period's figures and each unit's next work are then kept, and not only the sums.</param>
    /// <param name="job">Progress and cancellation.</param>
    public FleetOutcome(Fleet fleet, WorkRanking ranking, WorkLimits limits, int periods, Range futures, WorkRanking? need, Job job)
    {
        (int first, int count, bool isDetailed) = (futures.Start.Value, futures.End.Value - futures.Start.Value, need is not null);
        (this.periods, Costs, figures) = (isDetailed ? periods : 1, new double[count], new double[count][]);
        notes = new int[isDetailed ? Math.Min(count, NotedFutures) : 0][];
        (int next, int done) = (-1, 0);
        void Work()
        {
            FleetRun run = new(fleet, ranking, limits, periods, job.CancellationToken) { Need = need };
            for (int future; (future = Interlocked.Increment(ref next)) < count;)
            {
                int[]? own = future < notes.Length ? notes[future] = [.. run.Units.Select(_ => int.MaxValue)] : null;
                run.Worked = own is null ? null : (unit, date, work) => own[unit] = Math.Min(own[unit], (date * Kinds) + (int)work);
                run.Play(first + future);
                (Costs[future], figures[future]) = (run.Ledger.PresentCost, new double[this.periods * WorkLedger.Columns]);
                for (int i = 0; i < run.Ledger.Figures.Length; i++)
                {
                    figures[future][isDetailed ? i : i % WorkLedger.Columns] += run.Ledger.Figures[i];
                }

                job.Reach((double)Interlocked.Increment(ref done) / count);
            }
        }

        Concurrently.For(Math.Min(count, fleet.Threads ?? Environment.ProcessorCount), fleet.Threads, _ => Work(), job.CancellationToken);
    }

    /// <summary>The present cost of each future.</summary>
    public double[] Costs { get; }

    /// <summary>The mean, over the futures, of a figure's sum over the periods.</summary>
    public double Total(WorkFigure figure) => Of(figure, 0, periods).Average();

    /// <summary>Each future's sum of a figure over some periods.</summary>
    public double[] Of(WorkFigure figure, int from, int to) =>
        Array.ConvertAll(
            figures,
            future =>
            {
                double sum = 0;
                for (int period = from; period < to; period++)
                {
                    sum += future[(period * WorkLedger.Columns) + (int)figure];
                }

                return sum;
            }
        );

    /// <summary>A unit's next work in the median of the futures in which it has any; null if it has none in most.</summary>
    public (int Date, WorkKind Work)? NextWork(int unit) =>
        notes.Select(future => future[unit]).Where(note => note < int.MaxValue).Order().ToArray() is var some
        && 2 * some.Length > notes.Length
            ? (some[some.Length / 2] / Kinds, (WorkKind)(some[some.Length / 2] % Kinds))
            : null;
}
