using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>What the tables of one run under one quadrature order share.</summary>
/// <param name="Run">The run's stages.</param>
/// <param name="Grid">The policy's ticks.</param>
/// <param name="Extent">The ticks in which onsets can fall.</param>
/// <param name="Nodes">The nodes on a smooth panel.</param>
/// <param name="Workspace">Where the tables live.</param>
internal sealed record TableLayout(RunProfile Run, TickGrid Grid, RunExtent Extent, NodeCounts Nodes, Workspace Workspace)
{
    public double Tick => Grid.Tick;

    public double Duration => Extent.Horizon * Tick;

    /// <summary>Whether every integrand is analytic over its panels, and has the nodes that it was thought to need.</summary>
    public bool IsSmooth => Nodes.AreEnough && Grid.HasPlainWait && Run.IsSmoothOver(Tick);

    /// <summary>A mesh over a tick for the time of the minor onset.</summary>
    public Mesh OnsetMesh(Mesh mesh) => mesh.Clear().PlaceInEveryTick(Run.Normal, Tick, Duration);

    /// <summary>Fills a table with a stage's density at a rule's nodes, a row for each tick from a first one.</summary>
    public void Densities(AgedStage stage, PanelNodes quadrature, int firstTick, Span<double> table)
    {
        for (int start = 0, tick = firstTick; start < table.Length; start += quadrature.Count, tick++)
        {
            quadrature.DistancesFrom(stage.Delay - (tick * Tick), table[start..]);
        }

        stage.ToDensity(table);
        Workspace.SpendOnDensities(table.Length, stage);
    }

    /// <summary>The density of a stage with no delay at a rule's nodes, on some ticks of its duration. Tick −1 has zeros.</summary>
    public Span<double> Samples(AgedStage stage, GaussNodes quadrature, int firstTick, int endTick)
    {
        ReadOnlySpan<double> nodes = quadrature.Nodes;
        Span<double> samples = Workspace.Take((endTick - firstTick) * nodes.Length);
        double length = Tick;
        for (int tick = firstTick, at = 0; tick < endTick; tick++)
        {
            foreach (double node in nodes)
            {
                samples[at++] = tick < 0 ? 0 : (tick + node) * length;
            }
        }

        stage.ToDensity(samples[(firstTick < 0 ? nodes.Length : 0)..]);
        Workspace.SpendOnDensities(samples.Length, stage);
        return samples;
    }

    /// <summary>For each node of a rule over a tick, a padded row of its shares among a few points.</summary>
    public ArraySegment<double> Shares(PanelNodes quadrature, Interpolator points)
    {
        ArraySegment<double> rows = Workspace.Take(quadrature.Count * points.Width);
        RowMath.Fill(rows, 0);
        for (int node = 0; node < quadrature.Count; node++)
        {
            points.SharesOf(quadrature.DistanceFrom(0, node) / Tick, rows.AsSpan(node * points.Width));
        }

        return rows;
    }

    /// <summary>Moves weights at many times in a tick onto a few points, with a padded row for each segment of the times.</summary>
    public ArraySegment<double> Move(ReadOnlySpan<double> times, ReadOnlySpan<double> weights, ReadOnlySpan<int> ends, Interpolator points)
    {
        Span<double> scratch = Workspace.Take(2 * times.Length);
        ArraySegment<double> rows = Workspace.Take(ends.Length * points.Width);
        RowMath.Multiples(times, 1 / Tick, scratch);
        weights.CopyTo(scratch[times.Length..]);
        points.Share(scratch[..times.Length], scratch[times.Length..], ends, rows);
        Workspace.Spend(times.Length * points.Count);
        return rows;
    }

    /// <summary>The minor onset's probability at each node of each tick in which it can fall.</summary>
    public ArraySegment<double> Onsets(PanelNodes quadrature)
    {
        ArraySegment<double> table = Workspace.Take((Extent.EndOnset - Extent.FirstOnset) * quadrature.Count);
        Densities(Run.Normal.Stage, quadrature, Extent.FirstOnset, table);
        for (int start = 0; start < table.Count; start += quadrature.Count)
        {
            RowMath.Multiply(quadrature.Weights, table.AsSpan(start));
        }

        return table;
    }
}
