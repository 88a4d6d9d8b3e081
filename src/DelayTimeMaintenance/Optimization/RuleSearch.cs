using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion.Pass;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The search for the best T, M and N under one rule and one k: scan roughly, refine roughly, then refine the contenders in full.</summary>
/// <param name="context">The whole search.</param>
/// <param name="ladder">The intervals to scan.</param>
/// <param name="template">The rule and k.</param>
/// <param name="isScreened">Whether the scan is coarse and unchecked, as it is for one rule among many.</param>
internal sealed class RuleSearch(SearchContext context, IntervalLadder ladder, MaintenancePolicy template, bool isScreened)
{
    /// <summary>The M to start from: enough to see which way the cost goes.</summary>
    private const int FewRepairs = 3;

    /// <summary>The values of N that are still scanned once the rest have shown no way to meet the constraints.</summary>
    private const int FewAges = 12;

    /// <summary>Until cycles last this many intervals, a rule on its own has its repairs priced whatever the forecast.</summary>
    private const int LongCycle = 200;

    /// <summary>The share by which a cost may dip between the intervals of a coarse scan.</summary>
    private const double DipBetweenRungs = 0.1;

    private readonly Incumbent roughBest = context.NewRoughIncumbent();

    private readonly CostProfile profile = new(context, ladder, template);
    private bool seeksAnyFeasible;

    public MaintenancePolicy Template => template;

    public bool IsScreened => isScreened;

    /// <summary>Ascending in T.</summary>
    public List<LimitSurface> Rough { get; } = [];

    /// <summary>Priced with the user's engine.</summary>
    public List<LimitSurface> Precise { get; } = [];

    public bool HasScanned { get; private set; }

    /// <summary>Whether every refinement ended because nothing more could be gained.</summary>
    public bool Settled { get; private set; } = true;

    /// <summary>The winner once it is refined in full; null before that, or if nothing could be priced.</summary>
    public Candidate? Winner { get; private set; }

    /// <summary>Whether M is free to be left at 1 where repairs clearly do not pay.</summary>
    private bool SparesRepairs => context.Search is { SevereDefectLimit: null, IsConstrained: false };

    /// <summary>Prices the next shorter interval, and decides whether still shorter ones have a chance.</summary>
    /// <param name="rung">The interval.</param>
    /// <param name="rival">The lowest cost rate under any rule so far.</param>
    /// <param name="shared">Tables for screening.</param>
    /// <param name="job">Cancellation.</param>
    public void Scan(IntervalLadder.Rung rung, double rival, TableSource? shared, Job job)
    {
        bool isCostly = isScreened || Rough.Exists(surface => surface.AgeLimits.Length > LongCycle);
        bool mayPassOver = isCostly && SparesRepairs && RoughBest?.Limits.Repairs == 1;
        int limit =
            Rough is [{ Best.Limits.Repairs: int last }, ..] && last > (isScreened ? FewRepairs : 1) ? last + 1 + (last / 3) : FewRepairs;
        LimitSurface surface = (isScreened ? context.Screening : context.Rough).Price(
            At(rung.Interval),
            mayPassOver && !profile.RepairsMayPay(rung.Interval, roughBest, rival) ? CountRange.Exactly(1) : context.Repairs,
            seeksAnyFeasible && !roughBest.HasFeasible ? context.Ages.Lowest(FewAges) : context.Ages,
            job,
            (limit, Math.Min(rival + (isScreened ? DipBetweenRungs * Math.Abs(rival) : 0), roughBest.CostRate)),
            shared
        );
        surface.IsCorner = rung.IsCorner;
        Rough.Insert(0, surface);
        roughBest.Add(surface);
        profile.Add(surface);
        bool hasPassedOver = mayPassOver && Rough.Take(2).Any(each => each.RepairLimits.Length == 1);
        bool hasEnded =
            surface.Merits.Length == 0
            || (
                (profile.HasTurnedUp(rung.Interval, roughBest) || (isScreened && profile.CannotCatchUp(roughBest, rival)))
                && !(hasPassedOver && profile.RepairsMayPay(0, roughBest, rival))
            )
            || (surface.IsCutShort && Rough.Count(each => each.IsCutShort) >= (roughBest.HasFeasible ? 2 : 4));

        // Constraints that look out of reach may yet be met by replacing very young, and such policies take no time to price.
        HasScanned = hasEnded && (roughBest.HasFeasible || (seeksAnyFeasible && surface.Merits.Length == 0));
        seeksAnyFeasible |= hasEnded;
    }

