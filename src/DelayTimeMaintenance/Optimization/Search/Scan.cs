using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The rough prices under one rule and k, on the rungs of the ladder. Each sweep down the ladder adds what is wanted by then.</summary>
/// <remarks>
/// Never inspecting is priced on every rung that a bound does not rule out. The usual limits are priced until T is short against every
/// stage, and from there on those that the <see cref="Trend"/> asks for. That completes the scan. Deeper sweeps go beyond it.
/// </remarks>
internal sealed class Scan(SearchContext context, MaintenancePolicy template)
{
    /// <summary>The values of M to start with: the fewest that show how the cost bends. Screening has one fewer.</summary>
    private const int UsualRepairs = 3;

    /// <summary>Repaired failures can keep a cycle going for ever, so age limits then start with this many lives.</summary>
    private const double UsualLives = 4;

    /// <summary>A cost that could fall by less than this share at shorter intervals or greater ages is not followed there.</summary>
    private const double Level = 1e-6;

    private readonly CostBounds bounds = new(context.Model, template.Rule);
    private readonly IntervalLadder ladder = context.Ladder;

    /// <summary>For each rung, the limits priced, their prices, and the least depth at which the budget left out something that was wanted.</summary>
    private readonly List<(Reach Reach, LimitSurface? Surface, ScanDepth? CutAt)> rungs = [];

    private readonly Reach usual = new(
        context.Screens ? UsualRepairs - 1 : UsualRepairs,
        context.Model.RepairsFailureAfter(0)
            ? Math.Min(context.Horizon.Longest, UsualLives * context.Horizon.Life)
            : double.PositiveInfinity
    );

    /// <summary>The best figures on any rung so far.</summary>
    private Merit? leader;

    public MaintenancePolicy Template => template;

    /// <summary>The best figures here, running to failure included.</summary>
    public Incumbent Least { get; } = context.NewRoughIncumbent();

    /// <summary>The priced rungs, ascending in T.</summary>
    public List<LimitSurface> Surfaces =>
        [.. rungs.Select(rung => rung.Surface).OfType<LimitSurface>().Where(surface => surface.Merits.Length > 0).Reverse()];

    /// <summary>Whether the budget left out something that was wanted at some depth, or a lesser one.</summary>
    public bool IsCutShort(ScanDepth depth) => rungs.Exists(rung => rung.CutAt <= depth);

    /// <summary>The limits to price on a rung in place of those that it has; null if there is nothing to add.</summary>
    /// <param name="rung">Its position. A sweep asks for each in turn.</param>
    /// <param name="rival">The best figures of the scans that this one must beat.</param>
    /// <param name="depth">How much to want.</param>
    public Reach? Wanted(int rung, Incumbent rival, ScanDepth depth)
    {
        (Reach had, LimitSurface? own, ScanDepth? cutAt) = rungs.ElementAtOrDefault(rung);
        Incumbent best = Least.HasFeasible ? rival : Least;
        Reach wanted = had | (MayNeverInspect(rung, best) ? Reach.Lowest : default);
        if (MayInspect(rung, best) && !(cutAt <= depth))
        {
            // Age limits are most of a pass's work, so where they have not paid so far, they wait for the small gains.
            bool skipsAgeLimits =
                depth == ScanDepth.ClearGains
                && rungs.ElementAtOrDefault(rung - 1).Surface is { } above
                && Trend.NeedsNoAgeLimit(above)
                && (had.Repairs <= 1 || Trend.NeedsNoAgeLimit(own!));
            Reach Trimmed(Reach reach) =>
                !skipsAgeLimits || reach.Repairs <= 1 ? reach
                : reach.Repairs > had.Repairs ? reach with { Age = 0 }
                : had;
            wanted = Trimmed(wanted | WantedFromAbove(rung, best, depth));
            wanted = wanted == had && own is { Merits.Length: > 0 } ? Trimmed(Widened(had, own, best, depth)) : wanted;
        }

        // Pricing a rung again is worth it only for twice the repairs.
        return wanted == had ? null
            : wanted.Repairs > had.Repairs ? wanted with { Repairs = Math.Max(wanted.Repairs, 2 * had.Repairs) }
            : wanted;
    }

    /// <summary>Whether bounds rule out a rung and all below it.</summary>
    public bool EndsAt(int rung, Incumbent rival) =>
        (Least.HasFeasible ? rival : Least) is var best && !MayNeverInspect(rung, best) && !MayInspect(rung, best);

