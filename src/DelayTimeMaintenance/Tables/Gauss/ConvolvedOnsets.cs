using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>The density ∫ f1(x)·f2(b − x) dx of the severe onset b, with x confined to one tick at a time.</summary>
/// <remarks>
/// At most distances between the two ticks, f2 is smooth. One rule for x then serves every b, and the tables of f1 by tick
/// and of f2 by distance multiply out to all pairs of ticks. At the few <em>rough</em> distances, where f2 starts, bends
/// or peaks, each b gets a rule of its own. If f1 is smooth, that rule's weights are moved onto the common nodes, and the distance
/// is then like any other. If f2 is smooth too, as it is once worn, a <see cref="TickConvolution"/> gives all distances.
/// </remarks>
internal sealed class ConvolvedOnsets : SevereOnsets
{
    private readonly TableLayout layout;
    private readonly PanelNodes severeNodes;
    private readonly int width;
    private readonly int onsetNodes;
    private readonly ArraySegment<double> onsets;
    private readonly ArraySegment<double> smoothDistances;
    private readonly List<(int Distance, ArraySegment<double> ByOnsetTick)> roughDistances = [];

    public ConvolvedOnsets(TableLayout layout, SevereNodes nodes, Mesh onsetMesh)
    {
        (this.layout, this.severeNodes, width) = (layout, nodes.ForDensity, nodes.Width);
        PanelNodes onsetPanels = onsetMesh.Lay(layout.Workspace.NewNodes(), 0, layout.Tick, layout.Nodes.Onsets);
        onsetNodes = onsetPanels.Count;
        onsets = layout.Onsets(onsetPanels);

        smoothDistances = layout.Workspace.Take((long)(layout.Extent.EndDistance - layout.Extent.FirstDistance) * onsetNodes * width);
        bool isPlain = onsetNodes <= GaussNodes.MostExactOrder && onsetMesh.IsPlainOn(0, layout.Tick);
        int samples = Math.Max(onsetNodes + 1, severeNodes.Count);
        if (isPlain && nodes.HasPlainDensity && samples <= GaussNodes.MostExactOrder && Minor.IsSmoothOver(layout.Tick))
        {
            Convolve(TickConvolution.Of(onsetNodes, severeNodes.Count));
        }
        else
        {
            Tabulate(onsetPanels, onsetMesh, moves: isPlain && layout.Extent.EndOnset > 2);
        }
    }

    private StageProfile Minor => layout.Run.Minor;

    public override void Write(int tick, int first, Span<double> rows)
    {
        (int firstOnset, int firstDistance) = (layout.Extent.FirstOnset, layout.Extent.FirstDistance);
        int count = Math.Min(rows.Length / width, tick - firstDistance - first + 1);
        if (count > 0)
        {
            Span<double> nearest = smoothDistances.AsSpan((tick - first - (count - 1) - firstDistance) * onsetNodes * width);
            TableMath.Convolve(onsets.AsSpan((first - firstOnset) * onsetNodes), nearest, onsetNodes, width, rows[..(count * width)]);

            // The cells count the nodes of one panel, but a tick with kinks has several.
            layout.Workspace.Spend(OnsetCells.StepsPerProduct * count * width * Math.Max(0, onsetNodes - layout.Nodes.Onsets));
        }

        RowMath.Fill(rows[(Math.Max(0, count) * width)..], 0);

        foreach ((int distance, ArraySegment<double> byOnsetTick) in roughDistances)
        {
            if (tick - distance - first is int i && i >= 0 && i < count)
            {
                byOnsetTick.AsSpan((first + i - firstOnset) * width, width).CopyTo(rows[(i * width)..]);
            }
        }
    }

    private void Convolve(TickConvolution convolution)
    {
        (int count, int size) = (convolution.Samples.Nodes.Length, onsetNodes * width);
        Span<double> samples = layout.Samples(Minor.Stage, convolution.Samples, -1, layout.Extent.EndDistance);
        for (int distance = 0; distance < layout.Extent.EndDistance; distance++)
        {
            convolution.ToDensities(samples.Slice(distance * count, 2 * count), smoothDistances.AsSpan(distance * size, size));
        }

        layout.Workspace.Spend(smoothDistances.Count);
    }

    private void Tabulate(PanelNodes onsetPanels, Mesh onsetMesh, bool moves)
    {
        int size = onsetNodes * width;
        Span<double> separations = Separations(onsetPanels);
        for (int distance = layout.Extent.FirstDistance, smoothFrom = 0; distance <= layout.Extent.EndDistance; distance++)
        {
            int at = (distance - layout.Extent.FirstDistance) * size;
            if (distance < layout.Extent.EndDistance && !IsRough(distance))
            {
                new Affine(1, (distance * layout.Tick) - Minor.Delay, 0).Apply(separations, smoothDistances.AsSpan(at));
                continue;
            }

            Minor.Stage.ToDensity(smoothDistances.AsSpan(smoothFrom..at));
            smoothFrom = at + size;
            if (distance < layout.Extent.EndDistance)
            {
                IntegrateRough(distance, onsetMesh, moves, smoothDistances.AsSpan(at, size));
            }
        }

        layout.Workspace.SpendOnDensities(smoothDistances.Count, Minor.Stage);
    }

