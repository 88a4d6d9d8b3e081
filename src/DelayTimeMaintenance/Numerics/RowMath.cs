using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DelayTimeMaintenance.Numerics;

/// <summary>Arithmetic on tables whose rows hold one value per node, padded to whole vectors.</summary>
/// <remarks>Rows are a few values long, so each method checks its spans' lengths once and then reads them unchecked.</remarks>
internal static class RowMath
{
    private static int Lanes => Vector<double>.Count;

    [MethodImpl(Hot.Inline)]
    public static int PaddedWidth(int nodes) => (nodes + Lanes - 1) & -Lanes;

    /// <summary>Sets a few values, which takes less time than calling the runtime would.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Fill(Span<double> values, double value)
    {
        nint i = 0;
        for (; i <= values.Length - Lanes; i += Lanes)
        {
            new Vector<double>(value).StoreUnsafe(ref Start(values), (nuint)i);
        }

        for (; i < values.Length; i++)
        {
            Unsafe.Add(ref Start(values), i) = value;
        }
    }

    /// <summary>Adds Σ factors[r]·rows[r] to a padded row.</summary>
    [MethodImpl(Hot.Inline)]
    public static void AddCombination(ReadOnlySpan<double> factors, ReadOnlySpan<double> rows, Span<double> sum)
    {
        ref double table = ref Start(rows[..(factors.Length * sum.Length)]),
            sums = ref Start(sum);
        nuint width = (nuint)sum.Length;
        for (nuint column = 0; column < width; column += (nuint)Lanes)
        {
            // Two partial sums hide the latency of the multiply-add.
            (Vector<double> a, Vector<double> b, nuint at, int row) = (Vector.LoadUnsafe(ref sums, column), default, column, 0);
            for (; row < factors.Length - 1; row += 2, at += 2 * width)
            {
                a = VectorMath.Fma(Vector.LoadUnsafe(ref table, at), Unsafe.Add(ref Start(factors), row), a);
                b = VectorMath.Fma(Vector.LoadUnsafe(ref table, at + width), Unsafe.Add(ref Start(factors), row + 1), b);
            }

            b = row < factors.Length ? VectorMath.Fma(Vector.LoadUnsafe(ref table, at), factors[row], b) : b;
            (a + b).StoreUnsafe(ref sums, column);
        }
    }

