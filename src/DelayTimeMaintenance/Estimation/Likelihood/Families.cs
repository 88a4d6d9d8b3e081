using DelayTimeMaintenance.Distributions;

namespace DelayTimeMaintenance.Estimation;

/// <summary>One positive parameter of a family: where the search for it starts, and how far the arithmetic can follow it.</summary>
internal readonly record struct FamilyParameter(string Name, double Start, double Lowest, double Highest);

/// <summary>What the fit needs to know of each <see cref="StageFamily"/>. The first parameter of each sets its time scale.</summary>
internal static class Families
{
    /// <summary>The logarithm of the longest time scale, and of one over the shortest, that the arithmetic can follow.</summary>
    public const double LargestLog = 600;

    /// <summary>The parameters, starting from a broad distribution that lasts about a given time.</summary>
    public static FamilyParameter[] Parameters(StageFamily family, double time, double? greatestShape = null) =>
        family switch
        {
            StageFamily.Weibull =>
            [
                Scale("Scale", time),
                new("Shape", 1, Math.Max(0.002, 1 / greatestShape ?? 0), Math.Min(1e8, greatestShape ?? 1e8)),
            ],
            StageFamily.Exponential => [Scale("Rate", 1 / time)],
            StageFamily.LogNormal => [new("Median", time, Math.Exp(-199), Math.Exp(199)), new("Sigma", 1, 1e-8, 500)],
            StageFamily.Gamma => [Scale("Rate", 1 / time), new("Shape", 1, 0.002, 1e7)],
            _ => [],
        };

    /// <summary>The power to which stretching time raises the first parameter: 1 for a scale, and −1 for a rate.</summary>
    public static int Stretch(StageFamily family) => family is StageFamily.Exponential or StageFamily.Gamma ? -1 : 1;

    /// <summary>Roughly the spread of the logarithm of the duration, up to 1: how far the scale can move before the stage is another.</summary>
    public static double Spread(StageFamily family, ReadOnlySpan<double> values) =>
        Math.Min(
            1,
            family switch
            {
                StageFamily.Weibull => 1 / values[1],
                StageFamily.LogNormal => values[1],
                StageFamily.Gamma => 1 / Math.Sqrt(values[1]),
                _ => 1,
            }
        );

    public static StageDistribution Create(StageFamily family, ReadOnlySpan<double> values) =>
        family switch
        {
            StageFamily.Weibull => WeibullStage.FromScale(values[0], values[1]),
            StageFamily.Exponential => ExponentialStage.FromRate(values[0]),
            StageFamily.LogNormal => new LogNormalStage(Math.Log(values[0]), values[1]),
            StageFamily.Gamma => GammaStage.FromRate(values[0], values[1]),
            _ => StageDistribution.None,
        };

    /// <summary>Whether a first parameter, once stretched by covariates, still makes a stage.</summary>
    public static bool Holds(StageFamily family, double first) =>
        Math.Abs(Math.Log(first)) < (family == StageFamily.LogNormal ? 199.9 : LargestLog);

    private static FamilyParameter Scale(string name, double start) => new(name, start, 1e-250, 1e250);
}
