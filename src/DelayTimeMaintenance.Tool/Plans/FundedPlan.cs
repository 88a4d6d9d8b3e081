using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tool;

/// <summary>The work that the plant's budget funds, for all the classes that can compete for it.</summary>
/// <param name="Work">The plan. Its periods are the settings' steps, and its budgets are yearly.</param>
/// <param name="Curve">The plans under other steady yearly budgets, from the least.</param>
/// <param name="Assets">The units of the plan in its own order, each with its class.</param>
internal sealed record FundedPlan(WorkPlan Work, IReadOnlyList<WorkPlan> Curve, IReadOnlyList<(ClassPlan Class, UnitInService Unit)> Assets)
{
    /// <summary>The curve's budgets, as shares of what the strategies spend in a year in the long run.</summary>
    private static readonly double[] Shares = [0, 0.4, 0.7, 1, 1.5];

    /// <summary>A budget of the curve that lies within this share of the plan's own is left out.</summary>
    private const double Near = 0.1;

    /// <summary>The futures of all assets together are about the first, within the other two. That is enough for sums of two or three digits.</summary>
    private const int AssetFutures = 40_000;
    private const int FewestFutures = 200;
    private const int MostFutures = 2000;

    /// <summary>The plan; null if no class can compete.</summary>
    public static FundedPlan? Of(
        Export export,
        IReadOnlyList<ClassPlan> classes,
        Action<double> progress,
        CancellationToken cancellationToken
    )
    {
        (ClassPlan Class, UnitInService Unit)[] assets =
        [
            .. classes.SelectMany(plan => plan.Contenders?.Units ?? [], (plan, unit) => (plan, unit)),
        ];
        if (assets is [])
        {
            return null;
        }

        (Settings settings, UnitInService[] units) = (export.Settings, [.. assets.Select(asset => asset.Unit)]);
        Dictionary<UnitInService, Settings> own = new(ReferenceEqualityComparer.Instance);
        Array.ForEach(assets, asset => own[asset.Unit] = asset.Class.Assets.Settings);
        double period = settings.Year / settings.StepsInYear;
        WorkPlanner planner = new(units[0].Model!)
        {
            PeriodLength = period,
            Periods = PeriodsOf(export),
            Closes = settings.Closes is not null,
            Budgets = settings.Budgets,
            PeriodsPerBudget = settings.StepsInYear,
            MostInspections = settings.MostInspections,
            SharesInspections = true,
            Futures = Math.Clamp(AssetFutures / units.Length, FewestFutures, MostFutures),
            LongestInspectionGap = unit =>
                own[unit].LongestInspectionGap * (1 + StrategySearch.Rounding) is { } gap ? Math.Max(gap, period) : null,
        };

        double need = classes.Where(plan => plan.Contenders?.Units.Count > 0).Sum(plan => plan.Yearly(PlannedSpending));
        double? steady = settings.Budgets?.Distinct().ToArray() is [double only] ? only : null;
        double usual = need > 0 ? need : settings.Budgets?.Average() ?? 0;
        double[] budgets =
        [
            .. Shares
                .Select(share => Words.Rounded(share * usual, digits: 2))
                .Where(budget => !(Math.Abs(budget - steady ?? double.NaN) <= Near * steady))
                .Concat(steady is { } given ? [given] : [])
                .Distinct()
                .Order(),
        ];
        IReadOnlyList<WorkPlan> curve = planner.Curve(units, budgets, seed: 1, new Relay(done => progress(0.9 * done)), cancellationToken);
        return new(
            steady is null ? planner.Plan(units, seed: 1, null, cancellationToken) : curve[Array.IndexOf(budgets, steady)],
            curve,
            assets
        );
    }

    /// <summary>The steps that are planned. It refuses a closing date that cannot be used.</summary>
    public static int PeriodsOf(Export export)
    {
        Settings settings = export.Settings;
        if (settings.Closes is not { } closes)
        {
            return settings.Years * settings.StepsInYear;
        }

        DateTime today =
            export.Today ?? throw new FormatException("Closes needs a log with dates, but this one has ages alone. Remove Closes.");
        double years = (closes - today).TotalDays / Settings.DaysInYear;
        return years is > 0 and <= Settings.MostYears
            ? Math.Max(1, (int)Math.Round(years * settings.StepsInYear))
            : throw new FormatException(
                $"Closes must be after {today:yyyy-MM-dd}, on which the plan starts, and within {Settings.MostYears} years of it, but was {closes:yyyy-MM-dd}."
            );
    }

