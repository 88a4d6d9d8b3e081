using System.Text.RegularExpressions;
using DelayTimeMaintenance.Distributions;

namespace DelayTimeMaintenance.Tool;

/// <summary>Puts policies and verdicts into sentences.</summary>
internal sealed partial class StrategyWording(Words words)
{
    /// <summary>The first visit is named if it comes this many intervals after the installation.</summary>
    private const double LateStart = 1.5;

    /// <summary>One sentence for the policies of some groups of a class, with a range wherever they differ.</summary>
    public string Sentence(IEnumerable<GroupPlan> groups, Func<GroupPlan, MaintenancePolicy> policyOf)
    {
        if (groups.Any(group => policyOf(group).Rule is TableRule))
        {
            return "Follow the decision table that the settings give.";
        }

        RuleOutline[] all = [.. groups.Select(group => RuleOutline.Of(policyOf(group), group.Model))];
        MaintenanceModel model = groups.First().Model;
        string Some(RuleOutline[] those) => those.Length < all.Length ? " some" : "";
        string? Visits(string verb, RuleOutline[] those) =>
            those is []
                ? null
                : $"{verb}{Some(those)} every {words.Times(those.SelectMany(each => each.Intervals))}"
                    + (those is [{ Intervals: [_, _, ..] }] ? ", by age" : "")
                    + (
                        those.Any(each => each.First > LateStart * each.Intervals[0])
                            ? $", starting at age {words.Times(those.Select(each => each.First))}"
                            : ""
                    )
                    + (
                        those.Select(each => each.Watch).OfType<double>().ToArray() is [_, ..] watches
                            ? $", and every {words.Times(watches)} once a minor defect is known"
                            : ""
                    );
        RuleOutline[] inspecting = Array.FindAll(all, each => each is { Intervals: [_, ..], Overhauls: false });
        RuleOutline[] limited = Array.FindAll(all, each => each.AgeLimit is not null);
        string?[] parts =
        [
            Visits(model.HiddenFailures is null ? "inspect" : "test", inspecting),
            Visits("overhaul", Array.FindAll(all, each => each.Overhauls)),
            OnDefect(inspecting, model),
            limited is []
                ? null
                : $"replace{Some(limited)} at age {words.Times(limited.Select(each => each.AgeLimit!.Value))}{(inspecting is [] ? "" : " at the latest")}",
        ];
        string onFailure = model.FailureRepair is null ? "replace" : "repair";
        string text = parts.OfType<string>().ToArray() switch
        {
            [] => model.FailureRepair is null ? "run to failure, then replace" : "repair each failure, and never replace",
            [string only] when model.HiddenFailures is not null && inspecting is not [] => $"{only}, and {onFailure} what has failed",
            var some => string.Join("; ", some),
        };
        return EveryOne().Replace($"{char.ToUpperInvariant(text[0])}{text[1..]}.", "every $1");
    }

    /// <summary>The strategy's numbered steps, without their numbers.</summary>
    public string[] Steps(GroupPlan group) =>
        [
            .. group
                .Strategy.Policy.ToInstructions(group.Model, words.Time)
                .Split(Environment.NewLine)
                .Select(step => EveryOne().Replace(step[(step.IndexOf(' ', StringComparison.Ordinal) + 1)..], "every $1")),
        ];

    /// <summary>Why the group's practice is changed or kept.</summary>
    public static string Reason(GroupPlan group)
    {
        string saving = group.Best is not { } best ? "" : Words.Percent(1 - (best.CostRate / group.Today.CostRate));
        string range = group.ShareRange is not { } known
            ? ""
            : $" (95% range: {Words.Percent(known.Lower)} to {Words.Percent(known.Upper)})";
        return (group.Verdict, group.IsBorneOut) switch
        {
            (Verdict.NeedsCost, _) => "Today's practice is kept until the missing cost is given.",
            (Verdict.NoneFound, _) when group.MissedLimit is not null =>
                "Today's practice is kept for now, since no strategy was found that meets your limits.",
            (Verdict.NoneFound, _) when group.Model.HiddenFailures is not null =>
                "Today's tests are kept, since no strategy was found that keeps to the limits and keeps the unit working. Check the cost of lying failed.",
            (Verdict.NoneFound, _) =>
                "Today's practice is kept, since no strategy was found that keeps to the limits with work of known cost.",
            (Verdict.ChangeForLimit, var isBorneOut) =>
                $"Today's practice misses your limit on {group.MissedLimit}. This is the cheapest found that meets it{(isBorneOut ? $", and it changes the cost by {Signed(group)}" : "")}.",
            (Verdict.Change, true) => $"This saves {saving}{range}.",
            (Verdict.Change, false) => "This is the best strategy found. No saving is claimed for it.",
            (_, false) => "Today's practice is kept, since no strategy was found that is clearly better.",
            (Verdict.AsGood, _) when group.Best!.CostRate >= group.Today.CostRate => "Today's practice is as good as any strategy found.",
            (Verdict.AsGood, _) => $"Today's practice is about as good as any. The best change found would save {saving}{range}.",
            _ =>
                $"Today's practice is kept. The best change found might save {saving}{range}, but the records are too few to be sure that it would not cost more.",
        };
    }

    private static string Signed(GroupPlan group) =>
        (group.Strategy.CostRate / group.Today.CostRate) - 1 is var change && change > 0
            ? $"+{Words.Percent(change)}"
            : Words.Percent(change);

    [GeneratedRegex(@"every 1 (day|week|month|year)\b(?! \d| to)")]
    private static partial Regex EveryOne();

    private string? OnDefect(RuleOutline[] inspecting, MaintenanceModel model)
    {
        string? verb = (inspecting.Any(each => each.Repairs), inspecting.Any(each => each.Replaces)) switch
        {
            (true, true) => "repair or replace",
            (true, false) => "repair",
            (false, true) => "replace",
            _ => null,
        };
        double[] delays = [.. inspecting.SelectMany(each => each.MinorDelays)];
        string when = inspecting.All(each => each.SevereDelay == 0)
            ? "when"
            : $"within {words.Time(inspecting.Max(each => each.SevereDelay))} after";
        string AfterMinor() =>
            delays.Max() == 0
                ? "a minor one"
                : $"{(delays.Min() == 0 ? $"within {words.Time(delays.Max())}" : words.Times(delays))} after a minor one";
        return verb is null ? null
            : inspecting.All(each => each.RepairsOnlyMinor) && delays is [_, ..]
                ? $"replace {when} a severe defect is found; {(delays.Length > inspecting.Length ? "repair or replace" : "repair")} {AfterMinor()}"
            : model.MinorDefectStage == StageDistribution.None || (delays.Length >= inspecting.Length && delays.Max() == 0)
                ? $"{verb} {when} any defect is found"
            : delays is [] ? $"{verb} {when} a severe defect is found"
            : $"{verb} {when} a severe defect is found, or {(inspecting.Any(each => each.MinorDelays is []) ? "for some " : "")}"
                + AfterMinor();
    }
}
