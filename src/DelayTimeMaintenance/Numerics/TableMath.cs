using System.Numerics;
using System.Runtime.CompilerServices;
using static DelayTimeMaintenance.Numerics.RowMath;

namespace DelayTimeMaintenance.Numerics;

/// <summary>Arithmetic on tables, whose rows lie one after another. As in <see cref="RowMath"/>, lengths are checked once.</summary>
internal static class TableMath
{
    private static int Lanes => Vector<double>.Count;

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
            (Vector<double> a, Vector<double> b, Vector<double> c, Vector<double> d) = (default, default, default, default);
            nuint at = column;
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
}
