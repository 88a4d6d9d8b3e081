namespace DelayTimeMaintenance.Tool;

/// <summary>One asset's line in the work list, with its times as dates.</summary>
internal sealed record WorkRow(
    string Asset,
    string Class,
    string Group,
    string Work,
    DateTime? Due,
    int? DueInDays,
    string Then,
    double AgeInYears,
    double SevereChance,
    double FailureChance,
    double? MoneyAtRisk,
    Funding? Funding
)
{
    /// <summary>Work that lies further off than this many days has no date.</summary>
    private const int FurthestDay = 365_000;

    /// <summary>The further work that is due on the same day as the first.</summary>
    public string[] SameDay { get; private init; } = [];

    public static WorkRow[] All(PlantPlan plan) => [.. plan.Work.Select(each => Of(each.Class, each.Item))];

    private static WorkRow Of(ClassPlan plan, WorkItem item)
    {
        double year = plan.Assets.Settings.Year;
        (string Work, int Days)[] steps =
        [
            .. item
                .Steps.Select(step => (step.Work, Days: Math.Round(step.DueIn / year * Settings.DaysInYear)))
                .Where(step => step.Days <= FurthestDay)
                .Select(step => (step.Work, (int)step.Days)),
        ];
        string When(int days) => plan.Assets.Today is { } today ? $"on {today.AddDays(days):yyyy-MM-dd}" : $"in {Words.Count(days, "day")}";
        int? first = steps is [] ? null : steps[0].Days;
        return new(
            item.Unit.History.Name!,
            plan.Name,
            plan.NameOf(item.Group),
            steps is [] ? "None planned" : steps[0].Work,
            first is { } due ? plan.Assets.Today?.AddDays(due) : null,
            first,
            string.Join("; ", steps.Skip(1).Select(step => $"{step.Work} {When(step.Days)}")),
            item.Unit.Age / item.Unit.UseRate / year,
            item.SevereChance,
            item.FailureChance,
            item.MoneyAtRisk,
            item.Funding
        )
        {
            SameDay = [.. steps.Skip(1).Where(step => step.Days == first).Select(step => step.Work)],
        };
    }
}