    /// <summary>Writes Σ factors[r]·rows[r] as a padded row, which may be long.</summary>
    [MethodImpl(Hot.Path)]
    public static void Combine(ReadOnlySpan<double> factors, ReadOnlySpan<double> rows, Span<double> sum)
    {
        ref double table = ref Start(rows[..(factors.Length * sum.Length)]);
        (nuint width, nuint lanes, nuint column) = ((nuint)sum.Length, (nuint)Lanes, 0);
        for (; column + (4 * lanes) <= width; column += 4 * lanes)
        {
            (Vector<double> a, Vector<double> b, Vector<double> c, Vector<double> d, nuint at) = (default, default, default, default, column);
            foreach (double factor in factors)
            {
                ref double row = ref Unsafe.Add(ref table, at);
                Vector<double> times = new(factor);
                a = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref row), times, a);
                b = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref row, lanes), times, b);
                c = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref row, 2 * lanes), times, c);
                d = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref row, 3 * lanes), times, d);
                at += width;
            }

            ref double sums = ref Unsafe.Add(ref Start(sum), column);
            a.StoreUnsafe(ref sums);
            b.StoreUnsafe(ref sums, lanes);
            c.StoreUnsafe(ref sums, 2 * lanes);
            d.StoreUnsafe(ref sums, 3 * lanes);
        }

        for (; column < width; column += lanes)
        {
            (Vector<double> total, nuint at) = (default, column);
            foreach (double factor in factors)
            {
                total = VectorMath.Fma(Vector.LoadUnsafe(ref table, at), factor, total);
                at += width;
            }

            total.StoreUnsafe(ref Start(sum), column);
        }
    }

    /// <summary>Writes each row i as Σ factors[i][r]·blocks[n − 1 − i][r], for n padded rows: the terms of a convolution.</summary>
    [MethodImpl(Hot.Path)]
    public static void Convolve(ReadOnlySpan<double> factors, ReadOnlySpan<double> blocks, int terms, int width, Span<double> rows)
    {
        (nint count, nint block, nint i) = ((nint)((uint)rows.Length / (uint)width), terms * width, 0);
        ref double factor = ref Start(factors[..((int)count * terms)]),
            table = ref Start(blocks[..(int)(count * block)]);

        // Four rows at once hide the latency of the multiply-add, and share the cost of so short a loop.
        (nint length, nint twice, nint thrice, nint twoBlocks, nint threeBlocks) = (terms, 2 * terms, 3 * terms, 2 * block, 3 * block);
        for (; i <= count - 4; i += 4)
        {
            for (nint column = 0; column < width; column += Lanes)
            {
                (Vector<double> a, Vector<double> b, Vector<double> c, Vector<double> d) = (default, default, default, default);
                ref double x = ref Unsafe.Add(ref factor, i * length),
                    y = ref Unsafe.Add(ref table, ((count - 4 - i) * block) + column);
                for (nint term = length; term > 0; term--)
                {
                    a = VectorMath.Fma(Vector.LoadUnsafe(ref y, (nuint)threeBlocks), x, a);
                    b = VectorMath.Fma(Vector.LoadUnsafe(ref y, (nuint)twoBlocks), Unsafe.Add(ref x, length), b);
                    c = VectorMath.Fma(Vector.LoadUnsafe(ref y, (nuint)block), Unsafe.Add(ref x, twice), c);
                    d = VectorMath.Fma(Vector.LoadUnsafe(ref y), Unsafe.Add(ref x, thrice), d);
                    x = ref Unsafe.Add(ref x, 1);
                    y = ref Unsafe.Add(ref y, width);
                }

                ref double sums = ref Unsafe.Add(ref Start(rows), (i * width) + column);
                a.StoreUnsafe(ref sums);
                b.StoreUnsafe(ref sums, (nuint)width);
                c.StoreUnsafe(ref sums, (nuint)(2 * width));
                d.StoreUnsafe(ref sums, (nuint)(3 * width));
            }
        }

        for (; i < count; i++)
        {
            for (nint column = 0; column < width; column += Lanes)
            {
                Vector<double> sum = default;
                for (nint term = 0, at = ((count - 1 - i) * block) + column; term < terms; term++, at += width)
                {
                    sum = VectorMath.Fma(Vector.LoadUnsafe(ref table, (nuint)at), Unsafe.Add(ref factor, (i * terms) + term), sum);
                }

                sum.StoreUnsafe(ref Start(rows), (nuint)((i * width) + column));
            }
        }
    }

    /// <summary>Writes a multiple of each of a few values.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Multiples(ReadOnlySpan<double> values, double factor, Span<double> multiples)
    {
        ref double results = ref Start(multiples[..values.Length]);
        nint i = 0;
        for (; i <= values.Length - Lanes; i += Lanes)
        {
            (Vector.LoadUnsafe(ref Start(values), (nuint)i) * factor).StoreUnsafe(ref results, (nuint)i);
        }

        for (; i < values.Length; i++)
        {
            Unsafe.Add(ref results, i) = factor * Unsafe.Add(ref Start(values), i);
        }
    }

    /// <summary>Adds a multiple of some values to the first of others.</summary>
    [MethodImpl(Hot.Inline)]
    public static void AddMultiple(ReadOnlySpan<double> values, double factor, Span<double> sum)
    {
        ref double terms = ref Start(values),
            sums = ref Start(sum[..values.Length]);
        nint i = 0;
        for (; i <= values.Length - Lanes; i += Lanes)
        {
            VectorMath
                .Fma(Vector.LoadUnsafe(ref terms, (nuint)i), factor, Vector.LoadUnsafe(ref sums, (nuint)i))
                .StoreUnsafe(ref sums, (nuint)i);
        }

        for (; i < values.Length; i++)
        {
            Unsafe.Add(ref sums, i) += factor * Unsafe.Add(ref terms, i);
        }
    }

    /// <summary>Adds some padded rows to the first of others, with a factor for each column.</summary>
    [MethodImpl(Hot.Inline)]
    public static void AddScaled(ReadOnlySpan<double> rows, ReadOnlySpan<double> factors, Span<double> sum)
    {
        ref double terms = ref Start(rows),
            sums = ref Start(sum[..rows.Length]);
        for (nuint i = 0, column = 0; i < (nuint)rows.Length; i += (nuint)Lanes)
        {
            Vector<double> factor = Vector.LoadUnsafe(ref Start(factors), column);
            Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref terms, i), factor, Vector.LoadUnsafe(ref sums, i)).StoreUnsafe(ref sums, i);
            column = column + (nuint)Lanes < (nuint)factors.Length ? column + (nuint)Lanes : 0;
        }
    }

    /// <summary>Adds each of some padded rows to one.</summary>
    [MethodImpl(Hot.Inline)]
    public static void AddRows(ReadOnlySpan<double> rows, Span<double> sum)
    {
        for (nuint column = 0; column < (nuint)sum.Length; column += (nuint)Lanes)
        {
            Vector<double> total = Vector.LoadUnsafe(ref Start(sum), column);
            for (nuint at = column; at < (nuint)rows.Length; at += (nuint)sum.Length)
            {
                total += Vector.LoadUnsafe(ref Start(rows), at);
            }

            total.StoreUnsafe(ref Start(sum), column);
        }
    }

    /// <summary>Writes a padded row as the sum of multiples of two others.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Blend(ReadOnlySpan<double> x, double onX, ReadOnlySpan<double> y, double onY, Span<double> row)
    {
        ref double left = ref Start(x[..row.Length]),
            right = ref Start(y[..row.Length]);
        for (nuint i = 0; i < (nuint)row.Length; i += (nuint)Lanes)
        {
            VectorMath.Fma(Vector.LoadUnsafe(ref left, i), onX, Vector.LoadUnsafe(ref right, i) * onY).StoreUnsafe(ref Start(row), i);
        }
    }

    /// <summary>Moves the first values to a padded row, and leaves zeros in their place.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Drain(Span<double> values, Span<double> row)
    {
        ref double from = ref Start(values[..row.Length]);
        for (nuint i = 0; i < (nuint)row.Length; i += (nuint)Lanes)
        {
            Vector.LoadUnsafe(ref from, i).StoreUnsafe(ref Start(row), i);
            Vector<double>.Zero.StoreUnsafe(ref from, i);
        }
    }

    /// <summary>Adds the products of as many x and y.</summary>
    [MethodImpl(Hot.Inline)]
    public static void AddProducts(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> sum)
    {
        ref double left = ref Start(x[..sum.Length]),
            right = ref Start(y[..sum.Length]),
            sums = ref Start(sum);
        nint i = 0;
        for (; i <= sum.Length - Lanes; i += Lanes)
        {
            Vector<double> before = Vector.LoadUnsafe(ref sums, (nuint)i);
            Vector
                .MultiplyAddEstimate(Vector.LoadUnsafe(ref left, (nuint)i), Vector.LoadUnsafe(ref right, (nuint)i), before)
                .StoreUnsafe(ref sums, (nuint)i);
        }

        for (; i < sum.Length; i++)
        {
            Unsafe.Add(ref sums, i) += Unsafe.Add(ref left, i) * Unsafe.Add(ref right, i);
        }
    }

    /// <summary>Writes, for each of the first columns of two tables, the sum of their products over some rows.</summary>
    [MethodImpl(Hot.Inline)]
    public static void SumProducts(ReadOnlySpan<double> x, int xWidth, ReadOnlySpan<double> y, int yWidth, int rows, Span<double> sums)
    {
        ref double left = ref Start(x[..(((rows - 1) * xWidth) + sums.Length)]),
            right = ref Start(y[..(((rows - 1) * yWidth) + sums.Length)]);
        nint last = sums.Length - Lanes;
        for (nint column = 0; last >= 0 && column < sums.Length; column += Lanes)
        {
            // The last vector may overlap the one before.
            (Vector<double> sum, nint at) = (default, Math.Min(column, last));
            for (nint row = rows, i = at, j = at; row > 0; row--, i += xWidth, j += yWidth)
            {
                sum = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref left, (nuint)i), Vector.LoadUnsafe(ref right, (nuint)j), sum);
            }

            sum.StoreUnsafe(ref Start(sums), (nuint)at);
        }

        for (int column = 0; last < 0 && column < sums.Length; column++)
        {
            double sum = 0;
            for (nint row = rows, i = column, j = column; row > 0; row--, i += xWidth, j += yWidth)
            {
                sum += Unsafe.Add(ref left, i) * Unsafe.Add(ref right, j);
            }

            sums[column] = sum;
        }
    }

    [MethodImpl(Hot.Inline)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        (Vector<double> sums, int i) = (default, 0);
        for (; i <= values.Length - Lanes; i += Lanes)
        {
            sums += Vector.LoadUnsafe(ref Start(values), (nuint)i);
        }

        double sum = Vector.Sum(sums);
        for (; i < values.Length; i++)
        {
            sum += values[i];
        }

        return sum;
    }

    /// <summary>Multiplies the first values by as many factors.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Multiply(ReadOnlySpan<double> factors, Span<double> values) =>
        Numerics.Lanes.Apply(default(Product), factors, values, values);

    /// <summary>The dot product, without the set-up that makes <c>TensorPrimitives.Dot</c> slow on a few values.</summary>
    [MethodImpl(Hot.Inline)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ref double left = ref Start(x),
            right = ref Start(y[..x.Length]);
        (Vector<double> sums, nint i) = (default, 0);
        for (; i <= x.Length - Lanes; i += Lanes)
        {
            sums = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref left, (nuint)i), Vector.LoadUnsafe(ref right, (nuint)i), sums);
        }

        double sum = i == 0 ? 0 : Vector.Sum(sums);
        for (; i < x.Length; i++)
        {
            sum += Unsafe.Add(ref left, i) * Unsafe.Add(ref right, i);
        }

        return sum;
    }

    /// <summary>The dot products of a padded row with each of three that lie one after another.</summary>
    [MethodImpl(Hot.Inline)]
    public static (double, double, double) ThreeDots(ReadOnlySpan<double> row, ReadOnlySpan<double> rows)
    {
        ref double left = ref Start(row),
            right = ref Start(rows[..(3 * row.Length)]);
        Vector<double> a = default,
            b = default,
            c = default;
        for (nuint i = 0, width = (nuint)row.Length; i < width; i += (nuint)Lanes)
        {
            Vector<double> x = Vector.LoadUnsafe(ref left, i);
            a = Vector.MultiplyAddEstimate(x, Vector.LoadUnsafe(ref right, i), a);
            b = Vector.MultiplyAddEstimate(x, Vector.LoadUnsafe(ref right, i + width), b);
            c = Vector.MultiplyAddEstimate(x, Vector.LoadUnsafe(ref right, i + (2 * width)), c);
        }

        return (Vector.Sum(a), Vector.Sum(b), Vector.Sum(c));
    }

    /// <summary>Writes the dot product over each of the consecutive segments that end at the given positions, then zeros.</summary>
    [MethodImpl(Hot.Path)]
    public static void SegmentDots(ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<int> ends, Span<double> row)
    {
        for (int segment = 0, start = 0; segment < row.Length; segment++)
        {
            row[segment] = segment < ends.Length ? Dot(x[start..ends[segment]], y[start..]) : 0;
            start = segment < ends.Length ? ends[segment] : start;
        }
    }

    [MethodImpl(Hot.Inline)]
    private static ref double Start(ReadOnlySpan<double> values) => ref MemoryMarshal.GetReference(values);

    private readonly struct Product : ILaneFunction
    {
        [MethodImpl(Hot.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) => x * y;
    }
}
