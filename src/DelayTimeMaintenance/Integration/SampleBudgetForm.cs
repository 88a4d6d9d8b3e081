using DelayTimeMaintenance.Json;

namespace DelayTimeMaintenance.Integration;

/// <summary>The JSON of a stopping rule.</summary>
internal sealed class SampleBudgetForm : JsonForm<SampleBudget>
{
    protected override SampleBudget Map(JsonMap json, SampleBudget? x) =>
        new(json.Scalar(nameof(x.Tolerance), x?.Tolerance), json.Scalar(nameof(x.MaximumSampleSize), x?.MaximumSampleSize));
}
