using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Json;

namespace DelayTimeMaintenance;

/// <summary>The JSON of a model, in a form that can be written by hand.</summary>
internal sealed class ModelForm : JsonForm<MaintenanceModel>
{
    public override string Title => "Model";

    protected override MaintenanceModel Map(JsonMap json, MaintenanceModel? x) =>
        x?.AddedEvents is [AddedEvent added, ..] ? throw json.NotStorable($".AddedEvents has '{added.Name}'")
        : x?.ExtraCosts is [ExtraCost extra, ..] ? throw json.NotStorable($".ExtraCosts has '{extra.Name}'")
        : new()
        {
            NormalStage = json.Value(nameof(x.NormalStage), x?.NormalStage),
            MinorDefectStage = json.Value(nameof(x.MinorDefectStage), x?.MinorDefectStage),
            SevereDefectStage = json.Value(nameof(x.SevereDefectStage), x?.SevereDefectStage),
            Repair = json.Value(nameof(x.Repair), x?.Repair, new ProportionalAgeReduction(1)),
            LeadTime = json.Value(nameof(x.LeadTime), x?.LeadTime, LeadTime.Fixed(0)),
            Costs = json.Value(nameof(x.Costs), x?.Costs),
            InspectionErrors = json.Value(nameof(x.InspectionErrors), x?.InspectionErrors, InspectionErrors.None, sparse: true),
            ShockRate = json.Scalar(nameof(x.ShockRate), x?.ShockRate, 0),
            DiscountRate = json.Scalar(nameof(x.DiscountRate), x?.DiscountRate, 0),
            Downtimes = json.Value(nameof(x.Downtimes), x?.Downtimes, Downtimes.None, sparse: true),
            HiddenFailures = json.ValueOrNull(nameof(x.HiddenFailures), x?.HiddenFailures, sparse: true),
            FailureRepair = json.ValueOrNull(nameof(x.FailureRepair), x?.FailureRepair, sparse: true),
            InspectionMethods = json.Values(nameof(x.InspectionMethods), x?.InspectionMethods is [_, ..] methods ? methods : null) ?? [],
        };
}

/// <summary>The JSON of <see cref="MaintenanceCosts"/>.</summary>
internal sealed class CostsForm : JsonForm<MaintenanceCosts>
{
    protected override MaintenanceCosts Map(JsonMap json, MaintenanceCosts? x) =>
        new()
        {
            Inspection = json.Scalar(nameof(x.Inspection), x?.Inspection, 0),
            Repair = json.Scalar(nameof(x.Repair), x?.Repair, 0),
            Failure = json.Scalar(nameof(x.Failure), x?.Failure, 0),
            InspectionReplacement = json.Scalar(nameof(x.InspectionReplacement), x?.InspectionReplacement, 0),
            AgeReplacement = json.Scalar(nameof(x.AgeReplacement), x?.AgeReplacement, 0),
            RegularSpare = json.Scalar(nameof(x.RegularSpare), x?.RegularSpare, 0),
            ExpeditedSpare = json.Scalar(nameof(x.ExpeditedSpare), x?.ExpeditedSpare, 0),
            ShortagePerTime = json.Scalar(nameof(x.ShortagePerTime), x?.ShortagePerTime, 0),
            HoldingPerTime = json.Scalar(nameof(x.HoldingPerTime), x?.HoldingPerTime, 0),
            MinorDefectPerTime = json.Scalar(nameof(x.MinorDefectPerTime), x?.MinorDefectPerTime, 0),
            SevereDefectPerTime = json.Scalar(nameof(x.SevereDefectPerTime), x?.SevereDefectPerTime, 0),
        };
}

/// <summary>The JSON of <see cref="InspectionErrors"/>.</summary>
internal sealed class ErrorsForm : JsonForm<InspectionErrors>
{
    protected override InspectionErrors Map(JsonMap json, InspectionErrors? x) =>
        new()
        {
            NormalAsMinor = json.Scalar(nameof(x.NormalAsMinor), x?.NormalAsMinor, 0),
            NormalAsSevere = json.Scalar(nameof(x.NormalAsSevere), x?.NormalAsSevere, 0),
            MinorAsNormal = json.Scalar(nameof(x.MinorAsNormal), x?.MinorAsNormal, 0),
            MinorAsSevere = json.Scalar(nameof(x.MinorAsSevere), x?.MinorAsSevere, 0),
            SevereAsNormal = json.Scalar(nameof(x.SevereAsNormal), x?.SevereAsNormal, 0),
            SevereAsMinor = json.Scalar(nameof(x.SevereAsMinor), x?.SevereAsMinor, 0),
        };
}

/// <summary>The JSON of <see cref="Downtimes"/>.</summary>
internal sealed class DowntimesForm : JsonForm<Downtimes>
{
    protected override Downtimes Map(JsonMap json, Downtimes? x) =>
        new()
        {
            PlannedReplacement = json.Scalar(nameof(x.PlannedReplacement), x?.PlannedReplacement, 0),
            Failure = json.Scalar(nameof(x.Failure), x?.Failure, 0),
            Inspection = json.Scalar(nameof(x.Inspection), x?.Inspection, 0),
            Repair = json.Scalar(nameof(x.Repair), x?.Repair, 0),
        };
}

/// <summary>The JSON of <see cref="HiddenFailures"/>.</summary>
internal sealed class HiddenFailuresForm : JsonForm<HiddenFailures>
{
    protected override HiddenFailures Map(JsonMap json, HiddenFailures? x) =>
        new()
        {
            CostPerTime = json.Scalar(nameof(x.CostPerTime), x?.CostPerTime, 0),
            MissChance = json.Scalar(nameof(x.MissChance), x?.MissChance, 0),
        };
}

/// <summary>The JSON of <see cref="FailureRepair"/>.</summary>
internal sealed class FailureRepairForm : JsonForm<FailureRepair>
{
    protected override FailureRepair Map(JsonMap json, FailureRepair? x) =>
        new() { Cost = json.Scalar(nameof(x.Cost), x?.Cost, 0), Limit = json.ScalarOrNull(nameof(x.Limit), x?.Limit) };
}

/// <summary>The JSON of an <see cref="InspectionMethod"/>.</summary>
internal sealed class MethodForm : JsonForm<InspectionMethod>
{
    protected override InspectionMethod Map(JsonMap json, InspectionMethod? x) =>
        new(json.Text(nameof(x.Name), x?.Name) ?? throw json.Missing(nameof(x.Name)), json.Scalar(nameof(x.Cost), x?.Cost))
        {
            Errors = json.Value(nameof(x.Errors), x?.Errors, InspectionErrors.None, sparse: true),
            Downtime = json.Scalar(nameof(x.Downtime), x?.Downtime, 0),
        };
}
