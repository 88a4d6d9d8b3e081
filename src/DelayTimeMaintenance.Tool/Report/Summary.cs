namespace DelayTimeMaintenance.Tool;

/// <summary>One class on the report's first screen. A figure that cannot be given is empty.</summary>
internal sealed record DecisionRow(string Name, string Assets, string Today, string Proposed)
{
    public bool Changes { get; init; }

    public string TodayFigures { get; init; } = "";

    public string ProposedFigures { get; init; } = "";

    public string Saving { get; init; } = "";

    public string Range { get; init; } = "";

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>The decision in words: the report's first screen, and what the command prints.</summary>
internal sealed class Summary
{
    private readonly Words words;

    public Summary(PlantPlan plan)
    {
        words = new(plan.Export.Settings);
        Rows = [.. plan.Classes.Select(RowOf)];
        ClassPlan[] changed = [.. plan.Classes.Where(each => each.Changes)];
        (double saving, SavingRange? range) = (changed.Sum(each => each.Saving), SavingRange.Sum(changed.Select(each => each.Range)));
        double today = plan.Classes.Where(each => each.IsPriced).Sum(each => each.Yearly(group => group.Today.CostRate));
        string which =
            plan.Classes.Count == 1 ? ""
            : changed.Length == plan.Classes.Count ? " for every class"
            : $" for {changed.Length} of {plan.Classes.Count} classes";
        string share = plan.Classes.All(each => each.IsBorneOut) ? $", {Words.Percent(Math.Abs(saving) / today)} of today's cost" : "";
        Headline =
            changed is [] ? "Keep today's maintenance for now."
            : saving == 0 ? $"Change the maintenance{which}. No saving is claimed."
            : $"Change the maintenance{which}. That {(saving > 0 ? "saves" : "costs a further")} {words.Money(Math.Abs(saving))} a year{share}.";
        Confidence = range is null
            ? ""
            : $"The records put the saving between {words.Money(range.Lower)} and {words.Money(range.Upper)} a year, with 95% confidence. It is a long-run average{(plan.Export.Classes.Any(each => each.Settings.DiscountRate > 0) ? ", with later costs discounted" : "")}.";
        int years = plan.Export.Settings.Years;
        Budget =
            plan.Funded is { } funded ? new FundingSection(plan, funded).Headline
            : plan.Budget is [var first, .., var all]
                ? $"The work will cost about {words.Money(first.Spending)} in the first year"
                    + (years > 1 ? $", and {words.Money(all.Spending)} over {years} years" : "")
                    + $" (nine times in ten, {words.Money(all.Low, all.High)})."
                    + (
                        plan.Classes.Where(each => !each.IsPriced).ToArray() is [_, ..] left
                            ? $" That leaves out {Words.List(left.Select(each => each.Name))}."
                            : ""
                    )
            : "";
        string? guesses = plan.Export.Settings.Guesses.Count is > 0 and int count
            ? $"The settings list {Words.Count(count, "guess")} that nobody has confirmed. Check each, and then delete it from Guesses."
            : null;
        Warnings = [.. new[] { plan.Export.Period.Warning, guesses }.OfType<string>(), .. plan.FundingWarnings];
    }

    public string Headline { get; }

    public string Confidence { get; }

    public IReadOnlyList<DecisionRow> Rows { get; }

    public string Budget { get; }

    /// <summary>Those about the whole plan.</summary>
    public IReadOnlyList<string> Warnings { get; }

    public override string ToString() =>
        string.Join(
                Environment.NewLine,
                [
                    $"{Headline} {Confidence}".Trim(),
                    .. Rows.SelectMany(row =>
                        (string[])
                            [
                                "",
                                $"{row.Name} ({row.Assets})",
                                .. Line("Today", row.Today, row.TodayFigures),
                                .. Line("Proposed", row.Proposed, row.ProposedFigures),
                                .. Line("Saving", row.Saving, row.Range),
                            ]
                    ),
                    .. Budget.Length > 0 ? ["", Budget] : (string[])[],
                ]
            )
            .Replace('\u00A0', ' ');

    private static string[] Line(string label, string text, string more) =>
        text.Length == 0 ? [] : [$"  {label + ":",-10}{text} {more}".TrimEnd()];

    private DecisionRow RowOf(ClassPlan plan)
    {
        if (plan.Lack is { } lack)
        {
            return new(plan.Name, Words.Count(plan.Assets.Entries.DistinctBy(entry => entry.Asset).Count(), "asset"), "", "Not planned.")
            {
                Warnings = [lack],
            };
        }

        StrategyWording wording = new(new(plan.Assets.Settings));
        GroupPlan[] changed = [.. plan.Groups.Where(group => group.Changes)];
        (int count, int kept) = (
            plan.Groups.Sum(group => group.Units.Count),
            plan.Groups.Where(group => !group.Changes).Sum(group => group.Units.Count)
        );
        string Figures(Func<GroupPlan, Evaluation.PolicyEvaluation> of)
        {
            string cost = plan.IsPriced ? $"{words.Money(plan.Yearly(group => of(group).CostRate))} and " : "";
            double share = plan.Groups.Sum(group => group.Units.Count * of(group).HiddenFailureShare) / count;
            string unseen = plan.Assets.HidesFailures ? $"; failed unseen {Words.Percent(share)} of the time" : "";
            string failures = Words.Number(plan.Yearly(group => of(group).FailureRate), digits: 2);
            return $"{cost}{failures} {(failures == "1" ? "failure" : "failures")} a year{unseen}";
        }

        GroupPlan? largest = changed.MaxBy(group => group.Yearly(group.Today.CostRate));
        string proposed = changed is []
            ? plan.Groups.Select(StrategyWording.Reason).Distinct().ToArray() is [string only]
                ? only
                : "Today's practice is kept, since no change would surely save enough."
            : wording.Sentence([largest!], group => group.Strategy.Policy)
                + (plan.Groups.Count > 1 ? $" That is for {largest!.Trait} ({Words.Count(largest.Units.Count, "asset")})." : "")
                + (changed.Length > 1 ? $" Another {count - kept - largest!.Units.Count:N0} change too, with the times given below." : "")
                + (kept > 0 ? $" The other {kept:N0} stay as today." : "")
                + (
                    changed.Any(group => group.Verdict == Verdict.ChangeForLimit)
                        ? $" Today's practice misses your limit on {changed.Max(group => group.MissedLimit)}."
                        : ""
                );
        bool claims = plan.Groups.Any(group => group.ClaimsSaving);
        return new(plan.Name, Words.Count(count, "asset"), wording.Sentence(plan.Groups, group => group.Today.Policy), proposed)
        {
            Changes = plan.Changes,
            TodayFigures = plan.IsBorneOut ? Figures(group => group.Today) : "",
            ProposedFigures = plan.IsBorneOut || kept == 0 ? Figures(group => group.Strategy) : "",
            Saving =
                claims ? $"{words.Money(plan.Saving)} a year"
                : plan.Changes ? "None claimed"
                : "None",
            Range = claims && plan.Range is { } range ? $"({words.Money(range.Lower, range.Upper)})" : "",
            Warnings = plan.Warnings,
        };
    }
}
