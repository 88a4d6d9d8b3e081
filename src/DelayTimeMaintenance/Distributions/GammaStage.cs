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

    internal override bool IsSmooth => true;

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

    internal override void ToLogDensity(Wear wear, Span<double> durations)
    {
        if (wear.CumulativeHazard > HeavyWear)
        {
            base.ToLogDensity(wear, durations);
            return;
        }

        new Affine(Rate, Rate * wear.Age, 1e-300).Apply(durations);
        if (Shape >= LargeShape)
        {
            foreach (ref double z in durations)
            {
                z = LogKernel(z) + Math.Log(Rate / z) + wear.CumulativeHazard;
            }

            return;
        }

        Span<double> logs = stackalloc double[Math.Min(durations.Length, Lanes.Chunk)];
        for (int start = 0; start < durations.Length; start += Lanes.Chunk)
        {
            Span<double> z = durations[start..Math.Min(start + Lanes.Chunk, durations.Length)];
            z.CopyTo(logs);
            Elementary.Log(logs[..z.Length]);
            Lanes.Apply(new LogDensity(Shape - 1, Math.Log(Rate) - logGamma + wear.CumulativeHazard), logs[..z.Length], z, z);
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
    private double TailFraction(double z)
    {
        double fraction = z;
        for (int depth = 24; depth > 0; depth--)
        {
            fraction = z + (2 * depth) - 1 - Shape - (depth * (depth - Shape) / fraction);
        }

        return fraction;
    }
}
