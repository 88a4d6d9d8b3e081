using DelayTimeMaintenance.Recursion;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Says what a scan should price next on each rung of the ladder.</summary>
/// <remarks>
/// Never inspecting is wanted on every rung that a bound does not rule out. The usual limits are wanted until T is short against every
/// stage, and from there on those that the <see cref="Trend"/> asks for. That completes the scan. Deeper sweeps go beyond it.
/// </remarks>
internal sealed class Agenda(SearchContext context, Scan scan)
{
    /// <summary>The values of M to start with: the fewest that show how the cost bends. Screening has one fewer.</summary>
    private const int UsualRepairs = 3;

    /// <summary>Repaired failures can keep a cycle going for ever, and extra costs keep a heavy tail from being summed. Age limits then start with this many lives.</summary>
    private const double UsualLives = 4;

    /// <summary>A cycle with this many false alarms on average has one in all but a thousandth of cases.</summary>
    private const double UsualAlarms = 7;

    /// <summary>A cost that could fall by less than this share at shorter intervals or greater ages is not followed there.</summary>
    private const double Level = 1e-6;

    private readonly CostBounds bounds = new(context.Model, scan.Template.Rule);
    private readonly IntervalLadder ladder = context.Ladder;

    private readonly Reach usual = new(
        context.Screens ? UsualRepairs - 1 : UsualRepairs,
        context.Model.RepairsFailureAfter(0) || (context.Model.ExtraCosts.Count > 0 && HeavyTails.AreIn(context.Model, context.Horizon.Life / UsualLives))
            ? Math.Min(context.Horizon.Longest, UsualLives * context.Horizon.Life)
            : double.PositiveInfinity
    );

    /// <summary>The limits to price on a rung in place of those that it has; null if there is nothing to add.</summary>
    /// <param name="rung">Its position. A sweep asks for each in turn.</param>
    /// <param name="rival">The best figures of the scans that this one must beat.</param>
    /// <param name="depth">How much to want.</param>
    public Reach? Wanted(int rung, Incumbent rival, ScanDepth depth)
    {
        (Reach had, LimitSurface? own, ScanDepth? cutAt) = scan[rung];
        Incumbent best = scan.Least.HasFeasible ? rival : scan.Least;
        Reach wanted = had | (MayNeverInspect(rung, best) ? Reach.Lowest : default);
        if (MayInspect(rung, best) && !(cutAt <= depth))
        {
            Reach Thinned(Reach reach) => depth == ScanDepth.ClearGains && reach != had ? ThinnedAt(rung, reach) : reach;
            wanted = Thinned(wanted | WantedFromAbove(rung, best, depth));
            wanted = wanted == had && own is { Merits.Length: > 0 } ? Thinned(Widened(had, own, best, depth)) : wanted;
        }

        // Pricing a rung again is worth it only for twice the repairs.
        return wanted == had ? null
            : wanted.Repairs > had.Repairs ? wanted with { Repairs = Math.Max(wanted.Repairs, 2 * had.Repairs) }
            : wanted;
    }

    /// <summary>Whether bounds rule out a rung and all below it.</summary>
    public bool EndsAt(int rung, Incumbent rival) =>
        (scan.Least.HasFeasible ? rival : scan.Least) is var best && !MayNeverInspect(rung, best) && !MayInspect(rung, best);

    private static Trend TrendAt(ScanDepth depth, Incumbent best, double finest) =>
        new(best, depth == ScanDepth.ClearGains ? Trend.ClearGain : finest);

    /// <summary>Having both limits is most of a pass's work. So where one has not paid so far, it waits for the small gains.</summary>
    private Reach ThinnedAt(int rung, Reach reach)
    {
        (Reach had, LimitSurface? own, _) = scan[rung];
        (LimitSurface? above, own) = (scan[rung - 1].Surface, had.Repairs > 1 ? own : null);
        if (reach.Repairs <= 1 || above is not { Merits.Length: > 0 })
        {
            return reach;
        }

        if (!reach.SkipsRepairLimits && Trend.NeedsNoAgeLimit(above) && (own is null || Trend.NeedsNoAgeLimit(own)))
        {
            return reach.Repairs > had.Repairs ? reach with { Age = 0 } : had;
        }

        LimitSurface known = own ?? above;
        bool skipsRepairLimits =
            reach.SkipsRepairLimits
            || (
                reach.Repairs > 2 * UsualRepairs
                && context.Search.SevereDefectLimit is null
                && known.AgeLimits.Length > 1
                && Trend.NeedsNoRepairLimit(known)
            );
        double age = double.IsFinite(reach.Age) ? reach.Age : known.Interval * known.AgeLimits.Length;
        return skipsRepairLimits && !scan.DoesRepairLimitPay
            ? new(had.SkipsRepairLimits ? had.Repairs : usual.Repairs, age, SkipsRepairLimits: true)
            : reach;
    }