    /// <summary>b − x within a tick, for every pair of nodes. The padding repeats the last node.</summary>
    private Span<double> Separations(PanelNodes onsetPanels)
    {
        Span<double> separations = layout.Workspace.Take(onsetNodes * width);
        for (int node = 0; node < onsetNodes; node++)
        {
            Span<double> row = separations.Slice(node * width, width);
            severeNodes.DistancesFrom(onsetPanels.DistanceFrom(0, node), row);
            RowMath.Fill(row[severeNodes.Count..], row[severeNodes.Count - 1]);
        }

        return separations;
    }

    private bool IsRough(int distance)
    {
        double shortest = ((distance - 1) * layout.Tick) - Minor.Delay;
        foreach (Breakpoint breakpoint in Minor.Breakpoints)
        {
            double beyond = shortest - breakpoint.Position;
            if (beyond > -2 * layout.Tick && (beyond < 0 || beyond + breakpoint.Gap < PanelNodes.Reach * layout.Tick))
            {
                return true;
            }
        }

        return false;
    }

    private void IntegrateRough(int distance, Mesh onsetMesh, bool moves, Span<double> table)
    {
        Workspace workspace = layout.Workspace;
        PanelNodes quadrature = workspace.ScratchNodes;
        Span<double> pivots = workspace.Take(severeNodes.Count);
        Span<int> ends = pivots.Length <= Lanes.Chunk ? stackalloc int[pivots.Length] : new int[pivots.Length];
        severeNodes.DistancesFrom(Minor.Delay - (distance * layout.Tick), pivots);
        for (int node = 0; node < pivots.Length; node++)
        {
            double pivot = pivots[node];
            workspace
                .Mesh.Reset(onsetMesh)
                .PlaceMirrored(Minor.Breakpoints, pivot)
                .Lay(quadrature, Math.Max(0, pivot - Minor.End), Math.Min(layout.Tick, pivot), layout.Nodes.Onsets);
            ends[node] = quadrature.Count;
        }

        Span<double> weights = workspace.Take(quadrature.Count);
        quadrature.DistancesTo(pivots, ends, weights);
        Minor.Stage.ToDensity(weights);
        workspace.SpendOnDensities(weights.Length, Minor.Stage);
        RowMath.Multiply(quadrature.Weights, weights);

        table.Clear();
        if (moves)
        {
            MoveToCommonNodes(quadrature, weights, ends, table);
            return;
        }

        int endOnset = Math.Max(layout.Extent.FirstOnset, Math.Min(layout.Extent.EndOnset, layout.Extent.Horizon - distance));
        ArraySegment<double> byOnsetTick = workspace.Take((endOnset - layout.Extent.FirstOnset) * width);
        int batch = 1 + (4 * Lanes.Chunk / (quadrature.Count + 1));
        Span<double> densities = workspace.Take(batch * quadrature.Count);
        for (int first = layout.Extent.FirstOnset; first < endOnset; first += batch)
        {
            int count = Math.Min(batch, endOnset - first);
            layout.Densities(layout.Run.Normal.Stage, quadrature, first, densities[..(count * quadrature.Count)]);
            for (int row = 0; row < count; row++)
            {
                RowMath.SegmentDots(
                    densities[(row * quadrature.Count)..],
                    weights,
                    ends,
                    byOnsetTick.AsSpan((first + row - layout.Extent.FirstOnset) * width, width)
                );
            }
        }

        roughDistances.Add((distance, byOnsetTick));
    }

    /// <summary>Writes the table that gives the same sums from f1 at the common nodes, whose own weights are divided out.</summary>
    private void MoveToCommonNodes(PanelNodes quadrature, Span<double> weights, scoped ReadOnlySpan<int> ends, Span<double> table)
    {
        GaussNodes common = GaussNodes.OfOrder(onsetNodes);
        Span<double> times = layout.Workspace.Take(quadrature.Count);
        quadrature.DistancesFrom(0, times);
        Span<double> rows = layout.Move(times, weights, ends, common.Interpolator);
        for (int node = 0; node < onsetNodes; node++)
        {
            double scale = 1 / (layout.Tick * common.Weights[node]);
            for (int severe = 0; severe < ends.Length; severe++)
            {
                table[(node * width) + severe] = scale * rows[(severe * common.Interpolator.Width) + node];
            }
        }
    }
}
