namespace DelayTimeMaintenance.Optimization;

/// <summary>Picks, from everything that a search priced, the points that its result shows.</summary>
internal static class CostSurface
{
    /// <param name="surfaces">Where two have the same T and k, the first has priority.</param>
    /// <param name="search">Says which limits are free.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static List<PolicyPoint> Points(IEnumerable<LimitSurface> surfaces, PolicySearch search, CancellationToken cancellationToken)
    {
        List<PolicyPoint> points = [];
        foreach (
            LimitSurface[] alike in surfaces
                .GroupBy(surface => (surface.Policy.ShorteningDivisor, surface.Interval))
                .OrderBy(group => group.Key)
                .Select(group => group.ToArray())
        )
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (search is { SevereDefectLimit: null, AgeLimitIntervals: null })
            {
                Candidate? best = alike.Select(surface => surface.Best).MinBy(candidate => candidate?.Merit.Rank);
                points.AddRange(best is { } own ? [(alike[0].MeritOf(own.Limits) ?? own.Merit).For(own.Policy)] : []);
                continue;
            }

            IEnumerable<Candidate> candidates = alike[^1].Candidates;
            if (alike.Length > 1)
            {
                candidates = candidates.Select(candidate =>
                    candidate with
                    {
                        Merit = alike[0].MeritOf(candidate.Limits) ?? candidate.Merit,
                    }
                );
            }

            foreach (
                Candidate candidate in search is { SevereDefectLimit: not null, AgeLimitIntervals: not null }
                    ? candidates
                    : BestOverFreeLimits(candidates, search)
            )
            {
                points.Add(candidate.Merit.For(candidate.Policy));
            }
        }

        return points;
    }

    private static Dictionary<Limits, Candidate>.ValueCollection BestOverFreeLimits(IEnumerable<Candidate> candidates, PolicySearch search)
    {
        Dictionary<Limits, Candidate> best = [];
        foreach (Candidate candidate in candidates)
        {
            Limits given = new(
                search.SevereDefectLimit is null ? null : candidate.Limits.Repairs,
                search.AgeLimitIntervals is null ? null : candidate.Limits.Age
            );
            if (!best.TryGetValue(given, out Candidate rival) || candidate.Merit.Rank.CompareTo(rival.Merit.Rank) < 0)
            {
                best[given] = candidate;
            }
        }

        return best.Values;
    }
}