    /// <summary>Where the limits leave the plant worse off than today, or a whole class without work, in words.</summary>
    public IEnumerable<string> Shortfalls(Settings settings)
    {
        ClassPlan[] classes = [.. Assets.Select(asset => asset.Class).Distinct()];
        bool isHeldBack = Work.Cost.Mean > (1 + GroupPlan.LeastSaving) * Work.UnlimitedCost.Mean;
        (double funded, double today) = (
            Work.Total.Cost.Mean * settings.Year / Work.Total.End,
            classes.Sum(plan => plan.Yearly(group => group.Today.CostRate))
        );
        if (isHeldBack && funded > today && classes.All(plan => plan.IsBorneOut))
        {
            Words words = new(settings);
            yield return $"The limits do not allow the saving that is stated here. Within them, the assets of the work plan cost about {words.Money(funded)} a year, which is more than the {words.Money(today)} that today's practice costs in the long run.";
        }

        foreach (
            ClassPlan plan in classes
                .Except(Work.Next.Select(work => Assets[work.Unit].Class))
                .Where(plan => isHeldBack && plan.Groups.Any(group => !group.Strategy.Policy.IsRunToFailure))
        )
        {
            yield return $"The work plan does next to nothing for {plan.Name}, since other work saves more within the limits. Those assets are left to fail.";
        }
    }

    /// <summary>Puts the plan's work in place of the strategies', and first on the list what it says of today.</summary>
    public IEnumerable<(ClassPlan Class, WorkItem Item)> Schedule(IEnumerable<(ClassPlan Class, WorkItem Item)> byRisk)
    {
        Dictionary<(string, string?), int> positions = Assets
            .Index()
            .ToDictionary(each => (each.Item.Class.Name, each.Item.Unit.History.Name), each => each.Index);
        ILookup<int, (int Index, PlannedWork Item)> today = Work.Today.Index().ToLookup(each => each.Item.Unit);
        Dictionary<int, ExpectedWork> next = Work.Next.ToDictionary(each => each.Unit);
        (WorkItem Item, int Rank) Scheduled(ClassPlan plan, WorkItem item)
        {
            if (!positions.TryGetValue((plan.Name, item.Unit.History.Name), out int position))
            {
                return (item with { Funding = new("Outside the budget", null, null) }, int.MaxValue);
            }

            string NameOf(WorkKind kind) =>
                kind == WorkKind.Repair ? "Repair"
                : kind == WorkKind.Replacement ? "Replace"
                : plan.Assets.HidesFailures ? "Test"
                : "Inspect";
            PlannedWork[] asked = [.. today[position].Select(each => each.Item)];
            PlannedWork[] funded = Array.FindAll(asked, work => work.IsFunded);
            (string, double)[] steps =
                funded is not [] ? [.. funded.Select(work => (NameOf(work.Kind), 0.0))]
                : next.GetValueOrDefault(position) is { } later ? [(NameOf(later.Kind), later.Time)]
                : [];
            Funding funding =
                funded is not [] ? new("Funded", funded.Sum(work => work.Price), funded.Max(work => work.Saving))
                : asked is [.., { } missed] ? new($"{NameOf(missed.Kind)} missed the cut", missed.Price, missed.Saving)
                : new(steps is [] ? "" : "Expected", null, null);

            // Funded repairs and replacements lead, since they are what the budget decides. A row that missed the cut stands by the work that it names.
            int Rank((int Index, PlannedWork Item) each) =>
                each.Index + (Work.Today.Count * ((each.Item.IsFunded ? 0 : 2) + (each.Item.Kind == WorkKind.Inspection ? 1 : 0)));
            return (item with { Steps = steps, Funding = funding }, today[position].Select(Rank).DefaultIfEmpty(int.MaxValue).Min());
        }

        return from each in byRisk
               let own = Scheduled(each.Class, each.Item)
               orderby own.Rank
               select (each.Class, own.Item);
    }

    /// <summary>What a group's strategy spends on repairs and planned replacements, for one asset and unit of time.</summary>
    private static double PlannedSpending(GroupPlan group)
    {
        (Evaluation.PolicyEvaluation strategy, MaintenanceCosts costs) = (group.Best ?? group.Strategy, group.Model.Costs);
        double replacements = Math.Max(0, (1 / strategy.CycleLength) - strategy.FailureRate);
        return (replacements * (costs.AgeReplacement + costs.RegularSpare))
            + (strategy.ExpectedRepairs * costs.Repair / strategy.CycleLength);
    }

    /// <summary>Reports on the caller's thread, as the progress bars expect.</summary>
    private sealed class Relay(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
