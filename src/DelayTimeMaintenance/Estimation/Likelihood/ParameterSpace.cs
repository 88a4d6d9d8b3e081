using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Process;
using MathNet.Numerics.LinearAlgebra;

namespace DelayTimeMaintenance.Estimation;

/// <summary>What a coordinate of the fit stands for.</summary>
internal enum ParameterKind
{
    /// <summary>The logarithm of a stage's parameter.</summary>
    Stage,
    ImprovementFactor,

    /// <summary>The rate of sudden failures, over that of all failures.</summary>
    ShockRate,

    /// <summary>The chance of a wrong finding.</summary>
    Error,

    /// <summary>The effect on a stage of one standard deviation of a covariate.</summary>
    Effect,
}

/// <summary>One number that the fit varies.</summary>
/// <param name="Kind">What it stands for.</param>
/// <param name="Name">Its parameter's name in a fit.</param>
/// <param name="Start">Where the search starts.</param>
/// <param name="Lowest">Its least value.</param>
/// <param name="Highest">Its greatest.</param>
/// <param name="Stage">Its stage, if it has one.</param>
/// <param name="Index">Its position among its family's parameters, the six errors or the covariates.</param>
/// <param name="Method">For an error, the number of its way to inspect.</param>
internal readonly record struct Coordinate(
    ParameterKind Kind,
    string Name,
    double Start,
    double Lowest,
    double Highest,
    WearStage? Stage = null,
    int Index = 0,
    int Method = 0
);

/// <summary>The parameters that the records have any hold on, as coordinates free of the units of time and of the covariates.</summary>
/// <remarks>
/// If no record shows that a stage ever ends, the likelihood is highest when it never does. Such a stage is fixed at that
/// limit and gets no coordinates.
/// </remarks>
internal sealed class ParameterSpace
{
    /// <summary>Stands for an error of 0, at which the likelihood's slope can still be taken.</summary>
    public const double LeastError = 1e-9;

    /// <summary>No interval reaches a rate of sudden failures that is this many times that of all failures, or of one where there are none.</summary>
    private const double HighestShockShare = 1000;

    /// <summary>A covariate of which the others explain all but this share is one of them again, to within its rounding.</summary>
    private const double RedundantShare = 1e-6;

