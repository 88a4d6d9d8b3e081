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
}
