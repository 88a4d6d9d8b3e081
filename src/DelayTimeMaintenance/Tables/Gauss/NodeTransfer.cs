using System.Numerics;
using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>Moves quadrature weights from many nodes in a tick onto a few Gauss nodes, to integrate a function that is smooth across it.</summary>
/// <remarks>
/// One factor of an integrand may need many nodes, graded or cut, while another is close to one polynomial. That other is then
/// evaluated at the few nodes only, once for all the integrals that it comes into.
/// </remarks>
internal sealed class NodeTransfer
{
    /// <summary>Added to each difference, so that none is 0.</summary>
    private const double Nudge = 1e-100;

    private static readonly NodeTransfer[] ByCount = [.. Enumerable.Range(2, MostNodes - 1).Select(count => new NodeTransfer(count))];

    // On a tick of length 1, and padded.
    private readonly double[] places;
    private readonly double[] barycentric;

    private NodeTransfer(int count)
    {
        (Quadrature, Width) = (GaussNodes.OfOrder(count), RowMath.PaddedWidth(count));
        places = [.. Quadrature.Nodes, .. Enumerable.Repeat(2.0, Width - count)];
        barycentric = new double[Width];
        for (int node = 0; node < count; node++)
        {
            barycentric[node] = 1;
            for (int other = 0; other < count; other++)
            {
                barycentric[node] /= other == node ? 1 : places[node] - places[other];
            }
        }
    }

    public static int MostNodes => GaussNodes.MostExactOrder;

    /// <summary>The few nodes.</summary>
    public GaussNodes Quadrature { get; }

    /// <summary>The length of a padded row over them.</summary>
    public int Width { get; }

    public static NodeTransfer To(int nodes) => ByCount[nodes - 2];

    /// <summary>For each node of a rule over a tick, a padded row of the Lagrange polynomials of the few nodes.</summary>
    public ArraySegment<double> BasisAt(PanelNodes quadrature, TableLayout layout)
    {
        Span<double> times = layout.Workspace.Take(quadrature.Count),
            ones = layout.Workspace.Take(quadrature.Count);
        ArraySegment<double> rows = layout.Workspace.Take(quadrature.Count * Width);
        quadrature.DistancesFrom(0, times);
        ones.Fill(1);
        Move(times, ones, [.. Enumerable.Range(1, quadrature.Count)], layout.Tick, rows);
        return rows;
    }

    /// <summary>Writes, for each of the consecutive segments of the many nodes, a row of its weights on the few.</summary>
    /// <param name="times">The many nodes' places in the tick; overwritten.</param>
    /// <param name="weights">Their weights; overwritten.</param>
    /// <param name="ends">Where each segment ends.</param>
    /// <param name="tick">The tick's length.</param>
    /// <param name="rows">A padded row for each segment.</param>
    [MethodImpl(Hot.Path)]
    public void Move(Span<double> times, Span<double> weights, ReadOnlySpan<int> ends, double tick, Span<double> rows)
    {
        // Lagrange's basis is the product of all the differences, divided by one of them.
        new Affine(1 / tick, 0, double.MinValue).Apply(times);
        Lanes.Apply(new TimesDifferences(places, Quadrature.Nodes.Length), times, weights, weights);
        for (int segment = 0, start = 0; segment < ends.Length; start = ends[segment++])
        {
            for (int column = 0; column < Width; column += Vector<double>.Count)
            {
                (Vector<double> few, Vector<double> sum) = (new(places, column), default);
                for (int node = start; node < ends[segment]; node++)
                {
                    sum += new Vector<double>(weights[node]) / (new Vector<double>(times[node]) - few + new Vector<double>(Nudge));
                }

                (sum * new Vector<double>(barycentric, column)).CopyTo(rows[((segment * Width) + column)..]);
            }
        }
    }

    private readonly struct TimesDifferences(double[] places, int count) : ILaneFunction
    {
        [MethodImpl(Hot.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y)
        {
            for (int node = 0; node < count; node++)
            {
                y *= x - new Vector<double>(places[node]) + new Vector<double>(Nudge);
            }

            return y;
        }
    }
}
