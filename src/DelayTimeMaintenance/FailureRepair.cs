using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>Says that failures are repaired, by the model's own repair, and the cycle goes on.</summary>
/// <remarks>
/// Such a repair takes no time and no spare, does not count towards M, and leaves the rule's next visit and memory alone. A hidden failure is
/// repaired when an inspection or a repair finds it; the inspection then reports normal. Setting a value outside its range throws an
/// <see cref="ArgumentOutOfRangeException"/>.
/// </remarks>
[FailureRepairForm]
[JsonConverter(typeof(ValueJsonConverter<FailureRepair>))]
public sealed record FailureRepair
{
    /// <summary>The whole cost of a failure that is repaired, in place of C_F; finite and at least 0, the default.</summary>
    public double Cost
    {
        get;
        init => field = Guard.NonNegative(value, nameof(Cost));
    }

    /// <summary>How many of a cycle's failures are repaired, at least 0; the next ends it. Null, the default, means all.</summary>
    public int? Limit
    {
        get;
        init => field = value is { } limit ? Guard.Count(limit, 0, name: nameof(Limit)) : null;
    }
}
