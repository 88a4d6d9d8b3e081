using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;
using MathNet.Numerics.Distributions;

namespace DelayTimeMaintenance.Distributions;

/// <summary>How long one stage of wear lasts, described by its hazard. Immutable and safe to share between threads.</summary>
/// <remarks>
/// Ages are finite, at least 0 and in the model's unit of time; anything else throws an
/// <see cref="ArgumentOutOfRangeException"/>. A batch form writes one result per input, and may do so in place.
/// </remarks>
[StageForm]
[JsonConverter(typeof(ValueJsonConverter<StageDistribution>))]
public abstract partial class StageDistribution
{
    private int hashCode;

    private protected StageDistribution() { }

    /// <summary>A stage of no length: the unit passes straight through it.</summary>
    public static StageDistribution None { get; } = new AbsentStage();

    /// <summary>A stage given only by its hazard function, which the library integrates. It may jump or bend.</summary>
    /// <remarks>A spike or dip is found unaided if it is wider than 1/8192 of the age at which it comes. Name narrower ones as break points.</remarks>
    /// <param name="hazard">The hazard at an age above 0: never negative or NaN, with an unbounded integral, and thread-safe.</param>
    /// <param name="name">What errors call the stage; by default, the argument as written.</param>
    /// <returns>The stage.</returns>
    /// <exception cref="ArgumentException">The function is null or the name blank.</exception>
    public static StageDistribution FromHazard(
        Func<double, double> hazard,
        [CallerArgumentExpression(nameof(hazard))] string name = "hazard"
    ) => FromHazard(hazard, [], name);

    /// <summary>A stage given by its hazard function and by ages at which that is known to jump or bend.</summary>
    /// <param name="hazard">The hazard at an age above 0: never negative or NaN, with an unbounded integral, and thread-safe.</param>
    /// <param name="breakPoints">In any order; each finite and at least 0. Others are still looked for.</param>
    /// <param name="name">What errors call the stage; by default, the argument as written.</param>
    /// <returns>The stage.</returns>
    /// <exception cref="ArgumentException">An argument is null or outside its range.</exception>
    public static StageDistribution FromHazard(
        Func<double, double> hazard,
        IEnumerable<double> breakPoints,
        [CallerArgumentExpression(nameof(hazard))] string name = "hazard"
    ) => new HazardFunctionStage(Guard.NotNull(hazard), Ascending(breakPoints), Guard.NotBlank(name));

    /// <summary>A stage given only by its cumulative hazard, which the library differentiates. It may bend, but a step is refused.</summary>
    /// <param name="cumulativeHazard">Rises continuously from 0 at age 0, without bound; thread-safe.</param>
    /// <param name="name">What errors call the stage; by default, the argument as written.</param>
    /// <returns>The stage.</returns>
    /// <exception cref="ArgumentException">The function is null or the name blank.</exception>
    public static StageDistribution FromCumulativeHazard(
        Func<double, double> cumulativeHazard,
        [CallerArgumentExpression(nameof(cumulativeHazard))] string name = "cumulativeHazard"
    ) => FromCumulativeHazard(cumulativeHazard, [], name);

    /// <summary>A stage given by its cumulative hazard and by ages at which that is known to bend.</summary>
    /// <param name="cumulativeHazard">Rises continuously from 0 at age 0, without bound; thread-safe.</param>
    /// <param name="breakPoints">In any order; each finite and at least 0. Others are still looked for.</param>
    /// <param name="name">What errors call the stage; by default, the argument as written.</param>
    /// <returns>The stage.</returns>
    /// <exception cref="ArgumentException">An argument is null or outside its range.</exception>
    public static StageDistribution FromCumulativeHazard(
        Func<double, double> cumulativeHazard,
        IEnumerable<double> breakPoints,
        [CallerArgumentExpression(nameof(cumulativeHazard))] string name = "cumulativeHazard"
    ) => new CumulativeHazardFunctionStage(Guard.NotNull(cumulativeHazard), Ascending(breakPoints), Guard.NotBlank(name));

    /// <summary>A stage whose hazard is constant between given ages. It is exact, however narrow its pieces.</summary>
    /// <param name="ages">Strictly ascending from 0.</param>
    /// <param name="hazards">The hazard from each of those ages on: finite and at least 0, and the last above 0.</param>
    /// <returns>The stage.</returns>
    /// <exception cref="ArgumentException">An argument is null or outside its range, or the two differ in length.</exception>
    public static StageDistribution Piecewise(IEnumerable<double> ages, IEnumerable<double> hazards) =>
        new PiecewiseStage([.. Guard.NotNull(ages)], [.. Guard.NotNull(hazards)]);

    /// <summary>A stage whose survival is the weighted sum of others', as in a batch with some weak units.</summary>
    /// <remarks>After a repair it is aged like any other stage, by its cumulative hazard.</remarks>
    /// <param name="components">Weights from 0 to 1 that sum to 1, each with a stage other than <see cref="None"/>.</param>
    /// <returns>The stage.</returns>
    /// <exception cref="ArgumentException">An argument is null or outside its range.</exception>
    public static StageDistribution Mixture(params IEnumerable<(double Weight, StageDistribution Stage)> components) =>
        new MixtureStage([.. Guard.NotNull(components)]);

