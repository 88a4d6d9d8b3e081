using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace DelayTimeMaintenance.Numerics;

/// <summary>The standard normal distribution's upper tail Q, sound far beyond where Q underflows.</summary>
internal static class StandardNormal
{
    public const double LogRootTwoPi = 0.91893853320467274178;

    /// <summary>Beyond this z, Mills' ratio is lost in the rounding of z², and one less than it would round to −1.</summary>
    private const double FarOut = 1e10;

    /// <summary>Mills' ratio Q/φ divided by t, as a polynomial in 2t − 1, where t = 4/(4 + z) and z ≥ 0.</summary>
    private static readonly double[] ScaledMills = ChebyshevSeries
        .Fit(t => t == 0 ? 0.25 : ExactMills((4 / t) - 4) / t, 0, 1, degree: 23)
        .PowerCoefficients();

    public static double Tail(double z) => SpecialFunctions.Erfc(z / Constants.Sqrt2) / 2;

    /// <summary>−ln Q(z).</summary>
    public static double CumulativeHazard(double z) =>
        z < 0 ? -Elementary.Log1P(-Tail(-z)) : (z * z / 2) + LogRootTwoPi - Math.Log(Mills(new Vector<double>(z), ScaledMills)[0]);

    /// <summary>φ(z)/Q(z).</summary>
    public static double Hazard(double z) =>
        z < 0 ? Math.Exp((-z * z / 2) - LogRootTwoPi) / Tail(z) : 1 / Mills(new Vector<double>(z), ScaledMills)[0];

    /// <summary>The z at which −ln Q reaches <paramref name="hazard"/>.</summary>
    public static double InverseCumulativeHazard(double hazard)
    {
        if (hazard < 600)
        {
            return hazard < Constants.Ln2 ? Normal.InvCDF(0, 1, -Elementary.ExpM1(-hazard)) : -Normal.InvCDF(0, 1, Math.Exp(-hazard));
        }

        double z = Math.Sqrt(2 * hazard);
        for (int newtonStep = 0; newtonStep < 4 && double.IsFinite(z); newtonStep++)
        {
            z -= (CumulativeHazard(z) - hazard) / Hazard(z);
        }

        return z;
    }

    /// <summary>Replaces each z by Q(z), with a small absolute error.</summary>
    public static void Tail(Span<double> z) => WithDensity(new TailFromDensity(ScaledMills), z);

    /// <summary>Replaces each z by −ln Q(z).</summary>
    public static void CumulativeHazard(Span<double> z)
    {
        Span<double> scratch = stackalloc double[Math.Min(z.Length, Lanes.Chunk)];
        for (int start = 0; start < z.Length; start += Lanes.Chunk)
        {
            Span<double> part = z[start..Math.Min(start + Lanes.Chunk, z.Length)];
            Span<double> logs = scratch[..part.Length];
            Lanes.Apply(new BeyondSquare(ScaledMills), part, part, logs);
            Elementary.Log1P(logs);
            Lanes.Apply(default(WithSquare), part, logs, part);
        }
    }

    /// <summary>Replaces each step from a z above 0 by the gain in −ln Q over it, without subtracting two large numbers.</summary>
    public static void ToGain(double z, Span<double> steps) => Lanes.Apply(new Gain(z, Hazard(z), ScaledMills), steps);

    /// <summary>Replaces each z by E[(Z − z)+], with a small absolute error.</summary>
    public static void Loss(Span<double> z) => WithDensity(new LossFromDensity(ScaledMills), z);

    private static void WithDensity<TFunction>(TFunction function, Span<double> z)
        where TFunction : struct, ILaneFunction
    {
        Span<double> scratch = stackalloc double[Math.Min(z.Length, Lanes.Chunk)];
        for (int start = 0; start < z.Length; start += Lanes.Chunk)
        {
            Span<double> part = z[start..Math.Min(start + Lanes.Chunk, z.Length)];
            Span<double> density = scratch[..part.Length];
            Lanes.Apply(default(LogDensity), part, part, density);
            Elementary.Exp(density);
            Lanes.Apply(function, part, density, part);
        }
    }

