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
internal sealed class RunNodes(CyclePlan plan, KnowledgeGraph graph, TableSource tables, RefiningEngine.LevelRule level)
{
    /// <summary>Starts before this tick are kept apart. Each later stretch ends four times later than it begins.</summary>
    private const int FirstShared = 4;
    private const int MostPoints = 24;

    private readonly HeavyTails player = new(plan, graph, new(plan, graph, tables), level);
    private readonly Dictionary<(KnowledgeState, int Stretch), RunNode[]> byStretch = [];
    private readonly bool isAgeless = plan.Model.IsAgeless;
    private readonly RunStages newUnit = plan.Model.StagesOfRun(0);
    private readonly Dictionary<int, double[]> pointsByStretch = [];

    public RunNode First => At(graph.Start, 0, [1])[0];

    /// <summary>Plays a node's run, if that is yet to be done.</summary>
    public RunNode Played(RunNode node, double reach, double negligible)
    {
        if (node.Responses.Count > 0)
        {
            return node;
        }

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
                RunPart part in plan.RepairLimit == 1 || graph.IsStale ? [] : parts.Where(part => Math.Abs(part.Weight) > 1e-6 * negligible)
            )
            {
                NoteRepairs(node, part);
            }
        }

        return node;
    }

    /// <summary>Fewer points will do for starts so late that hardly a cycle's time is spent in their runs.</summary>
    private double[] Points(int stretch)
    {
        double time = Math.Pow(4, stretch) * plan.Grid.Tick;
        double eachRun = time / (2 * Math.Min(plan.RepairLimit ?? 500, 500));
        double reach = Math.Min(
            1,
            10 * (newUnit.Normal.Survival(eachRun) + newUnit.Minor.Survival(eachRun)) * (1 + (time / newUnit.DurationAt(1)))
        );
        int count = (int)Math.Clamp(Math.Log10(Math.Max(reach, 1e-30) / level.Engine.Tolerance), 0, 13) + 2 + level.Level;
        return [.. Enumerable.Range(0, count).Select(i => (1 - double.CosPi((i + 0.5) / count)) / 2)];
    }

    /// <summary>Some of a part's histories, which come some ticks into it.</summary>
    private Transition After(in RunPart part, int ticks, double probability, double spent)
    {
        (double rate, double time) = (plan.Model.DiscountRate, (part.Offset + ticks) * plan.Grid.Tick);
        double weight = part.Weight * probability;
        double spentInPart = spent == 0 ? 0 : part.Weight * spent * Math.Exp(-rate * part.Offset * plan.Grid.Tick);
        return new(weight, rate == 0 ? weight : weight * Math.Exp(-rate * time), weight * time, (part.Spent * probability) + spentInPart);
    }

    private void NoteRepairs(RunNode node, RunPart part)
    {
        Span<double> shares = stackalloc double[MostPoints];
        Transition[] sums = new Transition[MostPoints];
        foreach ((Channel channel, Band series) in part.Response.Channels)
        {
            RunNode[] targets = [];
            for (int ticks = series.First; channel.Flow >= Flow.Restart && ticks <= series.End; ticks++)
            {
                Restart restart = graph.Restarts[channel.Index];
                RunNode[] next = ticks < series.End ? At(restart.Entry, node.Start + part.Offset + ticks, shares) : [];
                for (int i = 0; next != targets && i < targets.Length; sums[i++] = default)
                {
                    (restart.Lag is { } lag ? ref Entry(node.NewOrders, (targets[i], lag)) : ref Entry(node.Repairs, targets[i])) += sums[
                        i
                    ];
                }

                targets = next;
                Transition repairs =
                    channel.Flow == Flow.RestartSpent ? After(part, ticks, 0, series[ticks]) : After(part, ticks, series[ticks], 0);
                for (int i = 0; i < targets.Length; i++)
                {
                    sums[i] += repairs * shares[i];
                    if (
                        channel.Flow == Flow.Restart
                        && node.Entry.Spare == SpareStatus.Carried
                        && part.Offset == 0
                        && ticks < plan.Grid.LongestLag
                    )
                    {
                        Entry(node.EarlyRepairs, (targets[i], ticks)) += repairs * shares[i];
                    }
                }
            }

            tables.Workspace.Spend(channel.Flow >= Flow.Restart ? 200.0 * (1 + series.Count) : 0);
        }
    }

    private static ref Transition Entry<TKey>(Dictionary<TKey, Transition> transitions, TKey key)
        where TKey : notnull => ref CollectionsMarshal.GetValueRefOrAddDefault(transitions, key, out _);

    /// <summary>The nodes that stand for a start, and the share of each.</summary>
    private RunNode[] At(KnowledgeState entry, double start, Span<double> shares)
    {
        shares[0] = 1;
        if (isAgeless || start < FirstShared)
        {
            int tick = isAgeless ? 0 : (int)start;
            return CollectionsMarshal.GetValueRefOrAddDefault(byStretch, (entry, -tick), out _) ??= [
                new(tick, entry, plan.Grid.LongestLag),
            ];
        }

        (double place, double sum) = (Math.Log2(start) / 2, 0);
        int stretch = (int)place;
        double[] points = CollectionsMarshal.GetValueRefOrAddDefault(pointsByStretch, stretch, out _) ??= Points(stretch);
        for (int i = 0; i < points.Length; i++)
        {
            sum += shares[i] = (i % 2 == 0 ? 1 : -1) * Math.Sqrt(points[i] * (1 - points[i])) / (place - stretch - points[i] + 1e-100);
        }

        new Affine(1 / sum, 0, double.MinValue).Apply(shares[..points.Length]);
        return byStretch.TryGetValue((entry, stretch), out RunNode[]? nodes)
            ? nodes
            : byStretch[(entry, stretch)] = Stretch(entry, stretch);
    }

    private RunNode[] Stretch(KnowledgeState entry, int stretch) =>
        Array.ConvertAll(pointsByStretch[stretch], point => new RunNode(Math.Pow(4, stretch + point), entry, plan.Grid.LongestLag));
}
