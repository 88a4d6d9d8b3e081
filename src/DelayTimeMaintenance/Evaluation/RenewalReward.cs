using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Evaluation;

/// <summary>Turns the expectations over one cycle into a result, by the renewal-reward theorem. The error is left to the caller.</summary>
internal static class RenewalReward
{
    public static PolicyEvaluation Evaluate(
        MaintenanceModel model,
        MaintenancePolicy policy,
        CycleAccount account,
        IReadOnlyList<string> ruleEndings
    )
    {
        // Some figures come from differences, which rounding can take just below zero.
        double Of(Figure figure) => Math.Max(0, account.Total.At(figure));
        (double cost, double annuity, double length) = (account.Total.At(Figure.Cost), Of(Figure.Annuity), Of(Figure.Length));
        if (!double.IsFinite(cost / annuity))
        {
            throw new UnpriceablePolicyException(
                Guard.Text(
                    $"one whose cost rate a double can hold, but ({policy}) costs {cost} in a time of {annuity}. Let the rule run the unit, change the units, or change the engine if it found no cycles."
                ),
                isWorkLimit: false
            );
        }

        bool losesTime =
            model.Downtimes != Downtimes.None
            || model.HiddenFailures is not null
            || model.InspectionMethods.Any(method => method.Downtime > 0);
        return new PolicyEvaluation
        {
            Policy = policy,
            ModelLacks = model.Lacks,
            FailureRepair = model.RepairsFailureAfter(0) ? model.FailureRepair : null,
            HiddenFailures = model.HiddenFailures,
            CostRate = cost / annuity,
            CycleCost = cost,
            CycleLength = length,
            FailureRate = Of(Figure.Failures) / length,
            ShockShare = Of(Figure.Shocks) > 0 ? Math.Min(1, Of(Figure.Shocks) / Of(Figure.Failures)) : 0,
            PresentValue = model.DiscountRate > 0 ? cost / annuity / model.DiscountRate : null,
            ExpectedDowntime = losesTime ? Math.Max(0, length - Of(Figure.Wait) - Of(Figure.Uptime)) : 0,
            ExpectedInspections = Of(Figure.Inspections),
            ByMethod =
                model.InspectionMethods.Count == 0
                    ? null
                    : model.InspectionMethods.Index().ToDictionary(each => each.Item.Name, each => Of(Figure.ByMethod + each.Index)),
            ExpectedRepairedFailures = Of(Figure.FailureRepairs),
            HiddenFailureShare = Of(Figure.Unseen) / length,
            ExpectedRepairs = Of(Figure.Repairs),
            ExpectedWaitTime = Of(Figure.Wait),
            ExpectedHoldTime = Of(Figure.Hold),
            ExpeditedSpareProbability = Of(Figure.Expedited),
            Events = Events(
                EventTable.Describe(model, ruleEndings, account.Events),
                Of(Figure.MinorDefectCost) + Of(Figure.SevereDefectCost) + Of(Figure.UnseenCost)
            ),
            Costs = CostBreakdown.Of(account.Total),
        };
    }

    private static RenewalEvent[] Events(List<(RenewalEvent Event, EventTally Tally)> events, double defectCost)
    {
        (double cost, double length) = (defectCost, 0);
        foreach ((_, EventTally tally) in events)
        {
            (cost, length) = (cost + tally.Cost, length + tally.Length);
        }

        return
        [
            .. events.Select(each =>
                each.Event with
                {
                    Probability = Math.Max(0, each.Tally.Probability),
                    CostShare = cost == 0 ? 0 : (each.Tally.Cost + (defectCost * each.Tally.Length / length)) / cost,
                    LengthShare = each.Tally.Length / length,
                }
            ),
        ];
    }
}
