using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DelayTimeMaintenance.Numerics;

/// <summary>A loop over some rows of points, written once for every width of register.</summary>
internal interface IWideLoop
{
    /// <summary>Works on the points between two positions, whose distance is a multiple of the width.</summary>
    void Run<T>(nuint from, nuint to)
        where T : struct, IDoubles<T>;
}

/// <summary>Runs the loops of sampling in the widest registers that there are, and gives them their exponentials and logarithms.</summary>
/// <remarks>These are good to about 1e-13, and handle no infinity, which is less work than <see cref="VectorMath"/> must do for quadrature.</remarks>
internal static class WideMath
{
    private const double Ln2 = 0.6931471805599453;

    /// <summary>Adding this rounds a number to a whole one, and leaves that plus 1023 in the low bits.</summary>
    private const double Shifter = 6755399441055744 + 1023;

    /// <summary>The bits of √½.</summary>
    private const long RootOfHalf = 0x3FE6A09E667F3BCD;

    [MethodImpl(Hot.Small)]
    public static void Run<TLoop>(TLoop loop, int count)
        where TLoop : struct, IWideLoop, allows ref struct
    {
        nuint whole = (nuint)(count & -(Vector512.IsHardwareAccelerated ? Doubles512.Count : DoublesVector.Count));
        if (Vector512.IsHardwareAccelerated)
        {
            loop.Run<Doubles512>(0, whole);
        }
        else
        {
            loop.Run<DoublesVector>(0, whole);
        }

        if (whole < (nuint)count)
        {
            loop.Run<OneDouble>(whole, (nuint)count);
        }
    }

    /// <summary>e^x as a power of two, times one more than the rest, so that e^x − 1 keeps its digits too. x is held within ±700.</summary>
    [MethodImpl(Hot.Small)]
    public static T Exp<T>(T x, out T power)
        where T : struct, IDoubles<T>
    {
        x = T.Min(T.Max(x, -700.0), 700.0);
        T shifted = T.Fma(x, 1.4426950408889634, Shifter);
        T octaves = shifted - Shifter;
        T r = T.Fma(octaves, -Ln2, x);
        T square = r * r;
        T even = T.Fma(T.Fma(T.Fma(T.Fma(1.0 / 3628800, square, 1.0 / 40320), square, 1.0 / 720), square, 1.0 / 24), square, 0.5);
        T odd = T.Fma(T.Fma(T.Fma(T.Fma(1.0 / 39916800, square, 1.0 / 362880), square, 1.0 / 5040), square, 1.0 / 120), square, 1.0 / 6);
        power = shifted.ShiftLeft(52);
        return T.Fma(T.Fma(odd, r, even), square, r);
    }

    /// <summary>ln x, for x from 1e-307 up.</summary>
    [MethodImpl(Hot.Small)]
    public static T Log<T>(T x)
        where T : struct, IDoubles<T>
    {
        T mantissa = Split(x, out T octaves);
        return LogOf(octaves, (mantissa - 1.0) / (mantissa + 1.0));
    }

    /// <summary>ln(1 + x), which keeps its digits near 0.</summary>
    [MethodImpl(Hot.Small)]
    public static T Log1P<T>(T x)
        where T : struct, IDoubles<T>
    {
        T mantissa = Split(x + 1.0, out T octaves);
        return LogOf(octaves, T.IfAbove(octaves * octaves, 0.0, mantissa - 1.0, x) / (mantissa + 1.0));
    }

    /// <summary>The number from √½ to √2 that is x divided by a power of two.</summary>
    [MethodImpl(Hot.Small)]
    private static T Split<T>(T x, out T octaves)
        where T : struct, IDoubles<T>
    {
        T bits = x.AddBits(0x3FF0000000000000 - RootOfHalf);
        octaves = bits.ShiftRight(52).AddBits(0x4330000000000000) - (4503599627370496.0 + 1023);
        return bits.MaskBits(0xFFFFFFFFFFFFF).AddBits(RootOfHalf);
    }

    /// <summary>The logarithm of 2^octaves times a number whose own is 2·atanh(s).</summary>
    [MethodImpl(Hot.Small)]
    private static T LogOf<T>(T octaves, T s)
        where T : struct, IDoubles<T>
    {
        T square = s * s;
        T fourth = square * square;
        T even = T.Fma(T.Fma(T.Fma(2.0 / 15, fourth, 2.0 / 11), fourth, 2.0 / 7), fourth, 2.0 / 3);
        T odd = T.Fma(T.Fma(2.0 / 13, fourth, 2.0 / 9), fourth, 2.0 / 5);
        return T.Fma(octaves, Ln2, T.Fma(T.Fma(odd, square, even), square * s, s + s));
    }
}
