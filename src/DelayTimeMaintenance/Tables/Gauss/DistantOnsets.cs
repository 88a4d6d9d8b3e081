using System.Runtime.CompilerServices;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>The cells of minor defects that began many ticks ago, on few nodes.</summary>
/// <remarks>
/// Far from its start and its kinks, the second stage is close to a low polynomial across a tick, however many nodes the other
/// stages need there. So the first stage's weights are moved onto a few nodes, and the severe onset's density is summed at a few
/// and then interpolated. The chance of staying minor rides in the column after those.
/// </remarks>
internal sealed class DistantOnsets : SevereOnsets
{
    private readonly RunExtent extent;
    private readonly int nodes;
    private readonly int width;
    private readonly ArraySegment<double> onsets;
    private readonly ArraySegment<double> distances;
    private readonly ArraySegment<double> toSevereNodes;
    private readonly OnsetCells cells;

    [MethodImpl(Hot.Path)]
    private DistantOnsets(TableLayout layout, PanelNodes severeNodes, int nearest)
    {
        (extent, nodes, Nearest) = (layout.Extent, layout.Nodes.Distant, nearest);
        width = RowMath.PaddedWidth(Points + 1);
        onsets = MoveOnsets(layout);
        distances = TabulateDistances(layout);

        (Interpolator points, int severeWidth) = (GaussNodes.OfOrder(Points).Interpolator, RowMath.PaddedWidth(severeNodes.Count));
        Span<double> basis = layout.Shares(severeNodes, points);
        (toSevereNodes = layout.Workspace.Take(Points * severeWidth)).AsSpan().Clear();
        for (int node = 0; node < severeNodes.Count; node++)
        {
            for (int point = 0; point < Points; point++)
            {
                toSevereNodes[(point * severeWidth) + node] = basis[(node * points.Width) + point];
            }
        }

        cells = new(layout, this, minor: null, width, nearest);
    }

    /// <summary>The fewest ticks between the two onsets that count as distant.</summary>
    public int Nearest { get; }

    /// <summary>A polynomial needs twice the nodes to be followed as to be integrated.</summary>
    private int Points => (2 * nodes) - 1;

    /// <summary>Null where too few cells are distant, or they would save too little.</summary>
    public static DistantOnsets? Of(TableLayout layout, PanelNodes severeNodes)
    {
        (StageProfile minor, int nodes) = (layout.Run.Minor, layout.Nodes.Distant);
        if (minor.IsInstant || layout.Run.Normal.IsInstant || 2 * nodes > GaussNodes.MostExactOrder)
        {
            return null;
        }

        double nearest =
            NodeCounts.DistantTicks + Math.Ceiling((minor.Delay + minor.Breakpoints.Max(point => point.Position)) / layout.Tick);
        bool saves = 1.5 * nodes * RowMath.PaddedWidth(2 * nodes) < layout.Nodes.Onsets * (1 + RowMath.PaddedWidth(severeNodes.Count));
        return saves && 3 * nearest < layout.Extent.EndDistance ? new(layout, severeNodes, (int)nearest) : null;
    }

    /// <summary>Adds to a row of severe weights, and returns the probability of staying minor.</summary>
    [MethodImpl(Hot.Path)]
    public double StayMinor(Band weights, int tick, Span<double> severe)
    {
        Span<double> sums = stackalloc double[width];
        cells.StayMinor(weights, tick, sums);
        TableMath.AddCombination(sums[..Points], toSevereNodes, severe);
        return sums[Points];
    }

    [MethodImpl(Hot.Path)]
    public override void Write(int tick, int first, Span<double> rows) =>
        TableMath.Convolve(
            onsets.AsSpan((first - extent.FirstOnset) * nodes),
            distances.AsSpan((tick - first - (rows.Length / width) + 1 - Nearest) * nodes * width),
            nodes,
            width,
            rows
        );

    [MethodImpl(Hot.Path)]
    private ArraySegment<double> MoveOnsets(TableLayout layout)
    {
        Interpolator points = GaussNodes.OfOrder(nodes).Interpolator;
        PanelNodes quadrature = layout
            .OnsetMesh(layout.Workspace.Mesh)
            .Lay(layout.Workspace.ScratchNodes, 0, layout.Tick, layout.Nodes.Onsets);
        Span<double> byTick = layout.Onsets(quadrature),
            basis = layout.Shares(quadrature, points);

        // Each padded row spills zeros into the next, which is yet to be added to.
        ArraySegment<double> moved = layout.Workspace.Take((byTick.Length / quadrature.Count * nodes) + points.Width);
        moved.AsSpan().Clear();
        for (int tick = 0; tick * quadrature.Count < byTick.Length; tick++)
        {
            TableMath.AddCombination(
                byTick.Slice(tick * quadrature.Count, quadrature.Count),
                basis,
                moved.AsSpan(tick * nodes, points.Width)
            );
        }

        return moved;
    }

    [MethodImpl(Hot.Path)]
    private ArraySegment<double> TabulateDistances(TableLayout layout)
    {
        (AgedStage minor, int rows) = (layout.Run.Minor.Stage, (extent.EndDistance - Nearest) * nodes);
        ArraySegment<double> table = layout.Workspace.Take(rows * width);
        Span<double> survivals = layout.Workspace.Take(rows),
            points = layout.Workspace.Take(width);
        points.Fill(1);
        GaussNodes.OfOrder(Points).Nodes.CopyTo(points);
        for (int row = 0; row < rows; row++)
        {
            double start = ((Nearest + (row / nodes) - GaussNodes.OfOrder(nodes).Nodes[row % nodes]) * layout.Tick) - minor.Delay;
            new Affine(layout.Tick, start, 0).Apply(points, table.AsSpan(row * width));
            survivals[row] = start + layout.Tick;
        }

        minor.ToDensity(table);
        minor.ToSurvival(survivals);
        for (int row = 0; row < rows; row++)
        {
            table[(row * width) + Points] = survivals[row];
        }

        layout.Workspace.SpendOnDensities(table.Count, minor);
        layout.Workspace.SpendOnGains(rows, minor);
        return table;
    }
}
