using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Support;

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

    /// <summary>The other way: the model with its wear, and all else that follows the unit's own clock, on the calendar.</summary>
    public static MaintenanceModel OnCalendar(MaintenanceModel model, double useRate) =>
        useRate == 1 ? model
        : model.AddedEvents.Count + model.ExtraCosts.Count > 0
            ? throw Guard.OutOfRange(
                nameof(model),
                "one with some",
                "without AddedEvents and ExtraCosts, whose code reads the unit's own clock"
            )
        : model with
        {
            NormalStage = Slowed(model.NormalStage, useRate),
            MinorDefectStage = Slowed(model.MinorDefectStage, useRate),
            SevereDefectStage = Slowed(model.SevereDefectStage, useRate),
            Repair = model.Repair as ProportionalAgeReduction
                ?? RepairEffect.FromVirtualAge((time, stage) => model.Repair.VirtualAge(time * useRate, stage) / useRate),
            ShockRate = model.ShockRate * useRate,
            Costs = model.Costs with
            {
                MinorDefectPerTime = model.Costs.MinorDefectPerTime * useRate,
                SevereDefectPerTime = model.Costs.SevereDefectPerTime * useRate,
            },
        };

    /// <summary>A stage that passes at some rate. A built-in one stays in its family, so that it can be stored.</summary>
    private static StageDistribution Slowed(StageDistribution stage, double rate) =>
        stage switch
        {
            AbsentStage => stage,
            WeibullStage own => WeibullStage.FromScale(own.Scale / rate, own.Shape, own.Location / rate),
            ExponentialStage own => ExponentialStage.FromRate(own.Rate * rate),
            LogNormalStage own => new LogNormalStage(own.Mu - Math.Log(rate), own.Sigma),
            GammaStage own => GammaStage.FromRate(own.Rate * rate, own.Shape),
            PiecewiseStage own => StageDistribution.Piecewise(
                own.Ages.Select(age => age / rate),
                own.Hazards.Select(hazard => hazard * rate)
            ),
            MixtureStage own => StageDistribution.Mixture(own.Components.Select(part => (part.Weight, Slowed(part.Stage, rate)))),
            _ => StageDistribution.FromCumulativeHazard(age => stage.CumulativeHazard(age * rate), $"{stage}"),
        };
}
