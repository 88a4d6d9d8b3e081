using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Tool;

/// <summary>How a class wears: the stages that its records can tell apart, fitted in running time.</summary>
internal sealed class Wear
{
    /// <summary>With a standard error above this in the logarithm of a stage's parameter, the fit's intervals mean too little to price a saving by.</summary>
    private const double LoosestError = 1.5;

    /// <summary>A stage of wear with a greater Weibull shape would last the same time to within 8%, which only too few records suggest.</summary>
    private const double GreatestShape = 15;

    /// <exception cref="FormatException">The records lack something; the message says what.</exception>
    public Wear(AssetClass assets, CancellationToken cancellationToken = default)
    {
        Histories = assets.Log.ToHistories() is [_, ..] histories
            ? histories
            : throw new FormatException("No unit of it was in service between From and To, or all of its assets were left out.");
        bool Has(ObservationKind kind) => Histories.Any(history => history.Observations.Any(entry => entry.Kind == kind));
        (bool minor, bool severe, Settings settings) = (
            Has(ObservationKind.MinorDefect),
            Has(ObservationKind.SevereDefect),
            assets.Settings
        );
        bool defects = minor || severe || Has(ObservationKind.Defective);
        StageFit FitWith(bool wrongFindings, StageFamily defectFamily) =>
            new StageEstimator
            {
                MinorDefectFamily = minor && severe ? defectFamily : StageFamily.None,
                SevereDefectFamily = defects ? defectFamily : StageFamily.None,
                GreatestShape = defects ? GreatestShape : null,
                FitsInspectionErrors = wrongFindings,
                FitsShockRate = settings.FitsShockRate,
                FailuresAreHidden = assets.HidesFailures,
                Covariates = settings.Layout.CovariateColumns,
                InspectionMethods = settings.InspectionMethods,
                KnownNormalStage = settings.KnownNormalStage,
                KnownMinorDefectStage = settings.KnownMinorDefectStage,
                KnownSevereDefectStage = settings.KnownSevereDefectStage,
            }.Fit(Histories, null, cancellationToken);

        // Findings are taken as right unless some of them contradict each other.
        bool areWrong = false;
        try
        {
            Fit = FitWith(areWrong, StageFamily.Weibull);
        }
        catch (InvalidRecordsException) when (defects)
        {
            Fit = FitWith(areWrong = true, StageFamily.Weibull);
        }

        IsSimplified = defects && (Fit.NormalStage is null || Fit.MinorDefectStage is null || Fit.SevereDefectStage is null);
        Fit = IsSimplified ? FitWith(areWrong, StageFamily.Exponential) : Fit;
        Typical = Fit.For(Fit.Covariates.ToDictionary(name => name, name => Histories.Average(history => history.Covariates[name])));
        string failures = Words.Count(assets.Failures, "failure");
        string? lack =
            Typical.SevereDefectStage is null
                ? $"With {failures}, the records do not show how long a severe defect lasts. If that is known, give it as KnownSevereDefectStage."
            : Typical.MinorDefectStage is null
                ? "The records do not show how long a defect stays minor. If that is known, give it as KnownMinorDefectStage."
            : Typical.NormalStage is not null ? null
            : defects ? "The records do not show at what ages defects begin. If that is known, give it as KnownNormalStage."
            : $"With {failures} and no defect found, the records do not show how long a unit lasts. If that is known, give it as KnownNormalStage.";
        _ = lack is null ? 0 : throw new FormatException(lack);
    }

    /// <summary>Whether the records show too little of a defect's stages for their shapes to be fitted, so that those are taken as exponential.</summary>
    public bool IsSimplified { get; }

    public IReadOnlyList<UnitHistory> Histories { get; }

    /// <summary>The greatest age that a unit in the log has reached.</summary>
    public double Oldest => Histories.Max(history => history.Observations[^1].Time);

    public StageFit Fit { get; }

    /// <summary>The fit for a unit with the mean covariates.</summary>
    public StageFit Typical { get; }

    /// <summary>Whether the fit is good enough for its draws to give a range.</summary>
    public bool IsFirm =>
        Fit.Converged
        && !IsSimplified
        && !Typical.Parameters.Any(each =>
            each.Name.Contains("Stage.", StringComparison.Ordinal) && each.StandardError > LoosestError * each.Value
        );
}
