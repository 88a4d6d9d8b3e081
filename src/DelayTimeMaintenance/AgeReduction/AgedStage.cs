using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.AgeReduction;

/// <summary>
/// A stage as seen from a virtual age v, with survival exp(−(H(v + x) − H(v))): the densities after the paper's equation (1).
/// </summary>
/// <remarks>
/// Its duration is a fixed <see cref="Delay"/> plus a random <em>exposure</em>. Every member takes and gives exposures,
/// which may be negative: the stage is then sure to be still running. The span forms work in place.
/// </remarks>
internal readonly record struct AgedStage
{
    /// <summary>About ln 2, the gain in cumulative hazard that half of all units outlast.</summary>
    public const double MedianGain = 0.7;

    private readonly StageDistribution baseline;
    private readonly Wear wear;

    public AgedStage(StageDistribution baseline, double virtualAge)
    {
        // A constant hazard has no memory, so all its virtual ages are one.
        double age = baseline is AbsentStage or ExponentialStage ? 0 : Math.Max(0, virtualAge - baseline.FailureFreePeriod);
        this.baseline = baseline;
        wear = new Wear(age, baseline.CumulativeHazardAt(age));
        Delay = Math.Max(0, baseline.FailureFreePeriod - virtualAge);
    }

    public static AgedStage Instant { get; } = new(StageDistribution.None, 0);

    /// <summary>What is left of the failure-free period, and any time before the stage begins.</summary>
    public double Delay { get; private init; }

    /// <summary>How far before zero exposure the baseline's origin lies, where its hazard may be singular.</summary>
    public double Age => wear.Age;

    /// <summary>Whether the stage takes no time: it is absent, or worn past all survival.</summary>
    public bool IsInstant => wear.CumulativeHazard > 1e90;

    /// <summary>Whether the hazard is known to be smooth at every age above 0.</summary>
    public bool IsSmooth => baseline.IsSmooth;

    /// <summary>Its scale, shape and cumulative hazard so far, if it is a Weibull stage that is not so worn as to need more careful formulas.</summary>
    public (double Scale, double Shape, double Worn)? AsWeibull =>
        baseline is WeibullStage own && wear.CumulativeHazard <= StageDistribution.HeavyWear
            ? (own.Scale, own.Shape, wear.CumulativeHazard)
            : null;

    /// <inheritdoc cref="StageDistribution.Steps"/>
    public (double Density, double Gain) Steps => IsInstant ? (1, 1) : baseline.Steps(wear);

    private double Postponement { get; init; }

    private double VirtualAge => baseline.FailureFreePeriod - (Delay - Postponement) + Age;

    /// <summary>The same stage, begun some time later.</summary>
    public AgedStage PostponedBy(double time) => this with { Delay = Delay + time, Postponement = Postponement + time };

    /// <summary>The stages that a mixture is made of, at the same virtual age; none for any other stage.</summary>
    public AgedStage[] Components() => baseline is MixtureStage mixture ? ComponentsAt(mixture, VirtualAge, Postponement) : [];

    /// <summary>The stage as seen from an exposure that it has lasted to.</summary>
    public AgedStage After(double exposure) =>
        IsInstant ? this : new(baseline, Math.Max(0, VirtualAge + (Delay - Postponement) + exposure));

    public double Gain(double exposure) =>
        IsInstant ? InstantGain(exposure)
        : exposure > 0 ? baseline.Gain(wear, exposure)
        : 0;

    public double Survival(double exposure) => Math.Exp(-Gain(exposure));

    /// <summary>The probability that the stage ends between two exposures.</summary>
    public double Probability(double lower, double upper)
    {
        double before = lower > 0 ? Gain(lower) : 0;
        return double.IsInfinity(before) ? 0 : -Math.Exp(-before) * Elementary.ExpM1(Math.Min(0, before - Gain(upper)));
    }

    public double ExposureAt(double gain) => IsInstant ? 0 : baseline.DurationAt(wear, gain);

    /// <summary>The whole duration, delay included, at which the gain in cumulative hazard reaches a value.</summary>
    public double DurationAt(double gain) => Delay + ExposureAt(gain);

    public IEnumerable<double> KinksBefore(double exposure)
    {
        double age = Age;
        return baseline.KinksBetween(age, age + exposure) is var kinks and not double[] { Length: 0 } ? Since(age, kinks) : [];

        static IEnumerable<double> Since(double age, IEnumerable<double> kinks) => kinks.Select(kink => kink - age);
    }

    public void ToGain(Span<double> exposures)
    {
        if (IsInstant)
        {
            foreach (ref double exposure in exposures)
            {
                exposure = InstantGain(exposure);
            }

            return;
        }

        new Affine(1, 0, 0).Apply(exposures);
        baseline.ToGain(wear, exposures);
    }

    public void ToSurvival(Span<double> exposures)
    {
        ToGain(exposures);
        Elementary.ToSurvival(exposures);
    }

    public void ToExposure(Span<double> gains)
    {
        if (IsInstant)
        {
            gains.Clear();
            return;
        }

        baseline.ToDuration(wear, gains);
    }

    /// <summary>The density, for a stage that is not instant.</summary>
    public void ToDensity(Span<double> exposures) => Densities(exposures, inLogs: false);

    /// <summary>Its logarithm, which does not underflow.</summary>
    public void ToLogDensity(Span<double> exposures) => Densities(exposures, inLogs: true);

    private void Densities(Span<double> exposures, bool inLogs)
    {
        while (!exposures.IsEmpty)
        {
            int running = Lanes.CountWhilePositive(exposures);
            baseline.ToLogDensity(wear, exposures[..running]);
            if (!inLogs)
            {
                Elementary.Exp(exposures[..running]);
            }

            for (; running < exposures.Length && !(exposures[running] > 0); running++)
            {
                exposures[running] = inLogs ? double.NegativeInfinity : 0;
            }

            exposures = exposures[running..];
        }
    }

    private static double InstantGain(double exposure) => exposure >= 0 ? double.PositiveInfinity : 0;

    private static AgedStage[] ComponentsAt(MixtureStage mixture, double virtualAge, double postponement) =>
        Array.ConvertAll(mixture.Components, component => new AgedStage(component.Stage, virtualAge).PostponedBy(postponement));
}
