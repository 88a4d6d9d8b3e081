using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>The stages at one point for one unit's covariates, and those a little to each side, by which the likelihood's slopes are taken.</summary>
internal sealed class LocalStages
{
    private const double Step = 1e-5;

    private readonly ParameterSpace space;
    private readonly double improvement;
    private readonly (StageDistribution Above, StageDistribution Below, double Step)[] nudged;

    private LocalStages(ParameterSpace space, double[] point, ObservedRun run, double[][] values)
    {
        (this.space, improvement, Covariates) = (space, space.ImprovementFactorAt(point), run.Covariates);
        Stages =
        [
            .. values.Select((own, stage) =>
                own.Length > 0 ? Families.Create(space.Sample.StageFamilies[stage], own) : space.KnownStages[stage] ?? space.NeverEnding
            ),
        ];
        nudged = Array.ConvertAll(space.Coordinates, coordinate =>
            coordinate is { Kind: ParameterKind.Stage, Stage: { } stage }
                ? Nudge(space.Sample.StageFamilies[(int)stage], values[(int)stage], coordinate.Index)
                : default
        );
    }

    public ValueList<double> Covariates { get; }

    private StageDistribution[] Stages { get; }

    /// <summary>The stages for a run's unit; null if its covariates stretch one beyond what a number holds.</summary>
    public static LocalStages? At(ParameterSpace space, double[] point, ObservedRun run)
    {
        double[][] values = Array.ConvertAll(Enum.GetValues<WearStage>(), stage => space.ValuesAt(point, stage, run));
        return values.Where((own, stage) => own.Length > 0 && !Families.Holds(space.Sample.StageFamilies[stage], own[0])).Any()
            ? null
            : new(space, point, run, values);
    }

    /// <summary>The stages at a run's virtual age.</summary>
    public RunStages Of(ObservedRun run) => space.Sample.StagesOf(Stages, (1 - improvement) * run.Age);

    /// <summary>Writes the slopes of the log-likelihood last weighed, in the stages' parameters, their covariates' effects and ρ.</summary>
    public void WriteSlopes(RunPosterior posterior, ObservedRun run, double[] slopes)
    {
        double MeanLog(WearStage stage, StageDistribution distribution, double factor) =>
            posterior.MeanLog(space.Sample.RoleOf(stage), new(distribution, (1 - factor) * run.Age));
        Span<double> scaleSlopes = stackalloc double[3];
        Array.Clear(slopes);
        for (int i = 0; i < slopes.Length; i++)
        {
            Coordinate coordinate = space.Coordinates[i];
            if (coordinate is { Kind: ParameterKind.Stage, Stage: { } stage })
            {
                slopes[i] =
                    (MeanLog(stage, nudged[i].Above, improvement) - MeanLog(stage, nudged[i].Below, improvement)) / (2 * nudged[i].Step);
                scaleSlopes[(int)stage] += coordinate.Index == 0 ? slopes[i] * Families.Stretch(space.Sample.StageFamilies[(int)stage]) : 0;
            }
            else if (coordinate.Kind == ParameterKind.Effect)
            {
                slopes[i] = scaleSlopes[(int)coordinate.Stage!] * space.Standardised(run.Covariates, coordinate.Index);
            }
            else if (coordinate.Kind == ParameterKind.ImprovementFactor && run.Start > 0)
            {
                (double above, double below) = (Math.Min(1, improvement + (10 * Step)), improvement - (10 * Step));
                foreach (WearStage each in space.Sample.Present)
                {
                    slopes[i] += (MeanLog(each, Stages[(int)each], above) - MeanLog(each, Stages[(int)each], below)) / (above - below);
                }
            }
        }
    }

    private static (StageDistribution, StageDistribution, double) Nudge(StageFamily family, double[] own, int index)
    {
        double step =
            (family == StageFamily.Gamma ? 30 * Step : Step)
            * (index == 0 || family == StageFamily.Gamma ? Families.Spread(family, own) : 1);
        StageDistribution By(double share) =>
            Families.Create(family, [own[0] * (index == 0 ? 1 + share : 1), own[^1] * (index == 0 ? 1 : 1 + share)]);
        return (By(step), By(-step), step);
    }
}
