using DelayTimeMaintenance.Distributions;

namespace DelayTimeMaintenance.Estimation;

/// <summary>One positive parameter of a family: where the search for it starts, and how far it may go.</summary>
internal readonly record struct FamilyParameter(string Name, double Start, double Lowest, double Highest);

/// <summary>What the fit needs to know of each <see cref="StageFamily"/>.</summary>
internal static class Families
{
    /// <summary>A stage this many times shorter or longer than the records' typical run is beyond what they can show.</summary>
    private const double Span = 1e5;

    /// <summary>The parameters, starting from a broad distribution that lasts about a given time.</summary>
    public static FamilyParameter[] Parameters(StageFamily family, double time) =>
        family switch
        {
            StageFamily.Weibull => [Around("Scale", time), new("Shape", 1, 0.1, 40)],
            StageFamily.Exponential => [Around("Rate", 1 / time)],
            StageFamily.LogNormal => [Around("Median", time), new("Sigma", 1, 0.02, 8)],
            StageFamily.Gamma => [Around("Rate", 1 / time), new("Shape", 1, 0.1, 1000)],
            _ => [],
        };

    public static StageDistribution Create(StageFamily family, ReadOnlySpan<double> values) =>
        family switch
        {
            StageFamily.Weibull => WeibullStage.FromScale(values[0], values[1]),
            StageFamily.Exponential => ExponentialStage.FromRate(values[0]),
            StageFamily.LogNormal => new LogNormalStage(Math.Log(values[0]), values[1]),
            StageFamily.Gamma => GammaStage.FromRate(values[0], values[1]),
            _ => StageDistribution.None,
        };

    private static FamilyParameter Around(string name, double start) => new(name, start, start / Span, start * Span);
}