    /// <returns>
    /// Whether more repairs have lowered the best cost by much. Longer intervals may then want those repairs too. They are less work, and
    /// may show that the shorter ones are not needed.
    /// </returns>
    public bool Price(int rung, Reach reach, ScanDepth depth, TableSource? shared, Job job)
    {
        (double interval, bool isCorner) = ladder.Rungs[rung];
        MaintenancePolicy policy = template with { InspectionInterval = interval };
        CountRange ages =
            reach == Reach.Lowest ? context.Ages.Lowest(1)
            : reach.SkipsAgeLimits ? CountRange.NoLimit
            : Within(context.Ages, IntervalsTo(reach.Age, interval));
        bool neverRepairs =
            reach == Reach.Lowest
            || (ages.Largest == 1 && template.Rule.AsStandard() is not null && context.Search.SevereDefectLimit is null);
        CountRange repairs = neverRepairs ? context.Repairs.Lowest(1) : Within(context.Repairs, reach.Repairs);
        LimitSurface surface = context.Rough.Price(policy, repairs, ages, job, shared);
        surface =
            (repairs.Count > 1 || (reach != Reach.Lowest && context.Search.InspectionInterval is not null))
            && surface is { IsCutShort: false, Merits.Length: > 0 }
                ? context.Rough.WithUnlimited(surface, job, shared)
                : surface;
        while (rungs.Count <= rung)
        {
            rungs.Add(default);
        }

        // A pass that was cut short may lack prices that the one before it had. A sweep of less depth may still want some of it.
        (Reach had, LimitSurface? old, ScanDepth? cutAt) = rungs[rung];
        bool isMarked = surface.IsCutShort && depth != ScanDepth.Everything;
        LimitSurface NeverInspecting() => context.Rough.Price(policy, context.Repairs.Lowest(1), context.Ages.Lowest(1), job, shared);
        LimitSurface kept =
            reach.SkipsAgeLimits && !surface.IsCutShort ? surface.With(old ?? NeverInspecting())
            : old is null || !surface.IsCutShort ? surface
            : had == Reach.Lowest && surface.Merits.Length > 0 && isMarked ? surface.With(old)
            : old.With(surface);
        cutAt = isMarked && !(cutAt < depth) ? depth : cutAt;
        rungs[rung] = (surface.IsCutShort && depth != ScanDepth.ClearGains ? had : reach, kept, cutAt);
        (kept.IsCorner, kept.IsCutShort) = (isCorner, cutAt is not null);
        double before = Least.CostRate;
        Least.Add(kept);
        leader = kept.Best?.Merit is { } merit && !(leader?.Rank.CompareTo(merit.Rank) <= 0) ? merit : leader;
        return had.Repairs > 1 && reach.Repairs > had.Repairs && Least.CostRate < (1 - Trend.Near) * before;
    }

    /// <summary>A short range that the user gave is priced whole.</summary>
    private static CountRange Within(CountRange range, double count) =>
        range.Count <= SurfacePricer.ListedWhole + 1 || count >= range.Count ? range : range.Lowest((int)Math.Max(1, count));

    private static Trend TrendAt(ScanDepth depth, Incumbent best, double finest) =>
        new(best, depth == ScanDepth.ClearGains ? Trend.ClearGain : finest);

    /// <summary>Rounds up, but with a free T not past the greatest age at which repaired failures are followed.</summary>
    private double IntervalsTo(double age, double interval) =>
        context.Search.InspectionInterval is null && context.Model.RepairsFailureAfter(0) && age <= context.Horizon.Longest
            ? Math.Min(Math.Ceiling(age / interval), Math.Floor(context.Horizon.Longest / interval))
            : Math.Ceiling(age / interval);

