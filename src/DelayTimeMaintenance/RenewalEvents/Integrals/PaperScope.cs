using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>Tells the models and policies that the paper has from those that only the library has.</summary>
internal static class PaperScope
{
    public static void Require(MaintenanceModel model, MaintenancePolicy policy, int mostSteps)
    {
        (string Name, bool IsUsed)[] features =
        [
            .. Enum.GetValues<WearStage>().Select(stage => ($"no {stage}Stage", Guard.NotNull(model).Stage(stage) is AbsentStage)),
            (nameof(model.InspectionErrors), model.InspectionErrors != InspectionErrors.None),
            (nameof(model.ShockRate), model.ShockRate > 0),
            (nameof(model.DiscountRate), model.DiscountRate > 0),
            (nameof(model.Downtimes), model.Downtimes != Downtimes.None),
            (nameof(model.HiddenFailures), model.HiddenFailures is not null),
            (nameof(model.FailureRepair), model.FailureRepair is not null),
            (nameof(model.InspectionMethods), model.InspectionMethods.Count > 0),
            (nameof(model.AddedEvents), model.AddedEvents.Count > 0),
            (nameof(model.ExtraCosts), model.ExtraCosts.Count > 0),
            (nameof(model.Costs.MinorDefectPerTime), model.Costs.MinorDefectPerTime > 0),
            (nameof(model.Costs.SevereDefectPerTime), model.Costs.SevereDefectPerTime > 0),
        ];
        if (features.Where(feature => feature.IsUsed).Select(feature => feature.Name).ToArray() is [_, ..] used)
        {
            throw Guard.OutOfRange(
                nameof(model),
                $"one with {string.Join(", ", used)}",
                "one that the paper describes (PolicyEvaluator takes any)"
            );
        }

        if (Guard.NotNull(policy).Rule.AsStandard()?.Equals(new StandardRule()) != true)
        {
            throw Guard.OutOfRange(nameof(policy), policy, "under the paper's Rule");
        }

        if (policy.IsRunToFailure || !((double?)policy.AgeLimitIntervals * policy.ShorteningDivisor <= mostSteps))
        {
            throw Guard.OutOfRange(
                nameof(policy),
                policy,
                Guard.Text($"one with an age limit, whose AgeLimitIntervals times ShorteningDivisor is at most {mostSteps}")
            );
        }
    }
}
