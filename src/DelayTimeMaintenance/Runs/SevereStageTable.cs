using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Runs;

/// <summary>
/// The integrals over X3 for a severe onset at each node of a tick, up to an inspection some whole ticks after that
/// tick's end. They do not depend on which tick it is. Each row includes the nodes' weights.
/// </summary>
internal sealed class SevereStageTable
{
    private readonly TickRule ticks;
    private readonly PanelRule onsetNodes;
    private readonly Interpolation? interpolation;
    private readonly int width;
    private readonly ArraySegment<double> rows;
    private readonly ArraySegment<double> atOnsetNodes;

    /// <summary>Where each onset node's failure nodes end among all of them.</summary>
    private readonly int[] ends;

    /// <summary>Each failure node's time from the start of the onset's tick.</summary>
    private readonly ArraySegment<double> failureTimes;

    private readonly ArraySegment<double> failureWeights;
    private readonly ArraySegment<double> scratch;
    private readonly List<ArraySegment<double>> waitsByLag = [];

    /// <param name="ticks">The run and its rule.</param>
    /// <param name="onsetNodes">The nodes for the severe onset.</param>
    /// <param name="interpolation">Moves their weights to the nodes at which the onset's density is known, if those differ.</param>
    /// <param name="ticksBeyond">The whole ticks from the end of the onset's tick to the inspection.</param>
    public SevereStageTable(TickRule ticks, PanelRule onsetNodes, Interpolation? interpolation, int ticksBeyond)
    {
        (this.ticks, this.onsetNodes, this.interpolation) = (ticks, onsetNodes, interpolation);
        Workspace workspace = ticks.Workspace;
        width = interpolation?.Width ?? Rows.PaddedWidth(onsetNodes.Count);
        (rows, atOnsetNodes, ends) = (workspace.Take(3 * width), workspace.Take(onsetNodes.Count), new int[onsetNodes.Count]);
        Span<double> exposures = workspace.Take(onsetNodes.Count);
        onsetNodes.DistancesTo(((ticksBeyond + 1) * ticks.Tick) - Severe.Delay, exposures);

        PanelRule rule = LayFailureNodes(exposures, ticksBeyond);
        (failureTimes, failureWeights, scratch) = (
            workspace.Take(rule.Count),
            workspace.Take(rule.Count),
            workspace.Take(Math.Max(rule.Count, Lanes.Chunk / 2))
        );
        WeighFailureNodes(rule);
        Rows.SegmentDots(failureTimes, failureWeights, ends, atOnsetNodes);
        Store(atOnsetNodes, rows.AsSpan(2 * width, width));

        Severe.Stage.ToGain(exposures);
        exposures.CopyTo(atOnsetNodes);
        Elementary.ToProbability(atOnsetNodes);
        Store(atOnsetNodes, rows.AsSpan(width, width));
        Elementary.ToSurvival(exposures);
        Store(exposures, rows.AsSpan(0, width));
    }

    private StageProfile Severe => ticks.Run.Severe;

    /// <summary>Integrates against the severe onset's density. The failure time counts from the start of the onset's tick.</summary>
    public SevereOutcome Outcome(ReadOnlySpan<double> density)
    {
        (double survives, double fails, double failureTime) = Rows.ThreeDots(density, rows.AsSpan());

        // Interpolation can take a vanishing integral just below zero.
        return new(double.MaxNative(survives, 0), double.MaxNative(fails, 0), failureTime);
    }

    /// <summary>The integral over the failures of the expected wait, for an order some ticks before the onset tick's end.</summary>
    public double Wait(ReadOnlySpan<double> density, int lag)
    {
        while (waitsByLag.Count < lag)
        {
            TabulateMoreLags();
        }

        return Rows.Dot(density, waitsByLag[lag - 1]);
    }

    /// <summary>Takes enough lags at once to fill the vector kernels.</summary>
    private void TabulateMoreLags()
    {
        int nodes = failureTimes.Count;
        int lags = Math.Min(ticks.Grid.LongestLag - waitsByLag.Count, scratch.Count / Math.Max(nodes, 1));
        Span<double> waits = scratch.AsSpan(0, lags * nodes);
        for (int i = 0; i < lags; i++)
        {
            new Affine(1, (waitsByLag.Count + i) * ticks.Tick, 0).Apply(failureTimes, waits[(i * nodes)..]);
        }

        ticks.Grid.LeadTime.ToExpectedWait(waits);
        ticks.Workspace.SpendOnDensities(waits.Length);
        for (int i = 0; i < lags; i++)
        {
            waitsByLag.Add(ticks.Workspace.Take(width));
            Rows.SegmentDots(waits[(i * nodes)..], failureWeights, ends, atOnsetNodes);
            Store(atOnsetNodes, waitsByLag[^1]);
        }
    }

    private void Store(Span<double> values, Span<double> row)
    {
        Rows.Multiply(onsetNodes.Weights, values);
        if (interpolation is null)
        {
            values.CopyTo(row);
            row[values.Length..].Clear();
        }
        else
        {
            interpolation.MoveWeights(values, row);
        }
    }

    private PanelRule LayFailureNodes(ReadOnlySpan<double> exposures, int ticksBeyond)
    {
        PanelRule rule = ticks.Workspace.ScratchRule;
        Landmark[] landmarks = ticksBeyond == 0 ? Severe.Landmarks : Severe.LandmarksFor((ticksBeyond + 1) * ticks.Tick);
        double[] bends = ticksBeyond == 0 ? ticks.Grid.LeadTimeBends : [];
        Mesh mesh = ticks.Workspace.Mesh.Clear().Place(landmarks);
        for (int node = 0; node < exposures.Length; node++)
        {
            for (int bend = 0; bend < bends.Length; bend++)
            {
                (bend == 0 ? mesh.Clear().Place(landmarks) : mesh).Cut(
                    Mesh.Fold(bends[bend], ticks.Tick) - onsetNodes.DistanceFrom(-Severe.Delay, node)
                );
            }

            if (Severe.IsInstant)
            {
                rule.Add(0, 1);
            }
            else
            {
                mesh.Lay(rule, 0, Math.Min(exposures[node], Severe.End), ticks.Orders.Severe);
            }

            ends[node] = rule.Count;
        }

        return rule;
    }

    private void WeighFailureNodes(PanelRule rule)
    {
        Span<double> times = failureTimes;
        Span<double> weights = failureWeights;
        rule.DistancesFrom(0, times);
        if (Severe.IsInstant)
        {
            weights.Fill(1);
        }
        else
        {
            times.CopyTo(weights);
            Severe.Stage.ToDensity(weights);
            ticks.Workspace.SpendOnDensities(weights.Length);
        }

        Rows.Multiply(rule.Weights, weights);
        for (int node = 0, start = 0; node < ends.Length; start = ends[node++])
        {
            new Affine(1, onsetNodes.DistanceFrom(-Severe.Delay, node), 0).Apply(times[start..ends[node]]);
        }
    }
}
