using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>
/// The integrals over X3 for a severe onset at each node of a tick, over the tick that comes some whole ticks later. They do not
/// depend on which tick it is. Each row includes the nodes' weights.
/// </summary>
internal sealed class SevereStageTable
{
    /// <summary>The times of failure that are shared are a whole vector more than the nodes that would integrate over them.</summary>
    private const int MostSharingNodes = GaussNodes.MostExactOrder - 4;

    /// <summary>The work of sharing one row's failures out, and of each product in that.</summary>
    private const double StepsToShare = 20;
    private const double StepsPerProduct = 0.25;

    private readonly TableLayout layout;
    private readonly int width;
    private readonly bool isDiscounted;
    private readonly ArraySegment<double> rows;

    /// <summary>Null where the third stage is so smooth that every onset can share a few times of failure.</summary>
    private readonly FailureNodes? failures;

    /// <summary>Those few times, and for each the row that a function's value there is weighed by.</summary>
    private (GaussNodes Times, ArraySegment<double> Rows)? shared;
    private (ArraySegment<double> Counted, ArraySegment<double> Discounted) waitsByLag;
    private ArraySegment<double> byMoment;

    /// <param name="layout">The run and its rule.</param>
    /// <param name="onsets">The nodes for the severe onset.</param>
    /// <param name="distance">The ticks from the onset's tick to the one looked at.</param>
    public SevereStageTable(TableLayout layout, SevereNodes onsets, int distance)
    {
        (this.layout, width, isDiscounted) = (layout, onsets.Width, layout.Grid.IsDiscounted);
        int count = onsets.Quadrature.Count;
        rows = layout.Workspace.Take(4 * width);

        // The third stage's exposure at the tick's start, then at its end.
        Span<double> exposures = layout.Workspace.Take(2 * count);
        onsets.Quadrature.DistancesTo((distance * layout.Tick) - Severe.Delay, exposures);
        onsets.Quadrature.DistancesTo(((distance + 1) * layout.Tick) - Severe.Delay, exposures[count..]);
        if (onsets.IsPlain && Severe.IsSmoothOver(layout.Tick) && layout.Grid.Bends.Length == 0 && count < GaussNodes.MostExactOrder)
        {
            shared = Convolve(TickConvolution.Of(count, count + 1), distance);
        }
        else
        {
            failures = new(layout, onsets, exposures[..count], exposures[count..]);
        }

        StoreChances(onsets, exposures);
        StoreAnnuities(layout.Grid.Counts, Row(2));
        if (isDiscounted)
        {
            StoreAnnuities(layout.Grid.Money, Row(3));
        }
    }

    private StageProfile Severe => layout.Run.Severe;

    /// <summary>Integrates against the severe onset's density.</summary>
    [MethodImpl(Hot.Small)]
    public SevereOutcome Outcome(ReadOnlySpan<double> density)
    {
        (double survives, double fails, double time) = RowMath.ThreeDots(density, rows.AsSpan());
        return new(survives, fails, time, isDiscounted ? RowMath.Dot(density, Row(3)) : time);
    }

    /// <summary>The integral over the failures of a measure's wait, for an order some ticks before the tick's start.</summary>
    [MethodImpl(Hot.Small)]
    public double Wait(ReadOnlySpan<double> density, int lag, Measure measure)
    {
        ref ArraySegment<double> byLag = ref measure.DiscountRate == 0 ? ref waitsByLag.Counted : ref waitsByLag.Discounted;
        if (lag * width >= byLag.Count)
        {
            byLag = WithMoreLags(byLag, lag, measure);
        }

        layout.Workspace.Steps += StepsPerProduct * width;
        return RowMath.Dot(density, byLag.AsSpan(lag * width));
    }

