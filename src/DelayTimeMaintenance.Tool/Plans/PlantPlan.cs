using System.Collections.Concurrent;

namespace DelayTimeMaintenance.Tool;

/// <summary>The plan for a whole export.</summary>
internal sealed class PlantPlan
{
    /// <summary>Plans the classes side by side, the largest first.</summary>
    /// <param name="export">The records and the settings.</param>
    /// <param name="progress">Hears the share that is done of each class and of the work plan, by name and from several threads.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public PlantPlan(Export export, Action<string, double>? progress = null, CancellationToken cancellationToken = default)
    {
        // A closing date that cannot be used is refused before any work.
        _ = FundedPlan.PeriodsOf(export);
        ClassPlan[] plans = new ClassPlan[export.Classes.Count];
        Parallel.ForEach(
            Partitioner.Create(export.Classes.Index().OrderByDescending(each => each.Item.Entries.Count).ToArray(), loadBalance: true),
            new() { CancellationToken = cancellationToken, MaxDegreeOfParallelism = Environment.ProcessorCount },
            each => plans[each.Index] = ClassPlanner.Plan(each.Item, done => progress?.Invoke(each.Item.Name, done), cancellationToken)
        );
        (Export, Classes, Budget) = (export, plans, BudgetYear.Sum(plans.Select(plan => plan.Budget)));
        if (export.Settings.AsksForWorkPlan)
        {
            (Funded, FundingWarnings) = Fund(done => progress?.Invoke("The work plan", done), cancellationToken);
        }

        IEnumerable<(ClassPlan, WorkItem)> byRisk = plans
            .SelectMany(plan => plan.Work, (plan, item) => (plan, item))
            .OrderByDescending(each => (each.item.MoneyAtRisk ?? -1, each.item.FailureChance));
        Work = [.. Funded?.Schedule(byRisk) ?? byRisk];
    }

    public Export Export { get; }

    public IReadOnlyList<ClassPlan> Classes { get; }

    /// <summary>The work that the budget funds; null if no work plan is asked for, or none can be made.</summary>
    public FundedPlan? Funded { get; }

    /// <summary>What the work plan leaves out, or why there is none.</summary>
    public IReadOnlyList<string> FundingWarnings { get; } = [];

    /// <summary>Every asset in service: those on the work plan's list for today, and then the others by the money at risk.</summary>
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
    public DateTime? Today => Export.Today;

    /// <summary>A work plan that cannot be made never costs the classes their strategies.</summary>
    private (FundedPlan?, IReadOnlyList<string>) Fund(Action<double> progress, CancellationToken cancellationToken)
    {
        const string Unfunded =
            "There is no work plan, so the work list and the budget below keep to neither Budgets, MostInspections nor Closes.";
        List<string> warnings =
        [
            .. from plan in Classes
            where plan.Contenders?.Obstacle is not null
            select $"{plan.Name} is left out of the work plan, since {plan.Contenders!.Obstacle}. Its work comes on top of the limits.",
        ];
        try
        {
            FundedPlan? funded = FundedPlan.Of(Export, Classes, progress, cancellationToken);
            return (funded, funded is null ? [Unfunded, .. warnings] : [.. funded.Shortfalls(Export.Settings), .. warnings]);
        }
        catch (ArgumentException fault)
        {
            string cause = fault.ParamName switch
            {
                "PeriodLength" or "Futures" =>
                    $"It cannot be made with a Step of a {Export.Settings.Step.ToString().ToLowerInvariant()}. Try a longer Step, or fewer years.",
                { } name when name.EndsWith(nameof(Settings.DiscountRate), StringComparison.Ordinal) =>
                    "One budget needs the same DiscountRate for every class.",
                _ => BadInput.Describe(fault),
            };
            return (null, [$"{Unfunded} {cause}"]);
        }
        finally
        {
            progress(1);
        }
    }
}
