using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>The density of the severe onset at the same nodes in every tick, split by the tick of the minor onset.</summary>
internal abstract class SevereOnsets
{
    public static SevereOnsets For(TableLayout layout, SevereNodes nodes)
    {
        (StageProfile normal, RunExtent extent) = (layout.Run.Normal, layout.Extent);
        if (normal.IsInstant || layout.Run.Minor.IsInstant)
        {
            return new OneStageOnsets(layout, nodes.ForDensity);
        }

        Mesh onsetMesh = layout.OnsetMesh(new Mesh());
        return
            normal is { Breakpoints.Length: 1, Delay: 0 }
            && extent.EndOnset > Math.Max(6, extent.EndDistance / 8)
            && !onsetMesh.IsPlainOn(0, layout.Tick)
            ? new SplitOnsets(
                new(layout with { Extent = extent with { EndOnset = SplitOnsets.RoughTicks } }, nodes, onsetMesh),
                new(layout with { Extent = extent with { FirstOnset = SplitOnsets.RoughTicks } }, nodes, new Mesh()),
                nodes.Width
            )
            : new ConvolvedOnsets(layout, nodes, onsetMesh);
    }

    /// <summary>Writes the density in one tick as a padded row for each tick of the minor onset from a first one.</summary>
    public abstract void Write(int tick, int first, Span<double> rows);

    /// <summary>A first stage that is rough only at its very start needs graded nodes in the first tick alone.</summary>
    private sealed class SplitOnsets(ConvolvedOnsets early, ConvolvedOnsets later, int width) : SevereOnsets
    {
        public const int RoughTicks = 1;

        public override void Write(int tick, int first, Span<double> rows)
        {
            int split = Math.Clamp((RoughTicks - first) * width, 0, rows.Length);
            early.Write(tick, first, rows[..split]);
            later.Write(tick, Math.Max(first, RoughTicks), rows[split..]);
        }
    }

    /// <summary>With one of the first two stages instant, the severe onset has the density of the other.</summary>
    private sealed class OneStageOnsets : SevereOnsets
    {
        private readonly bool defectiveFromStart;
        private readonly ArraySegment<double> densities;
        private readonly int nodeCount;

        public OneStageOnsets(TableLayout layout, PanelNodes nodes)
        {
            defectiveFromStart = layout.Run.Normal.IsInstant;
            StageProfile stage = defectiveFromStart ? layout.Run.Minor : layout.Run.Normal;
            nodeCount = nodes.Count;
            densities = layout.Workspace.Take((defectiveFromStart ? layout.Extent.EndDistance : layout.Extent.EndOnset) * nodeCount);
            if (stage.IsInstant)
            {
                // Both are: the rule is one node, at the run's start.
                densities.AsSpan().Clear();
                densities[0] = 1;
            }
            else
            {
                layout.Densities(stage.Stage, nodes, 0, densities);
            }
        }

        public override void Write(int tick, int first, Span<double> rows)
        {
            rows.Clear();
            int at = ((defectiveFromStart ? 0 : tick) - first) * RowMath.PaddedWidth(nodeCount);
            if (at >= 0 && at < rows.Length)
            {
                densities.AsSpan(tick * nodeCount, nodeCount).CopyTo(rows[at..]);
            }
        }
    }
}
