using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>A unit that is running today: its history, its age, and where its spare stands. Times are since it was new.</summary>
/// <remarks>Each property is checked as it is set, and throws an <see cref="ArgumentException"/> outside its range.</remarks>
[UnitInServiceForm]
[JsonConverter(typeof(ValueJsonConverter<UnitInService>))]
public sealed record UnitInService
{
    /// <summary>Creates a unit.</summary>
    /// <param name="history">Its findings and repairs, which may be none. Any failure must have a repair after it.</param>
    /// <param name="age">Its age today: finite, and no less than the time of the last entry.</param>
    public UnitInService(UnitHistory history, double age)
    {
        (History, Age) = (Guard.NotNull(history), Guard.NonNegative(age));
        string name = history.Name is null ? "" : $" of {history.Name}";
        foreach (Observation entry in history.Observations.OrderByDescending(entry => entry.Time))
        {
            if (entry.IsFailure && !history.Observations.Any(later => later.Kind == ObservationKind.Repaired && later.Time >= entry.Time))
            {
                throw Guard.OutOfRange(
                    nameof(history),
                    Guard.Text($"one{name} with {entry.Kind} at {entry.Time}"),
                    "that of a unit still running"
                );
            }

            if (entry.Time > age)
            {
                throw Guard.OutOfRange(nameof(age), age, Guard.Text($"at least {entry.Time}, the time of the last entry{name}"));
            }
        }
    }

    /// <summary>Its findings and repairs.</summary>
    public UnitHistory History { get; }

    /// <summary>Its age today.</summary>
    public double Age { get; }

    /// <summary>When its regular spare was ordered, from 0 to <see cref="Age"/>; null, the default, if it was not.</summary>
    public double? SpareOrderTime
    {
        get;
        init => field = value is { } time ? Guard.Between(time, 0, Age, nameof(SpareOrderTime)) : null;
    }

    /// <summary>Whether that spare is here; if it is and there is no order time, it counts as ordered at 0. Otherwise it is still out.</summary>
    /// <remarks>A spare that is out for longer than the model's lead time allows is taken to come at once.</remarks>
    public bool SpareHasArrived { get; init; }

    /// <summary>If set, even to 0, the <see cref="Visit.Memory"/> with which the rule takes over, in place of what the history would have left it.</summary>
    public int RuleMemory
    {
        get => GivenMemory ?? 0;
        init => GivenMemory = value;
    }

    /// <summary>The unit's own model, as its covariates may give it. If null, that of the advisor or forecaster.</summary>
    public MaintenanceModel? Model
    {
        get;
        init => field = value is null ? null : MaintenanceModel.Usable(value);
    }

    /// <summary>The age that it gains in a unit of calendar time, such as 0.25 for a pump that runs a quarter of the time; finite, greater than 0, and 1 by default.</summary>
    /// <remarks>
    /// Ages, stages, shocks and a policy's intervals are on the unit's own clock. Times from today are on the calendar: those of a prognosis, and a
    /// forecast's periods. So are the model's lead time, downtimes and discounting, and its costs of holding, of shortage and of lying failed.
    /// </remarks>
    public double UseRate
    {
        get;
        init => field = Guard.Positive(value, nameof(UseRate));
    } = 1;

    internal int? GivenMemory { get; init; }

    internal double? OrderTime => SpareOrderTime ?? (SpareHasArrived ? 0 : null);

    /// <summary>The calendar time from today until the unit reaches an age, such as that of its next inspection.</summary>
    /// <param name="age">Finite. One that has passed gives a negative time.</param>
    /// <returns>The time, at the unit's <see cref="UseRate"/>.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The age is not finite.</exception>
    public double TimeUntil(double age) => (Guard.Finite(age) - Age) / UseRate;

    /// <summary>Its own model, or else the one given, with all that follows the calendar restated on the unit's clock.</summary>
    internal MaintenanceModel ModelOr(MaintenanceModel usual) => UnitClock.Restate(Model ?? usual, UseRate);
}
