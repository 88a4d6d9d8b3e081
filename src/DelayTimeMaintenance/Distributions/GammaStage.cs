using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;
using MathNet.Numerics;

namespace DelayTimeMaintenance.Distributions;

/// <summary>A gamma stage, with a density proportional to t^(shape − 1)·exp(−rate·t).</summary>
[JsonConverter(typeof(ValueJsonConverter<GammaStage>))]
public sealed class GammaStage : StageDistribution
{
    private const double LargeShape = 1000;

    private readonly double logGamma;

    private GammaStage(double rate, double shape) => (Rate, Shape, logGamma) = (rate, shape, SpecialFunctions.GammaLn(shape));

    /// <summary>The rate, which the hazard approaches at great ages.</summary>
    public double Rate { get; }

    /// <summary>The shape. The mean duration is shape/rate.</summary>
    public double Shape { get; }

    internal override double SmoothFrom => 0;

    internal override (string Name, double Value)[] Parameters => [(nameof(Rate), Rate), (nameof(Shape), Shape)];

    /// <summary>Creates the stage.</summary>
    /// <param name="rate">Per unit of time; finite and greater than 0.</param>
    /// <param name="shape">Finite and greater than 0.</param>
    /// <returns>The stage.</returns>
    /// <exception cref="ArgumentOutOfRangeException">An argument is outside its range.</exception>
    public static GammaStage FromRate(double rate, double shape) => new(Guard.Positive(rate), Guard.Positive(shape));

    /// <inheritdoc/>
    public override string ToString() => Guard.Text($"Gamma(rate {Rate:G6}, shape {Shape:G6})");

    private protected override object Identity => (Rate, Shape);

    internal override StageDistribution With(ReadOnlySpan<double> parameters) => FromRate(parameters[0], parameters[1]);

    internal override (double Density, double Gain) Steps(Wear wear) => (4, IsInTail(Rate * wear.Age) ? 40 : 120);

    internal override double HazardAt(double age) => HazardAt(new Wear(age, CumulativeHazardAt(age)));

    internal override double CumulativeHazardAt(double age)
    {
        double z = Rate * age;
        if (IsInTail(z))
        {
            return Math.Log(TailFraction(z)) - LogKernel(z);
        }

        // MathNet takes a z below 1e-15 for zero, which is far from it when the shape is small.
        return z < Shape
            ? -Elementary.Log1P(z < 1e-12 ? -Math.Exp(LogKernel(z)) / Shape : -SpecialFunctions.GammaLowerRegularized(Shape, z))
            : -Math.Log(SpecialFunctions.GammaUpperRegularized(Shape, z));
    }

    /// <remarks>Under heavy wear, the kernel and the continued fraction are each taken relative to their values at the start.</remarks>
    internal override void ToGain(Wear wear, Span<double> durations)
    {
        double start = Rate * wear.Age;
        if (wear.CumulativeHazard <= HeavyWear || !IsInTail(start))
        {
            base.ToGain(wear, durations);
            return;
        }

        double atStart = TailFraction(start);
        foreach (ref double duration in durations)
        {
            double z = Math.Min(Rate * duration, 1e300);
            duration = Math.Max(0, z - (Shape * Elementary.Log1P(z / start)) + Math.Log(TailFraction(start + z) / atStart));
        }
    }

    /// <summary>The gains of a block lie close together, so each search starts on the power law through the last two answers.</summary>
    internal override void ToDuration(Wear wear, Span<double> gains)
    {
        (double lastGain, double last, double power) = (0, 0, 1);
        foreach (ref double value in gains)
        {
            (double gain, double logRatio) = (value, Math.Log(value / lastGain));
            bool isNear = Math.Abs(logRatio) < 2 && last > 1e-200;
            value = isNear ? SearchDuration(wear, gain, last * Math.Exp(power * logRatio)) : DurationAt(wear, gain);
            power = isNear && Math.Abs(logRatio) > 1e-6 ? Math.Clamp(Math.Log(value / last) / logRatio, 0, 10) : power;
            (lastGain, last) = (gain, value);
        }
    }

    /// <remarks>Under heavy wear, the density is taken relative to that at the start, which is the hazard there.</remarks>
    internal override void ToLogDensity(Wear wear, Span<double> durations)
    {
        bool isWorn = wear.CumulativeHazard > HeavyWear;
        new Affine(Rate, isWorn ? 0 : Rate * wear.Age, 1e-300).Apply(durations);
        if (Shape >= LargeShape && !isWorn)
        {
            foreach (ref double z in durations)
            {
                z = LogKernel(z) + Math.Log(Rate / z) + wear.CumulativeHazard;
            }

            return;
        }

        LogDensity density = new(Shape - 1, isWorn ? Math.Log(HazardAt(wear)) : Math.Log(Rate) - logGamma + wear.CumulativeHazard);
        Span<double> scratch = stackalloc double[Math.Min(durations.Length, Lanes.Chunk)];
        for (int start = 0; start < durations.Length; start += Lanes.Chunk)
        {
            Span<double> z = durations[start..Math.Min(start + Lanes.Chunk, durations.Length)],
                logs = scratch[..z.Length];
            if (isWorn)
            {
                new Affine(1 / (Rate * wear.Age), 0, 0).Apply(z, logs);
                Elementary.Log1P(logs);
            }
            else
            {
                z.CopyTo(logs);
                Elementary.Log(logs);
            }

            Lanes.Apply(density, logs, z, z);
        }
    }

    private protected override double HazardAt(Wear wear) =>
        Rate * wear.Age is > 0 and double z
            ? Rate * (IsInTail(z) ? TailFraction(z) : Math.Exp(LogKernel(z) + wear.CumulativeHazard)) / z
            : Rate * Math.Pow(0, Shape - 1);

    /// <summary>The hazard as it is now, if it has little time to change.</summary>
    private protected override double GuessDuration(Wear wear, double gain) =>
        gain / HazardAt(wear) is > 1e-290 and double steady && steady < wear.Age ? steady : (Shape + gain) / Rate;

    private bool IsInTail(double z) => z > Shape + 30 + (10 * Math.Sqrt(Shape));

    /// <summary>ln(z^shape·e^−z / Γ(shape)).</summary>
    /// <remarks>For a large shape the three terms all but cancel, so they are taken relative to the peak, by Stirling's series.</remarks>
    private double LogKernel(double z) =>
        Shape < LargeShape || Math.Abs(z - Shape) > Shape / 2
            ? (Shape * Math.Log(z)) - z - logGamma
            : (Shape * Elementary.Log1P((z - Shape) / Shape))
                - (z - Shape)
                + (Math.Log(Shape) / 2)
                - StandardNormal.LogRootTwoPi
                - ((1 - (1 / (30 * Shape * Shape))) / (12 * Shape));

    /// <summary>The kernel divided by the survival, by Legendre's continued fraction: sound where both underflow.</summary>
    /// <remarks>Each convergent is the one before plus a term, so the sum can stop once that no longer shows.</remarks>
    private double TailFraction(double z)
    {
        (double fraction, double ratio) = (z + 1 - Shape, 1 / (z + 3 - Shape));
        double term = (Shape - 1) * ratio;
        for (int depth = 2; Math.Abs(term) > 1e-17 * fraction; depth++)
        {
            double numerator = depth * (depth - Shape) * ratio;
            ratio = 1 / (z + (2 * depth) + 1 - Shape - numerator);
            (fraction, term) = (fraction + term, term * numerator * ratio);
        }

        return fraction;
    }
}
