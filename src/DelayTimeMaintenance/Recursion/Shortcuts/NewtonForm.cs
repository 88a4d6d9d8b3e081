using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion;

/// <summary>The response from one state of knowledge as a polynomial in a run's start, in Newton's form on Leja's points.</summary>
/// <remarks>It gains one term for each run played, and its last terms show what is left.</remarks>
internal sealed class NewtonForm(KnowledgeGraph graph)
{
    public const int MostTerms = 32;

    /// <summary>A term may be small by chance, so this share of the one before it counts too.</summary>
    private const double ShareOfEarlierTerm = 0.1;

    /// <summary>The late ticks of a term, and its series that bear on no wait, are left out where they are below this share of the tolerance.</summary>
    private const double NegligibleShare = 0.01;

    /// <summary>Fewer rows than this are not worth taking as one.</summary>
    private const int FewRows = 16;

    /// <summary>The work of finding a term of a series its place.</summary>
    private const double StepsPerSeries = 8;

    /// <summary>The work of keeping a new term of a series, which counts where runs are short and many.</summary>
    private const double StepsPerNewSeries = 500;

    /// <summary>On [−2, 2], where the products in Newton's form neither grow nor shrink.</summary>
    private static readonly double[] Points = LejaPoints();

    private readonly List<Term> terms = [];

    /// <summary>By channel first, so that a sum stays in the cache while its terms are added.</summary>
    private readonly List<SeriesTerms> series = [];
    private readonly Dictionary<Channel, SeriesTerms> byChannel = [];

    /// <summary>The time against which an error in a run's mean length is measured.</summary>
    private double usualLength;

    /// <summary>Where the run for the next term must start.</summary>
    public double NextPoint => Points[Count];

    public int Count => terms.Count;

    /// <summary>The fewest terms that meet a tolerance, or null if all that there are do not.</summary>
    public int? TermsFor(double tolerance)
    {
        for (int last = 0; last < Count; last++)
        {
            if (terms[last].Size + (last > 0 ? ShareOfEarlierTerm * terms[last - 1].Size : 0) <= tolerance)
            {
                return last + 1;
            }
        }

        return null;
    }

    /// <summary>Turns the response at the next point into the next term, and keeps it.</summary>
    /// <returns>The work that took.</returns>
    public double Extend(RunResponse response)
    {
        (double product, double steps) = AddTo(response, Count, NextPoint, -1, (0, int.MaxValue), 0);
        response.Scale(1 / product);
        foreach ((Channel channel, Band values) in response.Series)
        {
            if (!byChannel.TryGetValue(channel, out SeriesTerms? known))
            {
                series.Add(known = byChannel[channel] = new(channel, []));
            }

            known.Terms.Add(new(Count, values, RowMath.Sum(values.Values), ShareOfWait(channel, values)));
        }

        // Runs so worn that all fail within one tick have the same probabilities, and differ only in their length.
        (double[] times, double[] tails) = (response.Times(graph), response.Tails());
        double length = Math.Abs(RowMath.Sum(times));
        usualLength = Count > 0 ? usualLength : Math.Max(length, graph.Plan.Grid.Tick);
        for ((int tick, double later) = (tails.Length - 1, 0); tick >= 0; tick--)
        {
            tails[tick] = Math.Max(tails[tick], later += Math.Abs(times[tick]) / usualLength);
        }

        terms.Add(new(response.Flows, Math.Max(response.Size(), length / usualLength), tails));
        return steps + (StepsPerNewSeries * series.Count);
    }

    /// <summary>Writes the response of a run from the first terms, at its start's place.</summary>
    /// <returns>The work that took.</returns>
    public double Write(RunResponse response, int count, int start, double place, double tolerance) =>
        AddTo(
            response.Clear(terms[0].Flows.Columns),
            count,
            place,
            1,
            (graph.Plan.FirstLimitTick - start - 1, graph.Plan.LastTick - start),
            NegligibleShare * tolerance
        ).Steps;

    /// <summary>Each point is as far from those before it as can be, by the product of the distances. The middle comes first.</summary>
    private static double[] LejaPoints()
    {
        const int Candidates = 257;
        double[] points = new double[MostTerms];
        double[] products = new double[Candidates];
        Array.Fill(products, 1);
        for (int i = 1; i < points.Length; i++)
        {
            double best = 0;
            for (int candidate = 0; candidate < Candidates; candidate++)
            {
                double x = 2 * double.CosPi(candidate / (Candidates - 1.0));
                products[candidate] *= Math.Abs(x - points[i - 1]);
                (best, points[i]) = products[candidate] > best ? (products[candidate], x) : (best, points[i]);
            }
        }

        return points;
    }

