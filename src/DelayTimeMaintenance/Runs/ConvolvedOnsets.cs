using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Runs;

/// <summary>The density ∫ f1(x)·f2(b − x) dx of the severe onset b, with x confined to one tick at a time.</summary>
/// <remarks>
/// At most distances between the two ticks, f2 is smooth. One rule for x then serves every b, and the tables of f1 by tick
/// and of f2 by distance multiply out to all pairs of ticks. At the few <em>rough</em> distances, where f2 starts, bends
/// or peaks, each b gets a rule of its own.
/// </remarks>
internal sealed class ConvolvedOnsets : SevereOnsets
{
    private readonly TickRule ticks;
    private readonly PanelRule severeNodes;
    private readonly int width;
    private readonly int onsetNodes;
    private readonly ArraySegment<double> onsets;
    private readonly ArraySegment<double> smoothDistances;
    private readonly List<(int Distance, ArraySegment<double> ByOnsetTick)> roughDistances = [];

    public ConvolvedOnsets(TickRule ticks, PanelRule severeNodes)
    {
        (this.ticks, this.severeNodes, width) = (ticks, severeNodes, Rows.PaddedWidth(severeNodes.Count));
        Mesh onsetMesh = ticks.OnsetMesh(new Mesh());
        PanelRule onsetRule = onsetMesh.Lay(ticks.Workspace.NewRule(), 0, ticks.Tick, ticks.Orders.Onsets);
        onsetNodes = onsetRule.Count;
        onsets = ticks.OnsetsBackwards(onsetRule);

        int size = onsetNodes * width;
        Span<double> separations = Separations(onsetRule);
        smoothDistances = ticks.Workspace.Take((ticks.EndDistance - ticks.FirstDistance) * size);
        for (int distance = ticks.FirstDistance; distance < ticks.EndDistance; distance++)
        {
            Span<double> table = smoothDistances.AsSpan((distance - ticks.FirstDistance) * size, size);
            if (IsRough(distance))
            {
                // The density is 0 at no exposure, so these add nothing to the smooth sum.
                table.Clear();
                roughDistances.Add((distance, IntegrateRough(distance, onsetMesh)));
            }
            else
            {
                new Affine(1, (distance * ticks.Tick) - Minor.Delay, 0).Apply(separations, table);
            }
        }

        Minor.Stage.ToDensity(smoothDistances);
        ticks.Workspace.SpendOnDensities(smoothDistances.Count);
    }

    private StageProfile Minor => ticks.Run.Minor;

    public override void WriteDensity(Region region, int tick, Span<double> row)
    {
        (int first, int end) = ticks.Distances(region, tick);
        first = Math.Max(first, ticks.FirstDistance);
        if (end <= first)
        {
            return;
        }

        ReadOnlySpan<double> factors = onsets.AsSpan(ticks.OnsetRow(tick, first) * onsetNodes, (end - first) * onsetNodes);
        Rows.AddCombination(factors, smoothDistances.AsSpan((first - ticks.FirstDistance) * onsetNodes * width), row);
        ticks.Workspace.Spend(0.1 * factors.Length * width);
        foreach ((int distance, ArraySegment<double> byOnsetTick) in roughDistances)
        {
            if (distance >= first && distance < end)
            {
                Rows.Add(byOnsetTick.AsSpan((tick - distance - ticks.FirstOnset) * width), row);
            }
        }
    }

    /// <summary>b − x within a tick, for every pair of nodes. The padding repeats the last node.</summary>
    private Span<double> Separations(PanelRule onsetRule)
    {
        Span<double> separations = ticks.Workspace.Take(onsetNodes * width);
        for (int node = 0; node < onsetNodes; node++)
        {
            Span<double> row = separations.Slice(node * width, width);
            severeNodes.DistancesFrom(onsetRule.DistanceFrom(0, node), row);
            row[severeNodes.Count..].Fill(row[severeNodes.Count - 1]);
        }

        return separations;
    }

    private bool IsRough(int distance)
    {
        double shortest = ((distance - 1) * ticks.Tick) - Minor.Delay;
        foreach (Landmark landmark in Minor.Landmarks)
        {
            double beyond = shortest - landmark.Position;
            if (beyond > -2 * ticks.Tick && (beyond < 0 || beyond + landmark.Gap < PanelRule.Reach * ticks.Tick))
            {
                return true;
            }
        }

        return false;
    }

    private ArraySegment<double> IntegrateRough(int distance, Mesh onsetMesh)
    {
        Workspace workspace = ticks.Workspace;
        PanelRule rule = workspace.ScratchRule;
        Span<double> pivots = workspace.Take(severeNodes.Count);
        Span<int> ends = new int[pivots.Length];
        severeNodes.DistancesFrom(Minor.Delay - (distance * ticks.Tick), pivots);
        for (int node = 0; node < pivots.Length; node++)
        {
            double pivot = pivots[node];
            workspace
                .Mesh.Reset(onsetMesh)
                .PlaceMirrored(Minor.Landmarks, pivot)
                .Lay(rule, Math.Max(0, pivot - Minor.End), Math.Min(ticks.Tick, pivot), ticks.Orders.Onsets);
            ends[node] = rule.Count;
        }

        Span<double> weights = workspace.Take(rule.Count);
        rule.DistancesTo(pivots, ends, weights);
        Minor.Stage.ToDensity(weights);
        Rows.Multiply(rule.Weights, weights);

        int endOnset = Math.Max(ticks.FirstOnset, Math.Min(ticks.EndOnset, ticks.Ticks - distance));
        ArraySegment<double> byOnsetTick = workspace.Take((endOnset - ticks.FirstOnset) * width);
        int batch = 1 + (4 * Lanes.Chunk / (rule.Count + 1));
        Span<double> densities = workspace.Take(batch * rule.Count);
        for (int first = ticks.FirstOnset; first < endOnset; first += batch)
        {
            int count = Math.Min(batch, endOnset - first);
            ticks.Densities(ticks.Run.Normal.Stage, rule, first, 1, densities[..(count * rule.Count)]);
            for (int row = 0; row < count; row++)
            {
                Rows.SegmentDots(
                    densities[(row * rule.Count)..],
                    weights,
                    ends,
                    byOnsetTick.AsSpan((first + row - ticks.FirstOnset) * width, width)
                );
            }
        }

        return byOnsetTick;
    }
}
