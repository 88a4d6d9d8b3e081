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

    /// <summary>On [−2, 2], where the products in Newton's form neither grow nor shrink.</summary>
    private static readonly double[] Points = LejaPoints();

    private readonly List<double> sizes = [];
    private readonly List<FlowTable> flows = [];

    /// <summary>By channel first, so that a sum stays in the cache while its terms are added.</summary>
    private readonly List<(Channel Channel, List<Term> Terms)> series = [];
    private readonly Dictionary<Channel, List<Term>> byChannel = [];

    /// <summary>Where the run for the next term must start.</summary>
    public double NextPoint => Points[sizes.Count];

    public int Count => sizes.Count;

    /// <summary>Those of all its terms.</summary>
    public ChannelColumns Columns => flows[0].Columns;

    /// <summary>The fewest terms that meet a tolerance, or null if all that there are do not.</summary>
    public int? TermsFor(double tolerance)
    {
        for (int last = 0; last < sizes.Count; last++)
        {
            if (sizes[last] + (last > 0 ? 0.1 * sizes[last - 1] : 0) <= tolerance)
            {
                return last + 1;
            }
        }

        return null;
    }

    /// <summary>Turns the response at the next point into the next term, and keeps it.</summary>
    public void Extend(RunResponse response)
    {
        response.Scale(1 / AddTo(response, Count, NextPoint, -1, int.MaxValue, 0).Product);
        foreach ((Channel channel, Band values) in response.Series)
        {
            if (!byChannel.TryGetValue(channel, out List<Term>? terms))
            {
                series.Add((channel, terms = byChannel[channel] = []));
            }

            terms.Add(new(Count, values, RowMath.Sum(values.Values), ShareOfWait(channel, values)));
        }

        flows.Add(response.Flows);
        sizes.Add(response.Size());
    }

    /// <summary>Adds a multiple of the first terms at a point to a response, up to a last tick.</summary>
    /// <returns>What the next term would be multiplied by, and the work done.</returns>
    [MethodImpl(Hot.Path)]
    public (double Product, double Steps) AddTo(RunResponse sum, int count, double x, double factor, int lastTick, double negligible)
    {
        Span<double> products = stackalloc double[count + 1];
        products[0] = 1;
        for (int i = 0; i < count; i++)
        {
            products[i + 1] = products[i] * (x - Points[i]);
        }

        double steps = 0;
        for (int term = 0; term < count; term++)
        {
            ReadOnlySpan<double> rows = flows[term].Before(lastTick);
            RowMath.AddMultiple(rows, factor * products[term], sum.Flows.Rows(0, Math.Min(lastTick, flows[term].Ticks)));
            steps += 0.25 * rows.Length;
        }

        foreach ((Channel channel, List<Term> terms) in CollectionsMarshal.AsSpan(series))
        {
            // Under one age limit, a wait that is over by then counts only by its total.
            bool mayTotal = negligible > 0 && channel.Flow == Flow.CarriedWait && !graph.Plan.ServesLowerAges;
            Band? target = null;
            foreach (ref readonly Term term in CollectionsMarshal.AsSpan(terms))
            {
                if (term.Number < count && term.ShareOfWait > negligible)
                {
                    ReadOnlySpan<double> values = mayTotal && term.Series.End <= lastTick ? [term.Total] : term.Series.Before(lastTick);
                    (target ??= sum[channel]).Add(term.Series.First, values, factor * products[term.Number]);
                    steps += 8 + (0.25 * values.Length);
                }
            }
        }

        return (products[count], steps);
    }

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

    private readonly record struct Term(int Number, Band Series, double Total, double ShareOfWait);
}
