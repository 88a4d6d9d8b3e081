using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Support;
using MathNet.Numerics.LinearAlgebra;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Reads estimates and errors off a likelihood's maximum, and decides which parameters have none.</summary>
internal sealed class FitReport
{
    /// <summary>A slope this steep at a bound means that the likelihood has no maximum to converge to.</summary>
    private const double StillRising = 0.01;

    /// <summary>An error that is within this many standard errors of 0 or 1 gets its interval by profile likelihood.</summary>
    private const double NearBound = 2.5;

    private readonly ParameterSpace space;
    private readonly LikelihoodMaximum? maximum;
    private readonly double[] point = [];
    private readonly Determinacy? determinacy;

    /// <summary>The covariates of the unit whose stages are reported.</summary>
    private readonly IReadOnlyList<double> origin;

    /// <param name="space">The parameters that were varied.</param>
    /// <param name="maximum">The maximum, or null if there was nothing to vary.</param>
    public FitReport(ParameterSpace space, LikelihoodMaximum? maximum)
    {
        (this.space, this.maximum, origin) = (space, maximum, new double[space.Sample.Covariates.Count]);
        if (maximum is null)
        {
            return;
        }

        // Covariates of 0 may be too far from any unit's for a number to hold the stages there, or be those of units that say nothing.
        (point, determinacy) = (maximum.Shape.Point, new(space, maximum));
        ValueList<double> typical = space
            .Sample.Runs.Select(each => each.Run)
            .MinBy(run =>
                (!run.HasFailed, run.Findings.All(finding => finding.Kind == ObservationKind.Normal), Remoteness(run.Covariates))
            )!
            .Covariates;
        bool Holds(int i, IReadOnlyList<double> at) =>
            determinacy.Determines(Combination(i, at))
            && Families.Holds(space.Sample.StageFamilies[(int)space.Coordinates[i].Stage!], Math.Exp(ValueOf(Combination(i, at))));
        IReadOnlyList<double> zeros = origin;
        origin = Enumerable.Range(0, point.Length).Any(i => IsScale(i) && Holds(i, typical) != Holds(i, zeros)) ? typical : zeros;
    }

    public StageFit ToFit()
    {
        Sample sample = space.Sample;
        const string NeverEnds = ParameterEstimate.NeverEnds;
        (string Name, string WhyNotFitted)[] parameters =
        [
            .. from stage in space.Unknown
            from parameter in Families.Parameters(sample.StageFamilies[(int)stage], 1)
            select (StageFit.NameOf(stage, parameter.Name), NeverEnds),
            .. space.GivenImprovementFactor is null
                ? [(nameof(StageFit.ImprovementFactor), "no record follows a repair, or no fitted stage changes with age")]
                : Array.Empty<(string, string)>(),
            .. sample.HasShocks ? [(nameof(StageFit.ShockRate), "the records cover no time")] : Array.Empty<(string, string)>(),
            .. from method in space.FittedMethods
            from error in ParameterSpace.OneGradeErrors(sample.StageFamilies)
            select (StageFit.NameOfError(error, space.NameOf(method)), "the records have no findings"),
            .. from covariate in sample.Covariates.Index()
            from stage in space.Unknown
            select (
                StageFit.NameOfEffect(stage, covariate.Item),
                space.Redundant.Contains(covariate.Index) ? "the covariates before it say the same, and carry its effect"
                : space.CovariateScales[covariate.Index].Spread > 0 ? NeverEnds
                : "every unit has the same value of this covariate"
            ),
        ];

        ParameterEstimate[] estimates = Array.ConvertAll(parameters, parameter => Estimate(parameter.Name, parameter.WhyNotFitted));
        Vector<double>[] determined =
        [
            .. Enumerable.Range(0, point.Length).Where(i => WhyUndetermined(i) is null).Select(i => Combination(i, origin)),
        ];
        bool isAllGiven = maximum is null && space.KnownStages.Any(stage => stage is not (null or AbsentStage)) && sample.Runs.Length > 0;
        double logLikelihood = isAllGiven
            ? new Likelihood(space, Order: 16, Threads: 1, default).At([], withSlope: false).Value
            : maximum?.LogLikelihood ?? 0;
        InspectionErrors[] errors = space.ErrorsAt([.. point.Select(value => Math.Abs(value) <= ParameterSpace.LeastError ? 0 : value)]);
        return new()
        {
            LogLikelihood = logLikelihood,
            Aic = 2 * (point.Length - logLikelihood),
            Converged =
                maximum is null
                || (
                    maximum.Converged
                    && !Enumerable
                        .Range(0, point.Length)
                        .Any(i => space.HasRunAway(point, i) && Math.Abs(maximum.Shape.Gradient[i]) > StillRising)
                ),
            StageFamilies = sample.StageFamilies,
            Parameters = estimates,
            Correlations = Array.ConvertAll(determined, i =>
                Array.ConvertAll(determined, j => i * determinacy!.Covariance * j / (ErrorOf(i) * ErrorOf(j)))
            ),
            ImprovementFactor = space.GivenImprovementFactor
                ?? estimates.First(estimate => estimate.Name == nameof(StageFit.ImprovementFactor)).Value,
            ShockRate = estimates.FirstOrDefault(estimate => estimate.Kind == ParameterKind.ShockRate)?.Value,
            FailuresAreHidden = sample.HidesFailures,
            InspectionErrors = errors[0],
            InspectionMethods = [.. sample.Methods.Select((method, i) => method with { Errors = errors[i + 1] })],
            KnownNormalStage = space.KnownStages[0],
            KnownMinorDefectStage = space.KnownStages[1],
            KnownSevereDefectStage = space.KnownStages[2],
            Covariates = sample.Covariates,
            CovariateOrigin = sample.Covariates.Zip(origin).Where(each => each.Second != 0).ToDictionary(),
        };
    }