    /// <summary>The usual limits, and those towards which the costs on the rungs above are falling.</summary>
    private Reach WantedFromAbove(int rung, Incumbent best, ScanDepth depth)
    {
        (Reach above, LimitSurface? last, ScanDepth? cutAt) = scan[rung - 1];
        int earlier = ladder.StepAbove(rung - 1);
        Reach wanted = depth == ScanDepth.Everything || earlier < 0 || !ladder.IsShort(rung, scan.Template) ? usual : default;
        if (last is { Merits.Length: > 0 } && scan[earlier].Surface is { Merits.Length: > 0 } before)
        {
            wanted |= TrendAt(depth, best, Level).Below(last, before, above, bounds.PerInterval);
        }

        // An interval that is short against the stages may still be long against the best cycle, and leave no room for inspections in it.
        if (scan.Leader is { Annuity: var cycle } && IntervalLadder.ShortStage * ladder.Rungs[rung].Interval > cycle)
        {
            wanted |= usual with { Age = Math.Min(usual.Age, 2 * cycle) };
        }

        if (above != Reach.Lowest && last?.Best is { } own && MayGainByFalseAlarms(own, ladder.Rungs[rung].Interval))
        {
            wanted |= usual with { Age = Math.Min(above.Age, 2 * last.Interval * own.Limits.Age ?? above.Age) };
        }

        wanted |= UntilAFalseOrder(ladder.Rungs[rung].Interval) is { } age ? usual with { Age = Math.Min(usual.Age, age) } : default;

        // A constraint may be met at long intervals and at short ones, but not between them, and no trend leads across such a gap.
        if (above != Reach.Lowest && best.HasFeasible && last?.Best?.Merit.ConstraintRatio > 1)
        {
            wanted |= Array.Exists(last.Merits, merit => merit.CostRate < best.CostRate) ? usual : default;
        }

        // What was too much work on the rung above is more here.
        int affordable = cutAt <= depth && depth != ScanDepth.Everything ? Math.Max(1, last!.RepairLimits.Length) : int.MaxValue;
        return wanted.Repairs < affordable ? wanted : new(affordable, wanted.Age);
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

    /// <summary>The age by which false alarms have all but surely ordered the spare, if it may pay to replace the unit by then.</summary>
    /// <remarks>The wait for the spare then makes up much of the cycle, so the cost has a dip of its own at short intervals and low N.</remarks>
    private double? UntilAFalseOrder(double interval)
    {
        (MaintenanceCosts costs, double chance) = (context.Model.Costs, context.Model.InspectionErrors.NormalAsMinor);
        double inspections = Math.Min(UsualAlarms / chance, SurfacePricer.ListedWhole);
        return
            chance * inspections >= 1
            && bounds.PerInterval < chance * (costs.ExpeditedSpare - costs.RegularSpare)
            && costs.ShortagePerTime < scan.Least.CostRate
            && inspections * interval > Trend.Near * context.Model.LeadTime.Mean
            && context.Model.LeadTime.Mean > 0
            ? inspections * interval
            : null;
    }

    /// <summary>Doubles each limit at which a rung's own cost is still falling. Small gains from repairs are left to the refinement, which needs them at one interval only.</summary>
    private Reach Widened(Reach had, LimitSurface own, Incumbent best, ScanDepth depth)
    {
        bool wantsAll = depth == ScanDepth.Everything;
        bool moreRepairs = !HasAllRepairs(own, had) && (wantsAll || TrendAt(depth, best, SearchContext.RoughGain).WantsRepairs(own));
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
        (context.Ages.Largest != 1 || scan.Template.Rule.AsStandard() is null)
        && (
            rung == 0
            || !(
                bounds.RulesOutInspectingEvery(BoundFrom(rung), RateToBeat(best))
                || (context.Ages.Largest is { } most && bounds.RulesOutAgesUpTo(most * BoundFrom(rung), RateToBeat(best)))
            )
        );

    private double RateToBeat(Incumbent best) => (1 + context.RoughMargin) * best.CostRate;

    private bool HasAllRepairs(LimitSurface surface, Reach priced) =>
        surface.StandsForHigher.Repairs
        || surface.AgeLimits is [1]
        || (surface.RepairLimits[^1] == context.Repairs.Largest && !priced.SkipsRepairLimits);

    private bool HasAllAges(LimitSurface surface) => surface.StandsForHigher.Age || surface.AgeLimits[^1] == context.Ages.Largest;
}
