using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Support;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Fits the stages, ρ, sudden failures, wrong findings and covariates to inspection records by maximum likelihood. Immutable and safe to share between threads.</summary>
/// <remarks>
/// It needs no starting values, and any unit of time will do. Each property is checked as it is set, and throws an
/// <see cref="ArgumentOutOfRangeException"/> outside its range.
/// </remarks>
/// <param name="logger">Receives an entry for each fit: a warning if it did not converge.</param>
public sealed partial class StageEstimator(ILogger? logger = null)
{
    private const int FirstOrder = 6;

    /// <summary>The first stage's family; Weibull by default. It cannot be <see cref="StageFamily.None"/>.</summary>
    public StageFamily NormalFamily
    {
        get;
        init =>
            field =
                Guard.Defined(value, nameof(NormalFamily)) != StageFamily.None
                    ? value
                    : throw Guard.OutOfRange(nameof(NormalFamily), value, "Weibull, Exponential, LogNormal or Gamma");
    }

    /// <summary>The second stage's family; Weibull by default. With none, a defect of any grade is in the third stage.</summary>
    public StageFamily MinorDefectFamily
    {
        get;
        init => field = Guard.Defined(value, nameof(MinorDefectFamily));
    }

    /// <summary>The third stage's family; Weibull by default. With none here and for the second, the fit is of a plain lifetime.</summary>
    public StageFamily SevereDefectFamily
    {
        get;
        init => field = Guard.Defined(value, nameof(SevereDefectFamily));
    }

    /// <summary>If set, a Weibull stage's shape is sought only from one over this up to this; finite and at least 2. A stage that ends there is undetermined.</summary>
    /// <remarks>With few records of defects the likelihood can rise for ever towards a stage with no spread, which takes minutes to follow. A limit of about 15 ends that early.</remarks>
    public double? GreatestShape
    {
        get;
        init => field = value is { } shape ? Guard.AtLeast(shape, 2, nameof(GreatestShape)) : null;
    }

    /// <summary>ρ, from 0 to 1, if it is known. If null, the default, it is fitted.</summary>
    public double? ImprovementFactor
    {
        get;
        init => field = value is { } factor ? Guard.Between(factor, 0, 1, nameof(ImprovementFactor)) : null;
    }

    /// <summary>The chances of wrong findings, if they are known; none by default.</summary>
    public InspectionErrors InspectionErrors
    {
        get;
        init => field = InspectionErrors.Usable(value);
    } = InspectionErrors.None;

    /// <summary>Whether to fit the four errors of one grade, or with one defect stage the two. Any others stay as <see cref="InspectionErrors"/> has them.</summary>
    public bool FitsInspectionErrors { get; init; }

    /// <summary>Whether to fit a rate of sudden failures, which have nothing to do with wear. It is fitted anyway if any failure is marked as sudden.</summary>
    /// <remarks>A failure that is not marked by <see cref="Observation.IsSudden"/> may then be of either kind.</remarks>
    public bool FitsShockRate { get; init; }

    /// <summary>Whether a failure stays unseen until it is found. A unit is then known to work only up to its last inspection, repair or installation.</summary>
    public bool FailuresAreHidden { get; init; }

    /// <summary>The further ways to inspect that findings may name, with their errors; none by default.</summary>
    public IReadOnlyList<InspectionMethod> InspectionMethods
    {
        get;
        init => field = InspectionMethod.Usable(value, nameof(InspectionMethods));
    } = ValueList<InspectionMethod>.Empty;

    /// <summary>The names of those <see cref="InspectionMethods"/> whose errors of one grade are fitted; none by default.</summary>
    public IReadOnlyList<string> FittedMethods
    {
        get;
        init => field = Guard.Items(value, nameof(FittedMethods));
    } = ValueList<string>.Empty;

    /// <summary>The first stage, if it is to be taken as given, the same for every unit. It overrules <see cref="NormalFamily"/>, and must have a length.</summary>
    public StageDistribution? KnownNormalStage
    {
        get;
        init => field = value is AbsentStage ? throw Guard.OutOfRange(nameof(KnownNormalStage), value, "a stage with a length") : value;
    }

    /// <summary>The second stage, if it is to be taken as given. It overrules <see cref="MinorDefectFamily"/>.</summary>
    public StageDistribution? KnownMinorDefectStage { get; init; }

    /// <summary>The third stage, if it is to be taken as given, as it must be where no unit has failed. It overrules <see cref="SevereDefectFamily"/>.</summary>
    public StageDistribution? KnownSevereDefectStage { get; init; }

    private StageDistribution?[] KnownStages => [KnownNormalStage, KnownMinorDefectStage, KnownSevereDefectStage];

    /// <summary>The covariates whose effect on each stage's time scale is fitted; none by default. Every history must have them.</summary>
    public IReadOnlyList<string> Covariates
    {
        get;
        init =>
            field = new ValueList<string>([
                .. Guard.Items(value, nameof(Covariates)).Select(name => Guard.NotBlank(name, nameof(Covariates))).Distinct(),
            ]);
    } = ValueList<string>.Empty;

