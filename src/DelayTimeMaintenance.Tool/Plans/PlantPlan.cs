using System.Collections.Concurrent;

namespace DelayTimeMaintenance.Tool;

/// <summary>The plan for a whole export.</summary>
internal sealed class PlantPlan
{
    /// <summary>Plans the classes side by side, the largest first.</summary>
    /// <param name="export">The records and the settings.</param>
    /// <param name="progress">Hears the share of each class that is done, from several threads.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public PlantPlan(Export export, Action<AssetClass, double>? progress = null, CancellationToken cancellationToken = default)
    {
        ClassPlan[] plans = new ClassPlan[export.Classes.Count];
        Parallel.ForEach(
            Partitioner.Create(export.Classes.Index().OrderByDescending(each => each.Item.Entries.Count).ToArray(), loadBalance: true),
            new() { CancellationToken = cancellationToken, MaxDegreeOfParallelism = Environment.ProcessorCount },
            each => plans[each.Index] = ClassPlanner.Plan(each.Item, done => progress?.Invoke(each.Item, done), cancellationToken)
        );
        (Export, Classes, Budget) = (export, plans, BudgetYear.Sum(plans.Select(plan => plan.Budget)));
        Work =
        [
            .. plans
                .SelectMany(plan => plan.Work, (plan, item) => (plan, item))
                .OrderByDescending(each => (each.item.MoneyAtRisk ?? -1, each.item.FailureChance)),
        ];
    }

    public Export Export { get; }

    public IReadOnlyList<ClassPlan> Classes { get; }

    /// <summary>Every asset in service, by the money at risk.</summary>
    public IReadOnlyList<(ClassPlan Class, WorkItem Item)> Work { get; }

    /// <summary>The years of all the priced classes together, and then their sum; empty if none is priced.</summary>
    public IReadOnlyList<BudgetYear> Budget { get; }

    /// <summary>What was set aside or read in a special way: the table's rows, and then the assets of each class that was planned.</summary>
    public IReadOnlyList<string> Remarks =>
        [
            .. Export.Remarks.Select(remark => $"{remark}"),
            .. Classes.Where(plan => plan.Lack is null).SelectMany(plan => plan.Assets.Log.Warnings).Select(remark => $"{remark}"),
        ];

    /// <summary>The date on which the plan starts; null for a log of ages alone.</summary>
    public DateTime? Today => Export.Classes.Max(each => each.Today);
}
