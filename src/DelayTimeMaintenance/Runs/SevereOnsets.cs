using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Runs;

/// <summary>The density of the severe onset at the same nodes in every tick, split by the tick of the minor onset.</summary>
internal abstract class SevereOnsets
{
    public static SevereOnsets For(TickRule ticks, PanelRule nodes) =>
        ticks.Run.Normal.IsInstant || ticks.Run.Minor.IsInstant ? new OneStageOnsets(ticks, nodes) : new ConvolvedOnsets(ticks, nodes);

    /// <summary>Writes to a padded row of zeros the density in one tick, for minor onsets in the region's window.</summary>
    public abstract void WriteDensity(Region region, int tick, Span<double> row);

    /// <summary>With one of the first two stages instant, the severe onset has the density of the other.</summary>
    private sealed class OneStageOnsets : SevereOnsets
    {
        private readonly bool defectiveFromStart;
        private readonly ArraySegment<double> densities;
        private readonly int nodeCount;

        public OneStageOnsets(TickRule ticks, PanelRule nodes)
        {
            defectiveFromStart = ticks.Run.Normal.IsInstant;
            StageProfile stage = defectiveFromStart ? ticks.Run.Minor : ticks.Run.Normal;
            nodeCount = nodes.Count;
            densities = ticks.Workspace.Take(ticks.Ticks * nodeCount);
            if (stage.IsInstant)
            {
                // Both are: the rule is one node, at the run's start.
                densities.AsSpan().Clear();
                densities[0] = 1;
            }
            else
            {
                ticks.Densities(stage.Stage, nodes, 0, 1, densities);
            }
        }

        public override void WriteDensity(Region region, int tick, Span<double> row)
        {
            int onset = defectiveFromStart ? 0 : tick;
            if (onset >= region.OnsetFrom && onset < region.OnsetTo)
            {
                densities.AsSpan(tick * nodeCount, nodeCount).CopyTo(row);
            }
        }
    }
}
