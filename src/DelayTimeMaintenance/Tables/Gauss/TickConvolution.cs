using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>Carries Gauss nodes for a stage's start to Gauss nodes for its end, whole ticks later, from a few samples of its density.</summary>
/// <remarks>
/// If the density is smooth on each tick of the duration, it is replaced there by the polynomial through its samples, and the double
/// integral over the two ticks is then exact. That has the order of a Gauss rule, because each factor's error is orthogonal to the
/// low polynomials of the others. It takes one sample for each node instead of one for each pair of nodes, and the density's jump at
/// a duration of 0 needs no rule of its own.
/// </remarks>
internal sealed class TickConvolution
{
    private const int Most = GaussNodes.MostExactOrder;

    /// <summary>Constants of arithmetic, by the numbers of starts and of ends. A program needs few of them, so they are lazy.</summary>
    private static readonly Lazy<TickConvolution>[] Constants = Tabulate();

    /// <summary>A table for each sample of the tick before the distance, then for each of its own.</summary>
    private readonly double[] densities;
    private readonly double[] probabilities;

    private TickConvolution(GaussNodes starts, GaussNodes ends, GaussNodes samples)
    {
        (int n, int q, int p) = (starts.Nodes.Length, ends.Nodes.Length, samples.Nodes.Length);
        (Samples, int startWidth, int endWidth) = (samples, RowMath.PaddedWidth(n), RowMath.PaddedWidth(q));
        (densities, probabilities) = (new double[2 * p * n * endWidth], new double[2 * p * q * startWidth]);
        double[] integrals = Integrate(starts, ends, samples);
        for (int at = 0; at < integrals.Length; at++)
        {
            // Where the end comes earlier in its tick than the start, all three times run the other way.
            (int m, int j, int i) = (at / (n * q), at / q % n, at % q);
            Store(p + m, j, i, integrals[at]);
            Store(p - 1 - m, n - 1 - j, q - 1 - i, integrals[at]);
        }

        void Store(int sample, int start, int end, double integral)
        {
            densities[(((sample * n) + start) * endWidth) + end] = integral / (starts.Weights[start] * ends.Weights[end]);
            probabilities[(((sample * q) + end) * startWidth) + start] = integral;
        }
    }

    /// <summary>Where in each tick of the duration the density is sampled.</summary>
    public GaussNodes Samples { get; }

    /// <summary>For fewer starts than <see cref="GaussNodes.MostExactOrder"/>, and no more ends.</summary>
    public static TickConvolution Of(int starts, int ends) => Constants[(Most * (starts - 1)) + ends - 1].Value;

    /// <summary>Writes, for each start, a padded row that stands for the density at the ends.</summary>
    /// <param name="samples">Those of the tick before the distance, then those of its own.</param>
    /// <param name="table">Receives the rows.</param>
    [MethodImpl(Hot.Small)]
    public void ToDensities(ReadOnlySpan<double> samples, Span<double> table) => TableMath.Combine(samples, densities, table);

    /// <summary>Writes the same with a padded row for each end, times the weights of both nodes on a tick of length 1.</summary>
    [MethodImpl(Hot.Small)]
    public void ToProbabilities(ReadOnlySpan<double> samples, Span<double> table) => TableMath.Combine(samples, probabilities, table);

    private static Lazy<TickConvolution>[] Tabulate()
    {
        Lazy<TickConvolution>[] constants = new Lazy<TickConvolution>[Most * (Most - 1)];
        for (int i = 0; i < constants.Length; i++)
        {
            (int starts, int ends) = (1 + (i / Most), 1 + (i % Most));
            constants[i] = new(() =>
                new(GaussNodes.OfOrder(starts), GaussNodes.OfOrder(ends), GaussNodes.OfOrder(Math.Max(starts + 1, ends)))
            );
        }

        return constants;
    }

    /// <summary>∫∫ ℓ_m(y)·ℓ_j(x)·ℓ_i(x + y) over x + y ≤ 1, for the Lagrange polynomials of the samples, the starts and the ends.</summary>
    private static double[] Integrate(GaussNodes starts, GaussNodes ends, GaussNodes samples)
    {
        (int n, int q, int p) = (starts.Nodes.Length, ends.Nodes.Length, samples.Nodes.Length);
        GaussNodes quadrature = GaussNodes.OfOrder((n + q + p) / 2);
        (double[] integrals, double[] ofStarts, double[] ofEnds, double[] ofSamples) = (
            new double[p * n * q],
            new double[n],
            new double[q],
            new double[p]
        );
        for (int outer = 0; outer < quadrature.Nodes.Length; outer++)
        {
            (double y, double[] pairs) = (quadrature.Nodes[outer], new double[n * q]);
            for (int inner = 0; inner < quadrature.Nodes.Length; inner++)
            {
                double x = (1 - y) * quadrature.Nodes[inner];
                starts.Interpolator.SharesOf(x, ofStarts);
                ends.Interpolator.SharesOf(x + y, ofEnds);
                AddOuterProduct(ofStarts, ofEnds, (1 - y) * quadrature.Weights[inner], pairs);
            }

            samples.Interpolator.SharesOf(y, ofSamples);
            AddOuterProduct(ofSamples, pairs, quadrature.Weights[outer], integrals);
        }

        return integrals;
    }

    private static void AddOuterProduct(double[] x, double[] y, double weight, Span<double> sum)
    {
        for (int i = 0; i < x.Length; i++)
        {
            RowMath.AddMultiple(y, weight * x[i], sum[(i * y.Length)..]);
        }
    }
}
