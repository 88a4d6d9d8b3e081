using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Tool;

/// <summary>A class's wear in the field's terms, in running time.</summary>
/// <param name="Life">The median life of a unit that is left alone, sudden failures aside.</param>
/// <param name="Warning">The P-F interval: the median time from the first defect to failure, and the time within which one in ten fails. Null if there are no defects.</param>
/// <param name="Records">The Kaplan–Meier estimate of the share of units that have neither failed nor been found with a severe defect.</param>
/// <param name="Fitted">The same estimate from simulated records, which are inspected as the real ones were.</param>
internal sealed record WearPicture(
    double Life,
    (double Median, double Short)? Warning,
    IReadOnlyList<(double Age, double Survival)> Records,
    IReadOnlyList<(double Age, double Survival)> Fitted
)
{
    private const int SimulatedUnits = 2000;

    public static WearPicture Of(Wear wear, MaintenanceModel model, Cohort main, CancellationToken cancellationToken)
    {
        MaintenanceModel alone = model with { ShockRate = 0, HiddenFailures = null, FailureRepair = null };
        static double Quantile(MaintenanceModel own, double chance) =>
            new UnitAdvisor(own).Prognose(new(new([]), 0)).RemainingLifeQuantile(chance);
        MaintenanceModel? defective =
            model.SevereDefectStage == StageDistribution.None ? null : alone with { NormalStage = StageDistribution.None };

        // The simulated units are watched up to the oldest real one's age, and only to their first failure or severe finding.
        double oldest = wear.Oldest;
        MaintenanceModel watched = model with { FailureRepair = null };
        MaintenancePolicy policy = RuleOutline.Of(main.Duty.InRunningTime(main.Practice), model)
            is { Overhauls: false, Intervals: [double interval, ..] }
            ? new(interval, 1, 2 + (int)(oldest / interval)) { ShorteningDivisor = 1 }
            : MaintenancePolicy.AgeReplacement(2 * oldest);
        IReadOnlyList<UnitHistory> simulated = new PolicySimulator(watched).SimulateHistories(
            policy,
            SimulatedUnits,
            seed: 1,
            null,
            cancellationToken
        );
        bool grades = model.MinorDefectStage != StageDistribution.None;
        return new(
            Quantile(alone, 0.5),
            defective is null ? null : (Quantile(defective, 0.5), Quantile(defective, 0.1)),
            KaplanMeier.Estimate(wear.Histories.Select(history => Spell(history, grades))),
            [.. KaplanMeier.Estimate(simulated.Select(history => Spell(history, grades))).Where(step => step.Age <= oldest)]
        );
    }

    /// <summary>A unit's time up to its first failure, severe finding or repair. One that the log met late counts from its first milder finding.</summary>
    private static (double From, double To, bool EndsInEvent) Spell(UnitHistory history, bool grades)
    {
        bool IsEvent(Observation entry) =>
            entry.Kind is ObservationKind.Failed or ObservationKind.FoundFailed or ObservationKind.SevereDefect
            || (!grades && entry.Kind is ObservationKind.MinorDefect or ObservationKind.Defective);
        Observation end = history.Observations.FirstOrDefault(
            entry => IsEvent(entry) || entry.Kind == ObservationKind.Repaired,
            history.Observations[^1]
        );
        bool isInspected = history.Observations[0].Kind <= ObservationKind.SevereDefect;
        return (
            history.EntryAge > 0 && isInspected ? Math.Max(history.EntryAge, history.Observations[0].Time) : history.EntryAge,
            end.Time,
            IsEvent(end)
        );
    }
}
