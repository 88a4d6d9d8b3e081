using System.Numerics;
using System.Numerics.Tensors;

namespace DelayTimeMaintenance.Numerics;

/// <summary>
/// Exponentials and logarithms that keep their relative precision near zero, which <c>double.ExpM1</c> and
/// <c>double.LogP1</c> do not. The span forms work in place.
/// </summary>
internal static class Elementary
{
    /// <summary>Exponents are raised to this: underflow slows a vector exponential thirtyfold, and e^−200 is as good as 0.</summary>
    public const double LowestExponent = -200;

    private const double SeriesLimit = 0.03;

    /// <summary>e^x − 1.</summary>
    public static double ExpM1(double x) => Math.Abs(x) < SeriesLimit ? ExpM1Series(new Vector<double>(x))[0] : Math.Exp(x) - 1;

    /// <summary>ln(1 + x).</summary>
    public static double Log1P(double x) => Math.Abs(x) < SeriesLimit ? Log1PSeries(new Vector<double>(x))[0] : Math.Log(1 + x);

    /// <summary>A length of time with each moment of it discounted at a rate: (1 − e^(−rate·time))/rate.</summary>
    public static double Annuity(double rate, double time) => rate == 0 ? time : -ExpM1(-rate * time) / rate;

    /// <summary>The same for each of some times.</summary>
    public static void ToAnnuity(double rate, Span<double> times)
    {
        if (rate > 0)
        {
            TensorPrimitives.Multiply(times, -rate, times);
            ExpM1(times);
            TensorPrimitives.Divide(times, -rate, times);
        }
    }

    public static void Exp(Span<double> x)
    {
        new Affine(1, 0, LowestExponent).Apply(x);
        TensorPrimitives.Exp(x, x);
    }

    public static void ExpM1(Span<double> x)
    {
        Span<double> plain = stackalloc double[Math.Min(x.Length, Lanes.Chunk)];
        for (int start = 0; start < x.Length; start += Lanes.Chunk)
        {
            Span<double> part = x[start..Math.Min(start + Lanes.Chunk, x.Length)];
            part.CopyTo(plain);
            Exp(plain[..part.Length]);
            Lanes.Apply(default(RepairExpM1), part, plain, part);
        }
    }

    public static void Log1P(Span<double> x)
    {
        Span<double> plain = stackalloc double[Math.Min(x.Length, Lanes.Chunk)];
        for (int start = 0; start < x.Length; start += Lanes.Chunk)
        {
            Span<double> part = x[start..Math.Min(start + Lanes.Chunk, x.Length)];
            TensorPrimitives.Add(part, 1, plain);
            TensorPrimitives.Log(plain[..part.Length], plain);
            Lanes.Apply(default(RepairLog1P), part, plain, part);
        }
    }

    /// <summary>Turns cumulative hazards H into survival probabilities e^−H.</summary>
    public static void ToSurvival(Span<double> hazards)
    {
        new Affine(-1, 0, LowestExponent).Apply(hazards);
        TensorPrimitives.Exp(hazards, hazards);
    }

    /// <summary>Turns cumulative hazards H into the probabilities 1 − e^−H that the stage has ended.</summary>
    public static void ToProbability(Span<double> hazards)
    {
        TensorPrimitives.Negate(hazards, hazards);
        ExpM1(hazards);
        TensorPrimitives.Negate(hazards, hazards);
    }

    private static Vector<double> ExpM1Series(Vector<double> x) =>
        x * Horner([1.0 / 40320, 1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 0.5, 1], x);

    private static Vector<double> Log1PSeries(Vector<double> x) =>
        x * Horner([-0.1, 1.0 / 9, -0.125, 1.0 / 7, -1.0 / 6, 0.2, -0.25, 1.0 / 3, -0.5, 1], x);

    private static Vector<double> Horner(ReadOnlySpan<double> highestFirst, Vector<double> x)
    {
        Vector<double> sum = new(highestFirst[0]);
        foreach (double coefficient in highestFirst[1..])
        {
            sum = Vector.MultiplyAddEstimate(sum, x, new Vector<double>(coefficient));
        }

        return sum;
    }

    private static Vector<long> IsSmall(Vector<double> x) => Vector.LessThan(Vector.Abs(x), new Vector<double>(SeriesLimit));

    private readonly struct RepairExpM1 : ILaneFunction
    {
        public Vector<double> Apply(Vector<double> x, Vector<double> y) =>
            Vector.ConditionalSelect(IsSmall(x), ExpM1Series(x), y - Vector<double>.One);
    }

    private readonly struct RepairLog1P : ILaneFunction
    {
        public Vector<double> Apply(Vector<double> x, Vector<double> y) => Vector.ConditionalSelect(IsSmall(x), Log1PSeries(x), y);
    }
}
