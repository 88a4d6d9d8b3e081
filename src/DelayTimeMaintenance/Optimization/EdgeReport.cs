namespace DelayTimeMaintenance.Optimization;

/// <summary>Works out which edges of a search its best policy lies on.</summary>
internal static class EdgeReport
{
    public static SearchEdges Of(Candidate best, SearchContext context, List<Slice> priced)
    {
        PolicySearch search = context.Search;
        Slice[] slices = [.. priced.Where(slice => slice.Divisor == best.Slice.Divisor)];
        double interval = best.Slice.Interval;
        (double shortest, double longest) = (slices.Min(slice => slice.Interval), slices.Max(slice => slice.Interval));
        return (interval == shortest && context.Grid.Length != 1 ? SearchEdges.ShortestInterval : 0)
            | (interval == longest && context.Grid.Length != 1 ? SearchEdges.LongestInterval : 0)
            | OfCount(
                best.Limits.Repairs,
                search.SevereDefectLimit,
                SearchEdges.LowestSevereDefectLimit,
                SearchEdges.HighestSevereDefectLimit
            )
            | OfCount(best.Limits.Age, search.AgeLimitIntervals, SearchEdges.LowestAgeLimit, SearchEdges.HighestAgeLimit)
            | OfCount(
                best.Slice.Divisor,
                search.ShorteningDivisor,
                SearchEdges.LowestShorteningDivisor,
                SearchEdges.HighestShorteningDivisor
            )
            | (IsCutShort(best, context, slices) ? SearchEdges.WorkLimit : 0);
    }

    private static SearchEdges OfCount(int? value, CountRange? range, SearchEdges lowest, SearchEdges highest) =>
        range is null || range.Minimum >= range.Maximum ? 0
        : value == range.Maximum ? highest
        : value == range.Minimum && value > 1 ? lowest
        : 0;

    /// <summary>Whether the budget left out policies that were asked for by name, or that might have been better.</summary>
    private static bool IsCutShort(Candidate best, SearchContext context, Slice[] slices) =>
        slices.Any(slice => !slice.IsComplete && (context.IsEnumeration || slice.MayHideCheaperThan(best.Price.CostRate, context.Search)));
}
