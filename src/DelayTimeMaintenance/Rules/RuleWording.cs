using System.Globalization;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>Puts rules and policies into words.</summary>
internal static class RuleWording
{
    public static string NameOf(StandardRule rule) =>
        string.Join(
            "; ",
            rule.Ordering switch
            {
                SpareOrdering.AtStart => "Stock a spare",
                SpareOrdering.AtMinorFinding => "Order at a minor finding",
                SpareOrdering.AtAnyDefect => "Order at any defect",
                _ => "Never order",
            },
            rule.TightensAfterMinorFinding ? "tighten after a minor" : "keep the interval",
            rule.OnMinorStreak switch
            {
                MinorResponse.None => "leave minors",
                MinorResponse.Repair => $"repair at {Streak(rule)}",
                MinorResponse.Replace => $"replace at {Streak(rule)}",
                _ => $"await the spare at {Streak(rule)}",
            },
            rule.OnSevereFinding switch
            {
                SevereResponse.Repair => "repair a severe",
                SevereResponse.LookAgain => "look twice at a severe",
                _ => rule.Ordering == SpareOrdering.Never ? "replace at a severe" : "await the spare at a severe",
            }
        ) + (rule.ConfirmsWith is null ? "" : $"; confirm by {rule.ConfirmsWith}");

    /// <summary>The policy as steps that a technician could follow.</summary>
    public static IEnumerable<string> Instructions(MaintenancePolicy policy, ModelOutline model)
    {
        ModelParts lacking = model.Lacking;
        string interval = model.Time(policy.InspectionInterval);
        string tick = model.Time(policy.InspectionInterval / policy.ShorteningDivisor);
        StandardRule? rule = policy.Rule.AsStandard();
        IEnumerable<string> steps =
            policy.Rule is TableRule table ? [.. new TableWording(table, policy.TimeOf(1), lacking).Steps(), .. RepairLimit(policy)]
            : policy.Rule is CalendarRule calendar && new CalendarWording(calendar, policy, model) is var wording
                ? [.. wording.Steps(), .. wording.EverRepairs ? RepairLimit(policy) : []]
            : rule is null
                ? [$"Follow the rule '{policy.Rule.Name}', with ticks of {tick} and intervals of {interval}.", .. RepairLimit(policy)]
            : policy.IsRunToFailure || policy.AgeLimitIntervals == 1 ? ["Do not inspect.", .. Stock(rule, lacking)]
            : [$"Inspect every {interval}.", .. Stock(rule, lacking), .. Findings(rule, policy, tick, lacking)];
        return steps.Concat(Endings(policy, model));
    }

    /// <summary>A time with all its digits if it has few, and otherwise with four, or to the nearest whole number.</summary>
    public static string Time(double time) =>
        Guard.Text($"{time:G7}") is var exact && Math.Abs(double.Parse(exact, CultureInfo.InvariantCulture) - time) <= 1e-12 * time ? exact
        : time is >= 1e3 and < 1e15 ? Guard.Text($"{time:F0}")
        : Guard.Text($"{time:G4}");

    /// <summary>What is done about a failure, and about the unit's age.</summary>
    private static IEnumerable<string> Endings(MaintenancePolicy policy, ModelOutline model)
    {
        string fails = model.HidesFailures ? "is found failed" : "fails";
        string? atAge = policy is { IsRunToFailure: false, AgeLimitIntervals: { } intervals }
            ? $"Replace the unit at age {model.Time(intervals * policy.InspectionInterval)}"
            : null;
        if (model.HidesFailures && policy.IsRunToFailure)
        {
            return ["Leave the unit in place, whether or not it has failed."];
        }

        // A hidden failure that no inspection looks for comes to light only when the unit is replaced.
        if (
            model.HidesFailures
            && policy.AgeLimitIntervals == 1
            && atAge is not null
            && policy.Rule.AsStandard() is not null
        )
        {
            return [$"{atAge}, whether or not it has failed."];
        }

        if (model.FailureRepair is { Limit: null })
        {
            return [$"Repair the unit whenever it {fails}.", .. atAge is null ? [] : (string[])[$"{atAge}."]];
        }

        int repaired = model.FailureRepair?.Limit ?? 0;
        string when = repaired == 0 ? $"when it {fails}" : $"when it {fails} for the {Ordinal(repaired + 1L)} time";
        string replace =
            atAge is not null ? $"{atAge}, or {when}."
            : policy.Rule is TableRule ? $"Replace the unit {when}."
            : $"Replace the unit {when}, never for its age alone.";
        return repaired == 0
            ? [replace]
            :
            [
                Guard.Text($"Repair the unit the first {(repaired == 1 ? "time" : Guard.Text($"{repaired} times"))} that it {fails}."),
                replace,
            ];
    }

