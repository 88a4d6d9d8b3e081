namespace DelayTimeMaintenance.Optimization;

/// <summary>The Lagrange multipliers of the constraints: further costs of each failure, and of each unit of time out of service.</summary>
internal readonly record struct Penalties(double Failure, double Downtime)
{
    /// <summary>The most that a rule which meets the constraints pays in penalties per unit of time.</summary>
    public double PaidAtMost(PolicySearch search) =>
        (Failure * search.MaximumFailureRate ?? 0) + (Downtime * (1 - search.MinimumAvailability) ?? 0);

    public MaintenanceModel AddedTo(MaintenanceModel model)
    {
        (MaintenanceCosts costs, Downtimes times) = (model.Costs, model.Downtimes);
        return model with
        {
            HiddenFailures = model.HiddenFailures is { } hidden ? hidden with { CostPerTime = hidden.CostPerTime + Downtime } : null,
            Costs = costs with
            {
                Failure = costs.Failure + Failure + (Downtime * times.Failure),
                AgeReplacement = costs.AgeReplacement + (Downtime * times.PlannedReplacement),
                InspectionReplacement = costs.InspectionReplacement + (Downtime * times.PlannedReplacement),
                Inspection = costs.Inspection + (Downtime * times.Inspection),
                Repair = costs.Repair + (Downtime * times.Repair),
                ShortagePerTime = costs.ShortagePerTime + Downtime,
            },
        };
    }
}
