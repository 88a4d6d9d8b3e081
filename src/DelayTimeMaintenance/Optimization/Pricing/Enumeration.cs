using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Prices every policy of an enumeration under one rule and k.</summary>
/// <remarks>
/// Under quadrature the level that an interval needs changes slowly with T. So some intervals are checked against a coarser level, and
/// those between them are priced once, at the finer of their neighbours' levels. Any that may hold the winner is then checked too.
/// </remarks>
internal static class Enumeration
{
    /// <summary>One in this many of a long grid's intervals is checked against a coarser level.</summary>
    private const int CheckedEvery = 12;

    public static LimitSurface[] Price(SearchContext context, MaintenancePolicy template, Job job)
    {
        bool isQuadrature = context.Evaluator.Engine is QuadratureEngine;
        (LimitSurface[] surfaces, int last, long policies) = (new LimitSurface[context.Grid.Length], context.Grid.Length - 1, 0);
        void PriceEach(Func<int, bool> isWanted, Func<int, SurfacePricer> pricer, Job part)
        {
            int[] wanted = [.. Enumerable.Range(0, surfaces.Length).Where(isWanted)];
            part.ForEach(wanted.Length, context.Threads, each =>
            {
                (int i, int before) = (wanted[each], surfaces[wanted[each]]?.Merits.Length ?? 0);
                surfaces[i] = pricer(i)
                    .Price(template with { InspectionInterval = context.Grid[i] }, context.Repairs, context.Ages, job.Silent);
                context.RequireListable(Interlocked.Add(ref policies, surfaces[i].Merits.Length - before));
            });
        }

        SurfacePricer Between(int i) =>
            context.Precise.Trusting(surfaces[i - (i % CheckedEvery)], surfaces[Math.Min(last, i - (i % CheckedEvery) + CheckedEvery)]);
        PriceEach(
            i => !isQuadrature || last < 2 * CheckedEvery || i % CheckedEvery == 0 || i == last,
            _ => context.Precise,
            job.Part(0, 0.3)
        );
        PriceEach(i => surfaces[i] is null, Between, job.Part(0.3, 0.95));
        Incumbent best = context.NewIncumbent().Add(surfaces);
        PriceEach(
            i => surfaces[i] is { Level: null, Best: { } own } && isQuadrature && best.Ties(own.Merit, SearchContext.Margin),
            _ => context.Precise,
            job.Part(0.95, 1)
        );
        return surfaces;
    }
}
