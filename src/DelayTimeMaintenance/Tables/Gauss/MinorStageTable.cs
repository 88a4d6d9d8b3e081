using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>∫ f1(x)·S2(t − x) dx over a tick. S2 depends only on the distance between ticks, so each value is computed once.</summary>
internal sealed class MinorStageTable
{
    private readonly RunExtent extent;

    // A row for each node: by the tick of the onset, and by falling distance, so that both run the same way.
    private readonly ArraySegment<double> onsets;
    private readonly ArraySegment<double> survivals;
    private readonly int nodes;
    private readonly int ticks;

    public MinorStageTable(TableLayout layout)
    {
        StageProfile minor = layout.Run.Minor;
        PanelNodes quadrature = layout.Workspace.ScratchNodes;
        ReadOnlySpan<double> byTick;
        if (layout.Run.Normal.IsInstant)
        {
            quadrature.Add(0, 1);
            byTick = [1];
        }
        else
        {
            layout
                .OnsetMesh(layout.Workspace.Mesh)
                .PlaceInEveryTick(minor, layout.Tick, layout.Duration, survivalToTickEnd: true)
                .Lay(quadrature, 0, layout.Tick, layout.Nodes.Onsets);
            byTick = layout.Onsets(quadrature);
        }

        (nodes, ticks, extent) = (quadrature.Count, byTick.Length / quadrature.Count, layout.Extent);
        (onsets, survivals) = (layout.Workspace.Take(byTick.Length), layout.Workspace.Take(extent.EndDistance * nodes));
        for (int node = 0; node < nodes; node++)
        {
            Span<double> row = onsets.AsSpan(node * ticks, ticks);
            for (int tick = 0; tick < row.Length; tick++)
            {
                row[tick] = byTick[(tick * nodes) + node];
            }

            row = survivals.AsSpan(node * extent.EndDistance, extent.EndDistance);
            (double length, double delay) = (layout.Tick, minor.Delay);
            for (int i = 0; i < row.Length; i++)
            {
                row[i] = -quadrature.DistanceFrom(((row.Length - i) * length) - delay, node);
            }
        }

        minor.Stage.ToSurvival(survivals);
        layout.Workspace.SpendOnGains(survivals.Count, minor.Stage);
    }

    /// <summary>Writes, for consecutive ticks of the minor onset, the probability that the defect is still minor at a tick's end.</summary>
    [MethodImpl(Hot.Path)]
    public void Write(int tick, int first, Span<double> probabilities)
    {
        ReadOnlySpan<double> x = onsets.AsSpan(first - extent.FirstOnset),
            y = survivals.AsSpan(extent.EndDistance - 1 - (tick - first));
        TableMath.SumProducts(x, ticks, y, extent.EndDistance, nodes, probabilities);
    }
}
