using System.Text.Json.Serialization;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>What a fleet will need and cost, period by period from today.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record FleetForecast
{
    /// <summary>The periods, in order.</summary>
    public required IReadOnlyList<ForecastPeriod> Periods
    {
        get;
        init => field = Guard.Items(value, nameof(Periods));
    }

    /// <summary>All of them together. Means add up over periods, but quantiles do not.</summary>
    public required ForecastPeriod Total { get; init; }
}
