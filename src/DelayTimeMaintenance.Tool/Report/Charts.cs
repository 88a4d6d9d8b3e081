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
        (double unit, string name) = years.Max(year => year.High) switch
        {
            >= 5e6 => (1e6, "Millions"),
            >= 5e3 => (1e3, "Thousands"),
            _ => (1, "Spending"),
        };
        string currency = plan.Export.Settings.Currency is { } code ? $" ({code})" : "";
        return new Chart(
            "Spending in each year",
            years.Length <= 20 ? Chart.Whole("Year of the plan") : Chart.Linear("Year of the plan"),
            Chart.Linear(name + currency, 0)
        )
        {
            Size = (640, 360),
        }
            .Band("Nine times in ten", years.Select((year, i) => (i + 1.0, year.Low / unit, year.High / unit)))
            .Line("Expected", years.Select((year, i) => (i + 1.0, year.Spending / unit)), markers: true);
    }
}
