using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>The JSON of a history.</summary>
internal sealed class HistoryForm : JsonForm<UnitHistory>
{
    protected override UnitHistory Map(JsonMap json, UnitHistory? x) =>
        new(
            json.Values(nameof(x.Observations), x?.Observations) ?? throw json.Missing(nameof(x.Observations)),
            json.Scalar(nameof(x.Count), x?.Count, 1),
            json.Text(nameof(x.Name), x?.Name),
            json.Scalar(nameof(x.EntryAge), x?.EntryAge, 0, sparse: true),
            json.Named(nameof(x.Covariates), x?.Covariates)
        );
}

/// <summary>The JSON of one of its entries.</summary>
internal sealed class ObservationForm : JsonForm
{
    public override object Map(JsonMap json, object? value)
    {
        Observation? x = (Observation?)value;
        double time = json.Scalar(nameof(Observation.Time), x?.Time, json.OmitsZeros ? 0 : null);
        return new Observation(
            json.IsReading ? Guard.NonNegative(time) : time,
            json.Scalar(nameof(Observation.Kind), x?.Kind, json.OmitsZeros ? ObservationKind.Normal : null)
        )
        {
            Method = json.Text(nameof(Observation.Method), x?.Method, sparse: true),
            IsSudden = json.ScalarOrNull(nameof(Observation.IsSudden), x?.IsSudden, sparse: true),
        };
    }
}