    /// <summary>Adds a multiple of the first terms at a place to a response.</summary>
    /// <param name="sum">The response.</param>
    /// <param name="count">How many terms.</param>
    /// <param name="place">The place.</param>
    /// <param name="factor">The multiple.</param>
    /// <param name="ticks">Those that count only by their total, since no age limit falls among them; and all that count.</param>
    /// <param name="negligible">What may be left out of each term.</param>
    /// <returns>What the next term would be multiplied by, and the work done.</returns>
    [MethodImpl(Hot.Path)]
    private (double Product, double Steps) AddTo(
        RunResponse sum,
        int count,
        double place,
        double factor,
        (int Summed, int All) ticks,
        double negligible
    )
    {
        Span<double> factors = stackalloc double[MostTerms];
        Span<int> ends = stackalloc int[MostTerms];
        (double product, double steps) = (1, 0);
        for (int term = 0; term < count; product *= place - Points[term++])
        {
            factors[term] = factor * product;
            ends[term] = Math.Min(ticks.All, negligible > 0 ? terms[term].TicksAbove(negligible / Math.Abs(product)) : int.MaxValue);

            // The wait for a spare that is carried into the run needs the first rows one by one.
            steps += terms[term].AddTo(sum.Flows, factors[term], graph.Plan.Grid.LongestLag, ticks.Summed, ends[term]);
        }

        foreach ((Channel channel, List<SeriesTerm> parts) in CollectionsMarshal.AsSpan(series))
        {
            Band? target = null;
            foreach (ref readonly SeriesTerm part in CollectionsMarshal.AsSpan(parts))
            {
                if (part.Number < count && part.ShareOfWait > negligible)
                {
                    ReadOnlySpan<double> values =
                        channel.Flow == Flow.CarriedWait && part.Series.End <= ticks.Summed
                            ? [part.Total]
                            : part.Series.Before(ends[part.Number]);
                    (target ??= sum[channel]).Add(part.Series.First, values, factors[part.Number]);
                    steps += StepsPerSeries + (Workload.StepsPerValue * values.Length);
                }
            }
        }

        return (product, steps);
    }

    /// <summary>The most that a series by lag can add to the wait, as a share of the lead time. Such series are many, and most bear on nothing.</summary>
    private double ShareOfWait(Channel channel, Band series)
    {
        Measure counts = graph.Plan.Grid.Counts;
        return channel.Flow is not (Flow.CarriedWait or Flow.RestartByLag) || graph.Plan.KeepsEveryOrder
            ? double.PositiveInfinity
            : TensorPrimitives.SumOfMagnitudes<double>(series.Values)
                * (channel.Flow == Flow.CarriedWait ? 1 : counts.Wait(graph.Restarts[channel.Index].Lag!.Value))
                / counts.Wait(0);
    }

    private readonly record struct SeriesTerm(int Number, Band Series, double Total, double ShareOfWait);

    private sealed record SeriesTerms(Channel Channel, List<SeriesTerm> Terms);

    /// <summary>One term's flows, with the most that it adds to a probability or to the relative length: in all, and from each tick on.</summary>
    private sealed record Term(FlowTable Flows, double Size, double[] Tails)
    {
        private FlowTable? sums;

        public int TicksAbove(double negligible)
        {
            (int low, int high) = (0, Tails.Length);
            while (low < high)
            {
                int middle = (low + high) / 2;
                (low, high) = Tails[middle] > negligible ? (middle + 1, high) : (low, middle);
            }

            return low;
        }

        /// <summary>Adds a multiple of the rows before an end to a table, with those from one tick to another all in the first of them.</summary>
        /// <returns>The work that took.</returns>
        [MethodImpl(Hot.Path)]
        public double AddTo(FlowTable table, double factor, int from, int to, int end)
        {
            end = Math.Min(end, Flows.Ticks);
            (from, to) = Math.Min(to, end) - FewRows > from ? (from, Math.Min(to, end)) : (0, 0);
            Span<double> rows = table.Rows(0, to == end && to > 0 ? from + 1 : end);
            int width = Flows.Columns.Width;
            if (to > 0)
            {
                sums ??= Flows.SumsFrom(from);
                RowMath.AddMultiple(Flows.Rows(0, from), factor, rows);
                RowMath.AddMultiple(sums.Rows(to - from - 1, to - from), factor, rows[(from * width)..]);
            }

            if (end > to)
            {
                RowMath.AddMultiple(Flows.Rows(to, end), factor, rows[(to * width)..]);
            }

            return Workload.StepsPerValue * (from + end - to) * width;
        }
    }
}
