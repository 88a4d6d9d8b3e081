using System.Globalization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>The JSON of a layout. Its culture is stored by name.</summary>
internal sealed class LogLayoutForm : JsonForm<LogLayout>
{
    protected override LogLayout Map(JsonMap json, LogLayout? x) =>
        new()
        {
            AssetColumn = json.Text(nameof(x.AssetColumn), x?.AssetColumn),
            DateColumn = json.Text(nameof(x.DateColumn), x?.DateColumn),
            KindColumn = json.Text(nameof(x.KindColumn), x?.KindColumn),
            Kinds = json.NamedOrNull(nameof(x.Kinds), x?.Kinds),
            CompoundKinds = json.NamedLists(nameof(x.CompoundKinds), x?.CompoundKinds),
            AgeColumn = json.Text(nameof(x.AgeColumn), x?.AgeColumn, sparse: true),
            AgeUnit = json.Scalar(nameof(x.AgeUnit), x?.AgeUnit, LogEntry.UsualAgeUnit, sparse: true),
            CostColumn = json.Text(nameof(x.CostColumn), x?.CostColumn, sparse: true),
            ModeColumn = json.Text(nameof(x.ModeColumn), x?.ModeColumn, sparse: true),
            SuddenModes = json.Scalars(nameof(x.SuddenModes), x?.SuddenModes is [] ? null : x?.SuddenModes) ?? [],
            LatestYear = json.ScalarOrNull(nameof(x.LatestYear), x?.LatestYear, sparse: true),
            ScoreColumn = json.Text(nameof(x.ScoreColumn), x?.ScoreColumn),
            Grades = json.ValueOrNull(nameof(x.Grades), x?.Grades),
            IsWide = json.Scalar(nameof(x.IsWide), x?.IsWide, false),
            EventColumns = json.Named(nameof(x.EventColumns), x?.EventColumns),
            MethodColumn = json.Text(nameof(x.MethodColumn), x?.MethodColumn),
            CovariateColumns = json.Scalars(nameof(x.CovariateColumns), x?.CovariateColumns) ?? [],
            LabelColumns = json.Scalars(nameof(x.LabelColumns), x?.LabelColumns is [] ? null : x?.LabelColumns) ?? [],
            Culture = json.Text(nameof(x.Culture), x?.Culture?.Name) is { } name ? x?.Culture ?? CultureNamed(name) : null,
            DateOrder = json.ScalarOrNull(nameof(x.DateOrder), x?.DateOrder),
            MaximumRows = json.Scalar(nameof(x.MaximumRows), x?.MaximumRows, new LogLayout().MaximumRows),
        };

    private static CultureInfo CultureNamed(string name)
    {
        try
        {
            return CultureInfo.GetCultureInfo(name, predefinedOnly: true);
        }
        catch (CultureNotFoundException)
        {
            throw Guard.OutOfRange(nameof(LogLayout.Culture), $"'{name}'", "the name of a culture, such as de-DE");
        }
    }
}

/// <summary>The JSON of a score's two thresholds.</summary>
internal sealed class ScoreGradesForm : JsonForm<ScoreGrades>
{
    protected override ScoreGrades Map(JsonMap json, ScoreGrades? x) =>
        new(
            json.Scalar(nameof(x.MinorDefect), x?.MinorDefect, json.OmitsZeros ? 0 : null),
            json.Scalar(nameof(x.SevereDefect), x?.SevereDefect, json.OmitsZeros ? 0 : null)
        );
}
