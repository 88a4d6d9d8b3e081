using DelayTimeMaintenance.Json;

namespace DelayTimeMaintenance.AgeReduction;

/// <summary>The JSON of a repair effect.</summary>
internal sealed class RepairEffectForm : JsonForm<RepairEffect>
{
    protected override RepairEffect Map(JsonMap json, RepairEffect? x) =>
        x is null or ProportionalAgeReduction
            ? new ProportionalAgeReduction(json.Scalar("ImprovementFactor", (x as ProportionalAgeReduction)?.ImprovementFactor))
            : throw json.NotStorable($" is '{x}'");
}
