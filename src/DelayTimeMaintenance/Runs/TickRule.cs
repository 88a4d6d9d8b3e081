using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Runs;

/// <summary>What the tables of one run under one quadrature order share. Ticks are numbered from 0 here.</summary>
/// <param name="Run">The run's stages.</param>
/// <param name="Grid">The policy's ticks.</param>
/// <param name="Ticks">How many ticks the run is followed for.</param>
/// <param name="Orders">The nodes on a smooth panel.</param>
/// <param name="Workspace">Where the tables live.</param>
internal sealed record TickRule(RunProfile Run, TickGrid Grid, int Ticks, Orders Orders, Workspace Workspace)
{
    public double Tick => Grid.Tick;

    public double Duration => Ticks * Tick;

    /// <summary>The first tick in which the minor defect can begin.</summary>
    public int FirstOnset { get; } = (int)Math.Min(Ticks, Math.Floor(Run.Normal.Delay / Grid.Tick));

    /// <summary>The tick after the last in which it can.</summary>
    public int EndOnset { get; } = (int)Math.Min(Ticks, Math.Floor((Run.Normal.Delay + Run.Normal.End) / Grid.Tick) + 1);

    /// <summary>The fewest ticks by which the severe onset's tick can follow the minor one's.</summary>
    public int FirstDistance { get; } = (int)Math.Min(Ticks, Math.Floor(Run.Minor.Delay / Grid.Tick));

    /// <summary>One more than the most.</summary>
    public int EndDistance { get; } = (int)Math.Min(Ticks, Math.Floor((Run.Minor.Delay + Run.Minor.End) / Grid.Tick) + 2);

    /// <summary>A mesh over a tick for the time of the minor onset.</summary>
    public Mesh OnsetMesh(Mesh mesh) => mesh.Clear().PlaceInEveryTick(Run.Normal, Tick, Duration);

    /// <summary>Fills a table with a stage's density at a rule's nodes, a row for each tick from a first one, in either direction.</summary>
    public void Densities(AgedStage stage, PanelRule rule, int firstTick, int direction, Span<double> table)
    {
        for (int start = 0, tick = firstTick; start < table.Length; start += rule.Count, tick += direction)
        {
            rule.DistancesFrom(stage.Delay - (tick * Tick), table[start..]);
        }

        stage.ToDensity(table);
        Workspace.SpendOnDensities(table.Length);
    }

    /// <summary>
    /// The minor onset's probability at each node of each tick, the last tick first. A sum over onsets at growing distance
    /// from one tick then reads this table and one indexed by distance in the same direction.
    /// </summary>
    public ArraySegment<double> OnsetsBackwards(PanelRule rule)
    {
        ArraySegment<double> table = Workspace.Take((EndOnset - FirstOnset) * rule.Count);
        Densities(Run.Normal.Stage, rule, EndOnset - 1, -1, table);
        for (int start = 0; start < table.Count; start += rule.Count)
        {
            Rows.Multiply(rule.Weights, table.AsSpan(start));
        }

        return table;
    }

    /// <summary>The distances from a region's onset ticks to a tick at which neither of the first two stages rules it out.</summary>
    public (int First, int End) Distances(Region region, int tick) =>
        (
            tick - Math.Min(Math.Min(region.OnsetTo, EndOnset) - 1, tick),
            Math.Min(EndDistance, tick - Math.Max(region.OnsetFrom, FirstOnset) + 1)
        );

    /// <summary>The row of <see cref="OnsetsBackwards"/> for the onset at a distance before a tick.</summary>
    public int OnsetRow(int tick, int distance) => EndOnset - 1 - (tick - distance);
}
