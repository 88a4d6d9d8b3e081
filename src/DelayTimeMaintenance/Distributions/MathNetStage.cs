using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;
using MathNet.Numerics.Distributions;

namespace DelayTimeMaintenance.Distributions;

/// <summary>A stage that follows any MathNet distribution, cut at zero.</summary>
internal class MathNetStage : StageDistribution
{
    /// <summary>Below this survival, 1 − CDF has too few digits, and the density is integrated instead.</summary>
    private const double Tail = 1e-5;

    private readonly IContinuousDistribution distribution;
    private readonly double hazardAtStart;
    private readonly double[] kinks;

    public MathNetStage(IContinuousDistribution distribution)
    {
        this.distribution = distribution;
        FailureFreePeriod = Math.Max(0, distribution.Minimum);
        hazardAtStart = distribution.Minimum >= 0 ? 0 : UncutCumulativeHazard(0);
        if (!double.IsFinite(hazardAtStart))
        {
            throw Guard.OutOfRange(nameof(distribution), distribution, "a distribution with some probability above 0");
        }

        kinks = distribution is Triangular or Laplace ? [distribution.Mode - FailureFreePeriod] : [];
    }

    internal override double FailureFreePeriod { get; }

    public override string ToString() => distribution.ToString() ?? distribution.GetType().Name;

    internal override double HazardAt(double age)
    {
        double x = FailureFreePeriod + age;
        double hazard = UncutCumulativeHazard(x);
        return double.IsInfinity(hazard) ? hazard : Math.Exp(LogDensity(x) + hazard);
    }

    internal override double CumulativeHazardAt(double age) =>
        age == 0 ? 0 : Math.Max(0, UncutCumulativeHazard(FailureFreePeriod + age) - hazardAtStart);

    internal override IEnumerable<double> KinksBetween(double lower, double upper) => kinks.Where(kink => kink > lower && kink < upper);

    internal override void ToLogDensity(Wear wear, Span<double> durations)
    {
        double firstInside = Math.BitIncrement(FailureFreePeriod);
        foreach (ref double duration in durations)
        {
            double x = Math.Max(firstInside, FailureFreePeriod + wear.Age + duration);
            duration = x >= distribution.Maximum ? double.NegativeInfinity : LogDensity(x) + hazardAtStart + wear.CumulativeHazard;
        }
    }

    protected virtual double DensityLn(double x) => distribution.DensityLn(x);

    protected virtual double Probability(double x) => distribution.CumulativeDistribution(x);

    private double LogDensity(double x)
    {
        double logDensity = DensityLn(x);
        return double.IsNaN(logDensity)
            ? throw new StageFaultException(this, Guard.Text($"gave a log-density of NaN at {x}; it must be a number"))
            : logDensity;
    }

    private double UncutCumulativeHazard(double x)
    {
        double probability = x >= distribution.Maximum ? 1 : Probability(x);
        if (probability is not (>= -1e-12 and <= 1 + 1e-12))
        {
            string cause = double.IsFinite(probability)
                ? ""
                : " (its CumulativeDistribution overflows there: give the stage by its hazard instead)";
            throw new StageFaultException(this, Guard.Text($"gave a probability of {probability} at {x}; it must be from 0 to 1{cause}"));
        }

        return probability < 1 - Tail || double.IsFinite(distribution.Maximum)
            ? -Elementary.Log1P(-Math.Clamp(probability, 0, 1))
            : -LogTail(x);
    }

    /// <summary>ln ∫ f from x on, over panels that double in width, with the density taken relative to f(x).</summary>
    private double LogTail(double x)
    {
        double atStart = LogDensity(x);
        double sum = 0;
        double panel = double.IsFinite(atStart) ? double.PositiveInfinity : 0;
        for (double from = x, width = 1e-6 * Math.Max(x, 1e-30); panel > 1e-17 * sum && from < 1e300; from += width, width *= 2)
        {
            panel = GaussNodes.OfOrder(12).Integrate(y => Math.Exp(LogDensity(y) - atStart), from, width);
            sum += panel;
        }

        return atStart + Math.Log(sum);
    }
}
