using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Tool;

/// <summary>The report's last part: what was read, the costs with their sources, and the assumptions.</summary>
internal sealed class DataSection(PlantPlan plan)
{
    /// <summary>The most remarks on single rows and assets that are listed.</summary>
    private const int MostRemarks = 1000;

    private readonly Settings settings = plan.Export.Settings;
    private readonly Words words = new(plan.Export.Settings);

    public IEnumerable<Block> Blocks() => [.. Records(), .. Costs(), .. Assumptions()];

    private IEnumerable<Block> Records()
    {
        static string Count(AssetClass assets, params LogEntryKind[] kinds) =>
            $"{assets.Entries.Count(entry => kinds.Contains(entry.Kind)):N0}";
        yield return Block.Heading("What was read");
        yield return Block.Paragraph($"The records are from {plan.Export.Source}.");
        yield return Block.Table(
            ["Class", "Watched", "Assets", "Installations", "Inspections", "Defects found", "Repairs", "Failures"],
            from assets in plan.Export.Classes
            select (string[])
                [
                    assets.Name,
                    assets.Today is { } today
                        ? $"{(assets.Settings.From is { } start ? $"{Words.Date(start)} to" : "Up to")} {Words.Date(today)}"
                        : "By age alone",
                    $"{assets.Entries.DistinctBy(entry => entry.Asset).Count():N0}",
                    Count(assets, LogEntryKind.Installed),
                    Count(assets, LogEntryKind.Normal, LogEntryKind.MinorDefect, LogEntryKind.SevereDefect, LogEntryKind.Defective),
                    Count(assets, LogEntryKind.MinorDefect, LogEntryKind.SevereDefect, LogEntryKind.Defective),
                    Count(assets, LogEntryKind.Repaired),
                    $"{assets.Failures:N0}",
                ]
        );
        if (settings.Layout.Kinds.Where(code => code.Value is null).Select(code => code.Key).ToArray() is [_, ..] skipped)
        {
            yield return Block.Paragraph($"Rows with these codes were skipped: {string.Join(", ", skipped)}.");
        }

        if (plan.Remarks is [_, ..] remarks)
        {
            string more = remarks.Count > MostRemarks ? $" (the first {MostRemarks:N0} are listed)" : "";
            yield return Block.List(
                remarks.Take(MostRemarks),
                $"{Words.Count(remarks.Count, "remark")} on what was set aside or read in a special way{more}"
            );
        }
    }

    private IEnumerable<Block> Costs()
    {
        IEnumerable<string[]> RowsOf(ClassPlan each)
        {
            (Settings own, PriceList prices) = (each.Assets.Settings, each.Prices!);
            GivenCosts given = own.Costs ?? new();
            (string Work, double? Amount)[] others =
            [
                ("Spare, ordered ahead", given.RegularSpare),
                ("Spare, expedited", given.ExpeditedSpare),
                ($"A {words.TimeUnit} of waiting for the spare", prices.PlaysSpares ? given.ShortagePerTime : null),
                ($"A {words.TimeUnit} of holding the spare", prices.PlaysSpares ? given.HoldingPerTime : null),
                ($"A {words.TimeUnit} with a minor defect", given.MinorDefectPerTime),
                ($"A {words.TimeUnit} with a severe defect", given.SevereDefectPerTime),
                ($"A {words.TimeUnit} of lying failed", prices.LacksCostOfLyingFailed ? null : own.HiddenFailures?.CostPerTime),
                .. ConsequencesIn(own).SequenceEqual(ConsequencesIn(settings)) ? [] : ConsequencesIn(own),
            ];
            bool hasDefects = each.Picture!.Warning is not null;
            return prices
                .All.Where(price => price.IsKnown && (hasDefects || price != prices.DefectReplacement))
                .Select(price => (string[])[each.Name, price.Work, words.Money(price.Amount!.Value), price.Source])
                .Concat(Given(each.Name, others));
        }

        yield return Block.Heading("The costs used");
        yield return Block.Table(
            ["Class", "Cost of", "Amount", "Source"],
            [.. plan.Classes.Where(each => each.Lack is null).SelectMany(RowsOf), .. Given("All", ConsequencesIn(settings))]
        );
    }

    private static IEnumerable<(string Work, double? Amount)> ConsequencesIn(Settings own) =>
        own.Consequences?.Costs.Select(rank =>
            ($"A failure's consequences, {own.Consequences.Column.ToLowerInvariant()} {rank.Key}", rank.Value)
        )
        ?? [];

    private IEnumerable<string[]> Given(string name, IEnumerable<(string Work, double? Amount)> costs) =>
        costs
            .Where(cost => cost.Amount is not null)
            .Select(cost => (string[])[name, cost.Work, words.Money(cost.Amount!.Value), "The settings"]);

    private IEnumerable<Block> Assumptions()
    {
        string?[] lines =
        [
            .. settings.Notes,
            .. settings.Guesses.Select(guess => $"A guess, not yet confirmed: {guess}"),
            .. plan.Classes.SelectMany(
                each => each.Assets.Settings.Notes.Except(settings.Notes).Concat(each.Notes),
                (each, note) => $"{each.Name}: {note}"
            ),
            settings is { From: null } or { To: null }
                ? "Where From and To are not set, the log is taken to hold every failure from its first finding or failure to its last row."
                : null,
            plan.Export.Classes.All(each => each.Settings.Consequences?.Costs.Values.Any(cost => cost > 0) != true)
                ? "A failure costs no more than the amount above. If it also costs production or safety, give that as Consequences."
                : null,
            settings.DiscountRate > 0
                ? $"The yearly costs are discounted at {Words.Percent(settings.DiscountRate * settings.Year)} a year. The budget is not."
                : "Costs are at the prices above, with no inflation and no discounting.",
            "Assets of one class wear alike for each hour that they run, and fail independently. A replacement makes a unit as good as new.",
            $"A change is proposed only if it saves at least {Words.Percent(GroupPlan.LeastSaving)} and is unlikely to cost more than today's practice, or if a limit in the settings demands it.",
            "A saving's range allows for the uncertainty of the fitted wear and of the mean costs. It allows nothing for what the settings give, or for wear of another form than the fitted one.",
            "Each strategy's cost was calculated, and then checked by simulation. The plan warns where the two differ.",
        ];
        return [Block.Heading("What is assumed"), Block.List(lines.OfType<string>())];
    }
}