    public ParameterSpace(
        Sample sample,
        double? improvementFactor,
        InspectionErrors[] knownErrors,
        int[] fittedMethods,
        StageDistribution?[] knownStages,
        double? greatestShape = null
    )
    {
        (Sample, GivenImprovementFactor, KnownErrors, FittedMethods, KnownStages) = (
            sample,
            improvementFactor,
            knownErrors,
            fittedMethods,
            knownStages
        );
        Unknown = [.. sample.Present.Where(stage => knownStages[(int)stage] is null)];
        (ObservedRun Run, double Count)[] runs = sample.Runs;
        double Mean(Func<ObservedRun, double> value) => runs.Sum(each => each.Count * value(each.Run)) / runs.Sum(each => each.Count);
        bool Reports(Func<ObservationKind, bool> kinds) =>
            runs.Any(each => each.Run.Findings.Any(finding => finding.Time > 0 && kinds(finding.Kind)));

        double time = runs.Length == 0 ? 1 : Mean(run => run.End) / Math.Min(2, sample.Present.Length);
        NeverEnding = ExponentialStage.FromRate(1e-25 / time);
        CovariateScales =
        [
            .. from i in Enumerable.Range(0, sample.Covariates.Count)
            let varies = runs.Any(each => each.Run.Covariates[i] != runs[0].Run.Covariates[i])
            let mean = varies ? Mean(run => run.Covariates[i]) : 0
            select (mean, varies ? Math.Sqrt(Mean(run => Math.Pow(run.Covariates[i] - mean, 2))) : 0),
        ];

        Redundant = FindRedundant();
        double Count(Func<ObservedRun, bool> holds) => runs.Where(each => holds(each.Run)).Sum(each => each.Count);
        (double failures, double exposure) = (
            Math.Max(1, Count(run => run.HasFailed)),
            runs.Sum(each => each.Count * (each.Run.End - each.Run.Entry))
        );
        double suddenShare =
            (Count(run => run.IsSudden == true) + (0.2 * Count(run => run is { HasFailed: true, IsSudden: null }))) / failures;
        FailureRate = failures / exposure;

        bool SeenToEnd(WearStage stage) =>
            runs.Any(each => each.Run is { HasFailed: true, IsSudden: not true })
            || (
                stage != sample.Present[^1]
                && Reports(kind => stage == WearStage.Normal ? kind != ObservationKind.Normal : kind == ObservationKind.SevereDefect)
            );
        WearStage[] fitted = [.. Unknown.Where(SeenToEnd)];
        bool ages =
            (
                fitted.Any(stage => sample.StageFamilies[(int)stage] != StageFamily.Exponential)
                || knownStages.Any(stage => stage is not (null or ExponentialStage or AbsentStage))
            ) && runs.Any(each => each.Run.Start > 0);
        Coordinates =
        [
            .. from stage in fitted
            from parameter in Families.Parameters(sample.StageFamilies[(int)stage], time, greatestShape).Index()
            let range = parameter.Item
            select new Coordinate(
                ParameterKind.Stage,
                StageFit.NameOf(stage, range.Name),
                Math.Log(range.Start),
                Math.Log(range.Lowest),
                Math.Log(range.Highest),
                stage,
                parameter.Index
            ),
            .. improvementFactor is null && ages
                ? [new(ParameterKind.ImprovementFactor, nameof(StageFit.ImprovementFactor), 0.5, 0, 1)]
                : Array.Empty<Coordinate>(),
            .. sample.HasShocks && exposure > 0
                ? [new(ParameterKind.ShockRate, nameof(StageFit.ShockRate), suddenShare, LeastError, HighestShockShare)]
                : Array.Empty<Coordinate>(),
            .. from method in fittedMethods
            where runs.Any(each => each.Run.Findings.Any(finding => finding.Time > 0 && finding.Method == NameOf(method)))
            from error in OneGradeErrors(sample.StageFamilies)
            let start = 0.05 * (1 - knownErrors[method].Wrong(InspectionErrors.Kinds[error].State))
            select new Coordinate(
                ParameterKind.Error,
                StageFit.NameOfError(error, NameOf(method)),
                Math.Max(start, LeastError),
                LeastError,
                1 - LeastError,
                Index: error,
                Method: method
            ),
            .. from covariate in sample.Covariates.Index()
            where CovariateScales[covariate.Index].Spread > 0 && !Redundant.Contains(covariate.Index)
            from stage in fitted
            select new Coordinate(ParameterKind.Effect, StageFit.NameOfEffect(stage, covariate.Item), 0, -100, 100, stage, covariate.Index),
        ];

        // Stages whose boundary no inspection has seen show only as a sum, which is the same in any order.
        bool seesGrade = Reports(kind => kind is ObservationKind.MinorDefect or ObservationKind.SevereDefect);
        Interchangeable =
            sample.Present.Length > 1 && !Reports(_ => true) ? sample.Present
            : sample.Present.Length > 2 && !seesGrade ? sample.Present[1..]
            : [];
        Interchangeable = Interchangeable.Intersect(Unknown).ToArray() is { Length: > 1 } several ? several : [];
    }

    public Sample Sample { get; }

    public double? GivenImprovementFactor { get; }

    /// <summary>By the number of the way to inspect.</summary>
    public InspectionErrors[] KnownErrors { get; }

    /// <summary>The numbers of the ways to inspect whose errors are fitted.</summary>
    public int[] FittedMethods { get; }

    /// <summary>For each stage, its distribution if that is given.</summary>
    public StageDistribution?[] KnownStages { get; }

    /// <summary>The stages that the model has, and that are not given.</summary>
    public WearStage[] Unknown { get; }

    public StageDistribution NeverEnding { get; }

    /// <summary>The failures for each unit of time observed, which is the unit of the shock rate's coordinate.</summary>
    public double FailureRate { get; }

    /// <summary>Each covariate's mean and standard deviation over the runs; both 0 if it never varies.</summary>
    public (double Mean, double Spread)[] CovariateScales { get; }

    /// <summary>The covariates that are a sum of multiples of those before them, as the last of a set of indicators is.</summary>
    public HashSet<int> Redundant { get; }

    public Coordinate[] Coordinates { get; private set; }

    /// <summary>The position of the last stage's shape, if that stage has a hidden start and ends in a hidden failure; otherwise −1.</summary>
    public int HiddenShape =>
        Sample is { HidesFailures: true, Present: [_, .., var last] }
            ? Array.FindIndex(Coordinates, each => (each.Kind, each.Stage, each.Index) == (ParameterKind.Stage, last, 1))
            : -1;

    /// <summary>The stages that the records cannot tell apart.</summary>
    public WearStage[] Interchangeable { get; }

