using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Step 1: goes down the ladder of intervals under every rule and k at once, until shorter ones have no chance.</summary>
internal static class Scan
{
    /// <summary>The rules that share one set of tables, and one thread. It is fixed, so that threads cannot change a result.</summary>
    private const int GroupSize = 128;

    /// <summary>Until cycles last this many intervals, a rule on its own has its repairs priced whatever the forecast.</summary>
    private const int LongCycle = 200;

    /// <summary>The values of N that are still scanned once the rest have shown no way to meet the constraints.</summary>
    private const int FewAges = 12;

    /// <summary>The share by which a cost may dip between the intervals of a coarse scan.</summary>
    private const double DipBetweenRungs = 0.1;

    /// <summary>How often the limit on work may cut an interval short before shorter ones are given up; twice this with nothing feasible.</summary>
    private const int MostCutShort = 2;

    /// <summary>Half the progress bar goes to this many rungs, since their number is not known.</summary>
    private const double UsualRungs = 15;

    public static RoughPrices[] Run(SearchContext context, Job job)
    {
        Descent[] descents =
        [
            .. from rule in context.Rules
            from divisor in context.Search.Divisors
            select new Descent(context, new(context, new(1, null, null) { Rule = rule, ShorteningDivisor = divisor })),
        ];
        foreach ((int step, IntervalLadder.Rung rung) in context.IsEnumeration && !context.Screens ? [] : context.Ladder.Rungs.Index())
        {
            double rival = descents.Min(descent => descent.Prices.Rank.CostRate);
            Descent[][] groups =
            [
                .. descents
                    .Where(descent => !descent.HasEnded && (rung.IsCoarse || !context.Screens))
                    .GroupBy(descent => descent.Prices.Template.ShorteningDivisor)
                    .SelectMany(alike => alike.Chunk(context.Screens ? GroupSize : 1)),
            ];
            job.Silent.ForEach(groups.Length, context.Threads, group =>
            {
                using TableSource? shared = context.Screens ? new(context.ScreeningEngine.AtLevel(0, job.Silent), isShared: true) : null;
                Array.ForEach(groups[group], descent => descent.Step(rung, rival, shared, job.Silent));
            });
            job.Reach(step / (step + UsualRungs));
        }

        return Array.ConvertAll(descents, descent => descent.Prices);
    }

    /// <summary>One rule's way down the ladder.</summary>
    private sealed class Descent(SearchContext context, RoughPrices prices)
    {
        private readonly CostProfile profile = new(context, context.Ladder, prices.Template);
        private bool seeksAnyFeasible;

        /// <summary>Whether the policies that inspect are done with, and only those with N = 1 are still scanned.</summary>
        private bool hasStoppedInspecting;

        public RoughPrices Prices => prices;

        public bool HasEnded { get; private set; }

        /// <param name="rung">The next shorter interval.</param>
        /// <param name="rival">The lowest cost rate under any rule so far.</param>
        /// <param name="shared">Tables for screening.</param>
        /// <param name="job">Cancellation.</param>
        public void Step(IntervalLadder.Rung rung, double rival, TableSource? shared, Job job)
        {
            if (hasStoppedInspecting)
            {
                StepWithoutInspections(rung, rival, shared, job);
                return;
            }

            (List<LimitSurface> surfaces, Incumbent least, bool screens) = (prices.Surfaces, prices.Least, context.Screens);
            bool isCostly = screens || surfaces.Exists(surface => surface.AgeLimits.Length > LongCycle);
            bool mayPassOver = isCostly && context.MayPassOverRepairs && prices.Best?.Limits.Repairs == 1;
            int limit =
                surfaces is [{ Best.Limits.Repairs: int last }, ..] && last > (screens ? RoughPrices.FewRepairs : 1)
                    ? last + 1 + (last / 3)
                    : RoughPrices.FewRepairs;
            LimitSurface surface = prices
                .PricerAgainst(rival)
                .Price(
                    prices.At(rung.Interval),
                    mayPassOver && !profile.RepairsMayPay(rung.Interval, least, rival) ? CountRange.Exactly(1) : context.Repairs,
                    seeksAnyFeasible && !least.HasFeasible ? context.Ages.Lowest(FewAges) : context.Ages,
                    job,
                    prices.ProspectNear(
                        surfaces.FirstOrDefault(),
                        limit,
                        Math.Min(rival + (screens ? DipBetweenRungs * Math.Abs(rival) : 0), least.CostRate)
                    ),
                    shared
                );
            surface.IsCorner = rung.IsCorner;
            prices.Add(surface);
            profile.Add(surface);
            bool hasPassedOver = mayPassOver && surfaces.Take(2).Any(each => each.RepairLimits.Length == 1);
            bool isOver =
                surface.Merits.Length == 0
                || (
                    (profile.HasTurnedUp(rung.Interval, least) || (screens && profile.CannotCatchUp(least, rival)))
                    && !(hasPassedOver && profile.RepairsMayPay(0, least, rival))
                )
                || (surface.IsCutShort && surfaces.Count(each => each.IsCutShort) >= (least.HasFeasible ? 1 : 2) * MostCutShort);

            // Constraints that look out of reach may yet be met by replacing very young, and such policies take no time to price.
            HasEnded = isOver && (least.HasFeasible || (seeksAnyFeasible && surface.Merits.Length == 0));
            seeksAnyFeasible |= isOver;
            if (HasEnded && context.Ages is { Minimum: 1, HasNumbers: true } && MayReplaceSooner(rung, rival))
            {
                (HasEnded, hasStoppedInspecting) = (false, true);
            }
        }

        /// <summary>A policy with N = 1 never inspects, so nothing that the cost of inspections has shown rules it out. Only its own bound does.</summary>
        private void StepWithoutInspections(IntervalLadder.Rung rung, double rival, TableSource? shared, Job job)
        {
            LimitSurface surface = context.Rough.Price(
                prices.At(rung.Interval),
                context.Repairs.Lowest(1),
                CountRange.Exactly(1),
                job,
                null,
                shared
            );
            surface.IsCorner = rung.IsCorner;
            prices.Add(surface);
            HasEnded = surface.Merits.Length == 0 || !MayReplaceSooner(rung, rival);
        }

        /// <summary>Whether replacing at an age below a rung could beat the best so far.</summary>
        private bool MayReplaceSooner(IntervalLadder.Rung rung, double rival) =>
            AgeReplacementBound.Below(context.Model, prices.Template.Rule, rung.Interval)
            < (context is { Screens: true, Search.IsConstrained: false } ? Math.Min(rival, prices.Least.CostRate) : prices.Least.CostRate);
    }
}
