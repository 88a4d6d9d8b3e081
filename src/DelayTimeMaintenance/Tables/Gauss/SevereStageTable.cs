using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Meshes;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables.Gauss;

/// <summary>
/// The integrals over X3 for a severe onset at each node of a tick, over the tick that comes some whole ticks later. They do not
/// depend on which tick it is. Each row includes the nodes' weights.
/// </summary>
internal sealed class SevereStageTable
{
    private readonly TableLayout layout;
    private readonly SevereNodes onsets;
    private readonly ArraySegment<double> rows;
    private readonly ArraySegment<double> atOnsetNodes;

    /// <summary>Where each onset node's failure nodes end among all of them.</summary>
    private readonly int[] ends;

    /// <summary>Each failure node's time from the start of its tick.</summary>
    private readonly ArraySegment<double> failureTimes;
    private readonly ArraySegment<double> failureWeights;
    private readonly ArraySegment<double> scratch;

    /// <summary>Where the wait is smooth: for each of a few times of failure, the row that its wait is weighed by.</summary>
    private ArraySegment<double> byFailureTime;
    private List<ArraySegment<double>>? countedWaits;
    private List<ArraySegment<double>>? discountedWaits;

    /// <param name="layout">The run and its rule.</param>
    /// <param name="onsets">The nodes for the severe onset.</param>
    /// <param name="distance">The ticks from the onset's tick to the one looked at.</param>
    [MethodImpl(Hot.Path)]
    public SevereStageTable(TableLayout layout, SevereNodes onsets, int distance)
    {
        (this.layout, this.onsets) = (layout, onsets);
        (Workspace workspace, int count) = (layout.Workspace, onsets.Rule.Count);
        (rows, atOnsetNodes, ends) = (workspace.Take(4 * onsets.Width), workspace.Take(count), new int[count]);

        // The third stage's exposure at the tick's start, then at its end.
        Span<double> exposures = workspace.Take(2 * count);
        onsets.Rule.DistancesTo((distance * layout.Tick) - Severe.Delay, exposures);
        onsets.Rule.DistancesTo(((distance + 1) * layout.Tick) - Severe.Delay, exposures[count..]);
        PanelRule rule = LayFailureNodes(exposures[..count], exposures[count..]);
        (failureTimes, failureWeights) = (workspace.Take(rule.Count), workspace.Take(rule.Count));
        scratch = workspace.Take(Math.Max(rule.Count, Lanes.Chunk / 2));
        WeighFailureNodes(rule, exposures);

        StoreAnnuities(layout.Grid.Counts, Row(2));
        if (layout.Grid.IsDiscounted)
        {
            StoreAnnuities(layout.Grid.Money, Row(3));
        }

        Severe.Stage.ToGain(exposures);
        for (int node = 0; node < count; node++)
        {
            atOnsetNodes[node] = double.IsInfinity(exposures[node]) ? 0 : exposures[count + node] - exposures[node];
        }

        Elementary.ToProbability(atOnsetNodes);
        Elementary.ToSurvival(exposures);
        RowMath.Multiply(exposures[..count], atOnsetNodes);
        onsets.Store(atOnsetNodes, Row(1));
        onsets.Store(exposures[count..], Row(0));
    }

    private StageProfile Severe => layout.Run.Severe;

    /// <summary>Integrates against the severe onset's density.</summary>
    [MethodImpl(Hot.Inline)]
    public SevereOutcome Outcome(ReadOnlySpan<double> density)
    {
        (double survives, double fails, double time) = RowMath.ThreeDots(density, rows.AsSpan());
        return new(survives, fails, time, layout.Grid.IsDiscounted ? RowMath.Dot(density, Row(3)) : time);
    }

    /// <summary>The integral over the failures of a measure's wait, for an order some ticks before the tick's start.</summary>
    [MethodImpl(Hot.Inline)]
    public double Wait(ReadOnlySpan<double> density, int lag, Measure measure)
    {
        List<ArraySegment<double>> byLag = measure == layout.Grid.Counts ? countedWaits ??= [] : discountedWaits ??= [];
        while (byLag.Count <= lag)
        {
            if (layout.Grid.HasSmoothWait && layout.Nodes.Severe <= NodeTransfer.MostNodes - 4)
            {
                InterpolateNextLag(byLag, measure);
            }
            else
            {
                TabulateMoreLags(byLag, measure);
            }
        }

        return RowMath.Dot(density, byLag[lag]);
    }

    private Span<double> Row(int index) => rows.AsSpan(index * onsets.Width, onsets.Width);

