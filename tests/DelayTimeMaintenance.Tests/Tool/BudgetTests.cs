namespace DelayTimeMaintenance.Tests.Tool;

public class BudgetTests
{
    [SlowFact]
    public void ABudget_DecidesTheWorkList_AndAClassWithoutItsCostsStaysOutside()
    {
        PlantPlan plan = Plans.Of(Plans.Rows(Plans.Pumps, Plans.Fans), """{ "Budgets": [20000], "MostInspections": 60 }""");
        plan.Funded!.Work.BudgetPeriods.Should()
            .HaveCount(2)
            .And.OnlyContain(year => year.Spent.Quantile(1) <= 20_000 && year.Inspections.Quantile(1) <= 60 && year.Spent.Mean > 0);
        WorkRow[] rows = WorkRow.All(plan);
        rows.Where(row => row.Funding!.Status == "Funded" && row.Work == "Inspect").Should().HaveCount(15);
        rows.Where(row => row.Class == "Pumps" && row.DueInDays == 0).Should().OnlyContain(row => row.Funding!.Status == "Funded");
        rows.Where(row => row.Class == "Fans").Should().HaveCount(40).And.OnlyContain(row => row.Funding!.Status == "Outside the budget");
        new Summary(plan).Warnings.Should().ContainMatch("Fans is left out*cost of a replacement*");
        ReportPage.Of(plan).Should().ContainAll("With €20,000 a year", "worst first", "What another budget would do");
    }

    [SlowFact]
    public void ABudgetThatIsWorseThanTodaysPractice_IsWarnedOf() =>
        new Summary(Plans.Of(Plans.Rows(Plans.Pumps), """{ "Budgets": [0], "Years": 6 }"""))
            .Warnings.Should()
            .ContainMatch("The limits do not allow*today's practice*")
            .And.ContainMatch("*next to nothing for Pumps*");

    [SlowFact]
    public void AClosingDate_SetsTheHorizon_AndStopsTheSpendingInTime()
    {
        List<object?[]> rows = Plans.Rows(Plans.Fans);
        const string Costs = """ "Costs": { "AgeReplacement": 1000 } """;
        PlantPlan open = Plans.Of(rows, $$"""{ {{Costs}}, "Years": 3, "Budgets": [1e6] }""");
        PlantPlan closing = Plans.Of(rows, $$"""{ {{Costs}}, "Closes": "{{open.Today!.Value.AddYears(3):yyyy-MM-dd}}" }""");
        closing.Funded!.Work.Periods.Should().HaveCount(12);
        closing.Funded.Work.BudgetPeriods[2].Spent.Mean.Should().BeLessThan(0.7 * open.Funded!.Work.BudgetPeriods[2].Spent.Mean);
        closing.Funded.Work.Cost.Mean.Should().BeLessThan(open.Funded.Work.Cost.Mean);
    }

    [SlowFact]
    public void ACostThatRisesWithTheBudget_IsExplained()
    {
        const string OneYear = """{ "Costs": { "AgeReplacement": 1000 }, "Years": 1, "Step": "Year", "Budgets": [1e6] }""";
        const string Reason = "the lowest is not the best";

        // A new fan pays for itself within the year, and a new tank does not.
        ReportPage.Of(Plans.Of(Plans.Rows(Plans.Fans), OneYear)).Should().NotContain(Reason);
        ReportPage.Of(Plans.Of(Plans.Rows(new SimulatedClass("Tanks", 200, [(7000, 3)], (0, 1000, 8000))), OneYear)).Should().Contain(Reason);
    }

    [Theory]
    [InlineData("""{ "Budgets": [5, -1] }""", "Budgets[1] must be*-1*")]
    [InlineData("""{ "Budgets": [] }""", "Budgets must be a list of 1 to*")]
    [InlineData("""{ "Budgets": 5000 }""", "*Budgets*as a list*")]
    [InlineData("""{ "MostInspections": -3 }""", "MostInspections must be*-3*")]
    [InlineData("""{ "Closes": "2001-01-01" }""", "Closes must be after*2001-01-01*")]
    [InlineData("""{ "Classes": { "Fans": { "Budgets": [5] } } }""", "*Budgets*")]
    public void ABadLimit_IsRefusedByName(string settings, string message) =>
        FluentActions.Invoking(() => Plans.Of(Plans.Rows(Plans.Fans), settings)).Should().Throw<FormatException>().WithMessage(message);
}
