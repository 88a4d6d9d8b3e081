using DelayTimeMaintenance.Planning;
using OxyPlot.Axes;

namespace DelayTimeMaintenance.Tool;

/// <summary>The report's charts.</summary>
internal static class Charts
{
    /// <summary>A curve is drawn through at most about this many of its steps.</summary>
    private const int MostSteps = 150;

    public static Chart Survival(ClassPlan plan)
    {
        (WearPicture picture, double year) = (plan.Picture!, plan.Assets.Settings.Year);
        double oldest = plan.Wear!.Oldest;
        IEnumerable<(double, double)> Stairs(IReadOnlyList<(double Age, double Survival)> curve)
        {
            (double Age, double Survival)[] steps = [(0, 1), .. curve.Chunk(1 + (curve.Count / MostSteps)).Select(chunk => chunk[^1])];
            return steps
                .Zip([.. steps.Skip(1).Select(step => step.Age), oldest])
                .SelectMany(each =>
                    ((double, double)[])
                        [(each.First.Age / year, 100 * each.First.Survival), (each.Second / year, 100 * each.First.Survival)]
                );
        }

        return new Chart(
            picture.Warning is null ? "Units that have not yet failed" : "Units with no failure or severe defect found yet",
            Chart.Linear(plan.Assets.Entries.Any(entry => entry.Age is not null) ? "Age in years of running" : "Age in years", 0),
            Chart.Linear("Percent")
        )
        {
            Size = (640, 360),
        }
            .Line("The fitted model", Stairs(picture.Fitted))
            .Line("The records", Stairs(picture.Records));
    }

    public static Chart Spending(PlantPlan plan)
    {
        BudgetYear[] years = [.. plan.Budget.SkipLast(1)];
        (double unit, Axis spending) = MoneyAxis(plan, "Spending", years.Max(year => year.High));
        return new Chart("Spending in each year", YearAxis(years.Length), spending) { Size = (640, 360) }
            .Band("Nine times in ten", years.Select((year, i) => (i + 1.0, year.Low / unit, year.High / unit)))
            .Line("Expected", years.Select((year, i) => (i + 1.0, year.Spending / unit)), markers: true);
    }

    public static Chart CostAgainstBudget(PlantPlan plan, FundedPlan funded)
    {
        (double across, Axis budgets) = MoneyAxis(plan, "Yearly budget", funded.Curve[^1].Budgets![0]);
        (double up, Axis costs) = MoneyAxis(plan, "Cost", funded.Curve.Max(each => Math.Max(each.Cost.Mean, each.WorstFirstCost.Mean)));
        IEnumerable<(double, double)> Points(Func<WorkPlan, ForecastFigure> cost) =>
            funded.Curve.Select(each => (each.Budgets![0] / across, cost(each).Mean / up));
        return new Chart("The whole cost against the budget", budgets, costs) { Size = (640, 360) }
            .Line("The plan", Points(each => each.Cost), markers: true)
            .Line("Worst first", Points(each => each.WorstFirstCost), markers: true)
            .Line("No limit", Points(each => each.UnlimitedCost));
    }

    public static Chart Condition(FundedPlan funded)
    {
        IReadOnlyList<WorkPeriod> years = funded.Work.BudgetPeriods;
        Chart chart = new("The assets' true condition at each year's end", YearAxis(years.Count), Chart.Linear("Percent of the assets", 0))
        {
            Size = (640, 360),
        };
        (string Name, Func<WorkPeriod, ForecastFigure> Share)[] states =
        [
            ("Minor defect", year => year.MinorDefectShare),
            ("Severe defect", year => year.SevereDefectShare),
            ("Failed unseen", year => year.HiddenFailureShare),
        ];
        foreach (
            (string name, Func<WorkPeriod, ForecastFigure> share) in states.Where(state => years.Any(year => state.Share(year).Mean > 0))
        )
        {
            chart
                .Band(
                    null,
                    years
                        .Select(year => FundingSection.RangeOf(share(year)))
                        .Select((range, i) => (i + 1.0, 100 * range.Low, 100 * range.High))
                )
                .Line(name, years.Select((year, i) => (i + 1.0, 100 * share(year).Mean)), markers: true);
        }

        return chart;
    }

    private static Axis YearAxis(int years) => years <= 20 ? Chart.Whole("Year of the plan") : Chart.Linear("Year of the plan");

    /// <summary>An axis for sums up to some size, and the sum that one of its units is.</summary>
    private static (double Unit, Axis Axis) MoneyAxis(PlantPlan plan, string name, double greatest)
    {
        (double unit, string? size) = greatest switch
        {
            >= 5e6 => (1e6, "millions"),
            >= 5e3 => (1e3, "thousands"),
            _ => (1.0, null),
        };
        string[] parts = [.. new[] { plan.Export.Settings.Currency, size }.OfType<string>()];
        return (unit, Chart.Linear(parts is [] ? name : $"{name} ({string.Join(' ', parts)})", 0));
    }
}
