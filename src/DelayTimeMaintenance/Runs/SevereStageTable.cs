using System.Numerics.Tensors;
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
    private readonly int width;
    private readonly ArraySegment<double> rows;

    /// <summary>Where each onset node's failure nodes end among all of them.</summary>
    private readonly int[] ends;

    /// <summary>Each failure node's time from the start of the onset's tick.</summary>
    private readonly ArraySegment<double> failureTimes;

    private readonly ArraySegment<double> failureWeights;
    private readonly ArraySegment<double> scratch;
    private readonly List<ArraySegment<double>> waitsByLag = [];

    public SevereStageTable(TickRule ticks, PanelRule onsetNodes, int ticksBeyond)
    {
        (this.ticks, this.onsetNodes, width) = (ticks, onsetNodes, Rows.PaddedWidth(onsetNodes.Count));
        Workspace workspace = ticks.Workspace;
        rows = workspace.Take(3 * width);
        rows.AsSpan().Clear();
        Span<double> exposures = rows.AsSpan(0, onsetNodes.Count);
        onsetNodes.DistancesTo(((ticksBeyond + 1) * ticks.Tick) - Severe.Delay, exposures);

        ends = new int[onsetNodes.Count];
        PanelRule rule = LayFailureNodes(exposures, ticksBeyond);
        (failureTimes, failureWeights, scratch) = (workspace.Take(rule.Count), workspace.Take(rule.Count), workspace.Take(rule.Count));
        WeighFailureNodes(rule);
        Rows.SegmentDots(failureTimes, failureWeights, ends, rows.AsSpan(2 * width));

        Span<double> fails = rows.AsSpan(width, exposures.Length);
        Severe.Stage.ToGain(exposures);
        exposures.CopyTo(fails);
        Elementary.ToProbability(fails);
        Elementary.ToSurvival(exposures);
        TensorPrimitives.Multiply(fails, onsetNodes.Weights, fails);
        TensorPrimitives.Multiply(exposures, onsetNodes.Weights, exposures);
    }

    private StageProfile Severe => ticks.Run.Severe;

    /// <summary>Integrates against the severe onset's density. The failure time counts from the start of the onset's tick.</summary>
    public SevereOutcome Outcome(ReadOnlySpan<double> density)
    {
        ReadOnlySpan<double> table = rows;
        return new(Rows.Dot(density, table), Rows.Dot(density, table[width..]), Rows.Dot(density, table[(2 * width)..]));
    }

    /// <summary>The integral over the failures of the expected wait, for an order some ticks before the onset tick's end.</summary>
    public double Wait(ReadOnlySpan<double> density, int lag)
    {
        while (waitsByLag.Count < lag)
        {
            ArraySegment<double> row = ticks.Workspace.Take(width);
            TensorPrimitives.Add(failureTimes, waitsByLag.Count * ticks.Tick, scratch.AsSpan());
            ticks.Grid.LeadTime.ToExpectedWait(scratch);
            ticks.Workspace.SpendOnDensities(scratch.Count);
            Rows.SegmentDots(scratch, failureWeights, ends, row);
            waitsByLag.Add(row);
        }

        return Rows.Dot(density, waitsByLag[lag - 1]);
    }

    private PanelRule LayFailureNodes(ReadOnlySpan<double> exposures, int ticksBeyond)
    {
        PanelRule rule = ticks.Workspace.Rule.Clear();
        Landmark[] landmarks = ticksBeyond == 0 ? Severe.Landmarks : Severe.LandmarksFor((ticksBeyond + 1) * ticks.Tick);
        for (int node = 0; node < exposures.Length; node++)
        {
            if (Severe.IsInstant)
            {
                rule.Add(0, 1);
            }
            else
            {
                Mesh mesh = ticks.Workspace.Mesh.Clear().Place(landmarks);
                foreach (double bend in ticksBeyond == 0 ? ticks.Grid.LeadTimeBends : [])
                {
                    mesh.Cut(Mesh.Fold(bend, ticks.Tick) - onsetNodes.DistanceFrom(-Severe.Delay, node));
                }

                mesh.Lay(rule, 0, Math.Min(exposures[node], Severe.End), ticks.Order);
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

        ReadOnlySpan<double> ruleWeights = rule.Weights;
        for (int node = 0, i = 0; node < ends.Length; node++)
        {
            double earliest = onsetNodes.DistanceFrom(-Severe.Delay, node);
            for (double onsetWeight = onsetNodes.Weights[node]; i < ends[node]; i++)
            {
                times[i] += earliest;
                weights[i] *= ruleWeights[i] * onsetWeight;
            }
        }
    }
}
