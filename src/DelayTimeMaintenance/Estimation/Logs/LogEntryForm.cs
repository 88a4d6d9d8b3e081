using DelayTimeMaintenance.Json;

namespace DelayTimeMaintenance.Estimation;

/// <summary>The JSON of a log's entry.</summary>
internal sealed class LogEntryForm : JsonForm<LogEntry>
{
    protected override LogEntry Map(JsonMap json, LogEntry? x) =>
        new(
            json.Text(nameof(x.Asset), x?.Asset) ?? throw json.Missing(nameof(x.Asset)),
            json.Scalar(nameof(x.Date), x?.Date),
            json.Scalar(nameof(x.Kind), x?.Kind, json.OmitsZeros ? LogEntryKind.Installed : null)
        )
        {
            Covariates = json.Named(nameof(x.Covariates), x?.Covariates),
            Method = json.Text(nameof(x.Method), x?.Method, sparse: true),
            Age = json.ScalarOrNull(nameof(x.Age), x?.Age, sparse: true),
            AgeUnit = json.Scalar(nameof(x.AgeUnit), x?.AgeUnit, LogEntry.UsualAgeUnit, sparse: true),
            Cost = json.ScalarOrNull(nameof(x.Cost), x?.Cost, sparse: true),
            IsSudden = json.ScalarOrNull(nameof(x.IsSudden), x?.IsSudden, sparse: true),
        };
}
