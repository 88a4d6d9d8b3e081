namespace DelayTimeMaintenance.Plants;

/// <summary>The groups that differ from one in a single setting.</summary>
internal static class Neighbours
{
    /// <summary>An age limit that is set where there was none starts at this many mean cycles, and one this far out is as good as none.</summary>
    private const double FirstAgeLimit = 1.5;
    private const double IdleAgeLimit = 4;

    /// <param name="group">The group.</param>
    /// <param name="setting">The setting.</param>
    /// <param name="factor">How far a time moves, up and down. Counts move about as far, and by at least 1.</param>
    /// <param name="life">The group's mean cycle.</param>
    /// <param name="keepsAge">Whether N moves against T, so that the age limit stays.</param>
    public static IEnumerable<UnitGroup> Of(UnitGroup group, GroupSettings setting, double factor, double life, bool keepsAge)
    {
        MaintenancePolicy policy = group.Policy;
        double[] factors = [factor, 1 / factor];
        IEnumerable<int> Counts(int count, int least) =>
            factors.Select(by => count + (Math.Sign(by - 1) * Math.Max(1, (int)Math.Abs(count * (by - 1))))).Where(each => each >= least);
        IEnumerable<MaintenancePolicy> policies = setting switch
        {
            // A table is made for its own ticks, and has its own limits.
            _ when policy.IsRunToFailure || policy.Rule is TableRule => [],
            GroupSettings.InspectionInterval => factors.Select(by =>
                policy with
                {
                    InspectionInterval = policy.InspectionInterval * by,
                    AgeLimitIntervals =
                        keepsAge && policy.AgeLimitIntervals is > 4 and int age
                            ? (int)Math.Min(Math.Round(age / by), int.MaxValue)
                            : policy.AgeLimitIntervals,
                }
            ),
            GroupSettings.SevereDefectLimit => (
                policy.SevereDefectLimit is < 1000 and int limit ? Counts(limit, 1).Append(1) : [1, 2, 4]
            ).Select(each => policy with { SevereDefectLimit = each }),
            GroupSettings.AgeLimitIntervals => (
                policy.AgeLimitIntervals * policy.InspectionInterval < IdleAgeLimit * life
                    ? Counts(policy.AgeLimitIntervals!.Value, 1).Cast<int?>().Append(null)
                    : [(int)Math.Min(Math.Ceiling(FirstAgeLimit * life / policy.InspectionInterval), int.MaxValue)]
            ).Select(each => policy with { AgeLimitIntervals = each }),
            _ => [],
        };
        IEnumerable<UnitGroup> others = setting switch
        {
            GroupSettings.BaseStock => Counts(group.BaseStock, 0).Select(stock => group with { BaseStock = stock }),

            GroupSettings.Expedites => [group with { Expedites = !group.Expedites }],
            GroupSettings.OpportunityAge => (
                group.OpportunityAge is { } age ? factors.Select(by => (double?)age * by).Append(null) : [1.3 * life, 0.7 * life]
            ).Select(each => group with { OpportunityAge = each }),
            GroupSettings.OpportunityFinding => ((UnitState?[])[null, UnitState.MinorDefect, UnitState.SevereDefect]).Select(each =>
                group with
                {
                    OpportunityFinding = each,
                }
            ),
            _ => [],
        };
        return policies.Select(each => group with { Policy = each }).Concat(others).Where(each => each != group).Distinct();
    }
}
