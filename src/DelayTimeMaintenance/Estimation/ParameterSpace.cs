using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;

namespace DelayTimeMaintenance.Estimation;

/// <summary>One number that the fit varies: the logarithm of a stage's parameter, or ρ itself, whose stage is null.</summary>
internal readonly record struct Coordinate(WearStage? Stage, string Name, double Start, double Lowest, double Highest);

/// <summary>The parameters that the records have any hold on, as coordinates free of the unit of time.</summary>
/// <remarks>
/// If no record shows that a stage ever ends, the likelihood is highest when it never does. Such a stage is fixed at that
/// limit and gets no coordinates.
/// </remarks>
internal sealed class ParameterSpace
{
    private const double FiniteDifference = 4e-3;

    private readonly StageDistribution neverEnding;
    private readonly double? givenImprovementFactor;

    public ParameterSpace(StageFamily[] families, double? improvementFactor, (ObservedRun Run, double Count)[] runs)
    {
        (StageFamilies, givenImprovementFactor) = (families, improvementFactor);

        // The start is broad enough to give even the longest run a likelihood above zero.
        double time =
            runs.Length == 0 ? 1 : Math.Max(runs.Sum(x => x.Count * x.Run.End) / runs.Sum(x => x.Count) / 2, runs.Max(x => x.Run.End) / 10);
        neverEnding = ExponentialStage.FromRate(1e-25 / time);
        WearStage[] present = [.. Enum.GetValues<WearStage>().Where(stage => families[(int)stage] != StageFamily.None)];
        List<Coordinate> coordinates = [];
        foreach (WearStage stage in present)
        {
            bool seenToEnd = runs.Any(x =>
                stage == present[^1] ? x.Run.Failed
                : stage == WearStage.Normal ? x.Run.HasDefect
                : x.Run.HasSevereDefect
            );
            coordinates.AddRange(
                Families
                    .Parameters(seenToEnd ? families[(int)stage] : StageFamily.None, time)
                    .Select(parameter => new Coordinate(
                        stage,
                        parameter.Name,
                        Math.Log(parameter.Start),
                        Math.Log(parameter.Lowest),
                        Math.Log(parameter.Highest)
                    ))
            );
        }

        bool ages = coordinates.Exists(coordinate => families[(int)coordinate.Stage!] != StageFamily.Exponential);
        if (improvementFactor is null && ages && runs.Any(x => x.Run.Start > 0))
        {
            coordinates.Add(new Coordinate(null, nameof(StageFit.ImprovementFactor), 0.5, 0, 1));
        }

        Coordinates = [.. coordinates];

        // Stages whose boundary no inspection has seen show only as a sum, which is the same in any order.
        bool seesOnset = runs.Any(x => x.Run.LastNormal > 0 || double.IsFinite(x.Run.FirstDefective));
        bool seesGrade = runs.Any(x => x.Run.LastBeforeSevere > x.Run.LastNormal || double.IsFinite(x.Run.FirstSevere));
        Interchangeable =
            present.Length > 1 && !seesOnset ? present
            : present.Length > 2 && !seesGrade ? present[1..]
            : [];
    }

    public StageFamily[] StageFamilies { get; }

    public Coordinate[] Coordinates { get; }

    /// <summary>The stages that the records cannot tell apart.</summary>
    public WearStage[] Interchangeable { get; }

    public double[] Clamp(IEnumerable<double> point) =>
        [.. point.Select((value, i) => Math.Clamp(value, Coordinates[i].Lowest, Coordinates[i].Highest))];

    public bool IsOnBound(double[] point, int i) => point[i] <= Coordinates[i].Lowest || point[i] >= Coordinates[i].Highest;

    /// <summary>The steps for finite differences. The sharper a stage, the less it takes to shift it by its own spread.</summary>
    public double[] Steps(double[] point)
    {
        StageDistribution[] stages = At(point).Stages;
        return Array.ConvertAll(Coordinates, coordinate =>
            coordinate.Stage is { } stage
                ? FiniteDifference
                    * Math.Min(
                        1,
                        Math.Log(stages[(int)stage].InverseCumulativeHazard(1.5) / stages[(int)stage].InverseCumulativeHazard(0.3))
                    )
                : FiniteDifference
        );
    }

    /// <summary>The model at a point. A ρ above 1 counts as 1, so that a difference can be taken at that bound.</summary>
    public (StageDistribution[] Stages, double ImprovementFactor) At(double[] point)
    {
        StageDistribution[] stages = Array.ConvertAll(Enum.GetValues<WearStage>(), stage =>
        {
            double[] values = [.. point.Where((_, i) => Coordinates[i].Stage == stage).Select(Math.Exp)];
            StageFamily family = StageFamilies[(int)stage];
            return values.Length == 0 && family != StageFamily.None ? neverEnding : Families.Create(family, values);
        });
        return (stages, Coordinates is [.., { Stage: null }] ? Math.Min(point[^1], 1) : givenImprovementFactor ?? 1);
    }
}
