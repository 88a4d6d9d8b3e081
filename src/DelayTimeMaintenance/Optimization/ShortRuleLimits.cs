using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>What a short rule may not do, whatever that would save. By default there are no limits.</summary>
public sealed record ShortRuleLimits
{
    /// <summary>The longest time from an installation or an inspection to the next inspection or the replacement; finite and greater than 0.</summary>
    /// <remarks>A unit that only awaits its spare is not held to it.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">The value is outside its range.</exception>
    public double? LongestInspectionGap
    {
        get;
        init => field = value is { } gap ? Guard.Positive(gap, nameof(LongestInspectionGap)) : null;
    }

    /// <summary>Whether the rule may repair a unit that has not failed; true by default.</summary>
    public bool AllowsRepairs { get; init; } = true;

    /// <summary>Whether it may then answer a severe finding with a repair, and not only a minor one; true by default.</summary>
    public bool AllowsSevereRepairs { get; init; } = true;

    /// <summary>The most ticks of some length that the gap holds.</summary>
    internal int TicksInGap(double tick) =>
        (int)Math.Min(Math.Floor(LongestInspectionGap / tick * (1 + 1e-12) ?? double.MaxValue), CalendarRule.MostTicks);
}
