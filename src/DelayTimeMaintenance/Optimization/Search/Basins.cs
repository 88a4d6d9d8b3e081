using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Finds the stretches of T in which rough prices leave room for the best policy, and prices them with the user's engine.</summary>
internal static class Basins
{
    /// <summary>Other rough prices are taken to be off by up to this many times the greatest error that was seen.</summary>
    private const double ErrorAllowance = 3;

    /// <returns>A refinement for each stretch, ready to run, and the best precise figures, which they share.</returns>
    public static (List<Refinement> Basins, Incumbent Best) Of(SearchContext context, Refinement rough, Incumbent least, Job job)
    {
        Incumbent best = context.NewIncumbent();
        List<Refinement> basins = Precisely(context, rough, least, context.RoughMargin, best, job);
        double error = RoughError(context, rough, basins);
        if (error <= context.RoughMargin || basins.Exists(basin => basin.Surfaces.Exists(surface => surface.IsCutShort)))
        {
            return (basins, best);
        }

        // Rough prices that are further off than their margin may have ruled out too much.
        (rough, best) = (new(context, context.Rough, rough.Surfaces, least), context.NewIncumbent());
        rough.Run(() => 0, ErrorAllowance * error, job.Silent);
        return (Precisely(context, rough, least, ErrorAllowance * error, best, job), best);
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
    private static List<(List<LimitSurface> Surfaces, HashSet<Limits> Curves)> Stretches(
        SearchContext context,
        Refinement rough,
        Incumbent least,
        double margin,
        Job job
    )
    {
        // A policy that only just misses a constraint may turn out to meet it.
        Incumbent lenient = least.HasFeasible ? new Incumbent(1 + context.RoughMargin).Add(new Merit { CostRate = least.CostRate }) : least;
        IEnumerable<Candidate> Leaders(int at) => rough.Surfaces[at].Candidates.Where(each => lenient.Ties(each.Merit, margin));

        // Rough prices keep clear of a constraint, so precise ones need the gaps beside them to reach it.
        bool hasBoundary = context.Search.IsConstrained && context.Grid.Length == 0;
        Limits[] OpenAbove(int at) =>
            [
                .. rough.OpenAbove(at),
                .. (hasBoundary && at + 1 < rough.Surfaces.Count ? Leaders(at).Concat(Leaders(at + 1)) : [])
                    .Where(each => Math.Abs(each.Merit.ConstraintRatio - 1) < context.RoughMargin)
                    .Select(each => each.Limits),
            ];
        List<(List<LimitSurface> Surfaces, HashSet<Limits> Curves)> basins = [];
        bool goesOn = false;
        foreach ((int at, LimitSurface surface) in job.Watch(rough.Surfaces.Index()))
        {
            Limits[] open = OpenAbove(at);
            Limits[] curves = [.. open, .. Leaders(at).Select(each => each.Limits)];
            basins.AddRange(curves.Length > 0 && !goesOn ? [([], [])] : []);
            if (goesOn || curves.Length > 0)
            {
                basins[^1].Surfaces.Add(surface);
                basins[^1].Curves.UnionWith(curves);
            }

            goesOn = open.Length > 0;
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
            .. Stretches(context, rough, least, margin, job)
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
}