    /// <summary>The usual limits, and those towards which the costs on the rungs above are falling.</summary>
    private Reach WantedFromAbove(int rung, Incumbent best, ScanDepth depth)
    {
        (Reach above, LimitSurface? last, ScanDepth? cutAt) = rungs.ElementAtOrDefault(rung - 1);
        int earlier = ladder.StepAbove(rung - 1);
        Reach wanted = depth == ScanDepth.Everything || earlier < 0 || !ladder.IsShort(rung, template) ? usual : default;
        if (last is { Merits.Length: > 0 } && rungs.ElementAtOrDefault(earlier).Surface is { Merits.Length: > 0 } before)
        {
            wanted |= TrendAt(depth, best, Level).Below(last, before, above.Age, bounds.PerInterval);
        }

        // An interval that is short against the stages may still be long against the best cycle, and leave no room for inspections in it.
        if (leader is { Annuity: var cycle } && IntervalLadder.ShortStage * ladder.Rungs[rung].Interval > cycle)
        {
            wanted |= usual with { Age = Math.Min(usual.Age, 2 * cycle) };
        }

        if (above != Reach.Lowest && last?.Best is { } own && MayGainByFalseAlarms(own, ladder.Rungs[rung].Interval))
        {
            wanted |= usual with { Age = Math.Min(above.Age, 2 * last.Interval * own.Limits.Age ?? above.Age) };
        }

        // A constraint may be met at long intervals and at short ones, but not between them, and no trend leads across such a gap.
        if (above != Reach.Lowest && best.HasFeasible && last?.Best?.Merit.ConstraintRatio > 1)
        {
            wanted |= Array.Exists(last.Merits, merit => merit.CostRate < best.CostRate) ? usual : default;
        }

        // What was too much work on the rung above is more here.
        int affordable = cutAt <= depth && depth != ScanDepth.Everything ? Math.Max(1, last!.RepairLimits.Length) : int.MaxValue;
        return wanted with { Repairs = Math.Min(wanted.Repairs, affordable) };
    }

    /// <summary>Whether false alarms are still rare in a cycle, and cheap to come by. They order the spare or bring a repair, and that gain grows as 1/T, which no trend shows.</summary>
    /// <remarks>Alarms that end a cycle stay rare in it however short T is, so it counts for as long as it would last without them.</remarks>
    private bool MayGainByFalseAlarms(Candidate own, double interval)
    {
        double life = context.Horizon.Life;
        double cycle = Math.Max(own.Merit.Annuity, Math.Min(life, own.Surface.Interval * own.Limits.Age ?? life));
        double alarmTime = context.Model.InspectionErrors.Wrong(UnitState.Normal) * cycle;
        return 2 * interval > alarmTime && bounds.PerInterval < Trend.Near * own.Merit.CostRate * alarmTime;
    }

    /// <summary>Doubles each limit at which a rung's own cost is still falling. Small gains from repairs are left to the refinement, which needs them at one interval only.</summary>
    private Reach Widened(Reach had, LimitSurface own, Incumbent best, ScanDepth depth)
    {
        bool wantsAll = depth == ScanDepth.Everything;
        bool moreRepairs = !HasAllRepairs(own) && (wantsAll || TrendAt(depth, best, SearchContext.RoughGain).WantsRepairs(own));
        bool moreAges = !HasAllAges(own) && (wantsAll || TrendAt(depth, best, Level).WantsAges(own));
        bool allAges = had.SkipsAgeLimits && depth != ScanDepth.ClearGains && best.Ties(own.Best!.Value.Merit, Trend.ClearGain);
        return allAges
            ? had with { Age = double.PositiveInfinity }
            : had | new Reach(moreRepairs ? 2 * had.Repairs : 0, moreAges ? 2 * Math.Max(had.Age, own.Interval) : 0);
    }

    /// <summary>The gap above a rung needs prices at both ends, so the bounds must hold from the rung above on. A grid has no gaps.</summary>
    private double BoundFrom(int rung) => ladder.Rungs[context.Grid.Length > 0 ? rung : Math.Max(0, rung - 1)].Interval;

    private bool MayNeverInspect(int rung, Incumbent best) =>
        context.Ages is { Minimum: 1, HasNumbers: true } && (rung == 0 || !bounds.RulesOutAgesUpTo(BoundFrom(rung), RateToBeat(best)));

    private bool MayInspect(int rung, Incumbent best) =>
        (context.Ages.Largest != 1 || template.Rule.AsStandard() is null)
        && (
            rung == 0
            || !(
                bounds.RulesOutInspectingEvery(BoundFrom(rung), RateToBeat(best))
                || (context.Ages.Largest is { } most && bounds.RulesOutAgesUpTo(most * BoundFrom(rung), RateToBeat(best)))
            )
        );

    private double RateToBeat(Incumbent best) => (1 + context.RoughMargin) * best.CostRate;

    private bool HasAllRepairs(LimitSurface surface) =>
        surface.StandsForHigher.Repairs || surface.AgeLimits is [1] || surface.RepairLimits[^1] == context.Repairs.Largest;

    private bool HasAllAges(LimitSurface surface) => surface.StandsForHigher.Age || surface.AgeLimits[^1] == context.Ages.Largest;
}
