using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Runs;

/// <summary>∫ f1(x)·S2(t − x) dx over ticks. S2 depends only on the distance between ticks, so each value is computed once.</summary>
internal sealed class MinorTable
{
    private readonly TickRule ticks;
    private readonly ArraySegment<double> onsets;
    private readonly ArraySegment<double> survivals;
    private readonly int nodes;

    public MinorTable(TickRule ticks)
    {
        this.ticks = ticks;
        StageProfile minor = ticks.Run.Minor;
        PanelRule rule = ticks.Workspace.ScratchRule;
        ticks
            .OnsetMesh(ticks.Workspace.Mesh)
            .PlaceInEveryTick(minor, ticks.Tick, ticks.Duration, survivalToTickEnd: true)
            .Lay(rule, 0, ticks.Tick, ticks.Orders.Onsets);
        nodes = rule.Count;
        onsets = ticks.OnsetsBackwards(rule);
        survivals = ticks.Workspace.Take(ticks.EndDistance * nodes);
        for (int distance = 0; distance < ticks.EndDistance; distance++)
        {
            rule.DistancesTo(((distance + 1) * ticks.Tick) - minor.Delay, survivals.AsSpan(distance * nodes));
        }

        minor.Stage.ToSurvival(survivals);
    }

    public double Probability(Region region)
    {
        (int first, int end) = ticks.Distances(region, region.End - 1);
        return end <= first
            ? 0
            : Rows.Dot(
                survivals.AsSpan(first * nodes, (end - first) * nodes),
                onsets.AsSpan(ticks.OnsetRow(region.End - 1, first) * nodes)
            );
    }
}
