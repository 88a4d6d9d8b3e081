using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tool;

/// <summary>A class's assets as they compete for the plant's budget, or why they cannot.</summary>
/// <param name="Units">Each with its own model, in which no work pays whose cost or effect is not known.</param>
/// <param name="Obstacle">Why there are none, as the end of a sentence; null if there are some.</param>
internal sealed record Contenders(IReadOnlyList<UnitInService> Units, string? Obstacle)
{
    /// <summary>Each model needs an induction of its own. With more different covariates than this, all assets get the class's typical wear.</summary>
    private const int MostWears = 4;

    public static Contenders Of(ClassPlan plan, Consequences consequences, StrategySearch search)
    {
        (Wear wear, PriceList prices, MaintenanceModel usual) = (plan.Wear!, plan.Prices!, plan.Groups[0].Model);
        (bool hasDefects, bool hasTests) = (plan.Picture!.Warning is not null, plan.Assets.HidesFailures);
        string? obstacle =
            !prices.Failure.IsKnown ? "the cost of a failure is not known"
            : prices.LacksCostOfLyingFailed ? "the cost of lying failed is not known"
            : (hasDefects || !hasTests) && !prices.AgeReplacement.IsKnown ? "the cost of a replacement is not known"
            : (hasDefects || hasTests) && !prices.Inspection.IsKnown ? "the cost of an inspection is not known"
            : !wear.IsFirm ? "the records are too few to show the wear"
            : usual.FailureRepair is not null ? "its failures are repaired, which a work plan cannot price"
            : plan.Assets.Settings.MaximumFailureRate is not null || plan.Assets.Settings.MinimumAvailability is not null
                ? "it has a limit on failures or availability, which a budget could break"
            : hasTests && plan.Groups.Any(group => group.Verdict == Verdict.NoneFound) ? "no strategy for its tests was found"
            : null;
        if (obstacle is not null)
        {
            return new([], obstacle);
        }

        bool hasOwnWear =
            wear.Fit.Covariates.Count > 0
            && plan.Groups.SelectMany(group => group.Units).DistinctBy(unit => unit.History.Covariates).Count() <= MostWears;
        IEnumerable<UnitInService> UnitsOf(GroupPlan group)
        {
            // A work plan repairs a defect of any grade, so it makes no repairs where the log has none of a severe one.
            bool mayRepair = search.MayRepair && !RuleOutline.Of(group.Today.Policy, group.Model).RepairsOnlyMinor;
            return group.Units.Select(unit =>
            {
                StageFit fit = hasOwnWear ? wear.Fit.For(unit.History.Covariates) : wear.Typical;
                MaintenanceModel model = prices.Model(fit, consequences.CostOf(unit.History.Name!));
                return unit with { UseRate = group.Duty.UseRate, Model = prices.ForSearch(model, mayRepair, keepsInspections: true) };
            });
        }

        return new([.. plan.Groups.SelectMany(UnitsOf)], null);
    }
}
