using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The values of M, N or k to search: consecutive whole numbers, "no limit", or both.</summary>
/// <remarks>Each factory throws an <see cref="ArgumentOutOfRangeException"/> that names any argument outside its range.</remarks>
[CountRangeForm]
[JsonConverter(typeof(ValueJsonConverter<CountRange>))]
public sealed record CountRange
{
    private CountRange(int minimum, int maximum, bool allowsNoLimit) =>
        (Minimum, Maximum, AllowsNoLimit) = (minimum, maximum, allowsNoLimit);

    /// <summary>No limit, and nothing else.</summary>
    public static CountRange NoLimit { get; } = new(1, 0, true);

    /// <summary>Every number, and no limit too.</summary>
    internal static CountRange Any { get; } = new(1, int.MaxValue, true);

    internal int Minimum { get; }

    /// <summary>Below the minimum if the range holds no numbers.</summary>
    internal int Maximum { get; }

    internal bool AllowsNoLimit { get; }

    internal double Count => Maximum - Minimum + (AllowsNoLimit ? 2.0 : 1.0);

    internal bool HasNumbers => Maximum >= Minimum;

    /// <summary>The most permissive value in the range.</summary>
    internal int? Largest => AllowsNoLimit ? null : Maximum;

    /// <summary>The numbers from one to another, both included.</summary>
    /// <param name="minimum">At least 1.</param>
    /// <param name="maximum">At least the minimum.</param>
    /// <returns>The range.</returns>
    public static CountRange Between(int minimum, int maximum) => new(Guard.Count(minimum), Guard.Count(maximum, minimum), false);

    /// <summary>One number.</summary>
    /// <param name="count">At least 1.</param>
    /// <returns>The range.</returns>
    public static CountRange Exactly(int count) => new(Guard.Count(count), count, false);

    /// <summary>The same numbers, and no limit as one more choice.</summary>
    /// <returns>The range.</returns>
    public CountRange OrNoLimit() => new(Minimum, Maximum, true);

    /// <inheritdoc/>
    public override string ToString() =>
        !HasNumbers ? "no limit" : Guard.Text($"{Minimum} to {Maximum}{(AllowsNoLimit ? " or no limit" : "")}");

    /// <summary>The smallest range that holds some values, of which there must be one.</summary>
    internal static CountRange Spanning(IEnumerable<int?> values)
    {
        (int minimum, int maximum, bool noLimit) = (int.MaxValue, 0, false);
        foreach (int? value in values)
        {
            (minimum, maximum, noLimit) = value is { } number
                ? (Math.Min(minimum, number), Math.Max(maximum, number), noLimit)
                : (minimum, maximum, true);
        }

        return maximum == 0 ? NoLimit : new(minimum, maximum, noLimit);
    }

    /// <summary>Its first few numbers, or all of it if it has none.</summary>
    internal CountRange Lowest(int count) => HasNumbers ? Between(Minimum, Minimum + Math.Min(count - 1, Maximum - Minimum)) : this;

    /// <summary>The values, with null last. Numbers above the cap are left out, unless that would be all of them.</summary>
    internal int?[] Values(double cap)
    {
        int numbers = HasNumbers ? (int)Math.Clamp(cap, Minimum, Maximum) - Minimum + 1 : 0;
        int?[] values = new int?[numbers + (AllowsNoLimit ? 1 : 0)];
        for (int i = 0; i < numbers; i++)
        {
            values[i] = Minimum + i;
        }

        return values;
    }
}
