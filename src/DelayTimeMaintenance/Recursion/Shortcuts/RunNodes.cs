using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Recursion;

/// <summary>The runs of a cycle with no age limit, at a few virtual ages. For one thread.</summary>
/// <remarks>
/// All that is yet to come of a cycle is smooth in the logarithm of its run's start. So a repair on any tick is shared among the
/// Chebyshev points of its stretch of ticks, by Lagrange's weights. Where every run is the same, there is one point.
/// </remarks>
internal sealed class RunNodes(CyclePlan plan, KnowledgeGraph graph, TableSource tables, RefiningEngine.AtOneLevel level)
{
    /// <summary>Starts before this tick are kept apart. Each later stretch ends four times later than it begins.</summary>
    private const int FirstShared = 4;
    private const int MostPoints = 64;
    private const int Batch = 128;

    /// <summary>More cycles may come to a node than have so far: this many times at first, and more once it has been underrated.</summary>
    private const double FirstHeadroom = 30;
    private const double LaterHeadroom = 1000;

    /// <summary>The most that an unlikely run drops, and the share of that below which a part of it starts no further runs.</summary>
    private const double MostDropped = 1e-5;
    private const double NegligiblePart = 1e-6;

    /// <summary>A late start is taken to come after at most this many runs, and that guess of its chance to be this many times too low.</summary>
    private const int MostRunsToStart = 500;
    private const double ReachMargin = 10;

    /// <summary>Each point of a stretch gains about a digit, of which a double has no more.</summary>
    private const double MostDigits = 13;

    /// <summary>The work of sharing a batch's repairs with one point.</summary>
    private const double StepsPerTick = 2;
    private const int TicksToSetUp = 20;

    private readonly HeavyTails player = new(plan, graph, tables, level);
    private readonly Dictionary<(KnowledgeState, int Stretch), RunNode[]> byStretch = [];
    private readonly bool isAgeless = plan.Model.IsAgeless;
    private readonly RunStages newUnit = plan.Model.StagesOfRun(0);
    private readonly Dictionary<int, Interpolator> pointsByStretch = [];

    private readonly double[] shares = new double[Batch * MostPoints];

    public RunNode First => NodesOf(graph.Start, 0)[0];

    /// <summary>Plays a node's run, unless it has been played well enough for so many cycles.</summary>
    /// <param name="node">The node.</param>
    /// <param name="reach">The runs that it stands for in the mean cycle, as far as is known.</param>
    /// <param name="negligible">The probability that all of those together may drop.</param>
    public RunNode Played(RunNode node, double reach, double negligible)
    {
        if (reach <= node.PlayedFor)
        {
            return node;
        }

        node.Reset(
            node.PlayedFor > 0 ? LaterHeadroom * reach
            : reach > 1 ? reach
            : Math.Min(2, FirstHeadroom * reach)
        );
        (reach, negligible) = (node.PlayedFor, Math.Min(MostDropped, negligible / node.PlayedFor));

        RunRequest run = new(
            node.Start,
            plan.Model.StagesOfRun(node.Start * plan.Grid.Tick),
            int.MaxValue,
            reach,
            negligible,
            int.MaxValue - 1
        );
        foreach (IGrouping<RunResponse, RunPart> parts in player.Play(run, node.Entry).GroupBy(part => part.Response))
        {
            node.Responses.Add((parts.Key, parts.Aggregate(default(Transition), (sum, part) => sum + After(part, 0, 1, 0))));
            foreach (
                RunPart part in plan.RepairLimit == 1 || graph.IsStale
                    ? []
                    : parts.Where(part => Math.Abs(part.Weight) > NegligiblePart * negligible)
            )
            {
                NoteRepairs(node, part);
            }
        }

        return node;
    }

    /// <summary>Fewer points will do for starts so late that hardly a cycle's time is spent in their runs.</summary>
    private Interpolator Points(int stretch)
    {
        double time = Math.Pow(4, stretch) * plan.Grid.Tick;
        double eachRun = time / (2 * Math.Min(plan.RepairLimit ?? MostRunsToStart, MostRunsToStart));
        double reach = Math.Min(
            1,
            ReachMargin * (newUnit.Normal.Survival(eachRun) + newUnit.Minor.Survival(eachRun)) * (1 + (time / newUnit.DurationAt(1)))
        );
        int digits = (int)Math.Clamp(Math.Log10(reach / level.Engine.Tolerance), 0, MostDigits);
        int count = Math.Min(MostPoints, digits + 2 + (level.Level * level.Level));
        return new([.. Enumerable.Range(0, count).Select(i => (1 - double.CosPi((i + 0.5) / count)) / 2)]);
    }

