using DelayTimeMaintenance.Distributions;

namespace DelayTimeMaintenance.Planning;

/// <summary>Restates a model for a unit whose own clock runs slower or faster than the calendar.</summary>
internal static class UnitClock
{
    /// <summary>The model with its calendar times, and its prices and rates for calendar time, on a clock that runs at some rate.</summary>
    public static MaintenanceModel Restate(MaintenanceModel model, double useRate) =>
        useRate == 1
            ? model
            : model with
            {
                LeadTime = ScaledLeadTime.Of(model.LeadTime, useRate),
                DiscountRate = model.DiscountRate / useRate,
                Costs = model.Costs with
                {
                    HoldingPerTime = model.Costs.HoldingPerTime / useRate,
                    ShortagePerTime = model.Costs.ShortagePerTime / useRate,
                },
                HiddenFailures = model.HiddenFailures is { } hidden ? hidden with { CostPerTime = hidden.CostPerTime / useRate } : null,
                Downtimes = new()
                {
                    PlannedReplacement = model.Downtimes.PlannedReplacement * useRate,
                    Failure = model.Downtimes.Failure * useRate,
                    Inspection = model.Downtimes.Inspection * useRate,
                    Repair = model.Downtimes.Repair * useRate,
                },
                InspectionMethods = [.. model.InspectionMethods.Select(method => method with { Downtime = method.Downtime * useRate })],
            };
}