    /// <remarks>Horner's rule on four interleaved parts, which the processor works on side by side.</remarks>
    [MethodImpl(Hot.Inline)]
    private static Vector<double> Mills(Vector<double> z, ReadOnlySpan<double> terms)
    {
        Vector<double> t = new Vector<double>(4) / (new Vector<double>(4) + z);
        Vector<double> x = t + t - Vector<double>.One;
        Vector<double> square = x * x;
        Vector<double> fourth = square * square;
        terms = terms[..24];
        (Vector<double> a, Vector<double> b) = (Part(terms, 0, fourth), Part(terms, 1, fourth));
        (Vector<double> c, Vector<double> d) = (Part(terms, 2, fourth), Part(terms, 3, fourth));
        return t * (a + (b * x) + (square * (c + (d * x))));
    }

    [MethodImpl(Hot.Inline)]
    private static Vector<double> Part(ReadOnlySpan<double> terms, int first, Vector<double> x)
    {
        Vector<double> sum = VectorMath.Step(VectorMath.Step(new(terms[first + 20]), x, terms[first + 16]), x, terms[first + 12]);
        return VectorMath.Step(VectorMath.Step(VectorMath.Step(sum, x, terms[first + 8]), x, terms[first + 4]), x, terms[first]);
    }

    private static double ExactMills(double z)
    {
        if (z < 2)
        {
            return Tail(z) * Math.Exp((z * z / 2) + LogRootTwoPi);
        }

        double continuedFraction = z;
        for (int depth = 400; depth > 0; depth--)
        {
            continuedFraction = z + (depth / continuedFraction);
        }

        return 1 / continuedFraction;
    }

    private readonly struct LogDensity : ILaneFunction
    {
        [MethodImpl(Hot.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) => (x * y * -0.5) - new Vector<double>(LogRootTwoPi);
    }

    /// <summary>One less than Mills' ratio above 0, and than Q below it.</summary>
    private readonly struct BeyondSquare(double[] terms) : ILaneFunction
    {
        [MethodImpl(Hot.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y)
        {
            Vector<double> mills = Mills(Vector.MinNative(Vector.Abs(x), new(FarOut)), terms);
            Vector<double> below = mills * VectorMath.Exp(default(LogDensity).Apply(x, x));
            return Vector.ConditionalSelect(Vector.LessThan(x, Vector<double>.Zero), -below, mills - Vector<double>.One);
        }
    }

    private readonly struct WithSquare : ILaneFunction
    {
        [MethodImpl(Hot.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) =>
            Vector.ConditionalSelect(Vector.LessThan(x, Vector<double>.Zero), -y, -y - default(LogDensity).Apply(x, x));
    }

    private readonly struct Gain(double start, double hazard, double[] terms) : ILaneFunction
    {
        [MethodImpl(Hot.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) =>
            Vector.MaxNative(
                (x * VectorMath.Fma(x, 0.5, new(start))) - VectorMath.Log(Mills(x + new Vector<double>(start), terms) * hazard),
                Vector<double>.Zero
            );
    }

    private readonly struct TailFromDensity(double[] terms) : ILaneFunction
    {
        [MethodImpl(Hot.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y)
        {
            Vector<double> tail = y * Mills(Vector.Abs(x), terms);
            return Vector.ConditionalSelect(Vector.LessThan(x, Vector<double>.Zero), Vector<double>.One - tail, tail);
        }
    }

    private readonly struct LossFromDensity(double[] terms) : ILaneFunction
    {
        [MethodImpl(Hot.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y)
        {
            Vector<double> distance = Vector.Abs(x);
            return (y * (Vector<double>.One - (distance * Mills(distance, terms)))) + ((distance - x) * 0.5);
        }
    }
}
