using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DelayTimeMaintenance.Numerics;

/// <summary>Arithmetic on short rows of numbers, some of them padded to whole vectors.</summary>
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

    /// <summary>Writes a multiple of each of some values.</summary>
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

    /// <summary>Where unchecked reads begin.</summary>
    [MethodImpl(Hot.Inline)]
    public static ref double Start(ReadOnlySpan<double> values) => ref MemoryMarshal.GetReference(values);

    private readonly struct Product : ILaneFunction
    {
        [MethodImpl(Hot.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) => x * y;
    }
}