    private void StoreAnnuities(Measure measure, Span<double> row)
    {
        Span<double> times = scratch.AsSpan(0, failureTimes.Count);
        failureTimes.AsSpan().CopyTo(times);
        Elementary.ToAnnuity(measure.Decay, times);
        RowMath.SegmentDots(times, failureWeights, ends, atOnsetNodes);
        onsets.Store(atOnsetNodes, row);
    }

    [MethodImpl(Hot.Path)]
    private void InterpolateNextLag(List<ArraySegment<double>> byLag, Measure measure)
    {
        NodeTransfer transfer = NodeTransfer.To(
            RowMath.PaddedWidth(layout.Nodes.Severe + 1) is var padded && padded <= NodeTransfer.MostNodes ? padded : NodeTransfer.MostNodes
        );
        (Workspace workspace, int few) = (layout.Workspace, transfer.Rule.Nodes.Length);
        if (byFailureTime.Count == 0)
        {
            // Nothing reads the failure nodes after this.
            Span<double> moved = workspace.Take(ends.Length * transfer.Width);
            transfer.Move(failureTimes, failureWeights, ends, layout.Tick, moved);
            byFailureTime = workspace.Take(few * onsets.Width);
            for (int time = 0; time < few; time++)
            {
                for (int node = 0; node < ends.Length; node++)
                {
                    atOnsetNodes[node] = moved[(node * transfer.Width) + time];
                }

                onsets.Store(atOnsetNodes, byFailureTime.AsSpan(time * onsets.Width, onsets.Width));
            }
        }

        byLag.Add(workspace.Take(onsets.Width));
        RowMath.Fill(byLag[^1], 0);
        RowMath.AddCombination(measure.WaitsWithinTick(transfer.Rule, byLag.Count - 1), byFailureTime, byLag[^1]);
    }

    /// <summary>Takes enough lags at once to fill the vector kernels.</summary>
    [MethodImpl(Hot.Path)]
    private void TabulateMoreLags(List<ArraySegment<double>> byLag, Measure measure)
    {
        int nodes = failureTimes.Count;
        int lags = Math.Min(layout.Grid.LongestLag - byLag.Count, scratch.Count / Math.Max(nodes, 1));
        Span<double> waits = scratch.AsSpan(0, lags * nodes);
        for (int i = 0; i < lags; i++)
        {
            new Affine(1, (byLag.Count + i) * layout.Tick, 0).Apply(failureTimes, waits[(i * nodes)..]);
        }

        measure.DecayedWait.ToWait(waits);
        layout.Workspace.SpendOnDensities(waits.Length);
        Span<double> weights = failureWeights;
        if (measure.Decay > 0)
        {
            weights = layout.Workspace.Take(nodes);
            TensorPrimitives.Multiply(failureTimes, -measure.Decay, weights);
            Elementary.Exp(weights);
            RowMath.Multiply(failureWeights, weights);
        }

        for (int i = 0; i < lags; i++)
        {
            byLag.Add(layout.Workspace.Take(onsets.Width));
            RowMath.SegmentDots(waits[(i * nodes)..], weights, ends, atOnsetNodes);
            onsets.Store(atOnsetNodes, byLag[^1]);
        }
    }

    [MethodImpl(Hot.Path)]
    private PanelRule LayFailureNodes(ReadOnlySpan<double> atStart, ReadOnlySpan<double> atEnd)
    {
        PanelRule rule = layout.Workspace.ScratchRule;
        double[] bends = layout.Grid.Bends;
        Mesh mesh = layout.Workspace.Mesh.Clear().Place(Severe.Breakpoints);
        for (int node = 0; node < ends.Length; node++)
        {
            for (int bend = 0; bend < bends.Length; bend++)
            {
                (bend == 0 ? mesh.Clear().Place(Severe.Breakpoints) : mesh).Cut(atStart[node] + Mesh.Fold(bends[bend], layout.Tick));
            }

            if (!Severe.IsInstant)
            {
                mesh.Lay(rule, Math.Max(0, atStart[node]), Math.Min(atEnd[node], Severe.End), layout.Nodes.Severe);
            }
            else if (atStart[node] <= 0)
            {
                rule.Add(0, 1);
            }

            ends[node] = rule.Count;
        }

        return rule;
    }

    [MethodImpl(Hot.Path)]
    private void WeighFailureNodes(PanelRule rule, Span<double> atStart)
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
            layout.Workspace.SpendOnDensities(weights.Length);
        }

        RowMath.Multiply(rule.Weights, weights);
        for (int node = 0, start = 0; node < ends.Length; start = ends[node++])
        {
            new Affine(1, -atStart[node], 0).Apply(times[start..ends[node]]);

            // An onset on the tick's very start has had no time to fail before it.
            atStart[node] = atStart[node] == 0 ? -1 : atStart[node];
        }
    }
}