    /// <summary>Adds to a padded row each moment's share of the failures.</summary>
    public void ShareFailures(ReadOnlySpan<double> density, FailureMoments moments, Span<double> shares)
    {
        if (byMoment.Count == 0)
        {
            (GaussNodes times, ArraySegment<double> byTime) = Shared();
            ReadOnlySpan<double> ofTimes = moments.OfWearingOut(times);
            RowMath.Fill(byMoment = layout.Workspace.Take(width * shares.Length), 0);
            layout.Workspace.Spend(times.Nodes.Length * (width + (StepsPerProduct * byMoment.Count)));
            for (int time = 0; time < times.Nodes.Length; time++)
            {
                for (int node = 0; node < width; node++)
                {
                    RowMath.AddMultiple(
                        ofTimes.Slice(time * shares.Length, shares.Length),
                        byTime[(time * width) + node],
                        byMoment.AsSpan(node * shares.Length)
                    );
                }
            }
        }

        TableMath.AddCombination(density, byMoment, shares);
        layout.Workspace.Spend(StepsToShare + (StepsPerProduct * byMoment.Count));
    }

    private (GaussNodes Times, ArraySegment<double> Rows) Shared()
    {
        GaussNodes times = GaussNodes.OfOrder(Math.Min(RowMath.PaddedWidth(layout.Nodes.Severe + 1), GaussNodes.MostExactOrder));
        return shared ??= (times, failures!.MoveTo(times.Interpolator));
    }

    private Span<double> Row(int index) => rows.AsSpan(index * width, width);

    private (GaussNodes, ArraySegment<double>) Convolve(TickConvolution convolution, int distance)
    {
        int count = convolution.Samples.Nodes.Length;
        ArraySegment<double> table = layout.Workspace.Take(count * width);
        Span<double> samples = layout.Samples(Severe.Stage, convolution.Samples, distance - 1, distance + 1);
        new Affine(layout.Tick * layout.Tick, 0, 0).Apply(samples);
        convolution.ToProbabilities(samples, table);
        return (convolution.Samples, table);
    }

    /// <summary>The chance of surviving the tick, and that of failing in it.</summary>
    private void StoreChances(SevereNodes onsets, Span<double> exposures)
    {
        Span<double> atStart = exposures[..onsets.Quadrature.Count],
            atEnd = exposures[atStart.Length..],
            fails = layout.Workspace.Take(atStart.Length);

        // An onset on the tick's very start has had no time to fail before it.
        foreach (ref double exposure in atStart)
        {
            exposure = exposure == 0 ? -1 : exposure;
        }

        Severe.Stage.ToGain(exposures);
        layout.Workspace.SpendOnGains(exposures.Length, Severe.Stage);
        for (int node = 0; node < fails.Length; node++)
        {
            fails[node] = double.IsInfinity(atStart[node]) ? 0 : atEnd[node] - atStart[node];
        }

        Elementary.ToProbability(fails);
        Elementary.ToSurvival(exposures);
        RowMath.Multiply(atStart, fails);
        onsets.Store(atEnd, Row(0));
        onsets.Store(fails, Row(1));
    }

    private void StoreAnnuities(Measure measure, Span<double> row)
    {
        if (shared is not ({ } times, var byTime))
        {
            failures!.StoreAnnuities(measure, row);
            return;
        }

        Span<double> annuities = layout.Workspace.Take(times.Nodes.Length);
        new Affine(layout.Tick, 0, 0).Apply(times.Nodes, annuities);
        Elementary.ToAnnuity(measure.Decay, annuities);
        TableMath.Combine(annuities, byTime, row);
    }

    private ArraySegment<double> WithMoreLags(ArraySegment<double> known, int lag, Measure measure)
    {
        bool sharesTimes = failures is null || (layout.Grid.HasSmoothWait && layout.Nodes.Severe <= MostSharingNodes);

        // Rows from shared times are cheap, so several are made at once.
        int first = known.Count / width;
        int end = Math.Max(lag + 1, Math.Min(layout.Grid.LongestLag, first + (first / 2) + (sharesTimes ? 8 : 1)));
        ArraySegment<double> rows = layout.Workspace.Take(end * width);
        known.AsSpan().CopyTo(rows);
        if (!sharesTimes)
        {
            failures!.StoreWaits(first, measure, rows.AsSpan(known.Count));
            return rows;
        }

        (GaussNodes times, ArraySegment<double> byTime) = Shared();
        (int count, double[] waits) = (times.Nodes.Length, measure.WaitsWithinTicks(times, end));
        for (int next = first; next < end; next++)
        {
            TableMath.Combine(waits.AsSpan(next * count, count), byTime, rows.AsSpan(next * width, width));
        }

        return rows;
    }
}
