using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Meshes;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables.Gauss;

/// <summary>The density of the severe onset at the same nodes in every tick, split by the tick of the minor onset.</summary>
internal abstract class SevereOnsets
{
    public static SevereOnsets For(TableLayout layout, PanelRule nodes) =>
        layout.Run.Normal.IsInstant || layout.Run.Minor.IsInstant ? new OneStageOnsets(layout, nodes) : new ConvolvedOnsets(layout, nodes);

    /// <summary>Writes the density in one tick as a padded row for each tick of the minor onset from a first one.</summary>
    public abstract void Write(int tick, int first, Span<double> rows);

    /// <summary>With one of the first two stages instant, the severe onset has the density of the other.</summary>
    private sealed class OneStageOnsets : SevereOnsets
    {
        private readonly bool defectiveFromStart;
        private readonly ArraySegment<double> densities;
        private readonly int nodeCount;

        public OneStageOnsets(TableLayout layout, PanelRule nodes)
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
