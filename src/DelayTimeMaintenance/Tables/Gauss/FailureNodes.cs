using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>For each node of the severe onset, a rule of its own over the failures in a tick that comes some whole ticks later.</summary>
/// <remarks>Each row that it writes is over the onset's nodes, and includes their weights.</remarks>
internal sealed class FailureNodes
{
    /// <summary>The work of one wait in a vector; and of one that is discounted, or cut short by shocks, and so is read off a table.</summary>
    private const double StepsPerWait = 4;
    private const double StepsPerDecayedWait = 24;

    private readonly TableLayout layout;
    private readonly SevereNodes onsets;

    /// <summary>Where each onset node's failure nodes end among all of them.</summary>
    private readonly int[] ends;

    /// <summary>Each failure node's time from the start of its tick.</summary>
    private readonly ArraySegment<double> times;
    private readonly ArraySegment<double> weights;
    private readonly ArraySegment<double> atOnsetNodes;
    private readonly ArraySegment<double> scratch;

    /// <param name="layout">The run and its rule.</param>
    /// <param name="onsets">The nodes for the severe onset.</param>
    /// <param name="atStart">The third stage's exposure from each of those to the tick's start.</param>
    /// <param name="atEnd">The same to its end.</param>
    public FailureNodes(TableLayout layout, SevereNodes onsets, ReadOnlySpan<double> atStart, ReadOnlySpan<double> atEnd)
    {
        (this.layout, this.onsets, Workspace workspace) = (layout, onsets, layout.Workspace);
        (atOnsetNodes, ends) = (workspace.Take(atStart.Length), new int[atStart.Length]);
        PanelNodes quadrature = Lay(atStart, atEnd);
        (times, weights) = (workspace.Take(quadrature.Count), workspace.Take(quadrature.Count));
        scratch = workspace.Take(quadrature.Count);
        Weigh(quadrature, atStart);
    }

    private StageProfile Severe => layout.Run.Severe;

    /// <summary>Writes the row for the time from the tick's start to the failure.</summary>
    public void StoreAnnuities(Measure measure, Span<double> row)
    {
        times.CopyTo(scratch);
        Elementary.ToAnnuity(measure.Decay, scratch);
        RowMath.SegmentDots(scratch, weights, ends, atOnsetNodes);
        onsets.Store(atOnsetNodes, row);
    }

    /// <summary>For each of a few times of failure, the row that a smooth function's value there is weighed by.</summary>
    public ArraySegment<double> MoveTo(Interpolator points)
    {
        int few = points.Count;
        Span<double> moved = layout.Move(times, weights, ends, points);
        ArraySegment<double> rows = layout.Workspace.Take(few * onsets.Width);
        for (int time = 0; time < few; time++)
        {
            for (int node = 0; node < ends.Length; node++)
            {
                atOnsetNodes[node] = moved[(node * points.Width) + time];
            }

            onsets.Store(atOnsetNodes, rows.AsSpan(time * onsets.Width, onsets.Width));
        }

        return rows;
    }

    /// <summary>Writes the rows for the wait at some lags from a first one.</summary>
    [MethodImpl(Hot.Path)]
    public void StoreWaits(int firstLag, Measure measure, Span<double> rows)
    {
        Span<double> decayed = weights;
        if (measure.Decay > 0)
        {
            decayed = layout.Workspace.Take(times.Count);
            TensorPrimitives.Multiply(times, -measure.Decay, decayed);
            Elementary.Exp(decayed);
            RowMath.Multiply(weights, decayed);
        }

        for (int at = 0, lag = firstLag; at < rows.Length; at += onsets.Width, lag++)
        {
            new Affine(1, lag * layout.Tick, 0).Apply(times, scratch);
            measure.DecayedWait.ToWait(scratch);
            layout.Workspace.Spend(scratch.Count * (measure.Decay > 0 ? StepsPerDecayedWait : StepsPerWait));
            RowMath.SegmentDots(scratch, decayed, ends, atOnsetNodes);
            onsets.Store(atOnsetNodes, rows.Slice(at, onsets.Width));
        }
    }

    private PanelNodes Lay(ReadOnlySpan<double> atStart, ReadOnlySpan<double> atEnd)
    {
        PanelNodes quadrature = layout.Workspace.ScratchNodes;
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
                mesh.Lay(quadrature, Math.Max(0, atStart[node]), Math.Min(atEnd[node], Severe.End), layout.Nodes.Severe);
            }
            else if (atStart[node] <= 0)
            {
                quadrature.Add(0, 1);
            }

            ends[node] = quadrature.Count;
        }

        return quadrature;
    }

    private void Weigh(PanelNodes quadrature, ReadOnlySpan<double> atStart)
    {
        quadrature.DistancesFrom(0, times);
        if (Severe.IsInstant)
        {
            weights.AsSpan().Fill(1);
        }
        else
        {
            times.AsSpan().CopyTo(weights);
            Severe.Stage.ToDensity(weights);
            layout.Workspace.SpendOnDensities(weights.Count, Severe.Stage);
        }

        RowMath.Multiply(quadrature.Weights, weights);
        for (int node = 0, start = 0; node < ends.Length; start = ends[node++])
        {
            new Affine(1, -atStart[node], 0).Apply(times.AsSpan(start..ends[node]));
        }
    }
}