    /// <summary>The positions among the six errors of those that take a state for its neighbour.</summary>
    public static IEnumerable<int> OneGradeErrors(IReadOnlyList<StageFamily> families)
    {
        List<UnitState> states = [.. Enum.GetValues<UnitState>().Where(state => families[(int)state] != StageFamily.None)];
        return from error in InspectionErrors.Kinds.Index()
               where states.Contains(error.Item.State) && states.Contains(error.Item.Finding)
               where Math.Abs(states.IndexOf(error.Item.State) - states.IndexOf(error.Item.Finding)) == 1
               select error.Index;
    }

    /// <summary>The same space with one coordinate held at a value.</summary>
    public ParameterSpace Holding(int i, double value)
    {
        ParameterSpace held = (ParameterSpace)MemberwiseClone();
        held.Coordinates = [.. Coordinates];
        held.Coordinates[i] = Coordinates[i] with { Lowest = value, Highest = value };
        return held;
    }

    public double[] Clamp(IEnumerable<double> point) =>
        [.. point.Select((value, i) => Math.Clamp(value, Coordinates[i].Lowest, Coordinates[i].Highest))];

    public bool IsOnBound(double[] point, int i) => point[i] <= Coordinates[i].Lowest || point[i] >= Coordinates[i].Highest;

    public bool HasRunAway(double[] point, int i) => Coordinates[i].Stage is not null && IsOnBound(point, i);

    public double ImprovementFactorAt(double[] point) =>
        IndexOf(ParameterKind.ImprovementFactor) is >= 0 and int i ? point[i] : GivenImprovementFactor ?? 1;

    /// <summary>The position of the one coordinate of a kind; −1 if there is none.</summary>
    public int IndexOf(ParameterKind kind) => Array.FindIndex(Coordinates, coordinate => coordinate.Kind == kind);

    public double ShockRateAt(double[] point) => IndexOf(ParameterKind.ShockRate) is >= 0 and int i ? FailureRate * point[i] : 0;

    public string? NameOf(int method) => method == 0 ? null : Sample.Methods[method - 1].Name;

    public InspectionErrors[] ErrorsAt(double[] point)
    {
        double Chance(int method, int error) =>
            Array.FindIndex(Coordinates, each => (each.Kind, each.Index, each.Method) == (ParameterKind.Error, error, method))
                is >= 0
                    and int i
                ? point[i]
                : KnownErrors[method].Chance(InspectionErrors.Kinds[error].State, InspectionErrors.Kinds[error].Finding);
        return
        [
            .. KnownErrors.Select(
                (_, method) => InspectionErrors.From([.. InspectionErrors.Kinds.Select((_, error) => Chance(method, error))])
            ),
        ];
    }

    /// <summary>A covariate in standard deviations from its mean.</summary>
    public double Standardised(IReadOnlyList<double> values, int covariate) =>
        (values[covariate] - CovariateScales[covariate].Mean) / CovariateScales[covariate].Spread;

    /// <summary>A stage's parameters for one run's unit; none if the stage is not fitted.</summary>
    public double[] ValuesAt(double[] point, WearStage stage, ObservedRun run)
    {
        List<double> values = new(2);
        for (int i = 0; i < point.Length; i++)
        {
            if (Coordinates[i].Stage == stage && Coordinates[i].Kind == ParameterKind.Stage)
            {
                values.Add(Math.Exp(point[i]));
            }
            else if (Coordinates[i].Stage == stage)
            {
                values[0] *= Math.Exp(
                    Families.Stretch(Sample.StageFamilies[(int)stage]) * point[i] * Standardised(run.Covariates, Coordinates[i].Index)
                );
            }
        }

        return [.. values];
    }

    private HashSet<int> FindRedundant()
    {
        (HashSet<int> redundant, List<Vector<double>> basis) = ([], []);
        foreach (int i in Enumerable.Range(0, CovariateScales.Length).Where(i => CovariateScales[i].Spread > 0))
        {
            Vector<double> column = CreateVector.Dense([.. Sample.Runs.Select(each => Standardised(each.Run.Covariates, i))]).Normalize(2);
            Vector<double> rest = basis.Aggregate(column, (left, axis) => left - (axis * (axis * left)));
            if (rest.L2Norm() < RedundantShare)
            {
                redundant.Add(i);
            }
            else
            {
                basis.Add(rest.Normalize(2));
            }
        }

        return redundant;
    }
}
