using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>Takes a log on from estimation to planning.</summary>
public static class MaintenanceLogExtensions
{
    /// <summary>The units that are running at a log's end, by asset, each at its age then, with its asset's rate of use and no spare ordered.</summary>
    /// <param name="log">The log.</param>
    /// <returns>The units. Each history is named for its asset, and has the unit's covariates.</returns>
    /// <exception cref="ArgumentNullException">The log is null.</exception>
    /// <exception cref="InvalidLogException">Some entries belong to no unit.</exception>
    public static IReadOnlyList<UnitInService> UnitsInService(this MaintenanceLog log) =>
        [
            .. Guard
                .NotNull(log)
                .Running.Select(unit => new UnitInService(unit.History, unit.History.Observations[^1].Time) { UseRate = unit.UseRate }),
        ];

    /// <summary>Splits a log's assets by their rates of use, such as into duty and standby. Without readings of their own clocks, all are one group.</summary>
    /// <param name="log">The log.</param>
    /// <returns>At most four groups, the busiest first.</returns>
    /// <inheritdoc cref="UnitsInService" path="/exception"/>
    public static IReadOnlyList<DutyGroup> SplitByDuty(this MaintenanceLog log) => DutyGroup.Of(Guard.NotNull(log).Usable());

    /// <summary>Reads how the assets have been maintained: their inspections, the work that follows each finding, and overhauls and replacements by age.</summary>
    /// <param name="log">The log. Give it assets of one duty, since a round by the calendar is another interval on each asset's own clock.</param>
    /// <returns>The practice.</returns>
    /// <inheritdoc cref="UnitsInService" path="/exception"/>
    public static ObservedPractice ReadPractice(this MaintenanceLog log) => new PracticeReader(Guard.NotNull(log).Usable()).Read();

    /// <summary>Holds a model and a policy against a log. Each asset is simulated from its state when the log met it, for as long as it was watched.</summary>
    /// <param name="log">The log.</param>
    /// <param name="model">The model, in running time.</param>
    /// <param name="policy">The policy that the assets are thought to have been under, in running time.</param>
    /// <param name="seed">Any number; it fixes the simulated logs.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The counts and the cost, as logged and as expected.</returns>
    /// <exception cref="ArgumentException">An argument is null, the policy's cycles never end, or the model makes a history impossible.</exception>
    /// <exception cref="InvalidLogException">Some entries belong to no unit.</exception>
    public static LogComparison CompareWith(
        this MaintenanceLog log,
        MaintenanceModel model,
        MaintenancePolicy policy,
        int seed = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => LogComparison.Of(Guard.NotNull(log).Usable(), Guard.NotNull(model), Guard.NotNull(policy), seed, new(progress, cancellationToken));
}