    /// <summary>The best policy priced roughly.</summary>
    public Candidate? RoughBest => Rough.Select(surface => surface.Best).MinBy(candidate => candidate?.Merit.Rank);

    /// <summary>The objective that some curve may reach between the intervals scanned.</summary>
    public double Hope() => context.Grid.Length > 0 ? roughBest.Objective : Refinement(Rough, roughBest, default).Outlook().Hope;

    /// <summary>The policy at the lowest point of the cubics between the intervals scanned, if they promise a gain there.</summary>
    public MaintenancePolicy? Guess() =>
        context.Grid.Length > 0 || context.Search.IsConstrained ? null : Refinement(Rough, roughBest, default).Outlook().Vertex;

    /// <summary>Of the intervals where the cost still fell at the highest M scanned, prices the likeliest with as many repairs as pay.</summary>
    public void TryMoreRepairs(Job job)
    {
        Candidate? cheapest = Rough
            .Select(surface => surface.Best)
            .Where(best => best is { Limits.Repairs: > 1 and int limit } && best.Value.Surface.RepairLimits[^1] == limit)
            .MinBy(best => best!.Value.Merit.Rank);
        if (cheapest is not { Limits.Repairs: int highest, Surface: { } scanned, Merit.CostRate: double rate })
        {
            return;
        }

        // At best the cost falls as one over M.
        double gain =
            scanned
                .Candidates.Where(each => each.Limits.Repairs == highest - 1)
                .Select(each => each.Merit.CostRate)
                .DefaultIfEmpty(rate)
                .Min() - rate;
        if (gain > 0.01 * Math.Abs(rate) && rate - (gain * (highest - 1)) < roughBest.CostRate)
        {
            MaintenancePolicy likeliest = At((cheapest == RoughBest ? Guess()?.InspectionInterval : null) ?? scanned.Interval);
            LimitSurface surface = context.Screening.Price(
                likeliest,
                context.Repairs,
                context.Ages,
                job,
                (2 * highest, roughBest.CostRate)
            );
            if (surface.Merits.Length > 0)
            {
                surface.IsCorner = scanned.IsCorner && surface.Interval == scanned.Interval;
                Rough.RemoveAll(other => other.Interval == surface.Interval);
                Rough.Insert(Rough.Count(other => other.Interval < surface.Interval), surface);
                roughBest.Add(surface);
            }
        }
    }

    public (double Strain, double CostRate) RoughRank => (roughBest.HasFeasible ? 1 : Math.Max(1, roughBest.Strain), roughBest.CostRate);

    /// <summary>Adds rough prices until no curve could gain more than a share.</summary>
    public void RefineRoughly(double share, Job job)
    {
        if (context.Grid.Length == 0)
        {
            Refinement(Rough, roughBest, job).Run(share, job);
        }
    }

    /// <summary>The paper's optimiser: every T, M and N.</summary>
    public void Enumerate(Job job)
    {
        LimitSurface[] surfaces = new LimitSurface[context.Grid.Length];
        long policies = 0;
        job.ForEach(surfaces.Length, context.Threads, i =>
        {
            surfaces[i] = context.Precise.Price(At(context.Grid[i]), context.Repairs, context.Ages, job.Silent);
            context.RequireListable(Interlocked.Add(ref policies, surfaces[i].Merits.Length));
        });
        Precise.AddRange(surfaces);
        Winner = Simplest(context.NewIncumbent().Add(Precise));
    }

