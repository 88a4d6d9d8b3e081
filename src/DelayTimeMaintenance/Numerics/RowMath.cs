using System.Numerics;
using System.Runtime.InteropServices;

namespace DelayTimeMaintenance.Numerics;

/// <summary>Arithmetic on tables whose rows hold one value per node, padded to whole vectors.</summary>
internal static class RowMath
{
    public static int PaddedWidth(int nodes) => (nodes + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    /// <summary>Adds Σ factors[r]·rows[r] to a row.</summary>
    public static void AddCombination(ReadOnlySpan<double> factors, ReadOnlySpan<double> rows, Span<double> sum)
    {
        Span<Vector<double>> sums = Vectors(sum);
        ReadOnlySpan<Vector<double>> table = Vectors(rows[..(factors.Length * sum.Length)]);
        int width = sums.Length;
        for (int column = 0; column < width; column++)
        {
            // Four partial sums hide the latency of the multiply-add.
            Vector<double> a = sums[column],
                b = default,
                c = default,
                d = default;
            int row = 0;
            int at = column;
            for (; row < factors.Length - 3; row += 4, at += 4 * width)
            {
                a = Vector.MultiplyAddEstimate(new(factors[row]), table[at], a);
                b = Vector.MultiplyAddEstimate(new(factors[row + 1]), table[at + width], b);
                c = Vector.MultiplyAddEstimate(new(factors[row + 2]), table[at + (2 * width)], c);
                d = Vector.MultiplyAddEstimate(new(factors[row + 3]), table[at + (3 * width)], d);
            }

            for (; row < factors.Length; row++, at += width)
            {
                a = Vector.MultiplyAddEstimate(new(factors[row]), table[at], a);
            }

            sums[column] = a + b + (c + d);
        }
    }

    /// <summary>Adds a multiple of some values to the first of others.</summary>
    public static void AddMultiple(ReadOnlySpan<double> values, double factor, Span<double> sum)
    {
        ReadOnlySpan<Vector<double>> terms = Vectors(values);
        Span<Vector<double>> sums = Vectors(sum[..values.Length]);
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] = Vector.MultiplyAddEstimate(terms[i], new(factor), sums[i]);
        }

        for (int i = terms.Length * Vector<double>.Count; i < values.Length; i++)
        {
            sum[i] += factor * values[i];
        }
    }

    public static double Sum(ReadOnlySpan<double> values)
    {
        Vector<double> sums = default;
        foreach (Vector<double> terms in Vectors(values))
        {
            sums += terms;
        }

        double sum = Vector.Sum(sums);
        foreach (double value in values[(values.Length - (values.Length % Vector<double>.Count))..])
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>Multiplies the first values by as many factors.</summary>
    public static void Multiply(ReadOnlySpan<double> factors, Span<double> values) =>
        Lanes.Apply(default(Product), factors, values, values);

    /// <summary>The dot product, without the set-up that makes <c>TensorPrimitives.Dot</c> slow on a few values.</summary>
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Vector<double>> left = Vectors(x);
        ReadOnlySpan<Vector<double>> right = Vectors(y);
        Vector<double> sums = default;
        for (int i = 0; i < left.Length; i++)
        {
            sums = Vector.MultiplyAddEstimate(left[i], right[i], sums);
        }

        double sum = Vector.Sum(sums);
        for (int i = left.Length * Vector<double>.Count; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>The dot products of a padded row with each of three that lie one after another.</summary>
    public static (double, double, double) ThreeDots(ReadOnlySpan<double> row, ReadOnlySpan<double> rows)
    {
        ReadOnlySpan<Vector<double>> left = Vectors(row);
        ReadOnlySpan<Vector<double>> right = Vectors(rows);
        Vector<double> a = default,
            b = default,
            c = default;
        for (int i = 0; i < left.Length; i++)
        {
            a = Vector.MultiplyAddEstimate(left[i], right[i], a);
            b = Vector.MultiplyAddEstimate(left[i], right[i + left.Length], b);
            c = Vector.MultiplyAddEstimate(left[i], right[i + (2 * left.Length)], c);
        }

        return (Vector.Sum(a), Vector.Sum(b), Vector.Sum(c));
    }

    /// <summary>Writes the dot product over each of the consecutive segments that end at the given positions, then zeros.</summary>
    public static void SegmentDots(ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<int> ends, Span<double> row)
    {
        int start = 0;
        for (int segment = 0; segment < ends.Length; start = ends[segment++])
        {
            row[segment] = Dot(x[start..ends[segment]], y[start..]);
        }

        row[ends.Length..].Clear();
    }

    private static ReadOnlySpan<Vector<double>> Vectors(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);

    private static Span<Vector<double>> Vectors(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);

    private readonly struct Product : ILaneFunction
    {
        public Vector<double> Apply(Vector<double> x, Vector<double> y) => x * y;
    }
}
