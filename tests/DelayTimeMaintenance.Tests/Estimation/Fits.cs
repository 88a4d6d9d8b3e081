using System.Text;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Tests.Tool;

namespace DelayTimeMaintenance.Tests.Estimation;

/// <summary>Short ways to read a table and to check a fit.</summary>
internal static class Fits
{
    public static StageEstimator Lifetime(double? improvement = null, bool fitsShocks = false, bool areHidden = false) =>
        new()
        {
            MinorDefectFamily = StageFamily.None,
            SevereDefectFamily = StageFamily.None,
            ImprovementFactor = improvement,
            FitsShockRate = fitsShocks,
            FailuresAreHidden = areHidden,
        };

    /// <summary>Reads CSV text whose rows are parted by bars.</summary>
    public static LogTable Table(this LogLayout layout, string rows) =>
        Logs.ReadText(Encoding.UTF8.GetBytes(rows.Replace('|', '\n')), layout);

    public static ParameterEstimate Parameter(this StageFit fit, string name) => fit.Parameters.Single(each => each.Name == name);

    public static void ShouldBeWeibull(this StageDistribution? stage, double scale, double shape, double tolerance)
    {
        WeibullStage weibull = stage.Should().BeOfType<WeibullStage>().Subject;
        weibull.Scale.ShouldBeNear(scale, tolerance);
        weibull.Shape.ShouldBeNear(shape, tolerance);
    }

    /// <summary>Each history's entries, as in "Failed 9.5, Repaired 9.5".</summary>
    public static IEnumerable<string> Told(this MaintenanceLog log) =>
        log.ToHistories()
            .Select(history =>
                string.Join(", ", history.Observations.Select(entry => FormattableString.Invariant($"{entry.Kind} {entry.Time:0.##}")))
            );
}
