using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Step 2: of many rules, keeps those that may win.</summary>
internal static class Screen
{
    /// <summary>A rule whose lower bound is this near the best is narrowed down before it is ruled out.</summary>
    private const double Contention = 0.01;

    /// <summary>One that is this far behind only has its T read off the scan's cubics, which say less of a jagged curve.</summary>
    private const double OutOfContention = 0.05;
    private const double OutOfContentionIfJagged = 0.25;

    /// <summary>The share that the last repair allowed must still gain for more to be tried.</summary>
    private const double GainOfLastRepair = 0.01;

    /// <returns>The leaders, any that are level with the first, and the paper's rule.</returns>
    public static RoughPrices[] Run(SearchContext context, RoughPrices[] scanned, Job job)
    {
        if (!context.Screens)
        {
            return scanned;
        }

        (double ratio, double rate) = scanned.Min(prices => prices.Rank);
        job.ForEach(scanned.Length, context.Threads, i =>
        {
            RoughPrices prices = scanned[i];
            TryMoreRepairs(context, prices, rate, job.Silent);
            double behind =
                prices.Rank.ConstraintRatio > 1
                    ? (ratio > 1 ? 0 : double.PositiveInfinity)
                    : (prices.Outlook().LowerBound - rate) / Math.Abs(rate);
            if (!(behind > (context.Ladder.IsJagged ? OutOfContentionIfJagged : OutOfContention)) || context.Search.IsConstrained)
            {
                prices.Narrow(behind > Contention ? Contention : SearchContext.Margin, job.Silent);
            }
        });
        RoughPrices[] ranked = [.. scanned.OrderBy(prices => prices.Rank)];
        (ratio, rate) = ranked[0].Rank;
        return
        [
            .. ranked.Where(
                (prices, place) =>
                    place < SearchContext.Leaders
                    || prices.Template.Rule == MaintenanceRule.Paper
                    || (prices.Rank.ConstraintRatio <= ratio && prices.Rank.CostRate <= rate + (context.RoughMargin * Math.Abs(rate)))
            ),
        ];
    }

    /// <summary>Of the intervals where the cost still fell at the highest M scanned, prices the likeliest with as many repairs as pay.</summary>
    private static void TryMoreRepairs(SearchContext context, RoughPrices prices, double rival, Job job)
    {
        Candidate? cheapest = prices
            .Surfaces.Select(surface => surface.Best)
            .Where(best => best is { Limits.Repairs: > 1 and int limit } && best.Value.Surface.RepairLimits[^1] == limit)
            .MinBy(best => best!.Value.Merit.Rank);
        if (cheapest is not { Limits.Repairs: int highest, Surface: { } scanned, Merit.CostRate: double rate })
        {
            return;
        }

        // At best the cost falls as one over M.
        double gain =
            scanned.Candidates.Where(each => each.Limits.Repairs == highest - 1).Min(each => (double?)each.Merit.CostRate) - rate ?? 0;
        if (gain > GainOfLastRepair * Math.Abs(rate) && rate - (gain * (highest - 1)) < prices.Least.CostRate)
        {
            MaintenancePolicy? vertex = cheapest == prices.Best && !context.Search.IsConstrained ? prices.Outlook().Vertex : null;
            MaintenancePolicy likeliest = prices.At(vertex?.InspectionInterval ?? scanned.Interval);
            LimitSurface surface = prices
                .PricerAgainst(rival)
                .Price(likeliest, context.Repairs, context.Ages, job, prices.ProspectNear(scanned, 2 * highest, prices.Least.CostRate));
            if (surface.Merits.Length > 0)
            {
                surface.IsCorner = scanned.IsCorner && surface.Interval == scanned.Interval;
                prices.Add(surface);
            }
        }
    }
}
