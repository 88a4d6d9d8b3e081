using System.Numerics.Tensors;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Distributions;

/// <summary>A Weibull stage: H(t) = ((t − location)/scale)^shape after the location, and 0 before.</summary>
public sealed class WeibullStage : StageDistribution
{
    private WeibullStage(double scale, double shape, double location) => (Scale, Shape, Location) = (scale, shape, location);

    /// <summary>The time after the location by which 63% of such stages have ended: 1/α in the paper.</summary>
    public double Scale { get; }

    /// <summary>The paper's β. The hazard rises with age if it is above 1, and falls if it is below.</summary>
    public double Shape { get; }

    /// <summary>The failure-free period. Virtual age counts towards it.</summary>
    public double Location { get; }

    /// <summary>The paper's α: one over the scale.</summary>
    public double Rate => 1 / Scale;

    internal override bool IsSmooth => Location == 0;

    internal override double FailureFreePeriod => Location;

    internal override (string Name, double Value)[] Parameters =>
        [(nameof(Scale), Scale), (nameof(Shape), Shape), (nameof(Location), Location)];

    /// <summary>The paper's form, with hazard αβ(αt)^(β−1).</summary>
    /// <param name="rate">α, per unit of time; finite and greater than 0.</param>
    /// <param name="shape">β; finite and greater than 0.</param>
    /// <returns>The stage.</returns>
    /// <exception cref="ArgumentOutOfRangeException">An argument is outside its range.</exception>
    public static WeibullStage FromRate(double rate, double shape) => FromScale(1 / Guard.Positive(rate), shape);

    /// <summary>The textbook form.</summary>
    /// <param name="scale">Finite and greater than 0.</param>
    /// <param name="shape">Finite and greater than 0.</param>
    /// <param name="location">A failure-free period; finite and at least 0.</param>
    /// <returns>The stage.</returns>
    /// <exception cref="ArgumentOutOfRangeException">An argument is outside its range.</exception>
    public static WeibullStage FromScale(double scale, double shape, double location = 0) =>
        new(Guard.Positive(scale), Guard.Positive(shape), Guard.NonNegative(location));

    /// <inheritdoc/>
    public override string ToString() =>
        Guard.Text($"Weibull(scale {Scale:G6}, shape {Shape:G6}{(Location > 0 ? Guard.Text($", location {Location:G6}") : "")})");

    internal override StageDistribution With(ReadOnlySpan<double> parameters) => FromScale(parameters[0], parameters[1], parameters[2]);

    internal override double HazardAt(double age) => Shape / Scale * Math.Pow(age / Scale, Shape - 1);

    internal override double CumulativeHazardAt(double age) => Math.Pow(age / Scale, Shape);

    internal override double Gain(Wear wear, double duration) =>
        wear.CumulativeHazard > HeavyWear
            ? wear.CumulativeHazard * Elementary.ExpM1(Shape * Elementary.Log1P(duration / wear.Age))
            : base.Gain(wear, duration);

    internal override double DurationAt(Wear wear, double gain) =>
        wear.CumulativeHazard > HeavyWear
            ? wear.Age * Elementary.ExpM1(Elementary.Log1P(gain / wear.CumulativeHazard) / Shape)
            : Math.Max(0, (Scale * Math.Pow(wear.CumulativeHazard + gain, 1 / Shape)) - wear.Age);

    internal override void ToGain(Wear wear, Span<double> durations) =>
        PowerStep(durations, wear.Age, Scale, Shape, wear.CumulativeHazard, 1, wear.CumulativeHazard > HeavyWear);

    internal override void ToDuration(Wear wear, Span<double> gains) =>
        PowerStep(gains, wear.CumulativeHazard, 1, 1 / Shape, wear.Age, Scale, wear.CumulativeHazard > HeavyWear);

    internal override void ToLogDensity(Wear wear, Span<double> durations)
    {
        Span<double> scratch = stackalloc double[Math.Min(durations.Length, Lanes.Chunk)];
        for (int start = 0; start < durations.Length; start += Lanes.Chunk)
        {
            Span<double> logAge = durations[start..Math.Min(start + Lanes.Chunk, durations.Length)];
            Span<double> gain = scratch[..logAge.Length];
            double offset = 0;
            if (wear.CumulativeHazard > HeavyWear)
            {
                logAge.CopyTo(gain);
                ToGain(wear, gain);
                ToLogAge(wear, logAge);
            }
            else
            {
                ToLogAge(wear, logAge);
                Lanes.Apply(new Affine(Shape, 0, Elementary.LowestExponent), logAge, logAge, gain);
                TensorPrimitives.Exp(gain, gain);
                offset = wear.CumulativeHazard;
            }

            Lanes.Apply(new LogDensity(Shape - 1, offset + Math.Log(Shape / Scale)), logAge, gain, logAge);
        }
    }

    /// <summary>
    /// Replaces each step x by outputScale·((start + x)/inputScale)^power − atStart. That is the gain in cumulative hazard
    /// over a duration, and with the roles exchanged its inverse. The careful form avoids the subtraction.
    /// </summary>
    private static void PowerStep(
        Span<double> x,
        double start,
        double inputScale,
        double power,
        double atStart,
        double outputScale,
        bool careful
    )
    {
        if (careful)
        {
            TensorPrimitives.Multiply(x, 1 / start, x);
            Elementary.Log1P(x);
            TensorPrimitives.Multiply(x, power, x);
            Elementary.ExpM1(x);
            TensorPrimitives.Multiply(x, atStart, x);
            return;
        }

        new Affine(1 / inputScale, start / inputScale, 0).Apply(x);
        TensorPrimitives.Log(x, x);
        TensorPrimitives.Multiply(x, power, x);
        TensorPrimitives.Exp(x, x);
        new Affine(outputScale, -atStart, 0).Apply(x);
    }

    private void ToLogAge(Wear wear, Span<double> durations)
    {
        new Affine(Rate, wear.Age / Scale, 1e-300).Apply(durations);
        TensorPrimitives.Log(durations, durations);
    }
}
