using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>How long the unit is out of service for each action. Each time is finite and at least 0, and 0 unless given.</summary>
/// <remarks>Setting a time outside that range throws an <see cref="ArgumentOutOfRangeException"/>.</remarks>
[DowntimesForm]
[JsonConverter(typeof(ValueJsonConverter<Downtimes>))]
public sealed record Downtimes
{
    /// <summary>A planned replacement, once the spare is there. It lengthens the cycle, and nothing accrues meanwhile.</summary>
    public double PlannedReplacement
    {
        get;
        init => field = Guard.NonNegative(value, nameof(PlannedReplacement));
    }

    /// <summary>The replacement after a failure, likewise.</summary>
    public double Failure
    {
        get;
        init => field = Guard.NonNegative(value, nameof(Failure));
    }

    /// <summary>An inspection. The clock and the wear run on, so only availability changes. It must be over by the next visit.</summary>
    public double Inspection
    {
        get;
        init => field = Guard.NonNegative(value, nameof(Inspection));
    }

    /// <summary>A repair, likewise.</summary>
    public double Repair
    {
        get;
        init => field = Guard.NonNegative(value, nameof(Repair));
    }

    internal static Downtimes None { get; } = new();
}
