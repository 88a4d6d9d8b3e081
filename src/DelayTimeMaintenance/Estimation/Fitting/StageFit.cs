using System.Text.Json.Serialization;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Stages, a repair effect and perhaps wrong findings, fitted to inspection records.</summary>
/// <remarks>With covariates, the stages are those of a unit at the <see cref="CovariateOrigin"/>, which is 0 if it can be; <see cref="For"/> gives any other's.</remarks>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record StageFit
{
    /// <summary>The highest log-likelihood. With exact failure times in the records, it depends on the unit of time.</summary>
    public double LogLikelihood { get; init; }

    /// <summary>Akaike's criterion, 2·(parameters fitted) − 2·log-likelihood. Of fits with the same stages to the same records, prefer the lowest.</summary>
    public double Aic { get; init; }

    /// <summary>Whether the search ended at a maximum, with its integrals accurate.</summary>
    public bool Converged { get; init; }

    /// <summary>The family of each stage, in the order of <see cref="WearStage"/>.</summary>
    public required IReadOnlyList<StageFamily> StageFamilies
    {
        get;
        init => field = Guard.Items(value, nameof(StageFamilies));
    }

    /// <summary>Each stage's parameters in order, then ρ unless it was given, then any shock rate and errors fitted, then each covariate's effects.</summary>
    public required IReadOnlyList<ParameterEstimate> Parameters
    {
        get;
        init => field = Guard.Items(value, nameof(Parameters));
    }

    /// <summary>The correlations among those <see cref="Parameters"/> that have a value, as a square matrix in the same order.</summary>
    public required IReadOnlyList<IReadOnlyList<double>> Correlations
    {
        get;
        init => field = Guard.Items<IReadOnlyList<double>>(Guard.Items(value, nameof(Correlations)).Select(row => Guard.Items(row)));
    }

    /// <summary>ρ, as given or as fitted; null if it is undetermined.</summary>
    public double? ImprovementFactor { get; init; }

    /// <summary>The rate of sudden failures; null if it was not fitted, or is undetermined. It is the same for all covariates.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? ShockRate { get; init; }

    /// <inheritdoc cref="StageEstimator.FailuresAreHidden"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool FailuresAreHidden { get; init; }

    /// <summary>The chances of wrong findings, as given or as fitted.</summary>
    public InspectionErrors InspectionErrors
    {
        get;
        init => field = value ?? InspectionErrors.None;
    } = InspectionErrors.None;

    /// <summary>The covariates that were fitted. Each multiplies each stage's time scale by exp(effect × value).</summary>
    public IReadOnlyList<string> Covariates
    {
        get;
        init => field = Guard.Items(value ?? [], nameof(Covariates));
    } = ValueList<string>.Empty;

    /// <summary>The covariates of the unit whose stages these are, where they are not 0. A typical unit's stand in if 0 is too far off, as for a year.</summary>
    public IReadOnlyDictionary<string, double> CovariateOrigin
    {
        get;
        init => field = NamedValues.Of(value, nameof(CovariateOrigin));
    } = NamedValues.Empty;

    /// <summary>The first stage, if it was given and not fitted. Its entry in <see cref="StageFamilies"/> then says only whether it has a length.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StageDistribution? KnownNormalStage { get; init; }

    /// <summary>The second stage, if it was given and not fitted. Its entry in <see cref="StageFamilies"/> then says only whether it has a length.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StageDistribution? KnownMinorDefectStage { get; init; }

    /// <summary>The third stage, if it was given and not fitted. Its entry in <see cref="StageFamilies"/> then says only whether it has a length.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StageDistribution? KnownSevereDefectStage { get; init; }

    /// <summary>The further ways to inspect, with their errors as given or as fitted.</summary>
    public IReadOnlyList<InspectionMethod> InspectionMethods
    {
        get;
        init => field = InspectionMethod.Usable(value ?? [], nameof(InspectionMethods));
    } = ValueList<InspectionMethod>.Empty;

    /// <summary>A warning: the units whose findings improve and stay so, if that happens more often than wrong findings explain.</summary>
    /// <remarks>Repairs are then probably missing, and the fitted errors too high. See <see cref="MaintenanceLog.ReadsImprovementAsRepair"/>.</remarks>
    public IReadOnlyList<string> UnexplainedImprovements
    {
        get;
        init => field = Guard.Items(value ?? [], nameof(UnexplainedImprovements));
    } = ValueList<string>.Empty;

    /// <summary>The names of the parameters that the records cannot determine.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> Undetermined =>
        [.. Parameters.Where(parameter => parameter.Value is null).Select(parameter => parameter.Name)];

    /// <summary>The fitted first stage, or null if one of its parameters is undetermined.</summary>
    [JsonIgnore]
    public StageDistribution? NormalStage => Stage(WearStage.Normal);

    /// <summary>The fitted second stage, or null if one of its parameters is undetermined.</summary>
    [JsonIgnore]
    public StageDistribution? MinorDefectStage => Stage(WearStage.MinorDefect);

    /// <summary>The fitted third stage, or null if one of its parameters is undetermined.</summary>
    [JsonIgnore]
    public StageDistribution? SevereDefectStage => Stage(WearStage.SevereDefect);

    internal InspectionErrors[] ErrorsByMethod => [InspectionErrors, .. InspectionMethods.Select(method => method.Errors)];

    /// <summary>The fit for units with given covariates: its stages, and their errors, are theirs.</summary>
    /// <param name="covariates">A finite value for each of <see cref="Covariates"/>; others are ignored.</param>
    /// <returns>A fit with no covariates, ready for <see cref="ToModel"/> or an <see cref="UncertaintyAssessor"/>.</returns>
    /// <exception cref="ArgumentException">A value is missing or not finite.</exception>
    public StageFit For(IReadOnlyDictionary<string, double> covariates)
    {
        NamedValues given = NamedValues.Of(Guard.NotNull(covariates), nameof(covariates));
        double ValueOf(string name) =>
            given.TryGetValue(name, out double value)
                ? value
                : throw Guard.OutOfRange(nameof(covariates), given, $"given a value for '{name}'");
        return CovariateShift.Apply(this, [.. Covariates.Select(ValueOf)]);
    }

    /// <summary>The fit with what it leaves undetermined taken as known from a model: whole stages, the shock rate, and ρ if the model's repair has one.</summary>
    /// <param name="model">Holds what is known from elsewhere. What the records do determine is not taken from it.</param>
    /// <returns>A fit that is ready for <see cref="ToModel"/>, an <see cref="UncertaintyAssessor"/> or a forecast.</returns>
    /// <exception cref="ArgumentNullException">The model is null.</exception>
    public StageFit CompletedFrom(MaintenanceModel model)
    {
        double? factor = ImprovementFactor ?? (Guard.NotNull(model).Repair as ProportionalAgeReduction)?.ImprovementFactor;
        bool IsSupplied(ParameterEstimate parameter) =>
            parameter.Value is null
            && (
                parameter.Kind is ParameterKind.Stage or ParameterKind.ShockRate
                || (parameter.Kind == ParameterKind.ImprovementFactor && factor is not null)
            );
        return this with
        {
            KnownNormalStage = NormalStage is null ? Guard.NotNull(model).NormalStage : KnownNormalStage,
            KnownMinorDefectStage = MinorDefectStage is null ? Guard.NotNull(model).MinorDefectStage : KnownMinorDefectStage,
            KnownSevereDefectStage = SevereDefectStage is null ? Guard.NotNull(model).SevereDefectStage : KnownSevereDefectStage,
            ImprovementFactor = factor,
            ShockRate = Undetermined.Contains(nameof(ShockRate)) ? Guard.NotNull(model).ShockRate : ShockRate,
            Parameters = [.. Parameters.Where(parameter => !IsSupplied(parameter))],
        };
    }

    /// <summary>Does the model fit? Counts each finding, and failures of any cause, against what the fit expects, by age.</summary>
    /// <param name="histories">The records that were fitted, or others.</param>
    /// <param name="bands">How many equal stretches of age to count in, from 1 to 1000.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The bands, youngest first.</returns>
    /// <exception cref="ArgumentException">An argument is null or outside its range, or some entries contradict the model.</exception>
    /// <exception cref="InvalidOperationException">A stage is undetermined, though it is seen to end. One that is not is taken to last for ever.</exception>
    public IReadOnlyList<AgeBand> CheckAgainst(
        IEnumerable<UnitHistory> histories,
        int bands = 5,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        new GoodnessOfFit(
            this,
            new(
                histories,
                StageFamilies,
                InspectionMethods,
                ErrorsByMethod,
                Covariates,
                (ShockRate > 0, FailuresAreHidden),
                cancellationToken
            ),
            Guard.Count(bands, 1, 1000)
        ).Count(new(progress, cancellationToken));

    /// <summary>Builds a model from the fit, with its wrong findings and its shocks.</summary>
    /// <remarks>If failures are hidden, so are the model's. Give it the cost of lying failed, without which no test pays.</remarks>
    /// <param name="costs">What each action costs.</param>
    /// <param name="leadTime">The spare's delivery time; 0 if null.</param>
    /// <param name="repair">What a repair does, in place of the fitted ρ. It is needed if ρ is undetermined and could matter.</param>
    /// <returns>The model.</returns>
    /// <exception cref="ArgumentNullException">The costs are null.</exception>
    /// <exception cref="InvalidOperationException">A parameter that the model needs is undetermined; the message names it.</exception>
    public MaintenanceModel ToModel(MaintenanceCosts costs, LeadTime? leadTime = null, RepairEffect? repair = null)
    {
        Guard.NotNull(costs);
        bool repairsMatter =
            SevereDefectStage is not AbsentStage
            && Enum.GetValues<WearStage>().Any(stage => Stage(stage) is not (ExponentialStage or AbsentStage));
        if (
            NormalStage is not { } normal
            || MinorDefectStage is not { } minor
            || SevereDefectStage is not { } severe
            || (repairsMatter && repair is null && ImprovementFactor is null)
            || Parameters.Any(parameter =>
                parameter
                    is { Kind: ParameterKind.Error or ParameterKind.ShockRate, Value: null }
                        or { WhyUndetermined: ParameterEstimate.Unbounded }
            )
        )
        {
            throw Refusal();
        }

        return new MaintenanceModel
        {
            NormalStage = normal,
            MinorDefectStage = minor,
            SevereDefectStage = severe,
            Repair = repair ?? new ProportionalAgeReduction(ImprovementFactor ?? 1),
            LeadTime = leadTime ?? LeadTime.Fixed(0),
            Costs = costs,
            ShockRate = ShockRate ?? 0,
            HiddenFailures = FailuresAreHidden ? new() : null,
            InspectionErrors = InspectionErrors,
            InspectionMethods = InspectionMethods,
        };
    }

    /// <summary>A summary of a few lines, the same in every culture.</summary>
    /// <returns>The log-likelihood, then each parameter.</returns>
    public override string ToString() =>
        string.Join(
            Environment.NewLine,
            [
                Guard.Text($"Log-likelihood {LogLikelihood:F3}, AIC {Aic:F1}{(Converged ? "" : " (NOT converged)")}"),
                .. Parameters.Select(parameter => $"  {parameter}"),
                .. CovariateOrigin.Select(origin => Guard.Text($"  The stages are those at {origin.Key} = {origin.Value}.")),
                .. UnexplainedImprovements
                    .Take(1)
                    .Select(first =>
                        Guard.Text(
                            $"  Warning: findings improve and stay so on {UnexplainedImprovements.Count} units, such as {first}. Repairs may be missing."
                        )
                    ),
            ]
        );

    internal static string NameOf(WearStage stage, string parameter) => $"{stage}Stage.{parameter}";

    internal static string NameOfEffect(WearStage stage, string covariate) => NameOf(stage, $"Effect[{covariate}]");

    internal static string NameOfError(int error, string? method) =>
        $"{nameof(InspectionErrors)}{(method is null ? "" : $"[{method}]")}.{InspectionErrors.Kinds[error].Name}";

    internal InvalidOperationException Refusal() =>
        new(
            $"The records do not determine {string.Join(", ", Undetermined)}. Supply what you know through CompletedFrom(model) or the estimator's KnownNormalStage, KnownMinorDefectStage or KnownSevereDefectStage. Or add records, fit fewer stages, pass a repair effect, or take the fit For covariates that the records cover."
        );

    /// <summary>A stage from its parameters' values, or null if one is missing.</summary>
    internal StageDistribution? Stage(WearStage stage)
    {
        double?[] values = [.. Parameters.Where(parameter => parameter.IsOf(stage)).Select(parameter => parameter.Value)];
        return ((StageDistribution?[])[KnownNormalStage, KnownMinorDefectStage, KnownSevereDefectStage])[(int)stage] is { } known ? known
            : values.Contains(null) ? null
            : Families.Create(StageFamilies[(int)stage], Array.ConvertAll(values, value => value!.Value));
    }
}
