using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>A band of age in a <see cref="CalendarRule"/>. It lasts until the next begins.</summary>
[CalendarBandForm]
[JsonConverter(typeof(ValueJsonConverter<CalendarBand>))]
public sealed record CalendarBand
{
    /// <summary>Creates a band.</summary>
    /// <param name="fromAge">The age at which it begins, in ticks; at least 1.</param>
    /// <param name="interval">The ticks from a normal finding within it to the next inspection; at least 1.</param>
    /// <exception cref="ArgumentOutOfRangeException">An argument is outside its range.</exception>
    public CalendarBand(int fromAge, int interval) =>
        (FromAge, Interval) = (Guard.Count(fromAge, 1, CalendarRule.MostTicks), Guard.Count(interval, 1, CalendarRule.MostTicks));

    /// <summary>The age at which it begins, in ticks.</summary>
    public int FromAge { get; }

    /// <summary>The ticks from a normal finding within it to the next inspection.</summary>
    public int Interval { get; }
}