    /// <summary>A stage that follows a MathNet distribution, cut at zero and renormalised if it reaches below.</summary>
    /// <param name="distribution">It needs a density and a distribution function, and must not change afterwards.</param>
    /// <returns>The stage.</returns>
    /// <exception cref="ArgumentException">The distribution is null, or has no probability above zero.</exception>
    public static StageDistribution FromDistribution(IContinuousDistribution distribution) =>
        Guard.NotNull(distribution) switch
        {
            // MathNet's own forms of these overflow or lose their tails.
            Weibull weibull => WeibullStage.FromScale(weibull.Scale, weibull.Shape),
            Exponential exponential => ExponentialStage.FromRate(exponential.Rate),
            Gamma gamma => GammaStage.FromRate(gamma.Rate, gamma.Shape),
            Erlang erlang => GammaStage.FromRate(erlang.Rate, erlang.Shape),
            LogNormal logNormal => new LogNormalStage(logNormal.Mu, logNormal.Sigma),
            InverseGaussian inverse => new InverseGaussianStage(inverse),
            _ => new MathNetStage(distribution),
        };

    /// <summary>The hazard h(t): the rate at which the stage ends, given that it has lasted this long.</summary>
    /// <param name="age">The time t.</param>
    /// <returns>The hazard, which may be infinite at the stage's start.</returns>
    public double Hazard(double age) => Guard.NonNegative(age) < FailureFreePeriod ? 0 : HazardAt(age - FailureFreePeriod);

    /// <summary>The cumulative hazard H(t), the integral of the hazard from 0.</summary>
    /// <param name="age">The time t.</param>
    /// <returns>The cumulative hazard.</returns>
    public double CumulativeHazard(double age) => CumulativeHazardAt(Math.Max(0, Guard.NonNegative(age) - FailureFreePeriod));

    /// <summary>The probability exp(−H(t)) that the stage lasts longer than this.</summary>
    /// <param name="age">The time t.</param>
    /// <returns>The probability.</returns>
    public double Survival(double age) => Math.Exp(-CumulativeHazard(age));

    /// <summary>The age at which the cumulative hazard reaches a value.</summary>
    /// <param name="cumulativeHazard">Finite and at least 0.</param>
    /// <returns>The age.</returns>
    public double InverseCumulativeHazard(double cumulativeHazard) =>
        FailureFreePeriod + DurationAt(default, Guard.NonNegative(cumulativeHazard));

    /// <summary>The batch form of <see cref="Hazard(double)"/>.</summary>
    /// <param name="ages">The times.</param>
    /// <param name="destination">At least as long as the input.</param>
    public void Hazard(ReadOnlySpan<double> ages, Span<double> destination)
    {
        foreach (ref double age in Copy(ages, destination))
        {
            age = Hazard(age);
        }
    }

    /// <summary>The batch form of <see cref="CumulativeHazard(double)"/>.</summary>
    /// <param name="ages">The times.</param>
    /// <param name="destination">At least as long as the input.</param>
    public void CumulativeHazard(ReadOnlySpan<double> ages, Span<double> destination)
    {
        Span<double> values = Copy(ages, destination);
        TensorPrimitives.Subtract(values, FailureFreePeriod, values);
        TensorPrimitives.MaxNumber(values, 0, values);
        ToGain(default, values);
    }

    /// <summary>The batch form of <see cref="Survival(double)"/>.</summary>
    /// <param name="ages">The times.</param>
    /// <param name="destination">At least as long as the input.</param>
    public void Survival(ReadOnlySpan<double> ages, Span<double> destination)
    {
        CumulativeHazard(ages, destination);
        TensorPrimitives.Negate(destination[..ages.Length], destination);
        TensorPrimitives.Exp(destination[..ages.Length], destination);
    }

    /// <summary>The batch form of <see cref="InverseCumulativeHazard(double)"/>.</summary>
    /// <param name="cumulativeHazards">The values to reach.</param>
    /// <param name="destination">At least as long as the input.</param>
    public void InverseCumulativeHazard(ReadOnlySpan<double> cumulativeHazards, Span<double> destination)
    {
        Span<double> values = Copy(cumulativeHazards, destination);
        ToDuration(default, values);
        TensorPrimitives.Add(values, FailureFreePeriod, values);
    }

    /// <summary>Compares by family and parameters. A stage made from code equals only itself.</summary>
    /// <param name="obj">The other stage.</param>
    /// <returns>Whether the two are the same.</returns>
    public override bool Equals(object? obj) =>
        ReferenceEquals(this, obj) || (obj?.GetType() == GetType() && Identity?.Equals(((StageDistribution)obj).Identity) == true);

    /// <inheritdoc/>
    public override int GetHashCode() => hashCode != 0 ? hashCode : hashCode = Identity?.GetHashCode() ?? RuntimeHelpers.GetHashCode(this);

    private static double[] Ascending(IEnumerable<double> breakPoints) =>
        [.. Guard.NotNull(breakPoints).Select((age, i) => Guard.NonNegative(age, Guard.Text($"breakPoints[{i}]"))).Distinct().Order()];

    private static Span<double> Copy(
        ReadOnlySpan<double> source,
        Span<double> destination,
        [CallerArgumentExpression(nameof(source))] string name = ""
    )
    {
        Guard.Count(destination.Length, source.Length);
        foreach (double value in source)
        {
            Guard.NonNegative(value, name);
        }

        source.CopyTo(destination);
        return destination[..source.Length];
    }
}
