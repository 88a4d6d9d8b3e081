using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tool;

/// <summary>What the reader of a class's plan is told besides its figures.</summary>
internal static class Caveats
{
    /// <summary>A calendar's step is too coarse if a typical life has fewer of them.</summary>
    private const int FewestSteps = 6;

    /// <summary>It is also too coarse if whole steps leave this share of the longest gap unused.</summary>
    private const double Waste = 0.15;

    /// <summary>A limit on failures that is this many times today's rate was probably meant for a year.</summary>
    private const double IdleLimit = 50;

    /// <summary>What limits how far the plan can be relied on.</summary>
    public static IEnumerable<string> Warnings(ClassPlan plan, Consequences consequences)
    {
        (Wear wear, PriceList prices, Words words) = (plan.Wear!, plan.Prices!, new(plan.Assets.Settings));
        string?[] warnings =
        [
            prices.Failure.IsKnown
                ? null
                : "Nothing says what a failure costs, so no strategy can be priced. Give Failure among the Costs, or a CostColumn in the Layout.",
            prices.LacksCostOfLyingFailed
                ? $"Its failures stay hidden until a test finds them, so today's tests are kept. To plan them, give what a {words.TimeUnit} of lying failed costs, as CostPerTime in HiddenFailures."
                : null,
            .. plan
                .Groups.Where(group => group is { Changes: false, MissedLimit: not null })
                .Select(group => group.MissedLimit)
                .Distinct()
                .Select(limit =>
                    $"Today's practice misses your limit on {limit}, and no strategy was found that meets it with work of known cost."
                ),
            .. plan.Checks.Where(check => !check.Comparison.Agrees).Select(check => Contradiction(check, words)),
            wear.IsFirm
                ? null
                : $"The records {(wear.Fit.Converged ? "are too few to show" : "do not settle")} how {(wear.IsSimplified ? "a defect grows" : "these assets wear")}, so the figures are rough, and no change is based on them.",
            wear.Fit.UnexplainedImprovements.Count == 0
                ? null
                : $"On {Words.Count(wear.Fit.UnexplainedImprovements.Count, "asset")}, such as {wear.Fit.UnexplainedImprovements[0]}, findings improve and stay so. Repairs may be missing from the log: see ReadsImprovementAsRepair.",
            plan.Groups.Any(group => group.Changes && group.Today.CycleLength * group.Duty.UseRate > wear.Oldest)
                ? "No unit in the log has yet reached the age at which today's practice would usually end it, so the costs rest on the fitted wear beyond the records."
                : null,
            consequences.Warning(),
            .. from each in plan.Groups
            where Pricer.Differ(each.Strategy, each.Simulated!)
            select $"The strategy for {plan.NameOf(each)} costs {words.Money(each.Yearly(each.Strategy.CostRate))} a year by calculation, but {words.Money(each.Yearly(each.Simulated!.CostRate))} by simulation. Do not rely on either figure.",
        ];
        return warnings.OfType<string>();
    }

    /// <summary>What was left out of the plan or assumed in it, and the setting that would change that.</summary>
    public static IEnumerable<string> Notes(ClassPlan plan)
    {
        (PriceList prices, Settings settings) = (plan.Prices!, plan.Assets.Settings);
        MaintenanceModel model = plan.Groups[0].Model;
        bool hasDefects = model.SevereDefectStage != StageDistribution.None;
        bool understates =
            plan.IsPriced
            && plan.Groups.Any(group =>
                (!prices.Repair.IsKnown && group.Today.ExpectedRepairs > 0)
                || (
                    !prices.AgeReplacement.IsKnown
                    && group.Today.FailureRepair is null
                    && group.Today.ProbabilityOf(CycleEnding.Failure) < 1 - 1e-3
                )
            );
        string?[] notes =
        [
            .. prices.Notes,
            prices.Inspection.IsKnown || (!hasDefects && model.HiddenFailures is null)
                ? null
                : "Nothing says what an inspection costs, so inspections stay as they are today, and the sums leave them out. Give Inspection among the Costs to plan them.",
            plan.Wear!.Typical.ImprovementFactor is null
                ? hasDefects || prices.Repair.IsKnown
                    ? $"The log does not show what a repair achieves, so the plan has none. Planning them needs logged repairs{(prices.Repair.IsKnown ? "" : ", and Repair among the Costs")}."
                    : null
                : prices.Repair.IsKnown
                    ? null
                    : "Nothing says what a planned repair costs, so no change relies on one. Give Repair among the Costs to plan them.",
            prices.AgeReplacement.IsKnown
                ? null
                : "Nothing says what a planned replacement costs, so no change relies on one. Give AgeReplacement among the Costs to plan them.",
            understates
                ? "Today's practice includes work of unknown cost. Its sums leave that work out, so it costs more than is shown."
                : null,
            plan.Groups.Any(group =>
                Pricer.NeverReplaces(group.Model, group.Today.Policy) || Pricer.NeverReplaces(group.Model, group.Strategy.Policy)
            )
                ? "A unit that is never replaced is priced by its work from new to the greatest age that any reaches in the years planned."
                : null,
            plan.Changes
            && settings.LongestInspectionGap / settings.StepLength is { } steps
            && Math.Floor(steps * (1 + StrategySearch.Rounding)) is var whole
            && whole < (1 - Waste) * steps
                ? $"The longest gap between inspections holds only {Words.Count((int)whole, "whole step")} of the calendar. A shorter Step would use more of it."
                : null,
            settings.MaximumFailureRate > IdleLimit * plan.Groups.Max(group => group.Today.FailureRate) && !settings.InYears
                ? $"MaximumFailureRate is for a day, so it allows each asset {Words.Number(settings.MaximumFailureRate!.Value * settings.Year)} failures a year, and limits nothing."
                : null,
            plan.Groups.Any(group => group.Best is not null && RuleOutline.Of(group.Today.Policy, group.Model).RepairsOnlyMinor)
                ? "Severe defects are not repaired today, so the plan does not repair them either."
                : null,
            plan.Picture!.Life < FewestSteps * settings.StepLength && settings.Step != CalendarStep.Week
                ? "A typical life lasts only a few steps of the calendar. A shorter Step may find a better strategy."
                : null,
        ];
        return notes.OfType<string>();
    }

    private static string Contradiction(PracticeCheck check, Words words)
    {
        LogComparison log = check.Comparison;
        (string Name, ComparedFigure Figure)[] counts =
        [
            ("failure", log.Failures),
            ("planned replacement", log.PlannedReplacements),
            ("repair", log.Repairs),
        ];
        string[] differences =
        [
            .. counts
                .Where(each => each.Figure.Differs)
                .Select(each =>
                    $"{Words.Count((int)each.Figure.Observed, each.Name)} where the model has {Words.Number(each.Figure.Expected)}"
                ),
        ];
        string what = differences is []
            ? $"work worth {words.Money(log.Cost.Observed)} where the model has {words.Money(log.Cost.Expected)}"
            : Words.List(differences);
        return $"No saving is claimed{(check.Trait.Length == 0 ? "" : $" for {check.Trait}")}, since the log contradicts today's practice as it is modelled: it has {what}. "
            + "The practice may be irregular, or may have changed. In the settings, From can start the log at a change, and Practice can state it.";
    }
}
