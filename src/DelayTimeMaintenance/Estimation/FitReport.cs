using DelayTimeMaintenance.AgeReduction;
using MathNet.Numerics.LinearAlgebra;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Reads estimates and errors off a likelihood's maximum, and decides which parameters the records determine.</summary>
internal sealed class FitReport
{
    private const double Quantile95 = 1.959963984540054;

    /// <summary>The standard errors past which an estimate says nothing: of a logarithm (a factor of 130 either way), and of ρ.</summary>
    private const double WidestLogError = 2.5;
    private const double WidestImprovementError = 1;

    /// <summary>A slope this steep at a bound means that the likelihood has no maximum to converge to.</summary>
    private const double StillRising = 0.01;

    private readonly ParameterSpace space;
    private readonly LikelihoodMaximum? maximum;
    private readonly double[] point = [];
    private readonly Matrix<double>? covariance;

    /// <param name="space">The parameters that were varied.</param>
    /// <param name="maximum">The maximum, or null if there was nothing to vary.</param>
    public FitReport(ParameterSpace space, LikelihoodMaximum? maximum)
    {
        (this.space, this.maximum) = (space, maximum);
        if (maximum is not null)
        {
            // With ρ at 0 or 1 the slope is not level, and the curvature there is no measure of the information.
            point = maximum.Shape.Point;
            bool improvementOnBound = space.Coordinates[^1].Stage is null && point[^1] is < 0.005 or > 0.995;
            covariance = LikelihoodMaximum.Invert(improvementOnBound ? maximum.Shape.ScoreProducts() : maximum.Information, eigenvalue =>
                Math.Max(eigenvalue, 1e-4)
            );
        }
    }

    public StageFit ToFit(double? givenImprovementFactor)
    {
        List<ParameterEstimate> parameters =
        [
            .. from stage in Enum.GetValues<WearStage>()
            from parameter in Families.Parameters(space.StageFamilies[(int)stage], 1)
            select Estimate(stage, parameter.Name, StageFit.NameOf(stage, parameter.Name), "no record shows this stage coming to an end"),
        ];
        if (givenImprovementFactor is null)
        {
            const string Name = nameof(StageFit.ImprovementFactor);
            parameters.Add(Estimate(null, Name, Name, "no record follows a repair, or no fitted stage changes with age"));
        }

        int[] determined = [.. Enumerable.Range(0, point.Length).Where(i => WhyUndetermined(i) is null)];
        double logLikelihood = maximum?.LogLikelihood ?? 0;
        return new StageFit
        {
            LogLikelihood = logLikelihood,
            Aic = 2 * (point.Length - logLikelihood),
            Converged =
                maximum is null
                || (
                    maximum.Converged
                    && !Enumerable.Range(0, point.Length).Any(i => RanAway(i) && Math.Abs(maximum.Shape.Gradient[i]) > StillRising)
                ),
            StageFamilies = space.StageFamilies,
            Parameters = parameters,
            Correlations = Array.ConvertAll(determined, i =>
                Array.ConvertAll(determined, j => covariance![i, j] / (ErrorOf(i) * ErrorOf(j)))
            ),
            ImprovementFactor = givenImprovementFactor ?? parameters[^1].Value,
        };
    }

    private double ErrorOf(int i) => Math.Sqrt(covariance![i, i]);

    private bool RanAway(int i) => space.Coordinates[i].Stage is not null && space.IsOnBound(point, i);

    private string? WhyUndetermined(int i)
    {
        WearStage? stage = space.Coordinates[i].Stage;
        if (stage is { } known && space.Interchangeable.Contains(known))
        {
            return "no inspection tells this stage from its neighbour";
        }

        if (Enumerable.Range(0, point.Length).Any(j => space.Coordinates[j].Stage == stage && RanAway(j)))
        {
            return "the likelihood keeps rising towards an extreme stage, as it does with too few distinct records";
        }

        return ErrorOf(i) <= (stage is null ? WidestImprovementError : WidestLogError)
            ? null
            : "very different values fit the records about equally well";
    }

    private ParameterEstimate Estimate(WearStage? stage, string parameter, string name, string whyNotFitted)
    {
        int i = Array.FindIndex(space.Coordinates, coordinate => coordinate.Stage == stage && coordinate.Name == parameter);
        if ((i < 0 ? whyNotFitted : WhyUndetermined(i)) is { } reason)
        {
            return new ParameterEstimate { Name = name, WhyUndetermined = reason };
        }

        Func<double, double> toValue = stage is null ? factor => Math.Clamp(factor, 0, 1) : Math.Exp;
        return new ParameterEstimate
        {
            Name = name,
            Value = toValue(point[i]),
            StandardError = ErrorOf(i) * (stage is null ? 1 : toValue(point[i])),
            Lower = toValue(point[i] - (Quantile95 * ErrorOf(i))),
            Upper = toValue(point[i] + (Quantile95 * ErrorOf(i))),
        };
    }
}
