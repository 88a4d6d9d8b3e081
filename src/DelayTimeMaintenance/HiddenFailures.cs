using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>Says that a failure does not show, as on a relief valve or a standby pump.</summary>
/// <remarks>
/// The cycle runs on until an inspection finds the failure, the rule repairs or replaces, or the age limit comes. It then ends as a failure,
/// at C_F in place of that work's cost. Setting a value outside its range throws an <see cref="ArgumentOutOfRangeException"/>.
/// </remarks>
[HiddenFailuresForm]
[JsonConverter(typeof(ValueJsonConverter<HiddenFailures>))]
public sealed record HiddenFailures
{
    /// <summary>The cost of each unit of time spent failed; finite and at least 0, the default.</summary>
    public double CostPerTime
    {
        get;
        init => field = Guard.NonNegative(value, nameof(CostPerTime));
    }

    /// <summary>The chance that an inspection, by any method, misses the failure and reports normal; from 0, the default, to 1.</summary>
    public double MissChance
    {
        get;
        init => field = Guard.Between(value, 0, 1, nameof(MissChance));
    }
}
