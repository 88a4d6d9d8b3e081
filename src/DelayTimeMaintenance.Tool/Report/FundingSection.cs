using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tool;

/// <summary>The budget's part of the report, where the settings give a budget, a cap on inspections or a closing date.</summary>
internal sealed class FundingSection(PlantPlan plan, FundedPlan funded)
{
    /// <summary>A range holds nine futures in ten.</summary>
    private const double Tail = 0.05;

    private readonly Words words = new(plan.Export.Settings);
    private readonly Settings settings = plan.Export.Settings;
    private readonly WorkPlan work = funded.Work;

    /// <summary>The few sentences for the first screen.</summary>
    public string Headline
    {
        get
        {
            string limits = settings.Budgets?.Distinct().ToArray() switch
            {
                null => "With no limit on money",
                [double only] => $"With {words.Money(only)} a year for repairs and planned replacements",
                var some => $"With {words.Money(some.Min(), some.Max())} a year for repairs and planned replacements",
            };
            string cap = settings.MostInspections is { } most ? $" and at most {Words.Count(most, "inspection")} a year" : "";
            string against =
                work.Saving.Mean > work.Saving.Error ? $"{words.Money(work.Saving.Mean)} less than"
                : work.Saving.Mean < -work.Saving.Error ? $"{words.Money(-work.Saving.Mean)} more, for work that pays later, than"
                : "about the same as";
            double shortfall = work.Cost.Mean - work.UnlimitedCost.Mean;
            string bite =
                settings is { Budgets: null, MostInspections: null } ? ""
                : shortfall > GroupPlan.LeastSaving * work.Cost.Mean
                    ? $" Lifting the limits would save a further {words.Money(shortfall)}; the table above assumes that all work is funded."
                : " Lifting the limits would save next to nothing in that time.";
            return $"{limits}{cap}, the funded plan costs {words.Money(work.Cost.Mean)} {Horizon}, failures included. That is {against} inspecting {(settings.MostInspections is null ? "everything at every step" : "all that the cap allows")} and replacing the worst first, which is a yardstick and not today's practice.{bite}";
        }
    }

    private string Horizon =>
        (settings.Closes is { } closes ? $"until the plant closes on {Words.Date(closes)}" : $"over {Words.Count(settings.Years, "year")}")
        + (funded.Assets[0].Unit.Model!.DiscountRate > 0 ? " in today's money" : "");

    public static (double Low, double High) RangeOf(ForecastFigure figure) => (figure.Quantile(Tail), figure.Quantile(1 - Tail));

    public IEnumerable<Block> Blocks()
    {
        PlannedWork[] missed = [.. work.Today.Where(each => !each.IsFunded && each.Kind != WorkKind.Inspection)];
        string step = settings.Step.ToString().ToLowerInvariant();
        yield return Block.Paragraph(Headline);
        yield return Block.Paragraph(
            $"At the start of each {step}, the plan funds the repairs and replacements that save most for their price, across {Words.Count(funded.Assets.Count, "asset")}. "
                + (
                    settings.Budgets is null || settings.StepsInYear == 1
                        ? ""
                        : $"A year's money comes in equal parts each {step}, and what is left at the year's end is lost. "
                )
                + "Inspections and failures are paid from outside the budget, and no spare is waited for. The work list follows this plan, and not the strategies, "
                + $"so run it again each {step} with the new findings."
                + (
                    missed is []
                        ? ""
                        : $" Today {Words.Count(missed.Length, "job")} worth {words.Money(missed.Sum(each => each.Price))} would pay, but must wait."
                )
        );
        yield return Block.Heading("What another budget would do");
        if (settings.Closes is null && funded.Curve.Zip(funded.Curve.Skip(1)).Any(pair => CostsMore(pair.Second, pair.First)))
        {
            yield return Block.Paragraph(
                $"A larger budget costs more {Horizon}, because much of its work pays off only later. These costs count nothing for the condition in which "
                    + "the assets are left, so the lowest is not the best: read each beside its failures and its backlog."
            );
        }

        yield return Block.Picture(
            "The cost against the yearly budget, for the plan and for worst first",
            Charts.CostAgainstBudget(plan, funded)
        );
        yield return Block.Table(
            ["Yearly budget", "Cost of the plan", "Cost of worst first", "Failures", "Backlog at the end"],
            from each in funded.Curve
            select (string[])
                [
                    words.Money(each.Budgets![0]),
                    words.Money(each.Cost.Mean),
                    words.Money(each.WorstFirstCost.Mean),
                    Words.Tally(each.Total.Failures.Mean),
                    words.Money(each.Total.Backlog.Mean),
                ]
        );
        yield return Block.Heading("The years ahead");
        yield return Block.Picture("The share of the assets with each grade of defect, year by year", Charts.Condition(funded));
        yield return Block.Table(
            ["Year", "Spent from the budget", "Nine times in ten", "Backlog", "Failures", "Planned replacements", "Repairs", "Inspections"],
            work.BudgetPeriods.Select(year => RowOf(NameOf(year), year)).Append(RowOf("All", work.Total))
        );
        yield return Block.Paragraph(
            "The backlog is the price of the work that would be done at once if there were no limits. The ranges allow for chance, and not for the uncertainty of the fit."
        );
    }

    private static bool CostsMore(WorkPlan one, WorkPlan other) => one.Cost.Mean - other.Cost.Mean > one.Cost.Error + other.Cost.Error;

    private string NameOf(WorkPeriod year) =>
        plan.Today is not { } today ? $"{Math.Ceiling((year.End / settings.Year) - 1e-9)}"
        : year.End == work.Total.End && settings.Closes is { } closes ? $"To {Words.Date(closes)}"
        : $"To {Words.Date(today.AddYears((int)Math.Round(year.End / settings.Year)))}";

    private string[] RowOf(string name, WorkPeriod period) =>
        [
            name,
            words.Money(period.Spent.Mean),
            words.Money(RangeOf(period.Spent).Low, RangeOf(period.Spent).High),
            words.Money(period.Backlog.Mean),
            .. new[] { period.Failures, period.PlannedReplacements, period.Repairs, period.Inspections }.Select(count =>
                Words.Tally(count.Mean)
            ),
        ];
}
