using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>A policy's rule as it applies to a model: the model's added events are tried first, and the answer is checked.</summary>
internal sealed class AppliedRule(MaintenanceModel model, MaintenancePolicy policy)
{
    private readonly MaintenanceRule rule =
        policy.Rule is TableRule table && table.AgeCost != model.Costs.AgeReplacement
            ? new TableRule(table.Runs, model.Costs.AgeReplacement, table.Method)
            : policy.Rule;
    private readonly AddedEvent[] addedEvents = [.. model.AddedEvents];

    public string Name => rule.Name;

    /// <summary>A designed table knows only the present run, so any repair clears its memory, whoever decided on it.</summary>
    public int MemoryAfterRepair(int memory) => rule is TableRule ? 0 : memory;

    public Decision Decide(in Visit visit)
    {
        if (addedEvents.Length > 0 && visit.Finding is { } finding && EventClaiming(visit.ToInspection(finding)) is { } index)
        {
            return Decision.Ending(new(addedEvents[index].Name, addedEvents[index].Cost, index));
        }

        Decision? decision;
        try
        {
            decision = rule.Decide(visit);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            throw Fault("failed", visit, failure.Message, failure);
        }

        return decision ?? throw Fault("returned null", visit, "It must return a decision.");
    }

    public InvalidOperationException Fault(string what, in Visit visit, string why, Exception? cause = null) =>
        new($"The rule '{Name}' {what} at the visit on {visit}. {why}", cause);

    /// <summary>The number of the method that a decision's inspection is by.</summary>
    public int MethodOf(Decision decision)
    {
        for (int i = 0; decision.Method is not null && i < model.InspectionMethods.Count; i++)
        {
            if (model.InspectionMethods[i].Name == decision.Method)
            {
                return i + 1;
            }
        }

        return decision.Method is null
            ? 0
            : throw new InvalidOperationException(
                $"The rule '{Name}' asks for the method '{decision.Method}', but the model's InspectionMethods are [{string.Join(", ", model.InspectionMethods.Select(method => $"'{method.Name}'"))}]."
            );
    }

    /// <summary>Refuses a decision to run on whose next visit would come before the unit is back in service.</summary>
    public void RequireTimeForOutages(bool inspected, int method, Decision decision, bool repairs)
    {
        double outage = (inspected ? model.Method(method).Downtime : 0) + (repairs ? model.Downtimes.Repair : 0);
        double gap = decision.Ticks * policy.InspectionInterval / policy.ShorteningDivisor;
        if (outage > gap * (1 + 1e-12))
        {
            throw new UnpriceablePolicyException(
                Guard.Text(
                    $"one whose visits are at least {outage} apart, which is the model's Downtimes for {(inspected ? "an inspection" : "")}{(inspected && repairs ? " and " : "")}{(repairs ? "a repair" : "")}, but under ({policy}) they are {gap:G6} apart."
                ),
                isWorkLimit: false
            );
        }
    }

    private int? EventClaiming(Inspection inspection)
    {
        int? claimant = null;
        for (int index = 0; index < addedEvents.Length; index++)
        {
            if (addedEvents[index].Condition(inspection))
            {
                claimant = claimant is not { } rival
                    ? index
                    : throw new InvalidOperationException(
                        Guard.Text(
                            $"The added events '{addedEvents[rival].Name}' and '{addedEvents[index].Name}' both claim the inspection at time {inspection.Time} that finds {inspection.State} after {inspection.Repairs} repairs; their conditions must exclude each other."
                        )
                    );
            }
        }

        return claimant;
    }
}
