namespace DelayTimeMaintenance.Optimization;

/// <summary>The stretch of T between two neighbouring slices, with the slices on either side where there are any.</summary>
internal readonly record struct Gap(Slice? Before, Slice Left, Slice Right, Slice? After)
{
    /// <summary>Cost curves are not quite convex, so the depth that convexity allows is exaggerated by this.</summary>
    private const double Caution = 1.5;

    public double Width => Right.LogInterval - Left.LogInterval;

    public double Middle => Math.Sqrt(Left.Interval) * Math.Sqrt(Right.Interval);

    public static IEnumerable<Gap> Between(List<Slice> slices) =>
        Enumerable
            .Range(0, Math.Max(0, slices.Count - 1))
            .Select(i => new Gap(i > 0 ? slices[i - 1] : null, slices[i], slices[i + 1], i + 2 < slices.Count ? slices[i + 2] : null));

    /// <summary>An optimistic guess at the lowest objective that a curve reaches in the gap; infinity if it is infeasible there.</summary>
    public double Hope(Limits curve, Standing standing, PolicySearch search, double highestStrain)
    {
        if (Left.PriceOf(curve) is not { } left || Right.PriceOf(curve) is not { } right)
        {
            return double.PositiveInfinity;
        }

        if (
            standing.HasFeasible
            && search.Strain(Math.Min(left.FailureRate, right.FailureRate), Math.Min(left.WaitShare, right.WaitShare)) > highestStrain
        )
        {
            return double.PositiveInfinity;
        }

        (double atLeft, double atRight) = (standing.ObjectiveOf(left), standing.ObjectiveOf(right));
        double? entering = Before?.PriceOf(curve) is { } before
            ? (atLeft - standing.ObjectiveOf(before)) / (Left.LogInterval - Before.LogInterval) * Width
            : null;
        double? leaving = After?.PriceOf(curve) is { } after
            ? (standing.ObjectiveOf(after) - atRight) / (After.LogInterval - Right.LogInterval) * Width
            : null;
        double lowerEnd = Math.Min(atLeft, atRight);
        return lowerEnd - (Caution * Math.Max(0, lowerEnd - Lowest(atLeft, atRight, entering, leaving)));
    }

    /// <summary>
    /// Extends the slopes on either side, each given as a rise over the gap's width, into the gap. A convex curve stays above
    /// both lines. Any other may follow either of them down before it turns.
    /// </summary>
    private static double Lowest(double atLeft, double atRight, double? entering, double? leaving)
    {
        double rise = atRight - atLeft;
        if (entering is { } falling && leaving is { } rising && falling <= rise && rise <= rising)
        {
            return falling < 0 && rising > 0 ? atLeft + (falling * (rising - rise) / (rising - falling)) : Math.Min(atLeft, atRight);
        }

        return Math.Min(atLeft + (entering ?? 0), atRight - (leaving ?? 0));
    }
}
