using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Tool;

/// <summary>How a class wears: the stages that its records can tell apart, fitted in running time.</summary>
internal sealed class Wear
{
    /// <summary>With a standard error above this in the logarithm of a stage's parameter, the fit's intervals mean too little to price a saving by.</summary>
    private const double LoosestError = 1;

    /// <exception cref="FormatException">The records lack something; the message says what.</exception>
    public Wear(AssetClass assets, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        Histories = assets.Log.ToHistories() is [_, ..] histories
            ? histories
            : throw new FormatException("No unit of it was in service between From and To, or all of its assets were left out.");
        bool Has(ObservationKind kind) => Histories.Any(history => history.Observations.Any(entry => entry.Kind == kind));
        (bool minor, bool severe, Settings settings) = (Has(ObservationKind.MinorDefect), Has(ObservationKind.SevereDefect), assets.Settings);
        bool defects = minor || severe || Has(ObservationKind.Defective);
        StageFit FitWith(bool wrongFindings) =>
            new StageEstimator
            {
                MinorDefectFamily = minor && severe ? StageFamily.Weibull : StageFamily.None,
                SevereDefectFamily = defects ? StageFamily.Weibull : StageFamily.None,
                FitsInspectionErrors = wrongFindings,
                FitsShockRate = settings.FitsShockRate,
                FailuresAreHidden = assets.HidesFailures,
                Covariates = settings.Layout.CovariateColumns,
                InspectionMethods = settings.InspectionMethods,
                KnownNormalStage = settings.KnownNormalStage,
                KnownMinorDefectStage = settings.KnownMinorDefectStage,
                KnownSevereDefectStage = settings.KnownSevereDefectStage,
            }.Fit(Histories, progress, cancellationToken);

        // Findings are taken as right unless some of them contradict each other.
        try
        {
            Fit = FitWith(wrongFindings: false);
        }
        catch (InvalidRecordsException) when (defects)
        {
            Fit = FitWith(wrongFindings: true);
        }

        Typical = Fit.For(Fit.Covariates.ToDictionary(name => name, name => Histories.Average(history => history.Covariates[name])));
        string failures = Words.Count(assets.Failures, "failure");
        string? lack =
            Typical.NormalStage is null && !defects ? $"With {failures} and no defect found, the records do not show how long a unit lasts. If that is known, give it as KnownNormalStage."
            : Typical.NormalStage is null ? "Too few defects were found to show when they begin. If that is known, give it as KnownNormalStage."
            : Typical.MinorDefectStage is null ? "Too few defects were seen to turn severe to show how long that takes. If it is known, give it as KnownMinorDefectStage."
            : Typical.SevereDefectStage is null ? $"With {failures}, the records do not show how long a severe defect lasts. If that is known, give it as KnownSevereDefectStage."
            : null;
        _ = lack is null ? 0 : throw new FormatException(lack);
    }

    public IReadOnlyList<UnitHistory> Histories { get; }

    public StageFit Fit { get; }

    /// <summary>The fit for a unit with the mean covariates.</summary>
    public StageFit Typical { get; }

    /// <summary>Whether the fit is good enough for its draws to give a range.</summary>
    public bool IsFirm =>
        Fit.Converged
        && !Typical.Parameters.Any(each => each.Name.Contains("Stage.", StringComparison.Ordinal) && each.StandardError > LoosestError * each.Value);
}
