using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tool;

/// <summary>One asset on the work list.</summary>
/// <param name="Group">Its group.</param>
/// <param name="Unit">Its unit.</param>
/// <param name="Steps">What the strategy does next, in order, each with the calendar time until it is due.</param>
/// <param name="SevereChance">The chance that it has a severe defect today.</param>
/// <param name="FailureChance">The chance that it has failed a year from now, if it is left alone.</param>
/// <param name="MoneyAtRisk">The expected cost of its failures in that year; null if that cost is not known.</param>
internal sealed record WorkItem(
    GroupPlan Group,
    UnitInService Unit,
    (string Work, double DueIn)[] Steps,
    double SevereChance,
    double FailureChance,
    double? MoneyAtRisk
)
{
    /// <summary>Where it stands in the work plan; null if there is none.</summary>
    public Funding? Funding { get; init; }
}

/// <summary>What a work plan says of an asset today.</summary>
/// <param name="Status">In a few words.</param>
/// <param name="Price">The price of the work that it asks for today, if it does.</param>
/// <param name="Saving">What that saves against waiting one step.</param>
internal sealed record Funding(string Status, double? Price, double? Saving);

/// <summary>What a group's strategy means for its units in service: their next work, and the budget.</summary>
internal sealed class Outlook(
    AssetClass assets,
    Wear wear,
    PriceList prices,
    Consequences consequences,
    Pricer pricer,
    CancellationToken cancellationToken
)
{
    /// <summary>The futures of a budget. They give its mean to well within its range.</summary>
    private const int Futures = 400;

    /// <summary>Above this chance of a failure, that chance no longer shows how many there will be.</summary>
    private const double NearlySure = 0.99;

    public IEnumerable<WorkItem> WorkFor(GroupPlan group)
    {
        Schedule schedule = new(
            PolicyOf(group),
            group.Model,
            assets.Settings.Year / Settings.DaysInYear * group.Duty.UseRate,
            cancellationToken
        );
        bool neverReplaces = Pricer.NeverReplaces(group.Model, group.Strategy.Policy);
        WorkItem ItemOf(UnitInService unit)
        {
            MaintenanceModel model = ModelOf(unit, consequences.CostOf(unit.History.Name!));
            UnitAdvisor advisor = new(model);
            (Prognosis prognosis, PolicySteps next) = (advisor.Prognose(unit), schedule.StepsOf(unit, advisor));
            (string Work, double? Age)[] steps =
            [
                ("Order the spare", prices.PlaysSpares ? next.OrderAge : null),
                ("Repair", next.RepairAge),
                ("Replace", neverReplaces ? null : next.ReplacementAge),
                (assets.HidesFailures ? "Test" : "Inspect", next.InspectionAge),
            ];

            // A unit whose failures are repaired may have several in the year: about as many as its cumulative hazard.
            double chance = prognosis.FailureProbability(assets.Settings.Year);
            double failures =
                model.FailureRepair is null ? chance
                : chance < NearlySure ? -Math.Log(1 - chance)
                : Math.Max(-Math.Log(1 - NearlySure), group.Strategy.FailureRate * group.Year);
            return new(
                group,
                unit,
                [
                    .. steps
                        .Where(step => step.Age is not null)
                        .Select(step => (step.Work, DueIn: Math.Max(0, unit.TimeUntil(step.Age!.Value))))
                        .OrderBy(step => step.DueIn),
                ],
                prognosis.SevereDefectProbability,
                chance,
                prices.Failure.IsKnown ? failures * (model.FailureRepair?.Cost ?? (model.Costs.Failure + model.Costs.ExpeditedSpare)) : null
            );
        }

        return group.Units.AsParallel().AsOrdered().WithCancellation(cancellationToken).Select(ItemOf);
    }

    /// <summary>The money for work orders and spares. What failures cost beyond those is no part of a maintenance budget.</summary>
    public IReadOnlyList<BudgetYear> BudgetFor(GroupPlan group)
    {
        static MaintenanceModel Spending(MaintenanceModel model) =>
            model with
            {
                Costs = model.Costs with { ShortagePerTime = 0, MinorDefectPerTime = 0, SevereDefectPerTime = 0 },
                HiddenFailures = model.HiddenFailures is { } hidden ? hidden with { CostPerTime = 0 } : null,
            };
        UnitInService[] units = [.. group.Units.Select(unit => unit with { Model = Spending(ModelOf(unit, consequence: 0)) })];

        // Groups are added as if independent, so each has its own random numbers.
        int seed = Seeds.Of(units[0].History.Name!);
        FleetForecast forecast = new FleetForecaster(units[0].Model!, PolicyOf(group)) { Futures = Futures }.Forecast(
            units,
            assets.Settings.Year,
            assets.Settings.Years,
            seed,
            null,
            cancellationToken
        );
        return [.. forecast.Periods.Append(forecast.Total).Select(period => BudgetYear.Of(period, Futures))];
    }

    private MaintenancePolicy PolicyOf(GroupPlan group) => group.Duty.InRunningTime(pricer.Playable(group.Model, group.Strategy.Policy));

    private MaintenanceModel ModelOf(UnitInService unit, double consequence) =>
        prices.Model(wear.Fit.Covariates.Count == 0 ? wear.Typical : wear.Fit.For(unit.History.Covariates), consequence);
}