    /// <summary>Prices again, in full, every stretch of T that rough prices cannot rule out, and chooses the winner.</summary>
    public void RefineInFull(Job job)
    {
        Incumbent best = context.NewIncumbent();
        (HashSet<Limits> curves, List<List<LimitSurface>> basins) = Shortlist();
        if (curves.Count == 0)
        {
            return;
        }

        // No limit at all is summed apart from the other pairs, where a free M has it.
        bool hasEndless = context.Repairs.Count > 1000 && curves.Count > 1 && curves.Remove(default);
        (CountRange repairs, CountRange ages) = (
            CountRange.Spanning(curves.Select(curve => curve.Repairs)),
            CountRange.Spanning(curves.Select(curve => curve.Age))
        );
        LimitSurface Price(double interval, bool isCorner)
        {
            LimitSurface surface = context.Precise.Price(At(interval), repairs, ages, job.Silent);
            surface = hasEndless
                ? surface.With(context.Precise.Price(At(interval), CountRange.NoLimit, CountRange.NoLimit, job.Silent))
                : surface;
            surface.IsCorner = isCorner;
            return surface;
        }

        List<IntervalRefinement> refinements = [];
        foreach (List<LimitSurface> basin in basins)
        {
            Concurrently.For(
                basin.Count,
                context.Threads,
                i => basin[i] = Price(basin[i].Interval, basin[i].IsCorner),
                job.CancellationToken
            );
            refinements.Add(new(basin, best.Add(basin), ladder, (interval, _) => Price(interval, false)));
        }

        for (int i = 0; i < basins.Count && context.Grid.Length == 0; i++)
        {
            Settled &=
                basins[i].Exists(surface => surface.IsCutShort)
                || refinements[i].Run(context.Tie, job.Part((double)i / basins.Count, (i + 1.0) / basins.Count));
        }

        Precise.AddRange(basins.SelectMany(basin => basin));
        if (Simplest(best) is { } found)
        {
            found =
                context.Grid.Length == 0 && best.HasFeasible
                    ? refinements[basins.FindIndex(basin => basin.Contains(found.Surface))].Polish(found)
                    : found;
            Winner = WithoutIdleRepairLimit(found, job);
            Precise.AddRange(Precise.Contains(Winner.Value.Surface) ? [] : [Winner.Value.Surface]);
        }
    }

    private MaintenancePolicy At(double interval) => template with { InspectionInterval = interval };

    private IntervalRefinement Refinement(List<LimitSurface> surfaces, Incumbent best, Job job) =>
        new(surfaces, best, ladder, (interval, limit) =>
            (isScreened ? context.Screening : context.Rough).Price(
                At(interval),
                limit == 1 && SparesRepairs ? CountRange.Exactly(1) : context.Repairs,
                context.Ages,
                job.Silent,
                limit == int.MaxValue
                    ? (FewRepairs, double.PositiveInfinity)
                    : (Math.Max(FewRepairs, limit + 1 + (limit / 4) - (context.Repairs.Minimum - 1)), best.CostRate)
            )
        );

    /// <summary>The curves that rough prices cannot rule out, and the stretches of neighbouring intervals in which they cannot.</summary>
    private (HashSet<Limits> Curves, List<List<LimitSurface>> Basins) Shortlist()
    {
        double margin = SearchContext.Margin * (isScreened ? 4 : 1);
        Incumbent lenient = new Incumbent(1 + margin).Add(
            new Merit(roughBest.CostRate, 0, 0, 0, roughBest.HasFeasible ? 0 : double.PositiveInfinity, 0)
        );
        lenient = roughBest.HasFeasible ? lenient : roughBest;
        (int Left, Limits Curve, CurveForecast Forecast)[] gaps =
            context.Grid.Length > 0 ? [] : [.. Refinement(Rough, lenient, default).Gaps(margin)];
        (HashSet<Limits> curves, HashSet<int> open) = ([.. gaps.Select(gap => gap.Curve)], [.. gaps.Select(gap => gap.Left)]);
        List<List<LimitSurface>> basins = [];
        foreach ((int at, LimitSurface surface) in Rough.Index())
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

    private Candidate? Simplest(Incumbent best) =>
        Precise
            .SelectMany(surface => surface.Candidates)
            .Where(candidate => best.Ties(candidate.Merit, context.Tie))
            .Select(candidate => (Candidate?)candidate)
            .MinBy(candidate => (candidate!.Value.Limits.Complexity, best.ObjectiveOf(candidate.Value.Merit)));

    /// <summary>A free M stops rising once it makes no difference, and then having none is simpler.</summary>
    private Candidate WithoutIdleRepairLimit(Candidate found, Job job)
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
            && Math.Abs(neighbour.CostRate - found.Merit.CostRate) <= 1e-6 * Math.Abs(found.Merit.CostRate);
        LimitSurface? surface = isIdle
            ? context.Precise.Price(found.Surface.Policy, CountRange.NoLimit, CountRange.Spanning([unlimited.Age]), job.Silent)
            : null;
        return surface?.MeritOf(unlimited) is { } merit && context.NewIncumbent().Add(found.Merit).Ties(merit, context.Tie)
            ? new(surface, unlimited, merit)
            : found;
    }
}
