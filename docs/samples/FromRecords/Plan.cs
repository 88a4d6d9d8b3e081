using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Samples;

/// <summary>One asset on the work list.</summary>
/// <param name="Unit">The asset's unit.</param>
/// <param name="Severe">The chance that it has a severe defect today.</param>
/// <param name="Risk">The chance that it fails within a year, if left alone.</param>
/// <param name="Steps">What the strategy does with it next.</param>
internal sealed record WorkItem(UnitInService Unit, double Severe, double Risk, PolicySteps Steps);

/// <summary>What follows from a fitted log: a strategy, a work list and a budget.</summary>
internal sealed class Plan
{
    public const int Years = 5;

    /// <summary>Each future weighs every history anew, so a large fleet gets fewer.</summary>
    private const int UnitFutures = 200_000;

    public Plan(FittedLog log)
    {
        MaintenanceModel model = log.ModelOf(log.Typical);
        Design = model.FailureRepair is null ? new RuleDesigner(model).Design() : null;
        Strategy = Design?.Evaluation ?? new PolicyOptimizer(model).Optimize(log.Search).Evaluation;
        Practice = new PolicyEvaluator(model).Evaluate(log.Settings.Practice ?? PracticeIn(log, model));
        IReadOnlyList<UnitInService> units = log.Log.UnitsInService();
        UnitAdvisor advisor = new(model);
        WorkItem Item(UnitInService unit)
        {
            unit = unit with { Model = log.ModelOf(log.Fit.For(unit.History.Covariates)) };
            Prognosis prognosis = advisor.Prognose(unit);
            return new(
                unit,
                prognosis.ProbabilityOf(UnitState.SevereDefect),
                prognosis.FailureProbability(log.Year),
                advisor.NextInspection(unit, Strategy.Policy).Before
            );
        }

        WorkItem[] items = new WorkItem[units.Count];
        try
        {
            Parallel.For(0, items.Length, i => items[i] = Item(units[i]));
        }
        catch (AggregateException faults)
        {
            throw faults.InnerExceptions[0];
        }

        WorkList = [.. items.OrderByDescending(item => item.Risk)];
        Futures = Math.Clamp(UnitFutures / Math.Max(1, units.Count), 100, 1000);
        Budget = new FleetForecaster(model, Strategy.Policy) { Fit = log.Fit, Futures = Futures }.Forecast(units, log.Year, Years);
    }

    /// <summary>The best rule of all, with the floor; null where failures are repaired.</summary>
    public RuleDesign? Design { get; }

    public PolicyEvaluation Strategy { get; }

    public PolicyEvaluation Practice { get; }

    public WorkItem[] WorkList { get; }

    public int Futures { get; }

    public FleetForecast Budget { get; }

    /// <summary>Inspecting at the log's median interval, and repairing as often as all but one unit in twenty was.</summary>
    private static MaintenancePolicy PracticeIn(FittedLog log, MaintenanceModel model)
    {
        static bool IsFinding(Observation entry) => entry.Kind is <= ObservationKind.SevereDefect or ObservationKind.Defective;
        double[] gaps =
        [
            .. log
                .Histories.Select(history => history.Observations.Where(IsFinding))
                .SelectMany(findings => findings.Zip(findings.Skip(1), (one, next) => next.Time - one.Time))
                .Where(gap => gap > 0)
                .Order(),
        ];
        int[] repairs =
        [
            .. log.Histories.Select(history => history.Observations.Count(entry => entry.Kind == ObservationKind.Repaired)).Order(),
        ];
        double oldest = log.Histories.Max(history => history.Observations[^1].Time);
        return gaps is []
            ? model.FailureRepair is null
                ? MaintenancePolicy.RunToFailure
                : MaintenancePolicy.AgeReplacement(oldest)
            : new(gaps[gaps.Length / 2], 1 + repairs[repairs.Length * 19 / 20], null) { ShorteningDivisor = 1 };
    }
}
