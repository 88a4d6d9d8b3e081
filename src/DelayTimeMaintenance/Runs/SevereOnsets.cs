using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Runs;

/// <summary>The density of the severe onset at the same nodes in every tick, split by the tick of the minor onset.</summary>
internal abstract class SevereOnsets
{
    public static SevereOnsets For(TickRule ticks, PanelRule nodes) =>
        ticks.Run.Normal.IsInstant || ticks.Run.Minor.IsInstant ? new OneStageOnsets(ticks, nodes) : new ConvolvedOnsets(ticks, nodes);

    /// <summary>Adds to a padded row the density in one tick, for minor onsets in the region's window.</summary>
    public abstract void AddDensity(Region region, int tick, Span<double> row);

    /// <summary>With one of the first two stages instant, the severe onset has the density of the other.</summary>
    private sealed class OneStageOnsets : SevereOnsets
    {
        private readonly bool defectiveFromStart;
        private readonly ArraySegment<double> densities;
        private readonly int width;

        public OneStageOnsets(TickRule ticks, PanelRule nodes)
        {
            defectiveFromStart = ticks.Run.Normal.IsInstant;
            StageProfile stage = defectiveFromStart ? ticks.Run.Minor : ticks.Run.Normal;
            width = Rows.PaddedWidth(nodes.Count);
            densities = ticks.Workspace.Take(ticks.Ticks * width);
            densities.AsSpan().Clear();
            if (stage.IsInstant)
            {
                // Both are: the rule is one node, at the run's start.
                densities[0] = 1;
                return;
            }

            for (int tick = 0; tick < ticks.Ticks; tick++)
            {
                ticks.Density(stage.Stage, nodes, tick, densities.AsSpan(tick * width));
            }
        }

        public override void AddDensity(Region region, int tick, Span<double> row)
        {
            int onset = defectiveFromStart ? 0 : tick;
            if (onset >= region.OnsetFrom && onset < region.OnsetTo)
            {
                Rows.Add(densities.AsSpan(tick * width), row);
            }
        }
    }
}
