using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The inspection intervals T to search. Both ends are included.</summary>
/// <remarks>Each factory throws an <see cref="ArgumentOutOfRangeException"/> that names any argument outside its range.</remarks>
[IntervalRangeForm]
[JsonConverter(typeof(ValueJsonConverter<IntervalRange>))]
public sealed record IntervalRange
{
    private const int MostPoints = 100_000;

    private IntervalRange(double minimum, double maximum, double? step) => (Minimum, Maximum, Step) = (minimum, maximum, step);

    /// <summary>The shortest interval.</summary>
    public double Minimum { get; }

    /// <summary>The longest interval allowed.</summary>
    public double Maximum { get; }

    /// <summary>The spacing of a grid, or null if any interval in the range will do.</summary>
    public double? Step { get; }

    /// <summary>The intervals minimum, minimum + step, … up to the maximum.</summary>
    /// <param name="minimum">Finite and greater than 0.</param>
    /// <param name="maximum">Finite and at least the minimum.</param>
    /// <param name="step">Finite, and large enough to give at most 100,000 steps.</param>
    /// <returns>The range.</returns>
    public static IntervalRange Grid(double minimum, double maximum, double step) =>
        new(
            Guard.Positive(minimum),
            Guard.AtLeast(maximum, minimum),
            Guard.AtLeast(Guard.Positive(step), (maximum - minimum) / MostPoints, nameof(step))
        );

    /// <summary>Any interval between two.</summary>
    /// <param name="minimum">Finite and greater than 0.</param>
    /// <param name="maximum">Finite and at least the minimum.</param>
    /// <returns>The range.</returns>
    public static IntervalRange Continuous(double minimum, double maximum) =>
        Guard.Positive(minimum) == Guard.AtLeast(maximum, minimum) ? Exactly(minimum) : new(minimum, maximum, null);

    /// <summary>One interval.</summary>
    /// <param name="interval">Finite and greater than 0.</param>
    /// <returns>The range.</returns>
    public static IntervalRange Exactly(double interval) => new(Guard.Positive(interval), interval, interval);

    /// <summary>A grid's points, ascending; none for a continuous range. Rounding never costs the grid its last point.</summary>
    internal double[] GridPoints() =>
        Step is { } step
            ? [.. Enumerable.Range(0, (int)(((Maximum - Minimum) / step) + 1e-9) + 1).Select(i => Math.Min(Minimum + (i * step), Maximum))]
            : [];
}
