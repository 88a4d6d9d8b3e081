using DelayTimeMaintenance.Numerics;
using MathNet.Numerics.Distributions;

namespace DelayTimeMaintenance.Distributions;

/// <summary>MathNet's inverse Gaussian, taken in logarithms: its own distribution function overflows once λ/μ passes 354.</summary>
internal sealed class InverseGaussianStage(InverseGaussian law) : MathNetStage(law)
{
    protected override double DensityLn(double x) =>
        x <= 0
            ? double.NegativeInfinity
            : (Math.Log(law.Lambda / x) / 2) - Math.Log(x) - StandardNormal.LogRootTwoPi - (Math.Pow(Score(x, -1), 2) / 2);

    protected override double Probability(double x) =>
        x <= 0
            ? 0
            : StandardNormal.Tail(-Score(x, -1)) + Math.Exp((2 * law.Lambda / law.Mu) - StandardNormal.CumulativeHazard(Score(x, 1)));

    private double Score(double x, int sign) => Math.Sqrt(law.Lambda / x) * ((x / law.Mu) + sign);
}
