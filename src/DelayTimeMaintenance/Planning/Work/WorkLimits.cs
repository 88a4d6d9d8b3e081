namespace DelayTimeMaintenance.Planning;

/// <summary>A work plan's dates.</summary>
/// <param name="PeriodLength">The calendar time between two.</param>
/// <param name="Periods">How many there are.</param>
/// <param name="Closes">Whether nothing counts after the last period.</param>
/// <param name="LeanestBudget">The least of the budgets if they differ, and otherwise infinity.</param>
internal readonly record struct WorkCalendar(double PeriodLength, int Periods, bool Closes, double LeanestBudget);

/// <summary>What a work plan may spend, and how many units it may inspect.</summary>
/// <param name="Budgets">The budgets in order, of which the last repeats.</param>
/// <param name="PeriodsPerBudget">The dates on which each comes, in equal parts.</param>
/// <param name="MostInspections">The most inspections on a date, or in all the dates of a budget if they are shared too.</param>
/// <param name="SharesInspections">Whether inspections come in parts, as the money does.</param>
internal sealed record WorkLimits(IReadOnlyList<double> Budgets, int PeriodsPerBudget, double MostInspections, bool SharesInspections)
{
    public static WorkLimits None { get; } = new([double.PositiveInfinity], 1, double.PositiveInfinity, false);

    public double GreatestBudget { get; } = Budgets.Max();

    public bool AreNone => Budgets.All(double.IsPositiveInfinity) && double.IsPositiveInfinity(MostInspections);

    /// <summary>The whole budget that a date draws on.</summary>
    public double BudgetAt(int date) => Budgets[Math.Min(Budgets.Count - 1, date / PeriodsPerBudget)];

    /// <summary>The share of its budget that has come by a date. It is exactly 1 on the last.</summary>
    public double ShareBy(int date) => ((date % PeriodsPerBudget) + 1.0) / PeriodsPerBudget;
}

/// <summary>The shadow prices with which a plan looks ahead.</summary>
/// <param name="OfMoney">Later repairs and replacements are taken to cost this share more than they do.</param>
/// <param name="OfInspections">Later inspections are taken to cost this much more.</param>
/// <param name="TrustsOnlyPerfect">Whether to do without all inspections that can be wrong.</param>
internal readonly record struct Scarcity(double OfMoney, double OfInspections, bool TrustsOnlyPerfect = false);
