using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>One rule and k, priced with the user's engine wherever it may be at its best.</summary>
/// <param name="Rough">The prices that were known before.</param>
/// <param name="Surfaces">The precise prices.</param>
/// <param name="Winner">The simplest of the best; null if it has none that may win.</param>
/// <param name="IsSettled">Whether the refinement ended because nothing more could be gained.</param>
internal sealed record Finalist(List<LimitSurface> Rough, List<LimitSurface> Surfaces, Candidate? Winner, bool IsSettled)
{
    /// <summary>The paper's optimiser: every T, M and N.</summary>
    public static Finalist Enumerate(SearchContext context, MaintenancePolicy template, Job job)
    {
        LimitSurface[] surfaces = Enumeration.Price(context, template, job);
        return new([], [.. surfaces], Simplest(context, surfaces, context.NewIncumbent().Add(surfaces)), IsSettled: true);
    }

    /// <summary>Narrows down the dips of a scan with rough prices, and then those that are left with precise ones.</summary>
    public static Finalist Refine(SearchContext context, Scan scan, Incumbent rival, Job job)
    {
        Incumbent least = context.NewRoughIncumbent().Add(rival);
        Refinement rough = new(context, context.Rough, scan.Surfaces, least);
        rough.Run(() => least.Within(-SearchContext.RoughGain), context.RoughMargin, job.Part(0, 0.3).WithinShare(0.5));

        (List<Refinement> basins, Incumbent best) = Basins.Of(context, rough, least, job);
        (double gain, bool isSettled) = (Math.Max(context.Tie, SearchContext.FinestGain) / 2, true);
        foreach ((int i, Refinement basin) in basins.Index())
        {
            isSettled &= basin.Run(() => best.Within(-gain), 0, job.Part(0.4, 1).Part((double)i / basins.Count, (i + 1.0) / basins.Count));
        }

        List<LimitSurface> surfaces = [.. basins.SelectMany(basin => basin.Surfaces)];
        Candidate? found = Simplest(context, surfaces, best);
        if (surfaces.Exists(surface => surface.IsCutShort))
        {
            // The rough best stands if its precise price was too much work.
            Candidate? guess = Simplest(context, rough.Surfaces, least);
            bool isGuessChecked = guess is not { } own
                || surfaces.Exists(surface => surface.Interval == own.Surface.Interval && surface.MeritOf(own.Limits) is not null);
            return new(rough.Surfaces, surfaces, isGuessChecked ? found ?? guess : guess, IsSettled: false);
        }

        if (found is not { } winner)
        {
            return new(rough.Surfaces, surfaces, null, isSettled);
        }

        winner = best.HasFeasible ? basins.First(basin => basin.Surfaces.Contains(winner.Surface)).Polish(winner, job) : winner;
        winner = WithoutIdleLimits(context, winner, job);
        return new(rough.Surfaces, [.. surfaces.Union([winner.Surface])], winner, isSettled);
    }

    private static Candidate? Simplest(SearchContext context, IEnumerable<LimitSurface> surfaces, Incumbent best) =>
        surfaces
            .SelectMany(surface => surface.Candidates)
            .Where(candidate => best.Ties(candidate.Merit, context.Tie))
            .Select(candidate => (Candidate?)candidate)
            .MinBy(candidate => (candidate!.Value.Limits.Complexity, best.ObjectiveOf(candidate.Value.Merit)));

    /// <summary>A free limit stops rising once it makes no difference, and then having none is simpler.</summary>
    private static Candidate WithoutIdleLimits(SearchContext context, Candidate found, Job job)
    {
        Candidate Try(Candidate known, Limits unlimited, params Limits[] neighbours) =>
            neighbours.Any(each =>
                known.Surface.MeritOf(each) is { } next
                && Math.Abs(next.CostRate - known.Merit.CostRate)
                    <= 10 * Math.Max(context.Tie, SearchContext.FinestGain) * Math.Abs(next.CostRate)
            )
            && context.Precise.Price(known.Surface.Policy, [unlimited], job.Silent) is var surface
            && surface.MeritOf(unlimited) is { } merit
            && context.NewIncumbent().Add(found.Merit).Ties(merit, context.Tie)
                ? new(surface, unlimited, merit)
                : known;
        found =
            found.Limits is { Age: > 1 and int age } byAge
            && context.Ages.AllowsNoLimit
            && found.Surface.MeritOf(byAge with { Age = null }) is null
                ? Try(found, byAge with { Age = null }, byAge with { Age = age + 1 }, byAge with { Age = age - 1 })
                : found;
        return found.Limits is { Repairs: > 1 and int repairs } limits && context.Repairs.AllowsNoLimit
            ? Try(found, limits with { Repairs = null }, limits with { Repairs = repairs + 1 }, limits with { Repairs = repairs - 1 })
            : found;
    }
}
