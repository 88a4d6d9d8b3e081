using System.Text.Encodings.Web;
using System.Text.Unicode;
using Fluid;

namespace DelayTimeMaintenance.Tool;

/// <summary>The report, as one HTML page that needs no other file.</summary>
internal static class ReportPage
{
    /// <summary>The assets that the report itself lists.</summary>
    private const int MostAssets = 20;

    public static string Of(PlantPlan plan)
    {
        Settings settings = plan.Export.Settings;
        Block[] blocks =
        [
            Block.Section("The work list", "work"),
            .. WorkList(plan),
            .. plan.Funded is { } funded
                ? [Block.Section("The budget", "budget"), .. new FundingSection(plan, funded).Blocks()]
                : Budget(plan),
            .. plan.Classes.SelectMany((each, i) => new ClassSection(each).Blocks().Prepend(Block.Section(each.Name, $"class-{i + 1}"))),
            Block.Section("Data, costs and assumptions", "data"),
            .. new DataSection(plan).Blocks(),
        ];
        TemplateContext context = new();
        context.SetValue("title", settings.Title);
        context.SetValue(
            "subtitle",
            $"A maintenance plan{(plan.Today is { } today ? $" from {Words.Date(today)}" : "")} for {Words.Count(plan.Work.Count, "asset")}{(plan.Classes.All(each => each.Lack is null) ? "" : ", besides those that are not planned")}"
        );
        context.SetValue("notes", settings.Notes);
        context.SetValue("summary", new Summary(plan));
        context.SetValue("blocks", blocks);
        return new FluidParser().Parse(Resources.Read("report.liquid")).Render(context, HtmlEncoder.Create(UnicodeRanges.All));
    }

    private static IEnumerable<Block> WorkList(PlantPlan plan)
    {
        Words words = new(plan.Export.Settings);
        WorkRow[] rows = WorkRow.All(plan);
        int due = rows.Count(row => row.DueInDays == 0);
        yield return Block.Paragraph(
            (
                plan.Funded is null
                    ? "The assets are"
                    : "Today's funded work comes first, and then what missed the cut. Later dates are the likeliest, and move with the findings. The other assets are"
            )
                + " ranked by money at risk: the chance of a failure within a year if nothing is done, times what that failure costs. "
                + $"All {rows.Length:N0} are in work-list.xlsx and work-list.csv.{(due > 0 ? $" Work on {due:N0} of them is due at once." : "")}"
        );
        yield return Block.Table(
            [
                "Asset",
                "Group",
                "Next work",
                "Due",
                "Fails within a year",
                "Money at risk",
                .. plan.Funded is null ? [] : (string[])["Budget"],
            ],
            from row in rows.Take(MostAssets)
            select (string[])
                [
                    row.Asset,
                    row.Group,
                    row.SameDay is [] ? row.Work : $"{row.Work}, then {string.Join(" and ", row.SameDay).ToLowerInvariant()}",
                    row.Due is { } date ? Words.Date(date)
                    : row.DueInDays is { } days ? $"In {Words.Count(days, "day")}"
                    : "",
                    Words.Percent(row.FailureChance),
                    row.MoneyAtRisk is { } risk ? words.Money(risk) : "–",
                    .. row.Funding is { } funding
                        ? [funding.Price is { } price ? $"{funding.Status}, {words.Money(price)}" : funding.Status]
                        : (string[])[],
                ]
        );
    }

    private static IEnumerable<Block> Budget(PlantPlan plan)
    {
        Words words = new(plan.Export.Settings);
        string NameOf(int index) =>
            index == plan.Budget.Count - 1 ? "All"
            : plan.Today is { } today ? $"To {Words.Date(today.AddYears(index + 1))}"
            : $"{index + 1}";
        return plan.Budget is []
            ? []
            :
            [
                Block.Section("The budget", "budget"),
                Block.Paragraph(
                    "This is the money for inspections, repairs, replacements and putting failures right, if the strategies start today and all their work is funded. "
                        + "It leaves out the consequences of failures. The first year holds any backlog. The range allows for chance, and not for the uncertainty of the fit."
                ),
                Block.Picture("The spending in each year, with its range", Charts.Spending(plan)),
                Block.Table(
                    ["Year", "Spending", "Nine times in ten", "Failures", "Planned replacements", "Repairs", "Inspections"],
                    plan.Budget.Select(
                        (year, i) =>
                            (string[])
                                [
                                    NameOf(i),
                                    words.Money(year.Spending),
                                    words.Money(year.Low, year.High),
                                    .. new[] { year.Failures, year.Replacements, year.Repairs, year.Inspections }.Select(Words.Tally),
                                ]
                    )
                ),
            ];
    }
}
