using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tool;

/// <summary>The expected spending and work of one year. A budget is a list of these, and its last is the sum of all the years.</summary>
internal sealed record BudgetYear(
    double Spending,
    double Variance,
    double Failures,
    double Replacements,
    double Repairs,
    double Inspections
)
{
    /// <summary>A normal variable lies within the first many standard deviations 95 times in 100, and within the second nine times in ten.</summary>
    private const double Quantile95 = 1.96;
    private const double Quantile90 = 1.645;

    /// <summary>The ends of the range that holds the spending in nine futures out of ten.</summary>
    public double Low => Math.Max(0, Spending - (Quantile90 * Math.Sqrt(Variance)));

    public double High => Spending + (Quantile90 * Math.Sqrt(Variance));

    public static BudgetYear Of(ForecastPeriod period, int futures) =>
        new(
            period.Cost.Mean,
            futures * Math.Pow(period.Cost.Error / Quantile95, 2),
            period.Failures.Mean,
            period.PlannedReplacements.Mean,
            period.Repairs.Mean,
            period.Inspections.Mean
        );

    /// <summary>The budget of several independent fleets together. One with no budget is passed over.</summary>
    public static IReadOnlyList<BudgetYear> Sum(IEnumerable<IReadOnlyList<BudgetYear>> budgets) =>
        [
            .. budgets
                .SelectMany(budget => budget.Index())
                .GroupBy(each => each.Index, each => each.Item)
                .Select(parts => new BudgetYear(
                    parts.Sum(part => part.Spending),
                    parts.Sum(part => part.Variance),
                    parts.Sum(part => part.Failures),
                    parts.Sum(part => part.Replacements),
                    parts.Sum(part => part.Repairs),
                    parts.Sum(part => part.Inspections)
                )),
        ];
}
