using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;

namespace DelayTimeMaintenance;

/// <summary>One entry in a unit's log.</summary>
/// <remarks>It is not checked here: a fit checks all its records at once, and reports every fault with its unit and position.</remarks>
/// <param name="Time">The time since the unit was new; finite and at least 0.</param>
/// <param name="Kind">What was seen or done.</param>
[ObservationForm]
[JsonConverter(typeof(ValueJsonConverter<Observation>))]
public readonly record struct Observation(double Time, ObservationKind Kind)
{
    /// <summary>For a finding, the name of the further <see cref="InspectionMethod"/> that made it; null, the default, for the usual one.</summary>
    public string? Method { get; init; }

    /// <summary>For a failure, true if it had nothing to do with wear, and false if it came of wear. Null, the default, if that is not known.</summary>
    public bool? IsSudden { get; init; }

    internal bool IsFailure => Kind is ObservationKind.Failed or ObservationKind.FoundFailed;
}
