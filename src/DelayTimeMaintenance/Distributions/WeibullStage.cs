using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Distributions;

/// <summary>A Weibull stage: H(t) = ((t − location)/scale)^shape after the location, and 0 before.</summary>
[JsonConverter(typeof(ValueJsonConverter<WeibullStage>))]
public sealed class WeibullStage : StageDistribution
{
    private readonly double logHazardAtScale;

    private WeibullStage(double scale, double shape, double location) =>
        (Scale, Shape, Location, logHazardAtScale) = (scale, shape, location, Math.Log(shape / scale));

    /// <summary>The time after the location by which 63% of such stages have ended: 1/α in the paper.</summary>
    public double Scale { get; }

    /// <summary>The paper's β. The hazard rises with age if it is above 1, and falls if it is below.</summary>
    public double Shape { get; }

    /// <summary>The failure-free period. Virtual age counts towards it.</summary>
    public double Location { get; }

    /// <summary>The paper's α: one over the scale.</summary>
    public double Rate => 1 / Scale;

    internal override double SmoothFrom => Location;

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

    private protected override object Identity => (Scale, Shape, Location);

    internal override StageDistribution With(ReadOnlySpan<double> parameters) => FromScale(parameters[0], parameters[1], parameters[2]);

    internal override (double Density, double Gain) Steps(Wear wear) => (4, 4);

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
        if (wear.CumulativeHazard > HeavyWear)
        {
            Span<double> gains = durations.Length <= Lanes.Chunk ? stackalloc double[durations.Length] : new double[durations.Length];
            durations.CopyTo(gains);
            ToGain(wear, gains);
            Lanes.Apply(new LogAge(Rate, wear.Age / Scale), durations);
            Lanes.Apply(new LogDensity(Shape - 1, logHazardAtScale), durations, gains, durations);
            return;
        }

        // Short loops overlap their iterations better than one long one.
        Lanes.Apply(new LogAge(Rate, wear.Age / Scale), durations);
        Lanes.Apply(new LogDensityOfLogAge(Shape, wear.CumulativeHazard + logHazardAtScale), durations);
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

        Lanes.Apply(new LogOfStep(1 / inputScale, start / inputScale), x);
        Lanes.Apply(new PowerOfLog(power, outputScale, atStart), x);
    }

    /// <summary>Where there is no step, a logarithm so low that any power of it is 0.</summary>
    private readonly struct LogOfStep(double slope, double intercept) : ILaneFunction
    {
        [MethodImpl(Hot.Small)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) =>
            Vector.ConditionalSelect(
                Vector.GreaterThan(x, Vector<double>.Zero),
                VectorMath.Log(VectorMath.Fma(x, slope, new(intercept))),
                new Vector<double>(double.NegativeInfinity)
            );
    }

    private readonly struct PowerOfLog(double power, double outputScale, double atStart) : ILaneFunction
    {
        [MethodImpl(Hot.Small)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) =>
            Vector.MaxNative(VectorMath.Fma(VectorMath.Exp(x * power), outputScale, new(-atStart)), Vector<double>.Zero);
    }

    private readonly struct LogAge(double slope, double intercept) : ILaneFunction
    {
        [MethodImpl(Hot.Small)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) =>
            VectorMath.Log(Vector.MaxNative(VectorMath.Fma(x, slope, new(intercept)), new(1e-300)));
    }

    private readonly struct LogDensityOfLogAge(double shape, double constant) : ILaneFunction
    {
        [MethodImpl(Hot.Small)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) =>
            VectorMath.Fma(x, shape - 1, new Vector<double>(constant) - VectorMath.Exp(x * shape));
    }
}