    /// <summary>The most threads to use, or null, the default, for all cores. It does not affect the result.</summary>
    public int? MaxDegreeOfParallelism
    {
        get;
        init => field = Guard.CountOrNull(value, nameof(MaxDegreeOfParallelism));
    }

    /// <summary>Fits the model to records.</summary>
    /// <param name="histories">At least one.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The fit. Parameters that the records cannot determine are named in it, and have no value.</returns>
    /// <exception cref="InvalidRecordsException">Some entries contradict the model.</exception>
    /// <exception cref="ArgumentException">There are no histories, or one is null or lacks a covariate.</exception>
    public StageFit Fit(
        IEnumerable<UnitHistory> histories,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Fit(histories, [NormalFamily, MinorDefectFamily, SevereDefectFamily], new Job(progress, cancellationToken));

    /// <summary>Compares families by AIC: tries each for one stage at a time, keeps the best, and goes round until nothing changes.</summary>
    /// <param name="histories">At least one.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>Every fit tried, lowest AIC first and any that did not converge last. A stage set to none stays so.</returns>
    /// <exception cref="InvalidRecordsException">Some entries contradict the model.</exception>
    /// <exception cref="ArgumentException">There are no histories, or one is null or lacks a covariate.</exception>
    public IReadOnlyList<StageFit> CompareFamilies(
        IEnumerable<UnitHistory> histories,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        (ValueList<UnitHistory> units, Job job) = (Guard.Items(histories), new(progress, cancellationToken));
        List<StageFit> fits = [Fit(units, [NormalFamily, MinorDefectFamily, SevereDefectFamily], job.Part(0, 0.08))];
        for (int stage = 0, unchanged = 0; unchanged < 3; stage = (stage + 1) % 3)
        {
            StageFit best = fits[0];
            foreach (
                StageFamily family in Enum.GetValues<StageFamily>()
                    .Where(family =>
                        family != StageFamily.None && best.StageFamilies[stage] != StageFamily.None && KnownStages[stage] is null
                    )
            )
            {
                StageFamily[] families = [.. best.StageFamilies.Select((own, i) => i == stage ? family : own)];
                if (!fits.Exists(fit => fit.StageFamilies.SequenceEqual(families)))
                {
                    fits.Add(Fit(units, families, job.Part(1 - Math.Pow(0.92, fits.Count), 1 - Math.Pow(0.92, fits.Count + 1))));
                }
            }

            fits = [.. fits.OrderBy(fit => (!fit.Converged, fit.Aic))];
            unchanged = ReferenceEquals(fits[0], best) ? unchanged + 1 : 1;
        }

        job.Reach(1);
        return fits;
    }

    private StageFit Fit(IEnumerable<UnitHistory> histories, StageFamily[] families, Job job)
    {
        families = [.. families.Zip(KnownStages, (own, known) => known is null ? own
                : known is AbsentStage ? StageFamily.None
                : StageFamily.Weibull)];
        List<string> names = [.. InspectionMethods.Select(method => method.Name)];
        int NumberOf(string name) =>
            names.Contains(name)
                ? 1 + names.IndexOf(name)
                : throw Guard.OutOfRange(nameof(FittedMethods), $"'{name}'", "among the InspectionMethods");
        int[] methods = [.. FittedMethods.Select(NumberOf).Concat(FitsInspectionErrors ? [0] : []).Distinct().Order()];

        // The records are read as if every error that is fitted could happen.
        int[] fitted = [.. ParameterSpace.OneGradeErrors(families)];
        InspectionErrors[] With(double chance) =>
            [
                .. from given in InspectionMethods.Select(method => method.Errors).Prepend(InspectionErrors).Index()
                select InspectionErrors.From([
                    .. InspectionErrors.Kinds.Select(
                        (kind, i) =>
                            methods.Contains(given.Index) && fitted.Contains(i) ? chance : given.Item.Chance(kind.State, kind.Finding)
                    ),
                ]),
            ];
        ValueList<UnitHistory> units = Guard.Items(histories);
        Sample sample = new(
            units,
            families,
            InspectionMethods,
            With(ParameterSpace.LeastError),
            Covariates,
            (FitsShockRate, FailuresAreHidden),
            job.CancellationToken
        );
        ParameterSpace space = new(sample, ImprovementFactor, With(0), methods, KnownStages, GreatestShape);
        LikelihoodMaximum? maximum =
            space.Coordinates.Length == 0
                ? null
                : LikelihoodMaximum.Find(new(space, FirstOrder, MaxDegreeOfParallelism, job.CancellationToken), job);
        StageFit fit = new FitReport(space, maximum).ToFit() with { UnexplainedImprovements = Improvements.Unexplained(units) };
        job.Reach(1);
        LogFitted(
            logger ?? NullLogger.Instance,
            fit is { Converged: true, UnexplainedImprovements.Count: 0 } ? LogLevel.Information : LogLevel.Warning,
            sample.Units,
            fit.LogLikelihood,
            fit.Converged
        );
        return fit;
    }

    [LoggerMessage(EventId = 4, Message = "Fitted {Histories} histories with a log-likelihood of {LogLikelihood}; converged: {Converged}")]
    private static partial void LogFitted(ILogger logger, LogLevel level, int histories, double logLikelihood, bool converged);
}
