namespace DelayTimeMaintenance.Simulation;

/// <summary>The evenly spaced shutdowns that are still to come. Each time is computed from its number, so that rounding does not add up.</summary>
/// <param name="Origin">The time of shutdown number 0.</param>
/// <param name="Interval">The time between two.</param>
/// <param name="Number">The number of the next.</param>
internal readonly record struct Shutdowns(double Origin, double Interval, double Number = 0)
{
    /// <summary>Times within this share of an interval are the same, which is far more than rounding leaves between them.</summary>
    private const double Rounding = 1e-6;

    public double Next => Origin + (Number * Interval);

    /// <summary>Those that come after a time.</summary>
    public Shutdowns After(double time) => this with { Number = Math.Max(Number, Math.Floor(((time - Origin) / Interval) + Rounding) + 1) };

    /// <summary>The same on a clock that starts at a time.</summary>
    public Shutdowns SeenFrom(double start) => new(Next - start, Interval);

    /// <summary>Whether the shutdown that is nearest to a time, of all that ever were, is still to come.</summary>
    public bool IsNearestToCome(double time) => NumberNearest(time) >= Number;

    public double NearestToCome(double time) => Origin + (Math.Max(Number, NumberNearest(time)) * Interval);

    /// <summary>Of two that are equally near, the earlier is the safer.</summary>
    private double NumberNearest(double time) => Math.Ceiling(((time - Origin) / Interval) - 0.5 - Rounding);
}
