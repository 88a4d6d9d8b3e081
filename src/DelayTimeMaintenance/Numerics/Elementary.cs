using System.Numerics;
using System.Runtime.CompilerServices;
using static DelayTimeMaintenance.Numerics.VectorMath;

namespace DelayTimeMaintenance.Numerics;

/// <summary>
/// Exponentials and logarithms that keep their relative precision near zero, which <c>double.ExpM1</c> and
/// <c>double.LogP1</c> do not. The span forms work in place.
/// </summary>
internal static class Elementary
{
    /// <summary>Densities and survivals below e to this power are 0, so that products of them never turn denormal, which is slow.</summary>
    public const double LowestExponent = -200;

    private const double SeriesLimit = 0.03;

    /// <summary>e^x − 1.</summary>
    [MethodImpl(Hot.Path)]
    public static double ExpM1(double x) => Math.Abs(x) < SeriesLimit ? ExpM1Series(new Vector<double>(x))[0] : Math.Exp(x) - 1;

    /// <summary>ln(1 + x).</summary>
    [MethodImpl(Hot.Path)]
    public static double Log1P(double x) => Math.Abs(x) < SeriesLimit ? Log1PSeries(new Vector<double>(x))[0] : Math.Log(1 + x);

    /// <summary>A length of time with each moment of it discounted at a rate: (1 − e^(−rate·time))/rate.</summary>
    [MethodImpl(Hot.Inline)]
    public static double Annuity(double rate, double time) => rate == 0 ? time : -ExpM1(-rate * time) / rate;

    /// <summary>The same for each of some times.</summary>
    public static void ToAnnuity(double rate, Span<double> times)
    {
        if (rate > 0)
        {
            Lanes.Apply(new ScaledExpM1(-rate, -1 / rate), times);
        }
    }

    public static void Exp(Span<double> x) => Lanes.Apply(new ScaledExp(1), x);

    public static void Log(Span<double> x) => Lanes.Apply(default(Logarithm), x);

    public static void ExpM1(Span<double> x) => Lanes.Apply(new ScaledExpM1(1, 1), x);

    public static void Log1P(Span<double> x) => Lanes.Apply(default(LogOnePlus), x);

    /// <summary>Turns cumulative hazards H into survival probabilities e^−H.</summary>
    public static void ToSurvival(Span<double> hazards) => Lanes.Apply(new ScaledExp(-1), hazards);

    /// <summary>Turns cumulative hazards H into the probabilities 1 − e^−H that the stage has ended.</summary>
    public static void ToProbability(Span<double> hazards) => Lanes.Apply(new ScaledExpM1(-1, -1), hazards);

    [MethodImpl(Hot.Inline)]
    private static Vector<double> ExpM1Series(Vector<double> x)
    {
        Vector<double> sum = Step(Step(Step(new(1.0 / 40320), x, 1.0 / 5040), x, 1.0 / 720), x, 1.0 / 120);
        return x * Step(Step(Step(Step(sum, x, 1.0 / 24), x, 1.0 / 6), x, 0.5), x, 1);
    }

    [MethodImpl(Hot.Inline)]
    private static Vector<double> Log1PSeries(Vector<double> x)
    {
        Vector<double> sum = Step(Step(Step(Step(new(-0.1), x, 1.0 / 9), x, -0.125), x, 1.0 / 7), x, -1.0 / 6);
        return x * Step(Step(Step(Step(Step(sum, x, 0.2), x, -0.25), x, 1.0 / 3), x, -0.5), x, 1);
    }

    [MethodImpl(Hot.Inline)]
    private static Vector<long> IsSmall(Vector<double> x) => Vector.LessThan(Vector.Abs(x), new Vector<double>(SeriesLimit));

    private readonly struct ScaledExp(double factor) : ILaneFunction
    {
        [MethodImpl(Hot.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) =>
            Vector.AndNot(
                VectorMath.Exp(x * factor),
                Vector.AsVectorDouble(Vector.LessThan(x * factor, new Vector<double>(LowestExponent)))
            );
    }

    private readonly struct Logarithm : ILaneFunction
    {
        [MethodImpl(Hot.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) => VectorMath.Log(x);
    }

    private readonly struct ScaledExpM1(double inner, double outer) : ILaneFunction
    {
        [MethodImpl(Hot.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) =>
            Vector.ConditionalSelect(IsSmall(x * inner), ExpM1Series(x * inner), VectorMath.Exp(x * inner) - Vector<double>.One) * outer;
    }

    private readonly struct LogOnePlus : ILaneFunction
    {
        [MethodImpl(Hot.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) =>
            Vector.ConditionalSelect(IsSmall(x), Log1PSeries(x), VectorMath.Log(x + Vector<double>.One));
    }
}
