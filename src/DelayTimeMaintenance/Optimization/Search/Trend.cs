namespace DelayTimeMaintenance.Optimization;

/// <summary>Says where costs are still falling towards the best, by extending the line through their last two prices.</summary>
/// <remarks>The lines are drawn in √T, in 1/M and in 1/N, down to 0. They are not bounds: they decide only what is priced first.</remarks>
/// <param name="best">The best so far.</param>
/// <param name="level">A line that falls by less than this share in all is level.</param>
internal readonly struct Trend(Incumbent best, double level)
{
    /// <summary>A cost within this share of the best may beat it between two intervals of the scan.</summary>
    public const double Near = 0.03;

    /// <summary>A gain of more than this share is the scan's to find. A smaller one only refines a result.</summary>
    public const double ClearGain = 0.005;

    /// <summary>A cost that is more than this share above the best at its own interval has no say in which limits are priced first.</summary>
    private const double Far = 0.25;

    /// <summary>The limits that are worth pricing at the next shorter interval.</summary>
    /// <param name="last">The prices at the last interval.</param>
    /// <param name="before">Those at a longer one.</param>
    /// <param name="priced">The limits priced at the last.</param>
    /// <param name="inspection">The least that the rule pays in each interval.</param>
    public Reach Below(LimitSurface last, LimitSurface before, Reach priced, double inspection)
    {
        // The line is drawn through the cost without inspections, and theirs is added again where the sum is least.
        double steps = 1 / (Math.Sqrt(before.Interval / last.Interval) - 1);
        (double now, double then) = (inspection / last.Interval, inspection / before.Interval);
        Line LineOf(Merit at, Merit above)
        {
            double fall = steps * (above.CostRate - then - at.CostRate + now);
            double root = fall > 2 * now ? Math.Cbrt(2 * now / fall) : 1;
            double end = at.CostRate - now - (fall * (1 - root)) + (now > 0 ? now / (root * root) : 0);
            return Line.Through(at, above, steps) with { CostRate = Math.Max(0, end) };
        }

        (double age, int numbered) = (priced.Age, last.RepairLimits.Length - (priced.SkipsRepairLimits && last.RepairLimits[^1] is null ? 1 : 0));
        int rows = Math.Min(numbered, before.RepairLimits.Length);
        double TwiceBestAge(int row) => Math.Min(age, 2 * last.Interval * last.BestIn(row).Limits.Age ?? age);
        Reach reach =
            Along(rows, row => (LineOf(last.BestIn(row).Merit, before.BestIn(row).Merit), TwiceBestAge(row)))
            | Along(rows, row => (LineOf(last.Oldest(row), before.Oldest(row)), age));

        if (last.Best is { Limits: { Age: not 1 } limits } own && MayHaveABetterNeighbour(own, before))
        {
            reach |= new Reach(
                Math.Min(numbered, limits.Repairs + 1 ?? int.MaxValue),
                Math.Min(age, 2 * limits.Age * last.Interval ?? age),
                priced.SkipsRepairLimits && limits.Repairs is null
            );
        }

        if (numbered < last.RepairLimits.Length)
        {
            bool falls = Falls(LineOf(last.BestIn(numbered).Merit, before.Best!.Value.Merit));
            return reach | (falls ? new(numbered, TwiceBestAge(numbered), SkipsRepairLimits: true) : default);
        }

        // More repairs than were priced may be the first to pay.
        bool repairsGain =
            rows > 1
            && WithMoreRepairs(last) is var more
            && more.CostRate < (1 - SearchContext.Margin) * last.BestIn(last.RepairLimits.Length - 1).Merit.CostRate
            && Falls(LineOf(more, WithMoreRepairs(before)));
        return reach | (repairsGain ? new(rows, TwiceBestAge(rows - 1)) : default);
    }

    /// <summary>Whether having no age limit is priced, and is as good as any but for a small gain, at every M that is not far behind.</summary>
    public static bool NeedsNoAgeLimit(LimitSurface surface) =>
        surface is { AgeLimits: [.., null], Best.Merit.CostRate: var least }
        && Enumerable
            .Range(0, surface.RepairLimits.Length)
            .All(row =>
                surface.Oldest(row).ConstraintRatio <= 1
                && surface.BestIn(row).Merit.CostRate > Math.Min((1 - ClearGain) * surface.Oldest(row).CostRate, (1 + Far) * least)
            );

    /// <summary>Whether the highest M, or having no limit, is as good as any but for a small gain.</summary>
    public static bool NeedsNoRepairLimit(LimitSurface surface) =>
        surface is { Merits.Length: > 0, Best.Merit.CostRate: var least }
        && surface.BestIn(surface.RepairLimits.Length - 1).Merit is { ConstraintRatio: <= 1 } highest
        && least > (1 - ClearGain) * highest.CostRate;

    /// <summary>Whether more values of M are worth pricing.</summary>
    public bool WantsRepairs(LimitSurface surface)
    {
        int top = Array.FindLastIndex(surface.RepairLimits, each => each is not null);
        if (top < 1 || surface.RepairLimits[top] is not { } limit)
        {
            return false;
        }

        bool bestFalls = Falls(InRepairs(top, limit, row => surface.BestIn(row).Merit));
        if (surface.MeritOf(default) is not { } unlimited)
        {
            return bestFalls || Falls(InRepairs(top, limit, row => surface.Oldest(row)));
        }

        // The line ends at having no limit. A limit can beat that only while each run costs more than the last, as when an order outlives its run.
        double Cost(int row) => surface.Oldest(row).CostRate * surface.Oldest(row).Annuity;
        double RateOfRun(int row) => (Cost(row) - Cost(row - 1)) / (surface.Oldest(row).Annuity - surface.Oldest(row - 1).Annuity);
        Merit last = surface.Oldest(top);
        double hope = double.Lerp(RateOfRun(top), last.CostRate, last.Annuity / unlimited.Annuity);
        double toBeat = unlimited.ConstraintRatio > 1 ? double.PositiveInfinity : (1 - SearchContext.Margin) * unlimited.CostRate;
        bool isRising = top < 2 || RateOfRun(top) > RateOfRun(top - 1) + (SearchContext.FinestGain * last.CostRate);
        return (bestFalls && surface.BestIn(top).Merit.CostRate < toBeat)
            || (isRising && RateOfRun(top) < last.CostRate && hope < Math.Min(best.Within(Near), toBeat));
    }

    /// <summary>Whether higher values of N are worth pricing.</summary>
    public bool WantsAges(LimitSurface surface)
    {
        int earlier = (3 * surface.AgeLimits.Length / 4) - 1;
        if (earlier < 0 || surface.AgeLimits is not [.., int oldest])
        {
            return false;
        }

        // Where having no limit at all is the best, a line that only leads to that shows nothing new.
        double toBeat = surface.Best is { Limits: (null, null) } unlimited ? (1 - ClearGain) * unlimited.Merit.CostRate : double.PositiveInfinity;
        (Trend trend, double younger) = (this, surface.AgeLimits[earlier]!.Value);
        return Enumerable
            .Range(0, surface.RepairLimits.Length)
            .Select(row => Line.Through(surface.Oldest(row), surface.At(row, earlier), younger / (oldest - younger)))
            .Any(line => line.CostRate < toBeat && trend.Falls(line));
    }

    /// <summary>The figures with no limit at all, if they were priced, or else the end of the line in 1/M.</summary>
    private static Merit WithMoreRepairs(LimitSurface surface)
    {
        Line line = InRepairs(surface.RepairLimits.Length - 1, surface.RepairLimits.Length, row => surface.BestIn(row).Merit);
        return surface.MeritOf(default) ?? line.Last with { CostRate = line.CostRate };
    }

    /// <summary>Gains that shrink faster than those of 1/M, as when few cycles reach the limit, are taken to go on shrinking. The first gain says too little for that.</summary>
    private static Line InRepairs(int top, int limit, Func<int, Merit> ofRow)
    {
        (Merit last, Merit before) = (ofRow(top), ofRow(top - 1));
        double kept = top > 2 ? (before.CostRate - last.CostRate) / (ofRow(top - 2).CostRate - before.CostRate) : 1;
        return Line.Through(
            last,
            before,
            kept is > 0 and < 1 && last.ConstraintRatio <= 1 ? Math.Min(limit - 1, 2 * kept / (1 - kept)) : limit - 1
        );
    }

    /// <summary>Whether a slightly shorter interval may beat the best, whatever the lines say.</summary>
    /// <remarks>
    /// Whole numbers of intervals can miss the best age by half of one, so a rung may be that much dearer than the intervals near it. And
    /// a line places a minimum only roughly, so the small gain beside the best rung needs a price on its far side.
    /// </remarks>
    private bool MayHaveABetterNeighbour(Candidate own, LimitSurface before) =>
        (0.5 / own.Limits.Age is { } miss && miss > level && best.Ties(own.Merit, miss))
        || (level < ClearGain && best.Ties(own.Merit, 0) && own.Merit.CostRate < (1 - level) * before.Best!.Value.Merit.CostRate);

    /// <summary>Follows one line for each M: the lowest M, the next if it may overtake that, and any that beats all below it, with one more.</summary>
    private Reach Along(int rows, Func<int, (Line Line, double Age)> lineOf)
    {
        (Reach reach, double lowest, double firstEnd) = (default, double.PositiveInfinity, double.PositiveInfinity);
        for (int row = 0; row < rows; row++)
        {
            (Line line, double age) = lineOf(row);
            double margin = SearchContext.Margin * line.Last.CostRate;
            int count =
                row > 0 && line.Last.CostRate < lowest - margin ? row + 2
                : row < 2 && line.CostRate < firstEnd + margin ? row + 1
                : 0;
            reach |= count > 0 && Falls(line) ? new(Math.Min(count, rows), age) : default;
            (lowest, firstEnd) =
                line.Last.ConstraintRatio <= 1 ? (Math.Min(lowest, line.Last.CostRate), line.CostRate) : (lowest, firstEnd);
        }

        return reach;
    }

    /// <summary>Whether a line still falls, and ends where it could be the best.</summary>
    private bool Falls(in Line line) =>
        best.HasFeasible
            ? line.ConstraintRatio <= 1
                && line.CostRate < best.Within(Near)
                && (line.Last.ConstraintRatio > 1 || line.CostRate < (1 - level) * line.Last.CostRate)
            : line.ConstraintRatio < Math.Max(1, best.Within(-Near));

    /// <summary>The last price on a line, and the cost rate and the ratio at its end.</summary>
    private readonly record struct Line(Merit Last, double CostRate, double ConstraintRatio)
    {
        /// <summary>The line that goes on improving for some more of its last step.</summary>
        public static Line Through(in Merit last, in Merit before, double steps)
        {
            double End(double now, double then) => Math.Max(0, now - (steps * Math.Max(0, then - now)));
            return new(last, End(last.CostRate, before.CostRate), End(last.ConstraintRatio, before.ConstraintRatio));
        }
    }
}