    /// <summary>Some of a part's histories, which come some ticks into it.</summary>
    private Transition After(in RunPart part, int ticks, double probability, double spent)
    {
        (double rate, double time) = (plan.Model.DiscountRate, (part.Offset + ticks) * plan.Grid.Tick);
        double weight = part.Weight * probability;
        double spentInPart = spent == 0 ? 0 : part.Weight * spent * Math.Exp(-rate * part.Offset * plan.Grid.Tick);
        return new(weight, rate == 0 ? weight : weight * Math.Exp(-rate * time), weight * time, (part.Spent * probability) + spentInPart);
    }

    private static ref Transition Entry<TKey>(Dictionary<TKey, Transition> transitions, TKey key)
        where TKey : notnull => ref CollectionsMarshal.GetValueRefOrAddDefault(transitions, key, out _);

    /// <summary>Goes through a part's ticks in batches, each within one stretch, so that all its repairs share their Lagrange weights.</summary>
    private void NoteRepairs(RunNode node, RunPart part)
    {
        (Channel Channel, Band Series)[] restarts = [.. part.Response.Series.ToArray().Where(each => each.Channel.Flow >= Flow.Restart)];
        (double start, int last) = (node.Start + part.Offset, restarts.Select(each => each.Series.End).DefaultIfEmpty().Max());
        for (int first = 0, end; first < last; first = end)
        {
            int stretch = StretchOf(start + first);
            for (end = first; end < Math.Min(last, first + Batch) && StretchOf(start + end) == stretch; end++)
            {
                WriteShares(stretch, start + end, end - first);
            }

            foreach ((Channel channel, Band series) in restarts)
            {
                if (series.First < end && series.End > first)
                {
                    Share(node, part, channel, series, stretch, first, end);
                }
            }
        }
    }

    [MethodImpl(Hot.Path)]
    private void Share(RunNode node, in RunPart part, Channel channel, Band series, int stretch, int first, int end)
    {
        Restart restart = graph.Restarts[channel.Index];
        RunNode[] targets = NodesOf(restart.Entry, stretch);
        bool carries = channel.Flow == Flow.Restart && node.Entry.Spare == SpareStatus.Carried && part.Offset == 0;
        Span<Transition> sums = stackalloc Transition[targets.Length];
        for (int ticks = Math.Max(first, series.First); ticks < Math.Min(end, series.End); ticks++)
        {
            Transition repairs =
                channel.Flow == Flow.RestartSpent ? After(part, ticks, 0, series[ticks]) : After(part, ticks, series[ticks], 0);
            ReadOnlySpan<double> own = shares.AsSpan((ticks - first) * MostPoints, sums.Length);
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] += repairs * own[i];
            }

            for (int i = 0; carries && ticks < plan.Grid.LongestLag && i < sums.Length; i++)
            {
                Entry(node.EarlyRepairs, (targets[i], ticks)) += repairs * own[i];
            }
        }

        for (int i = 0; i < targets.Length; i++)
        {
            (restart.Lag is { } lag ? ref Entry(node.NewOrders, (targets[i], lag)) : ref Entry(node.Repairs, targets[i])) += sums[i];
        }

        tables.Workspace.Spend(StepsPerTick * targets.Length * (TicksToSetUp + end - first));
    }

    /// <summary>The number of a start's stretch, or the negative of its tick if it is kept apart.</summary>
    private int StretchOf(double start) =>
        isAgeless ? 0
        : start < FirstShared ? -(int)start
        : Math.ILogB(start) / 2;

    /// <summary>Writes a row with the share of each of a stretch's points in a start.</summary>
    [MethodImpl(Hot.Path)]
    private void WriteShares(int stretch, double start, int row)
    {
        Span<double> own = shares.AsSpan(row * MostPoints, MostPoints);
        own[0] = 1;
        if (stretch > 0)
        {
            PointsOf(stretch).SharesOf((Math.Log2(start) / 2) - stretch, own);
        }
    }

    private Interpolator PointsOf(int stretch) =>
        CollectionsMarshal.GetValueRefOrAddDefault(pointsByStretch, stretch, out _) ??= Points(stretch);

    private RunNode[] NodesOf(KnowledgeState entry, int stretch) =>
        CollectionsMarshal.GetValueRefOrAddDefault(byStretch, (entry, stretch), out _) ??=
            stretch > 0
                ? Array.ConvertAll(PointsOf(stretch).Points.ToArray(), point => new RunNode(
                    Math.Pow(4, stretch + point),
                    entry,
                    plan.Grid.LongestLag
                ))
                : [new(-stretch, entry, plan.Grid.LongestLag)];
}
