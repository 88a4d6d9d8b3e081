using MathNet.Numerics.LinearAlgebra;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Reads estimates and errors off a likelihood's maximum, and decides which parameters have none.</summary>
internal sealed class FitReport
{
    /// <summary>A standard error past this, in a logarithm, means that the likelihood is level to within its rounding.</summary>
    private const double LevelError = 100;

    /// <summary>A slope this steep at a bound means that the likelihood has no maximum to converge to.</summary>
    private const double StillRising = 0.01;

    private readonly ParameterSpace space;
    private readonly LikelihoodMaximum? maximum;
    private readonly double[] point = [];
    private readonly Matrix<double>? covariance;
    private readonly bool[] hasNoMaximum = [];

    /// <param name="space">The parameters that were varied.</param>
    /// <param name="maximum">The maximum, or null if there was nothing to vary.</param>
    public FitReport(ParameterSpace space, LikelihoodMaximum? maximum)
    {
        (this.space, this.maximum) = (space, maximum);
        if (maximum is null)
        {
            return;
        }

        // With ρ or an error at its end the slope is not level, and the curvature there is no measure of the information.
        point = maximum.Shape.Point;
        bool isAtEnd = space
            .Coordinates.Where(
                (coordinate, i) =>
                    coordinate.Kind == ParameterKind.Error
                        ? space.IsOnBound(point, i)
                        : coordinate.Kind == ParameterKind.ImprovementFactor && point[i] is < 0.005 or > 0.995
            )
            .Any();
        Matrix<double> information = isAtEnd ? maximum.Shape.ScoreProducts : maximum.Information;
        Matrix<double> unguarded = LikelihoodMaximum.Invert(information, eigenvalue => Math.Max(eigenvalue, 1e-6));
        covariance = LikelihoodMaximum.Invert(information, eigenvalue => Math.Max(eigenvalue, 1 / (LevelError * LevelError)));
        hasNoMaximum =
        [
            .. point.Select((_, i) => RanAway(i) || Math.Sqrt(unguarded[i, i]) > (Math.Abs(maximum.NextStep[i]) > 0.2 ? 2.5 : LevelError)),
        ];
    }

    public StageFit ToFit(bool fitsErrors)
    {
        Sample sample = space.Sample;
        const string NeverEnds = "no record shows this stage coming to an end";
        (string Name, string WhyNotFitted)[] parameters =
        [
            .. from stage in sample.Present
            from parameter in Families.Parameters(sample.StageFamilies[(int)stage], 1)
            select (StageFit.NameOf(stage, parameter.Name), NeverEnds),
            .. space.GivenImprovementFactor is null
                ? [(nameof(StageFit.ImprovementFactor), "no record follows a repair, or no fitted stage changes with age")]
                : Array.Empty<(string, string)>(),
            .. from error in fitsErrors ? ParameterSpace.OneGradeErrors(sample.StageFamilies) : []
            select (StageFit.NameOfError(error), "the records have no findings"),
            .. from covariate in sample.Covariates.Index()
            from stage in sample.Present
            select (
                StageFit.NameOfEffect(stage, covariate.Item),
                space.CovariateScales[covariate.Index].Spread > 0 ? NeverEnds : "every unit has the same value of this covariate"
            ),
        ];

        ParameterEstimate[] estimates = Array.ConvertAll(parameters, parameter => Estimate(parameter.Name, parameter.WhyNotFitted));
        int[] determined = [.. Enumerable.Range(0, point.Length).Where(i => WhyUndetermined(i) is null)];
        double logLikelihood = maximum?.LogLikelihood ?? 0;
        StageFit atMeans = new()
        {
            LogLikelihood = logLikelihood,
            Aic = 2 * (point.Length - logLikelihood),
            Converged =
                maximum is null
                || (
                    maximum.Converged
                    && !Enumerable.Range(0, point.Length).Any(i => RanAway(i) && Math.Abs(maximum.Shape.Gradient[i]) > StillRising)
                ),
            StageFamilies = sample.StageFamilies,
            Parameters = estimates,
            Correlations = Array.ConvertAll(determined, i =>
                Array.ConvertAll(determined, j => covariance![i, j] / (ErrorOf(i) * ErrorOf(j)))
            ),
            ImprovementFactor = space.GivenImprovementFactor
                ?? estimates.First(estimate => estimate.Name == nameof(StageFit.ImprovementFactor)).Value,
            InspectionErrors = space.ErrorsAt([.. point.Select(value => Math.Abs(value) <= ParameterSpace.LeastError ? 0 : value)]),
            Covariates = sample.Covariates,
        };
        return CovariateShift.Apply(atMeans, [.. space.CovariateScales.Select(scale => -scale.Mean)], keepsEffects: true);
    }

    private double ErrorOf(int i) => Math.Sqrt(covariance![i, i]);

    private bool RanAway(int i) => space.Coordinates[i].Stage is not null && space.IsOnBound(point, i);

    private string? WhyUndetermined(int i)
    {
        Coordinate own = space.Coordinates[i];
        bool Any(Func<Coordinate, int, bool> holds) => space.Coordinates.Where(holds).Any();
        if (own.Stage is { } stage && space.Interchangeable.Contains(stage))
        {
            return "no inspection tells this stage from its neighbour";
        }

        if (own.Stage is null && !Any((other, j) => other.Kind == ParameterKind.Stage && WhyUndetermined(j) is null))
        {
            return "no stage is determined";
        }

        return own.Stage is null ? (hasNoMaximum[i] ? "every value fits the records equally well" : null)
            : Any((other, j) => other.Stage == own.Stage && hasNoMaximum[j])
                ? "the likelihood keeps rising, or is level, towards an extreme stage, as it does with too few distinct records"
            : null;
    }

    private ParameterEstimate Estimate(string name, string whyNotFitted)
    {
        int i = Array.FindIndex(space.Coordinates, coordinate => coordinate.Name == name);
        if ((i < 0 ? whyNotFitted : WhyUndetermined(i)) is { } reason)
        {
            return new ParameterEstimate { Name = name, WhyUndetermined = reason };
        }

        Coordinate coordinate = space.Coordinates[i];
        double unit = coordinate.Kind == ParameterKind.Effect ? space.CovariateScales[coordinate.Index].Spread : 1;
        double value = coordinate.Kind == ParameterKind.Error && point[i] <= ParameterSpace.LeastError ? 0 : point[i] / unit;
        return ParameterEstimate.Of(name, value, ErrorOf(i) / unit);
    }
}