    private bool IsScale(int i) => space.Coordinates[i] is { Kind: ParameterKind.Stage, Index: 0 };

    private double Remoteness(ValueList<double> covariates) =>
        Enumerable
            .Range(0, covariates.Count)
            .Where(i => space.CovariateScales[i].Spread > 0)
            .Sum(i => Math.Abs(space.Standardised(covariates, i)));

    /// <summary>A parameter as a combination of the coordinates. A stage's time scale takes in its effects, at some covariates.</summary>
    private Vector<double> Combination(int i, IReadOnlyList<double> covariates) =>
        CreateVector.Dense<double>(point.Length, j => (space.Coordinates[j], i == j) switch
            {
                ({ Kind: ParameterKind.Effect } own, true) => 1 / space.CovariateScales[own.Index].Spread,
                (_, true) => 1,
                ({ Kind: ParameterKind.Effect, Stage: { } stage } effect, _) when IsScale(i) && stage == space.Coordinates[i].Stage =>
                    Families.Stretch(space.Sample.StageFamilies[(int)stage]) * space.Standardised(covariates, effect.Index),
                _ => 0,
            });

    private double ValueOf(Vector<double> combination) => combination * CreateVector.Dense(point);

    private double ErrorOf(Vector<double> combination) => Math.Sqrt(Math.Max(1e-300, combination * determinacy!.Covariance * combination));

    private string? WhyUndetermined(int i)
    {
        Coordinate own = space.Coordinates[i];
        bool Any(Func<Coordinate, int, bool> holds) => space.Coordinates.Where(holds).Any();
        if (own.Stage is { } stage && space.Interchangeable.Contains(stage))
        {
            return "no inspection tells this stage from its neighbour";
        }

        if (
            own.Stage is null
            && (own.Kind != ParameterKind.ShockRate || space.Sample.HasUnmarkedFailures)
            && space.Unknown.Length == space.Sample.Present.Length
            && !Any((other, j) => other.Kind == ParameterKind.Stage && WhyUndetermined(j) is null)
        )
        {
            return "no stage is determined";
        }

        bool HasNoMaximum(int j) => !determinacy!.Determines(Combination(j, origin));
        return own.Stage is not null && Any((other, j) => other.Kind == ParameterKind.Stage && other.Stage == own.Stage && HasNoMaximum(j))
                ? "the likelihood keeps rising, or is level, towards an extreme stage, as it does with too few distinct records"
            : !HasNoMaximum(i) ? null
            : own.Stage is null ? "every value fits the records equally well"
            : ParameterEstimate.Unbounded;
    }

    private ParameterEstimate Estimate(string name, string whyNotFitted)
    {
        int i = Array.FindIndex(space.Coordinates, coordinate => coordinate.Name == name);
        if ((i < 0 ? whyNotFitted : WhyUndetermined(i)) is { } reason)
        {
            return new ParameterEstimate { Name = name, WhyUndetermined = reason };
        }

        Vector<double> combination = Combination(i, origin);
        (ParameterKind kind, double spread) = (space.Coordinates[i].Kind, ErrorOf(combination));
        if (
            (kind is ParameterKind.Stage or ParameterKind.Effect && i != space.HiddenShape)
            || (kind == ParameterKind.Error && Math.Min(point[i], 1 - point[i]) > NearBound * spread)
        )
        {
            return ParameterEstimate.Of(name, ValueOf(combination), spread);
        }

        (double lower, double upper) = maximum!.IntervalOf(i, spread);
        if (kind == ParameterKind.Stage)
        {
            return ParameterEstimate.Of(name, point[i], spread) with { Lower = Math.Exp(lower), Upper = Math.Exp(upper) };
        }

        double unit = kind == ParameterKind.ShockRate ? space.FailureRate : 1;
        double Stated(double coordinate) => coordinate <= ParameterSpace.LeastError ? 0 : unit * coordinate;
        return new()
        {
            Name = name,
            Value = Stated(point[i]),
            StandardError = unit * spread,
            Lower = Stated(lower),
            Upper = Stated(upper),
        };
    }
}