    private static IEnumerable<string> Stock(StandardRule rule, ModelParts lacking) =>
        rule.Ordering switch
        {
            _ when lacking.HasFlag(ModelParts.Spares) => [],
            SpareOrdering.AtStart => ["Order the spare when the unit is installed."],
            SpareOrdering.Never => ["Order no spare ahead: expedite one for each replacement."],
            _ => [],
        };

    private static IEnumerable<string> Findings(StandardRule rule, MaintenancePolicy policy, string tick, ModelParts lacking)
    {
        (bool hasMinor, bool hasSevere) = (!lacking.HasFlag(ModelParts.MinorFindings), !lacking.HasFlag(ModelParts.SevereFindings));
        string severe = hasMinor ? "At a severe finding" : "When a defect is found";
        string repair = policy.SevereDefectLimit == 1 ? "replace the unit" : "repair the unit";
        string Await(bool isOrdered) =>
            rule.Ordering == SpareOrdering.Never ? "replace the unit"
            : lacking.HasFlag(ModelParts.Spares) ? $"replace the unit within {tick}"
            : isOrdered ? $"stop inspecting, check every {tick} whether the spare has come, and then replace the unit"
            : $"order the spare if need be, stop inspecting, check every {tick} whether it has come, and then replace the unit";
        bool firstMinorEnds = rule.MinorStreak == 1 && rule.OnMinorStreak is MinorResponse.Replace or MinorResponse.ReplaceOnceSpareArrives;
        if (rule.ConfirmsWith is not null)
        {
            yield return $"After any defect found, inspect by {rule.ConfirmsWith} {tick} later. The steps below go by what that finds.";
        }

        bool orders =
            rule.Ordering == SpareOrdering.AtAnyDefect
                ? hasMinor || hasSevere
                : rule.Ordering == SpareOrdering.AtMinorFinding && hasMinor && !firstMinorEnds;
        if (orders && !lacking.HasFlag(ModelParts.Spares))
        {
            yield return $"At the first {(rule.Ordering == SpareOrdering.AtAnyDefect ? "defect found" : "minor finding")}, order the spare.";
        }

        if (hasMinor && rule.TightensAfterMinorFinding && policy.ShorteningDivisor > 1 && !firstMinorEnds)
        {
            yield return rule.ConfirmsWith is null
                ? $"From the first minor finding on, inspect every {tick}."
                : $"For as long as it finds a minor defect, inspect by {rule.ConfirmsWith} every {tick}.";
        }

        if (hasMinor && rule.OnMinorStreak != MinorResponse.None)
        {
            string action =
                rule.OnMinorStreak == MinorResponse.Repair ? repair
                : rule.OnMinorStreak == MinorResponse.Replace ? "replace the unit"
                : Await(isOrdered: orders || rule.Ordering == SpareOrdering.AtStart);
            yield return $"At {(rule.MinorStreak == 1 ? "a minor finding" : $"the {Ordinal(rule.MinorStreak)} minor finding in a row")}, {action}.";
        }

        if (hasSevere)
        {
            yield return rule.OnSevereFinding switch
            {
                SevereResponse.Repair => $"{severe}, {repair}.",
                SevereResponse.LookAgain =>
                    $"{severe}, inspect again after {tick}; if that {(hasMinor ? "is severe" : "finds it")} too, {repair}.",
                _ => $"{severe}, {Await(isOrdered: rule.Ordering is SpareOrdering.AtStart or SpareOrdering.AtAnyDefect)}.",
            };
        }

        bool repairs =
            (hasMinor && rule.OnMinorStreak == MinorResponse.Repair)
            || (hasSevere && rule.OnSevereFinding != SevereResponse.ReplaceOnceSpareArrives);
        foreach (string step in repairs && policy.SevereDefectLimit > 1 ? RepairLimit(policy) : [])
        {
            yield return step;
        }
    }

    private static IEnumerable<string> RepairLimit(MaintenancePolicy policy) =>
        policy.SevereDefectLimit is { } limit ? [$"When the {Ordinal(limit)} repair is due, replace the unit instead."] : [];

    private static string Streak(StandardRule rule) => rule.MinorStreak == 1 ? "a minor" : $"the {Ordinal(rule.MinorStreak)} minor";

    private static string Ordinal(long number) =>
        Guard.Text(
            $"{number}{(number % 100 is > 10 and < 14 ? "th" : (number % 10) switch { 1 => "st", 2 => "nd", 3 => "rd", _ => "th" })}"
        );
}
