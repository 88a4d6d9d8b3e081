using System.Numerics;
using System.Runtime.CompilerServices;

namespace DelayTimeMaintenance.Numerics;

/// <summary>Lagrange's polynomials on a few points between 0 and 1, in barycentric form.</summary>
/// <remarks>
/// A weight at any place is shared among the points by those polynomials, and a smooth function is then needed at the points
/// alone. That is how the factors of an integrand that need many nodes meet those that need few, and how runs stand for other runs.
/// </remarks>
internal sealed class Interpolator
{
    /// <summary>Added to each difference, so that none is 0.</summary>
    private const double Nudge = 1e-100;

    // Padded to whole vectors, with points that lie outside and have no weight.
    private readonly double[] points;
    private readonly double[] barycentric;

    public Interpolator(ReadOnlySpan<double> points)
    {
        (Count, Width) = (points.Length, RowMath.PaddedWidth(points.Length));
        (this.points, barycentric) = (new double[Width], new double[Width]);
        for (int point = 0; point < Width; point++)
        {
            (this.points[point], barycentric[point]) = point < Count ? (points[point], 1) : (2, 0);
            for (int other = 0; other < Count && point < Count; other++)
            {
                barycentric[point] /= other == point ? 1 : points[point] - points[other];
            }
        }
    }

    public int Count { get; }

    /// <summary>The length of a padded row over the points.</summary>
    public int Width { get; }

    public ReadOnlySpan<double> Points => points.AsSpan(0, Count);

    /// <summary>Writes each point's polynomial at a place.</summary>
    [MethodImpl(Hot.Path)]
    public void SharesOf(double place, Span<double> row)
    {
        double product = 1;
        foreach (double point in Points)
        {
            product *= place - point + Nudge;
        }

        for (int point = 0; point < Count; point++)
        {
            row[point] = product * barycentric[point] / (place - points[point] + Nudge);
        }
    }

    /// <summary>Shares out many weights, and sums them over consecutive segments.</summary>
    /// <param name="places">Where the weights lie.</param>
    /// <param name="weights">The weights; overwritten.</param>
    /// <param name="ends">Where each segment ends.</param>
    /// <param name="rows">Receives a padded row for each segment.</param>
    [MethodImpl(Hot.Path)]
    public void Share(ReadOnlySpan<double> places, Span<double> weights, ReadOnlySpan<int> ends, Span<double> rows)
    {
        // Each polynomial is the product of all the differences, divided by one of them.
        Lanes.Apply(new TimesDifferences(points, Count), places, weights, weights);
        for (int segment = 0, start = 0; segment < ends.Length; start = ends[segment++])
        {
            for (int column = 0; column < Width; column += Vector<double>.Count)
            {
                (Vector<double> few, Vector<double> sum) = (new(points, column), default);
                for (int node = start; node < ends[segment]; node++)
                {
                    sum += new Vector<double>(weights[node]) / (new Vector<double>(places[node]) - few + new Vector<double>(Nudge));
                }

                (sum * new Vector<double>(barycentric, column)).CopyTo(rows[((segment * Width) + column)..]);
            }
        }
    }

    private readonly struct TimesDifferences(double[] points, int count) : ILaneFunction
    {
        [MethodImpl(Hot.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y)
        {
            for (int point = 0; point < count; point++)
            {
                y *= x - new Vector<double>(points[point]) + new Vector<double>(Nudge);
            }

            return y;
        }
    }
}
