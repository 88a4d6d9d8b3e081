using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace DelayTimeMaintenance.Tool;

/// <summary>The plan for other programs. Models and policies are in the library's own JSON, and sums are for a year.</summary>
internal static class PlanJson
{
    public static JsonSerializerOptions Format { get; } =
        new()
        {
            WriteIndented = true,
            NewLine = "\n",
            Converters = { new JsonStringEnumConverter() },
        };

    public static string Of(PlantPlan plan) =>
        JsonSerializer.Serialize(
            new
            {
                plan.Export.Settings.Currency,
                TimeUnit = plan.Export.Settings.InYears ? "Year" : "Day",
                Groups = plan.Classes.SelectMany(each => each.Groups, GroupOf),
                Classes = plan.Classes.Select(each => new
                {
                    each.Name,
                    each.Lack,
                    Saving = each.Range is { } range
                        ? new
                        {
                            Estimate = each.Saving,
                            range.Lower,
                            range.Upper,
                        }
                        : null,
                    each.Warnings,
                    each.Notes,
                }),
                WorkPlan = plan.Funded is { } funded ? WorkPlanOf(funded) : null,
            },
            Format
        );

    private static object WorkPlanOf(FundedPlan funded) =>
        new
        {
            Cost = funded.Work.Cost.Mean,
            WorstFirstCost = funded.Work.WorstFirstCost.Mean,
            UnlimitedCost = funded.Work.UnlimitedCost.Mean,
            Today = funded.Work.Today.Select(work => new
            {
                Class = funded.Assets[work.Unit].Class.Name,
                Asset = work.Name,
                work.Kind,
                work.Price,
                work.Saving,
                work.IsFunded,
            }),
            Years = funded.Work.BudgetPeriods.Select(year => new
            {
                Spent = year.Spent.Mean,
                Backlog = year.Backlog.Mean,
                Failures = year.Failures.Mean,
                Inspections = year.Inspections.Mean,
                SevereDefectShare = year.SevereDefectShare.Mean,
            }),
            Curve = funded.Curve.Select(each => new
            {
                Budget = each.Budgets![0],
                Cost = each.Cost.Mean,
                WorstFirstCost = each.WorstFirstCost.Mean,
            }),
        };

    private static object GroupOf(ClassPlan plan, GroupPlan group)
    {
        // A cost that is not known is left out, so that nobody takes it for one that is free.
        JsonNode model = JsonSerializer.SerializeToNode(group.Model, Format)!;
        foreach (Price price in plan.Prices!.All.Where(price => !price.IsKnown))
        {
            model[nameof(group.Model.Costs)]!.AsObject().Remove(price.Setting);
        }

        return new
        {
            Class = plan.Name,
            Name = plan.NameOf(group),
            Assets = group.Units.Select(unit => unit.History.Name),
            group.Duty.UseRate,
            Model = model,
            group.Strategy.Policy,
            Practice = group.Today.Policy,
            group.Verdict,
            PracticeAgreesWithLog = group.IsBorneOut,
            Cost = plan.IsPriced ? group.Yearly(group.Strategy.CostRate) : (double?)null,
            SimulatedCost = plan.IsPriced ? group.Yearly(group.Simulated!.CostRate) : (double?)null,
            PracticeCost = plan.IsPriced ? group.Yearly(group.Today.CostRate) : (double?)null,
            BestChange = group is { Best: { } best, Range: { } range }
                ? new
                {
                    best.Policy,
                    Saving = new
                    {
                        Estimate = group.Yearly(group.Today.CostRate - best.CostRate),
                        range.Lower,
                        range.Upper,
                    },
                }
                : null,
        };
    }
}
