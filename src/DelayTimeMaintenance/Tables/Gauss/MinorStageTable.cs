using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Meshes;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables.Gauss;

/// <summary>∫ f1(x)·S2(t − x) dx over a tick. S2 depends only on the distance between ticks, so each value is computed once.</summary>
internal sealed class MinorStageTable
{
    private readonly int firstOnset;
    private readonly ArraySegment<double> onsets;
    private readonly ArraySegment<double> survivals;
    private readonly int nodes;

    public MinorStageTable(TableLayout layout)
    {
        StageProfile minor = layout.Run.Minor;
        PanelRule rule = layout.Workspace.ScratchRule;
        if (layout.Run.Normal.IsInstant)
        {
            rule.Add(0, 1);
            onsets = new([1]);
        }
        else
        {
            layout
                .OnsetMesh(layout.Workspace.Mesh)
                .PlaceInEveryTick(minor, layout.Tick, layout.Duration, survivalToTickEnd: true)
                .Lay(rule, 0, layout.Tick, layout.Nodes.Onsets);
            onsets = layout.Onsets(rule);
        }

        (nodes, firstOnset) = (rule.Count, layout.Extent.FirstOnset);
        survivals = layout.Workspace.Take(layout.Extent.EndDistance * nodes);
        for (int distance = 0; distance < layout.Extent.EndDistance; distance++)
        {
            rule.DistancesTo(((distance + 1) * layout.Tick) - minor.Delay, survivals.AsSpan(distance * nodes));
        }

        minor.Stage.ToSurvival(survivals);
    }

    /// <summary>Writes, for consecutive ticks of the minor onset, the probability that the defect is still minor at a tick's end.</summary>
    public void Write(int tick, int first, Span<double> probabilities)
    {
        ReadOnlySpan<double> x = onsets, y = survivals;
        for (int i = 0; i < probabilities.Length; i++)
        {
            probabilities[i] = RowMath.Dot(x.Slice((first + i - firstOnset) * nodes, nodes), y[((tick - first - i) * nodes)..]);
        }
    }
}
