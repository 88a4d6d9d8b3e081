using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Distributions;

/// <summary>A stage whose duration has a normally distributed logarithm.</summary>
[JsonConverter(typeof(ValueJsonConverter<LogNormalStage>))]
public sealed class LogNormalStage : StageDistribution
{
    /// <summary>Creates the stage.</summary>
    /// <param name="mu">The mean of the logarithm, from −200 to 200.</param>
    /// <param name="sigma">The standard deviation of the logarithm; finite and greater than 0.</param>
    /// <exception cref="ArgumentOutOfRangeException">An argument is outside its range.</exception>
    public LogNormalStage(double mu, double sigma) => (Mu, Sigma) = (Guard.Between(mu, -200, 200), Guard.Positive(sigma));

    /// <summary>The mean of the logarithm of the duration.</summary>
    public double Mu { get; }

    /// <summary>The standard deviation of the logarithm of the duration.</summary>
    public double Sigma { get; }

    internal override double SmoothFrom => 0;

    /// <remarks>The median stands in for μ, whose elasticity would depend on the unit of time.</remarks>
    internal override (string Name, double Value)[] Parameters => [("Median", Math.Exp(Mu)), (nameof(Sigma), Sigma)];

    /// <inheritdoc/>
    public override string ToString() => Guard.Text($"LogNormal(mu {Mu:G6}, sigma {Sigma:G6})");

    private protected override object Identity => (Mu, Sigma);

    internal override StageDistribution With(ReadOnlySpan<double> parameters) => new LogNormalStage(Math.Log(parameters[0]), parameters[1]);

    internal override (double Density, double Gain) Steps(Wear wear) => (4, 12);

    internal override double HazardAt(double age) => age == 0 ? 0 : StandardNormal.Hazard((Math.Log(age) - Mu) / Sigma) / (Sigma * age);

    internal override double CumulativeHazardAt(double age) => age == 0 ? 0 : StandardNormal.CumulativeHazard((Math.Log(age) - Mu) / Sigma);

    internal override double DurationAt(Wear wear, double gain) =>
        wear.CumulativeHazard > HeavyWear
            ? base.DurationAt(wear, gain)
            : Math.Max(0, Math.Exp(Mu + (Sigma * StandardNormal.InverseCumulativeHazard(wear.CumulativeHazard + gain))) - wear.Age);

    internal override void ToGain(Wear wear, Span<double> durations)
    {
        if (wear.CumulativeHazard > HeavyWear)
        {
            new Affine(1 / wear.Age, 0, 0).Apply(durations);
            Elementary.Log1P(durations);
            new Affine(1 / Sigma, 0, 0).Apply(durations);
            StandardNormal.ToGain((Math.Log(wear.Age) - Mu) / Sigma, durations);
            return;
        }

        new Affine(1, wear.Age, 1e-300).Apply(durations);
        Elementary.Log(durations);
        new Affine(1 / Sigma, -Mu / Sigma, double.MinValue).Apply(durations);
        StandardNormal.CumulativeHazard(durations);
        new Affine(1, -wear.CumulativeHazard, 0).Apply(durations);
    }

    /// <remarks>Under heavy wear, the density is taken relative to that at the start, which is the hazard there.</remarks>
    internal override void ToLogDensity(Wear wear, Span<double> durations)
    {
        if (wear.CumulativeHazard > HeavyWear)
        {
            new Affine(1 / wear.Age, 0, 0).Apply(durations);
            Elementary.Log1P(durations);
            Lanes.Apply(new Exponent(0, Sigma, 1 + ((Math.Log(wear.Age) - Mu) / (Sigma * Sigma)), Math.Log(HazardAt(wear))), durations);
            return;
        }

        new Affine(1, wear.Age, 1e-300).Apply(durations);
        Elementary.Log(durations);
        Lanes.Apply(new Exponent(Mu, Sigma, 1, wear.CumulativeHazard - Math.Log(Sigma) - StandardNormal.LogRootTwoPi), durations);
    }

    private readonly struct Exponent(double mu, double sigma, double slope, double constant) : ILaneFunction
    {
        [MethodImpl(Hot.Small)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y)
        {
            Vector<double> z = (x - new Vector<double>(mu)) * (1 / sigma);
            return new Vector<double>(constant) - (z * z * 0.5) - (x * slope);
        }
    }
}
