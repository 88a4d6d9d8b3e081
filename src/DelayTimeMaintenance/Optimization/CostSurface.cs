namespace DelayTimeMaintenance.Optimization;

/// <summary>Picks, from everything that a search priced, the points that its result shows.</summary>
internal static class CostSurface
{
    /// <param name="slices">Where two have the same T and k, the first has priority.</param>
    /// <param name="search">Says which limits are free.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static List<PolicyPoint> Points(IEnumerable<Slice> slices, PolicySearch search, CancellationToken cancellationToken)
    {
        List<PolicyPoint> points = [];
        foreach (
            Slice[] alike in slices
                .GroupBy(slice => (slice.Divisor, slice.Interval))
                .OrderBy(group => group.Key)
                .Select(group => group.ToArray())
        )
        {
            cancellationToken.ThrowIfCancellationRequested();
            IEnumerable<Candidate> candidates = alike[^1].Candidates();
            if (alike.Length > 1)
            {
                candidates = candidates.Select(candidate =>
                    candidate with
                    {
                        Price = alike[0].PriceOf(candidate.Limits) ?? candidate.Price,
                    }
                );
            }

            foreach (
                Candidate candidate in search is { SevereDefectLimit: not null, AgeLimitIntervals: not null }
                    ? candidates
                    : BestOverFreeLimits(candidates, search)
            )
            {
                points.Add(candidate.Price.For(candidate.Policy));
            }
        }

        return points;
    }

    private static Dictionary<Limits, Candidate>.ValueCollection BestOverFreeLimits(IEnumerable<Candidate> candidates, PolicySearch search)
    {
        (double, double) Rank(in Candidate candidate) => (Math.Max(1, search.Strain(candidate.Price)), candidate.Price.CostRate);

        Dictionary<Limits, Candidate> best = [];
        foreach (Candidate candidate in candidates)
        {
            Limits given = new(
                search.SevereDefectLimit is null ? null : candidate.Limits.Repairs,
                search.AgeLimitIntervals is null ? null : candidate.Limits.Age
            );
            if (!best.TryGetValue(given, out Candidate rival) || Rank(candidate).CompareTo(Rank(rival)) < 0)
            {
                best[given] = candidate;
            }
        }

        return best.Values;
    }
}
