using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>The quadrature nodes for the severe onset's place in its tick, the same in every tick.</summary>
internal sealed class SevereNodes
{
    /// <summary>For each node of <see cref="Quadrature"/>, its weight moved to those of <see cref="ForDensity"/>; empty if they are the same.</summary>
    private readonly ArraySegment<double> moved;

    public SevereNodes(TableLayout layout)
    {
        Mesh mesh = MeshOfDensity(layout);
        bool isSmooth = mesh.IsPlainOn(0, layout.Tick);
        ForDensity = Quadrature = Lay(layout, mesh);
        bool isOnePanel = mesh.IsPlainOn(0, layout.Tick) && Quadrature.Count > 1;

        // A polynomial needs twice the nodes to be followed as to be integrated.
        int few = RowMath.PaddedWidth((2 * layout.Nodes.Onsets) - 1);
        if (isSmooth && 3 * layout.Nodes.Onsets < Quadrature.Count && few <= GaussNodes.MostExactOrder)
        {
            ForDensity = mesh.Clear().Lay(layout.Workspace.NewNodes(), 0, layout.Tick, few);
            moved = layout.Shares(Quadrature, GaussNodes.OfOrder(few).Interpolator);
            for (int node = 0; node < Quadrature.Count; node++)
            {
                new Affine(Quadrature.Weights[node], 0, double.MinValue).Apply(moved.AsSpan(node * few, few));
            }
        }

        IsPlain = isOnePanel && moved.Count == 0;
        Width = RowMath.PaddedWidth(ForDensity.Count);
    }

    /// <summary>The nodes at which what follows the onset is computed.</summary>
    public PanelNodes Quadrature { get; }

    /// <summary>Whether those are one Gauss rule over the tick, which serves the density too.</summary>
    public bool IsPlain { get; }

    /// <summary>Whether the nodes for the density are one Gauss rule.</summary>
    public bool HasPlainDensity => IsPlain || moved.Count > 0;

    /// <summary>The nodes at which the onset's density is, which may be fewer.</summary>
    public PanelNodes ForDensity { get; }

    /// <summary>The length of a padded row over those.</summary>
    public int Width { get; }

    /// <summary>Turns a function's values on <see cref="Quadrature"/> into the row that integrates it against a density.</summary>
    public void Store(ReadOnlySpan<double> values, Span<double> row)
    {
        if (moved.Count == 0)
        {
            RowMath.Fill(row, 0);
            RowMath.AddProducts(values, Quadrature.Weights, row[..values.Length]);
        }
        else
        {
            TableMath.Combine(values, moved, row);
        }
    }

    /// <summary>The breakpoints of the severe onset's density, in whichever tick they come.</summary>
    private static Mesh MeshOfDensity(TableLayout layout)
    {
        RunProfile run = layout.Run;
        Mesh mesh = layout.Workspace.Mesh.Clear();
        foreach (Breakpoint breakpoint in run.SevereOnsetBreakpoints)
        {
            Place(breakpoint, run.SevereOnsetDelay + breakpoint.Position);
        }

        // Confining the minor onset to a tick cuts its density off at the tick's ends, which the second stage carries on.
        foreach (Breakpoint breakpoint in run.Normal.IsInstant ? [] : run.Minor.Breakpoints)
        {
            Place(breakpoint.Integrated, run.Minor.Delay + breakpoint.Position);
        }

        return mesh;

        void Place(Breakpoint breakpoint, double time)
        {
            if (time < layout.Duration)
            {
                mesh.PlaceInEveryTick(breakpoint, time, layout.Tick);
            }
        }
    }

    /// <summary>Adds the breakpoints of what follows the onset, and lays the nodes.</summary>
    private static PanelNodes Lay(TableLayout layout, Mesh mesh)
    {
        (RunProfile run, double tick, double[] bends) = (layout.Run, layout.Tick, layout.Grid.Bends);
        PanelNodes nodes = layout.Workspace.NewNodes();
        if (run.Normal.IsInstant && run.Minor.IsInstant)
        {
            nodes.Add(0, 1);
            return nodes;
        }

        mesh.PlaceInEveryTick(run.Severe, tick, layout.Duration, survivalToTickEnd: true);
        foreach (double bend in bends)
        {
            foreach (Breakpoint breakpoint in run.Severe.Breakpoints.AsSpan(0, bends.Length > 2 ? 1 : run.Severe.Breakpoints.Length))
            {
                double position = Mesh.Fold(bend, tick) - run.Severe.Delay - breakpoint.Position;
                mesh.Place(
                    breakpoint.Integrated.Integrated,
                    position > 0 || breakpoint.IsSmooth ? position : Mesh.Fold(position, tick),
                    mirrored: true
                );
            }
        }

        return mesh.Lay(nodes, 0, tick, layout.Nodes.Severe);
    }
}
