using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>One rule and k, priced with the user's engine wherever it may be at its best.</summary>
/// <param name="Rough">What was known before.</param>
/// <param name="Surfaces">The precise prices.</param>
/// <param name="Winner">The simplest of the best; null if nothing could be priced.</param>
/// <param name="IsSettled">Whether the refinement ended because nothing more could be gained.</param>
internal sealed record PrecisePrices(RoughPrices Rough, List<LimitSurface> Surfaces, Candidate? Winner, bool IsSettled);

/// <summary>Step 3: prices again, in full, every stretch of T that rough prices cannot rule out.</summary>
internal static class Refine
{
    /// <summary>A range of M longer than this is not listed to its end, so "no limit" is summed apart from it.</summary>
    private const int LongRange = 1000;

    /// <summary>A limit on repairs is idle if the next one's cost is the same to this share.</summary>
    private const double IdleShare = 1e-6;

    /// <summary>The rough prices are first narrowed to this share of their own margin, so that few stretches stay open.</summary>
    private const double Narrowing = 0.2;

    public static PrecisePrices[] Run(SearchContext context, RoughPrices[] finalists, Job job) =>
        [
            .. finalists.Select(
                (prices, i) =>
                    job.Part((double)i / finalists.Length, (i + 1.0) / finalists.Length) is var part && context.IsEnumeration
                        ? Enumerate(context, prices, part)
                        : Descend(context, prices, part)
            ),
        ];

    /// <summary>The paper's optimiser: every T, M and N.</summary>
    private static PrecisePrices Enumerate(SearchContext context, RoughPrices rough, Job job)
    {
        LimitSurface[] surfaces = Enumeration.Price(context, rough.Template, job);
        return new(rough, [.. surfaces], Simplest(context, surfaces, context.NewIncumbent().Add(surfaces)), IsSettled: true);
    }

    private static PrecisePrices Descend(SearchContext context, RoughPrices rough, Job job)
    {
        rough.Narrow(Narrowing * SearchContext.Margin, job.Part(0, 0.4));
        (HashSet<Limits> curves, List<List<LimitSurface>> basins) = Shortlist(context, rough);
        if (curves.Count == 0)
        {
            return new(rough, [], null, IsSettled: true);
        }

        bool hasEndless = context.Repairs.Count > LongRange && curves.Count > 1 && curves.Remove(default);
        (CountRange repairs, CountRange ages) = (
            CountRange.Spanning(curves.Select(curve => curve.Repairs)),
            CountRange.Spanning(curves.Select(curve => curve.Age))
        );
        LimitSurface Price(SurfacePricer pricer, double interval, bool isCorner)
        {
            LimitSurface surface = pricer.Price(rough.At(interval), repairs, ages, job.Silent);
            surface = hasEndless
                ? surface.With(context.Precise.Price(rough.At(interval), CountRange.NoLimit, CountRange.NoLimit, job.Silent))
                : surface;
            surface.IsCorner = isCorner;
            return surface;
        }

        (Incumbent best, List<IntervalRefinement> refinements, bool isSettled) = (context.NewIncumbent(), [], true);
        foreach (List<LimitSurface> basin in basins)
        {
            // The level that is needed rises slowly with T. So the longest interval, which is the cheapest too, is checked for all.
            basin[^1] = Price(context.Precise, basin[^1].Interval, basin[^1].IsCorner);
            SurfacePricer pricer = context.Model.IsSmooth ? context.Precise.Trusting(basin[^1], basin[^1]) : context.Precise;
            job.Silent.ForEach(basin.Count - 1, context.Threads, i => basin[i] = Price(pricer, basin[i].Interval, basin[i].IsCorner));
            refinements.Add(new(basin, best.Add(basin), context.Ladder, (interval, _) => Price(pricer, interval, false)));
        }

        for (int i = 0; i < basins.Count && context.Grid.Length == 0; i++)
        {
            Job part = job.Part(0.4, 1).Part((double)i / basins.Count, (i + 1.0) / basins.Count);
            isSettled &= basins[i].Exists(surface => surface.IsCutShort) || refinements[i].Run(context.Tie, part);
        }

        List<LimitSurface> surfaces = [.. basins.SelectMany(basin => basin)];
        if (Simplest(context, surfaces, best) is not { } found)
        {
            return new(rough, surfaces, null, isSettled);
        }

        found =
            context.Grid.Length == 0 && best.HasFeasible
                ? refinements[basins.FindIndex(basin => basin.Contains(found.Surface))].Polish(found)
                : found;
        found = WithoutIdleRepairLimit(context, found, job);
        return new(rough, [.. surfaces.Union([found.Surface])], found, isSettled);
    }

    /// <summary>The curves that rough prices cannot rule out, and the stretches of neighbouring intervals in which they cannot.</summary>
    private static (HashSet<Limits> Curves, List<List<LimitSurface>> Basins) Shortlist(SearchContext context, RoughPrices rough)
    {
        double margin = context.RoughMargin;
        Incumbent lenient = rough.Least.HasFeasible
            ? new Incumbent(1 + margin).Add(new Merit { CostRate = rough.Least.CostRate })
            : rough.Least;
        (int Left, Limits Curve, CurveForecast Forecast)[] gaps =
            context.Grid.Length > 0 ? [] : [.. rough.Refinement(lenient, default).Gaps(margin)];
        (HashSet<Limits> curves, HashSet<int> open) = ([.. gaps.Select(gap => gap.Curve)], [.. gaps.Select(gap => gap.Left)]);
        List<List<LimitSurface>> basins = [];
        foreach ((int at, LimitSurface surface) in rough.Surfaces.Index())
        {
            Limits[] near =
            [
                .. surface.Candidates.Where(candidate => lenient.Ties(candidate.Merit, margin)).Select(candidate => candidate.Limits),
            ];
            curves.UnionWith(near);
            if (open.Contains(at - 1))
            {
                basins[^1].Add(surface);
            }
            else if (open.Contains(at) || near.Length > 0)
            {
                basins.Add([surface]);
            }
        }

        return (curves, basins);
    }

    private static Candidate? Simplest(SearchContext context, IEnumerable<LimitSurface> surfaces, Incumbent best) =>
        surfaces
            .SelectMany(surface => surface.Candidates)
            .Where(candidate => best.Ties(candidate.Merit, context.Tie))
            .Select(candidate => (Candidate?)candidate)
            .MinBy(candidate => (candidate!.Value.Limits.Complexity, best.ObjectiveOf(candidate.Value.Merit)));

    /// <summary>A free M stops rising once it makes no difference, and then having none is simpler.</summary>
    private static Candidate WithoutIdleRepairLimit(SearchContext context, Candidate found, Job job)
    {
        Limits unlimited = found.Limits with { Repairs = null };
        bool isIdle =
            context.Repairs.AllowsNoLimit
            && found.Limits.Repairs is > 1 and int limit
            && (
                found.Surface.MeritOf(found.Limits with { Repairs = limit + 1 })
                ?? found.Surface.MeritOf(found.Limits with { Repairs = limit - 1 })
            )
                is { } neighbour
            && Math.Abs(neighbour.CostRate - found.Merit.CostRate) <= IdleShare * Math.Abs(found.Merit.CostRate);
        LimitSurface? surface = isIdle
            ? context.Precise.Price(found.Surface.Policy, CountRange.NoLimit, CountRange.Spanning([unlimited.Age]), job.Silent)
            : null;
        return surface?.MeritOf(unlimited) is { } merit && context.NewIncumbent().Add(found.Merit).Ties(merit, context.Tie)
            ? new(surface, unlimited, merit)
            : found;
    }
}
