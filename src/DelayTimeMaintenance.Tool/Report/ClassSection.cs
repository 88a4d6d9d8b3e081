using System.Text.RegularExpressions;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tool;

/// <summary>One class in detail: each group's strategy, the wear, and the check against the log.</summary>
internal sealed partial class ClassSection(ClassPlan plan)
{
    /// <summary>A saving of less than this share is called none.</summary>
    private const double Trifle = 0.001;

    private readonly Words words = new(plan.Assets.Settings);

    public IEnumerable<Block> Blocks() =>
        plan.Lack is { } lack
            ? [Block.Warning($"This class is not planned. {lack}")]
            : [.. plan.Warnings.Select(Block.Warning), .. Strategies(), .. Wear(), .. Check()];

    [GeneratedRegex(@"(?<=\p{Ll})\p{Lu}")]
    private static partial Regex InnerCapital();

    /// <summary>A parameter's name in the field's words.</summary>
    private static string NameOf(string parameter)
    {
        static string Spaced(string name) => InnerCapital().Replace(name, " $0").ToLowerInvariant();
        static string Detail(string name) => name.Split('[', ']') is [_, string covariate, _] ? $"effect of {covariate}" : Spaced(name);
        return parameter.Split('.', 2) switch
        {
            ["NormalStage", string name] => $"Time to the first defect, or to failure: {Detail(name)}",
            ["MinorDefectStage", string name] => $"Time from minor to severe: {Detail(name)}",
            ["SevereDefectStage", string name] => $"Time from severe to failure: {Detail(name)}",
            [nameof(StageFit.ImprovementFactor)] => "Share of its age that a repair takes off a unit",
            [nameof(StageFit.ShockRate)] => "Rate of sudden failures",
            var parts => $"Chance of reporting {Spaced(parts[^1])}",
        };
    }

    private IEnumerable<Block> Strategies()
    {
        StrategyWording wording = new(words);
        foreach (GroupPlan group in plan.Groups)
        {
            string title = $"{plan.NameOf(group)} ({Words.Count(group.Units.Count, "asset")})";
            string today = wording.Sentence([group], each => each.Today.Policy);
            yield return group.Changes
                ? Block.Card(
                    title,
                    $"Today: {today} {StrategyWording.Reason(group).Replace("This", "The strategy below", StringComparison.Ordinal)}",
                    wording.Steps(group)
                )
                : Block.Card(title, StrategyWording.Reason(group), [today]);
        }

        string Cost(double rate, bool isShown) => plan.IsPriced && isShown ? words.Money(rate * plan.Assets.Settings.Year) : "–";
        string Failures(double rate, bool isShown) => isShown ? Words.Number(100 * rate * plan.Assets.Settings.Year) : "–";
        yield return Block.Table(
            ["For one asset", "Yearly cost today", "Proposed", "Failures in 100 years today", "Proposed"],
            from each in plan.Groups
            let isKnown = each.IsBorneOut || each.Changes
            select (string[])
                [
                    plan.NameOf(each),
                    Cost(each.Today.CostRate, each.IsBorneOut),
                    Cost(each.Strategy.CostRate, isKnown),
                    Failures(each.Today.FailureRate, each.IsBorneOut),
                    Failures(each.Strategy.FailureRate, isKnown),
                ]
        );
        if (plan.Changes && plan.Groups.All(group => group.TableRate is not null))
        {
            double further = plan
                .Groups.Where(group => group.Changes)
                .Sum(group => group.Yearly(Math.Max(0, group.Strategy.CostRate - group.TableRate!.Value)));
            string free =
                plan.Assets.Settings.LongestInspectionGap is not null ? ", and is not held to the longest gap between inspections"
                : plan.Groups.Any(group => RuleOutline.Of(group.Today.Policy, group.Model).RepairsOnlyMinor) ? ", and may repair severe defects"
                : "";
            yield return Block.Paragraph(
                further < Trifle * plan.Yearly(group => group.Strategy.CostRate)
                    ? "A full decision table in place of these short rules would save no more."
                    : $"A full decision table in place of these short rules would save a further {words.Money(further)} a year, but needs a computer to follow{free}."
            );
        }
    }

    private IEnumerable<Block> Wear()
    {
        (WearPicture picture, StageFit fit) = (plan.Picture!, plan.Wear!.Fit);
        string running = plan.Assets.Entries.Any(entry => entry.Age is not null) ? " of running" : "";
        yield return Block.Heading("How it wears");
        yield return Block.Paragraph(
            $"Left alone, a typical unit wears out after {words.About(picture.Life)}{running}. "
                + (
                    picture.Warning is var (median, least)
                        ? $"From the first defect to failure (the P-F interval) typically takes {words.About(median)}, and one time in ten less than {words.About(least)}."
                        : "The records show no defect that warns of a failure."
                )
                + (
                    fit.ShockRate > 0
                        ? $" Sudden failures, which no maintenance prevents, strike a unit once in {words.About(1 / fit.ShockRate.Value)}{running}."
                        : ""
                )
        );
        yield return Block.Picture("The fitted survival curve over that of the records", Charts.Survival(plan));
        (string Name, StageDistribution? Stage)[] known =
        [
            ("NormalStage.given", fit.KnownNormalStage),
            ("MinorDefectStage.given", fit.KnownMinorDefectStage),
            ("SevereDefectStage.given", fit.KnownSevereDefectStage),
        ];
        static string Figure(double? value) => Math.Abs(value!.Value) is > 0 and < 0.01 ? $"{value:0.00e0}" : Words.Number(value.Value);
        yield return Block.Table(
            ["Parameter", "Estimate", "95% interval"],
            [
                .. fit
                    .Parameters.Where(each => each.Value is not null)
                    .Select(each => (string[])[NameOf(each.Name), Figure(each.Value), $"{Figure(each.Lower)} to {Figure(each.Upper)}"]),
                .. known
                    .Where(each => each.Stage is not null)
                    .Select(each => (string[])[NameOf(each.Name), $"{each.Stage}", "Assumed in the settings"]),
            ],
            $"The fitted Weibull parameters, with times in {words.TimeUnit}s{running}"
        );
    }

    private IEnumerable<Block> Check()
    {
        static string Counts(ComparedFigure figure) => $"{figure.Observed:N0} / {figure.Expected:N0}";
        yield return Block.Heading("Today's practice against the log");
        yield return Block.Paragraph(
            $"Today's practice is {(plan.Assets.Settings.Practice is null ? "read from the log" : "as the settings give it")}. It was simulated for the same assets and years, "
                + $"and the figures {(plan.Checks.All(check => check.Comparison.Agrees) ? "agree within chance" : "differ by more than chance explains")}."
        );
        yield return Block.Table(
            ["Logged / simulated", "Failures", "Planned replacements", "Repairs", "Inspections", "Spending"],
            from check in plan.Checks
            let log = check.Comparison
            let spending = plan.IsPriced ? $"{words.Money(log.Cost.Observed)} / {words.Money(log.Cost.Expected)}" : "–"
            select (string[])
                [
                    check.Trait.Length == 0 ? "All" : check.Trait,
                    Counts(log.Failures),
                    Counts(log.PlannedReplacements),
                    Counts(log.Repairs),
                    Counts(log.Inspections),
                    spending,
                ]
        );
    }
}
