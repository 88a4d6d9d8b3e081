using System.Numerics;
using System.Runtime.CompilerServices;

namespace DelayTimeMaintenance.Numerics;

/// <summary>e^x and ln x on a vector, to about two units in the last place.</summary>
/// <remarks>
/// Unlike the runtime's, these inline, so a whole density is one loop, optimised from the first call. Nor are they slowed by
/// underflow: results below 1e-307 are 0.
/// </remarks>
internal static class VectorMath
{
    private const double Ln2High = 0.693147180369123816490;
    private const double Ln2Low = 1.90821492927058770002e-10;

    /// <summary>Adding this rounds a number to a whole one, and leaves that in the low bits.</summary>
    private const double Shifter = 6755399441055744;

    [MethodImpl(Hot.Inline)]
    public static Vector<double> Exp(Vector<double> x)
    {
        Vector<double> held = Vector.MinNative(Vector.MaxNative(x, new(-707.0)), new(709.0));
        Vector<double> shifted = Fma(held, 1.4426950408889634, new Vector<double>(Shifter));
        Vector<double> octaves = shifted - new Vector<double>(Shifter);
        Vector<double> r = Fma(octaves, -Ln2Low, Fma(octaves, -Ln2High, held));

        // Taylor's series, in even and odd terms that the processor works on side by side.
        Vector<double> square = r * r;
        Vector<double> even = Step(
            Step(Step(Step(Step(new(1.0 / 479001600), square, 1.0 / 3628800), square, 1.0 / 40320), square, 1.0 / 720), square, 1.0 / 24),
            square,
            0.5
        );
        Vector<double> odd = Step(
            Step(Step(Step(new(1.0 / 39916800), square, 1.0 / 362880), square, 1.0 / 5040), square, 1.0 / 120),
            square,
            1.0 / 6
        );
        Vector<double> value = Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(odd, r, even), square, r) + Vector<double>.One;
        value = Vector.AsVectorDouble(Vector.AsVectorInt64(value) + (Vector.AsVectorInt64(shifted) << 52));

        value = Vector.ConditionalSelect(Vector.GreaterThan(x, held), new Vector<double>(double.PositiveInfinity), value);
        return Vector.AndNot(value, Vector.AsVectorDouble(Vector.LessThan(x, held)));
    }

    /// <summary>The logarithm of numbers from 1e-307 up.</summary>
    [MethodImpl(Hot.Inline)]
    public static Vector<double> Log(Vector<double> x)
    {
        // x is 2^octaves times a number from √½ to √2, whose logarithm is 2·atanh(s).
        Vector<long> bits = Vector.AsVectorInt64(x) + new Vector<long>(0x3FF0000000000000 - 0x3FE6A09E667F3BCD);
        Vector<double> octaves =
            Vector.AsVectorDouble((bits >>> 52) | new Vector<long>(0x4330000000000000)) - new Vector<double>(4503599627370496 + 1023);
        Vector<double> mantissa = Vector.AsVectorDouble((bits & new Vector<long>(0xFFFFFFFFFFFFF)) + new Vector<long>(0x3FE6A09E667F3BCD));
        Vector<double> s = (mantissa - Vector<double>.One) / (mantissa + Vector<double>.One);
        Vector<double> square = s * s;
        Vector<double> fourth = square * square;
        Vector<double> even = Step(Step(Step(Step(new(2.0 / 19), fourth, 2.0 / 15), fourth, 2.0 / 11), fourth, 2.0 / 7), fourth, 2.0 / 3);
        Vector<double> odd = Step(Step(Step(new(2.0 / 17), fourth, 2.0 / 13), fourth, 2.0 / 9), fourth, 2.0 / 5);
        Vector<double> rest = Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(odd, square, even), square * s, octaves * Ln2Low);
        return Fma(octaves, Ln2High, Fma(s, 2, rest));
    }

    [MethodImpl(Hot.Inline)]
    public static Vector<double> Fma(Vector<double> x, double factor, Vector<double> addend) =>
        Vector.MultiplyAddEstimate(x, new(factor), addend);

    /// <summary>One step of Horner's rule.</summary>
    [MethodImpl(Hot.Inline)]
    public static Vector<double> Step(Vector<double> sum, Vector<double> x, double coefficient) =>
        Vector.MultiplyAddEstimate(sum, x, new(coefficient));
}
