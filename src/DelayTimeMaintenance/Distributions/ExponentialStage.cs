using System.Numerics.Tensors;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Distributions;

/// <summary>A stage with a constant hazard, which virtual age does not affect.</summary>
[JsonConverter(typeof(ValueJsonConverter<ExponentialStage>))]
public sealed class ExponentialStage : StageDistribution
{
    private ExponentialStage(double rate) => Rate = rate;

    /// <summary>The hazard: one over the mean duration.</summary>
    public double Rate { get; }

    internal override double SmoothFrom => 0;

    internal override (string Name, double Value)[] Parameters => [(nameof(Rate), Rate)];

    /// <summary>Creates the stage.</summary>
    /// <param name="rate">Per unit of time; finite and greater than 0.</param>
    /// <returns>The stage.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The rate is outside its range.</exception>
    public static ExponentialStage FromRate(double rate) => new(Guard.Positive(rate));

    /// <inheritdoc/>
    public override string ToString() => Guard.Text($"Exponential(rate {Rate:G6})");

    private protected override object Identity => Rate;

    internal override StageDistribution With(ReadOnlySpan<double> parameters) => FromRate(parameters[0]);

    internal override (double Density, double Gain) Steps(Wear wear) => (4, 4);

    internal override double HazardAt(double age) => Rate;

    internal override double CumulativeHazardAt(double age) => Rate * age;

    internal override double Gain(Wear wear, double duration) => Rate * duration;

    internal override double DurationAt(Wear wear, double gain) => gain / Rate;

    internal override void ToGain(Wear wear, Span<double> durations) => TensorPrimitives.Multiply(durations, Rate, durations);

    internal override void ToDuration(Wear wear, Span<double> gains) => TensorPrimitives.Divide(gains, Rate, gains);

    internal override void ToLogDensity(Wear wear, Span<double> durations) =>
        new Affine(-Rate, Math.Log(Rate), double.MinValue).Apply(durations);
}
