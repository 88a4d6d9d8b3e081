using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>One rule and k, priced with the user's engine wherever it may be at its best.</summary>
/// <param name="Rough">The prices that were known before.</param>
/// <param name="Surfaces">The precise prices.</param>
/// <param name="Winner">The simplest of the best; null if it has none that may win.</param>
/// <param name="IsSettled">Whether the refinement ended because nothing more could be gained.</param>
internal sealed record Finalist(List<LimitSurface> Rough, List<LimitSurface> Surfaces, Candidate? Winner, bool IsSettled)
{
    /// <summary>Other rough prices are taken to be off by up to this many times the greatest error that was seen.</summary>
    private const double ErrorAllowance = 3;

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

        // Rough prices that turn out to be further off than their margin may have ruled out too much.
        Incumbent best = context.NewIncumbent();
        List<Refinement> basins = Precisely(context, rough, least, context.RoughMargin, best, job);
        if (RoughError(context, rough, basins) is var error && error > context.RoughMargin)
        {
            rough = new(context, context.Rough, rough.Surfaces, least);
            rough.Run(() => 0, ErrorAllowance * error, job.Silent);
            basins = Precisely(context, rough, least, ErrorAllowance * error, best = context.NewIncumbent(), job);
        }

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

    /// <summary>The greatest share by which a rough price is beyond the error of its precise one. Sampling is too noisy to tell.</summary>
    private static double RoughError(SearchContext context, Refinement rough, List<Refinement> basins) =>
        (
            from surface in basins.SelectMany(basin => basin.Surfaces)
            where context.Evaluator.Engine is QuadratureEngine && surface.Best?.Merit.CostRate > 0
            let precise = surface.Best!.Value
            let guess = rough.Surfaces.Find(each => each.Interval == surface.Interval)!.MeritOf(precise.Limits)
            select (Math.Abs(precise.Merit.CostRate - guess?.CostRate ?? 0) - precise.Merit.CostRateError) / precise.Merit.CostRate
        ).DefaultIfEmpty().Max();

    /// <summary>The stretches of neighbouring intervals that rough prices cannot rule out, each with its curves.</summary>
    private static List<(List<LimitSurface> Surfaces, HashSet<Limits> Curves)> Basins(
        SearchContext context,
        Refinement rough,
        Incumbent least,
        double margin,
        Job job
    )
    {
        // A policy that only just misses a constraint may turn out to meet it.
        Incumbent lenient = least.HasFeasible ? new Incumbent(1 + context.RoughMargin).Add(new Merit { CostRate = least.CostRate }) : least;
        IEnumerable<Candidate> Leaders(int at) =>
            rough.Surfaces.ElementAtOrDefault(at)?.Candidates.Where(each => lenient.Ties(each.Merit, margin)) ?? [];

        // Rough prices keep clear of a constraint, so precise ones need the gaps beside them to reach it.
        bool hasBoundary = context.Search.IsConstrained && context.Grid.Length == 0;
        Limits[] OpenAbove(int at) =>
            [
                .. rough.OpenAbove(at),
                .. (hasBoundary && at >= 0 && at + 1 < rough.Surfaces.Count ? Leaders(at).Concat(Leaders(at + 1)) : [])
                    .Where(each => Math.Abs(each.Merit.ConstraintRatio - 1) < context.RoughMargin)
                    .Select(each => each.Limits),
            ];
        List<(List<LimitSurface> Surfaces, HashSet<Limits> Curves)> basins = [];
        foreach ((int at, LimitSurface surface) in job.Watch(rough.Surfaces.Index()))
        {
            Limits[] curves = [.. OpenAbove(at), .. Leaders(at).Select(each => each.Limits)];
            bool goesOn = OpenAbove(at - 1).Length > 0;
            basins.AddRange(curves.Length > 0 && !goesOn ? [([], [])] : []);
            if (goesOn || curves.Length > 0)
            {
                basins[^1].Surfaces.Add(surface);
                basins[^1].Curves.UnionWith(curves);
            }
        }

        basins.ForEach(basin => AddRepairs(context, basin.Surfaces.MinBy(RankOf)!, basin.Curves, job));
        return basins;
    }

    /// <summary>Doubles the highest M among some curves for as long as that gains anything at one interval.</summary>
    private static void AddRepairs(SearchContext context, LimitSurface at, HashSet<Limits> curves, Job job)
    {
        Trend trend = new(context.NewRoughIncumbent().Add(at), SearchContext.FinestGain);
        for (
            int top = curves.Max(curve => curve.Repairs) ?? 0;
            top > 1 && top < context.Repairs.Maximum && !curves.Contains(default);
            top *= 2
        )
        {
            int?[] ages = [.. curves.Where(curve => curve.Repairs == top).Select(curve => curve.Age)];
            CountRange highest = CountRange.Between(Math.Max(top - 2, context.Repairs.Minimum), top);
            LimitSurface last = context.Rough.Price(at.Policy, highest, CountRange.Spanning(ages), job.Silent);
            if (last.StandsForHigher.Repairs || !trend.WantsRepairs(last))
            {
                return;
            }

            curves.UnionWith(
                from limit in Enumerable.Range(top + 1, Math.Min(top, context.Repairs.Maximum - top))
                from age in ages
                where top < SurfacePricer.ListedWhole || age is null || limit == 2 * top
                select new Limits(limit, age)
            );
        }
    }

    /// <summary>Prices again, with the user's engine, all that is within a margin of the rough best; the likeliest basin first.</summary>
    private static List<Refinement> Precisely(SearchContext context, Refinement rough, Incumbent least, double margin, Incumbent best, Job job) =>
        [
            .. Basins(context, rough, least, margin, job)
                .OrderBy(basin => basin.Surfaces.Min(RankOf))
                .Select(basin => Precisely(context, basin, best, job)),
        ];

    private static Refinement Precisely(
        SearchContext context,
        (List<LimitSurface> Surfaces, HashSet<Limits> Curves) basin,
        Incumbent best,
        Job job
    )
    {
        LimitSurface Again(SurfacePricer pricer, LimitSurface rough)
        {
            LimitSurface surface = pricer.Price(rough.Policy, basin.Curves, job.Silent);
            surface.IsCorner = rough.IsCorner;
            return surface;
        }

        // The level that is needed rises slowly with T. So the longest interval, which is the least work too, is checked for all.
        LimitSurface longest = Again(context.Precise, basin.Surfaces[^1]);
        SurfacePricer pricer = context.Model.IsSmooth ? context.Precise.Trusting(longest, longest) : context.Precise;

        // The budget may not last for all, so the likeliest go first.
        LimitSurface[] others = [.. basin.Surfaces.SkipLast(1).OrderBy(RankOf).Select(rough => Again(pricer, rough))];
        return new(context, pricer, [.. others.OrderBy(surface => surface.Interval), longest], best);
    }

    /// <summary>A surface with no prices comes last.</summary>
    private static (bool, (double, double)?) RankOf(LimitSurface surface) => (surface.Best is null, surface.Best?.Merit.Rank);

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
