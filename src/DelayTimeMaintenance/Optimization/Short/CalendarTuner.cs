using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Support;
using static DelayTimeMaintenance.Optimization.CalendarNumber;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Tunes a <see cref="CalendarRule"/> by changing a number or two at a time, on finer and finer ticks. For one thread.</summary>
/// <remarks>It finds a good rule, and proves nothing. One pass prices every age limit, so that is always at its best.</remarks>
internal sealed class CalendarTuner
{
    /// <summary>A number, or a finer tick, is worth having if it gains this share.</summary>
    private const double WorthANumber = 0.002;

    /// <summary>The steps of work for all the tuning, and the share of them that one price may take.</summary>
    private const double Budget = 2e9;
    private const double ShareOfOnePrice = 0.2;

    /// <summary>Each number is moved by the first share of itself, and then by the second, but by at least a tick.</summary>
    private const double FirstStep = 0.25;
    private const double LastStep = 0.06;

    /// <summary>Where an age limit matters, the next rule is priced up to this many times that age.</summary>
    private const double AgeMargin = 1.4;

    private readonly SearchContext context;
    private readonly string? method;
    private readonly double? given;
    private readonly ShortRuleLimits limits;
    private readonly double life;
    private readonly Dictionary<(CalendarRule, double Tick, bool HasAgeLimits), (Candidate?, Incumbent)> prices = [];
    private readonly Job job;

    /// <param name="model">The unit.</param>
    /// <param name="search">The constraints.</param>
    /// <param name="given">If set, every tick is a multiple of it.</param>
    /// <param name="method">The further method to inspect by; null for the model's own.</param>
    /// <param name="limits">What the rule may not do.</param>
    /// <param name="job">Cancellation and progress.</param>
    public CalendarTuner(MaintenanceModel model, PolicySearch search, double? given, string? method, ShortRuleLimits limits, Job job)
    {
        this.limits = limits;
        (this.given, this.method, this.job, life) = (given, method, job.Within(Budget), CycleInduction.LifeOf(model));
        context = new(new PolicyEvaluator(model), search with { MaxDegreeOfParallelism = 1 }, job.Silent);
    }

    /// <summary>The best policy that is found, and its draft; null if none could be priced.</summary>
    /// <param name="starts">The likeliest first. A later one is tuned only if it already beats what came of those before it.</param>
    public (MaintenancePolicy Policy, CalendarDraft Draft)? Tune(CalendarDraft[] starts)
    {
        Trial? tuned = null;
        foreach (CalendarDraft draft in starts)
        {
            // The first ticks are the longest that still resolve the calendar, or longer if those are too much work.
            double closest = Math.Min(draft[Interval], draft[MiddleInterval]);
            double first = Ticks().FirstOrDefault(tick => tick <= Math.Min(closest / 3, life / 10), Ticks().LastOrDefault());
            Trial? start = Ticks()
                .Where(tick => tick >= first)
                .Reverse()
                .Select(tick => Price(draft, tick, null, job))
                .FirstOrDefault(trial => trial.Best is not null);
            tuned = start is not null && (tuned is null || start.Beats(tuned, 0)) ? Improve(start, FirstStep, job.WithinShare(0.5)) : tuned;
        }

        if (tuned is not { } best)
        {
            return null;
        }

        foreach (double tick in Ticks().Where(tick => tick < tuned.Tick))
        {
            Trial finer = Improve(Price(best.Draft, tick, best, job), LastStep, job.WithinShare(0.7));
            if (!finer.Beats(best, WorthANumber))
            {
                break;
            }

            best = finer;
        }

        best = Simplest(best);
        Trial unlimited = TrialOf(best.Draft, best.Tick, CountRange.NoLimit, job);
        return ((best.Beats(unlimited, WorthANumber) ? best : unlimited).Best!.Value.Policy, best.Draft);
    }

    /// <summary>Round ticks, longest first: 1, 2 and 5 times the powers of ten, of the given tick if there is one.</summary>
    private IEnumerable<double> Ticks()
    {
        MaintenanceModel model = context.Model;
        double outage =
            (model.InspectionMethods.FirstOrDefault(each => each.Name == method)?.Downtime ?? model.Downtimes.Inspection)
            + model.Downtimes.Repair;
        (double unit, double shortest) = (given ?? 1, Math.Max(outage, given ?? (life / TableRule.MostTicks)));
        int top = (int)Math.Ceiling(Math.Log10(Math.Max(life, shortest) / unit));
        return (from power in Enumerable.Range(0, 8) from digit in (int[])[5, 2, 1] select unit * digit * Math.Pow(10, top - power)).Where(
            tick => tick >= shortest * (1 - 1e-12) && limits.TicksInGap(tick) > 0
        );
    }

    /// <summary>Moves each number while that gains, in steps that shrink to one tick, until nothing gains or the budget is spent.</summary>
    private Trial Improve(Trial best, double step, Job part)
    {
        bool Try(Func<CalendarDraft, CalendarDraft> move, double gain)
        {
            Trial? next = part.StepsLeft > 0 && best.Best is not null ? Price(move(best.Draft), best.Tick, best, part) : null;
            (best, bool isBetter) = next?.Beats(best, gain) == true ? (next, true) : (best, false);
            job.Reach(1 - (job.StepsLeft / Budget));
            return isBetter;
        }

        for (Trial? before = null; before is null || best.Beats(before, SearchContext.Margin) || step > LastStep;)
        {
            step = before is null || best.Beats(before, WorthANumber) ? step : LastStep;
            before = best;
            foreach (Func<CalendarDraft, CalendarDraft> move in Steps(step, best.Tick))
            {
                while (Try(move, SearchContext.RoughGain)) { }
            }

            foreach (Func<CalendarDraft, CalendarDraft> leap in step > LastStep ? Leaps(best) : SpareLeaps())
            {
                Try(leap, SearchContext.Margin);
            }
        }

        return best;
    }

    /// <summary>Each number up and down, alone and with those that belong with it.</summary>
    private static IEnumerable<Func<CalendarDraft, CalendarDraft>> Steps(double share, double tick)
    {
        CalendarNumber[][] groups =
        [
            [ReplacementDelay, WatchInterval],
            [Interval, MiddleInterval, OldInterval],
            .. Enum.GetValues<CalendarNumber>().Select(number => (CalendarNumber[])[number]),
            [ReplacementDelay, OrderDelay],
        ];
        double Moved(double time, int sign) =>
            time == CalendarDraft.None
                ? time
                : Math.Max(0, tick * (Math.Round(time / tick) + (sign * Math.Max(1, Math.Round(share * time / tick)))));
        return from numbers in groups
               from sign in (int[])[1, -1]
               select new Func<CalendarDraft, CalendarDraft>(draft =>
                   numbers.Aggregate(draft, (moved, number) => moved.With(number, Moved(moved[number], sign)))
               );
    }

    /// <summary>Changes that small steps cannot make: they bring a number into use, or far from where it is.</summary>
    private IEnumerable<Func<CalendarDraft, CalendarDraft>> Leaps(Trial from)
    {
        MaintenanceModel model = context.Model;
        (double lead, double minor) = (model.LeadTime.Mean, model.StagesOfRun(0).Minor.DurationAt(AgeReduction.AgedStage.MedianGain));
        double usual = Math.Min(from.Best!.Value.Merit.Annuity, from.Best.Value.Limits.Age * from.Tick ?? double.PositiveInfinity);
        foreach (double share in (double[])[0.3, 0.6, 1, 2])
        {
            yield return draft => draft.With(RepairsBeforeAge, share * usual);
            yield return draft => draft.With(OrderAge, Math.Max(0, (share * usual) - lead));
            yield return draft => draft.With(RepairDelay, share * minor / 2);
            yield return draft => draft.With(ReplacementDelay, share * minor).With(OrderDelay, Math.Max(0, (share * minor / 2) - lead));
            yield return draft => draft.With(SevereDelay, share * lead);
            yield return draft => draft.With(WatchInterval, share * draft[Interval] / 2);
            yield return draft => draft.With(IntervalAfterRepair, share * draft[FirstInspection]);
            yield return draft =>
                draft
                    .With(draft[MiddleAge] == CalendarDraft.None ? MiddleAge : OldAge, share * usual / 2)
                    .With(
                        draft[MiddleAge] == CalendarDraft.None ? MiddleInterval : OldInterval,
                        0.75 * Math.Min(draft[Interval], draft[MiddleInterval])
                    );
        }

        foreach (Func<CalendarDraft, CalendarDraft> other in SpareLeaps().Concat(Removals()))
        {
            yield return other;
        }
    }

    /// <summary>Those that a finer tick can make worth while, as it resolves the lead time.</summary>
    private Func<CalendarDraft, CalendarDraft>[] SpareLeaps() =>
        [
            draft => draft.With(ReplacementDelay, context.Model.LeadTime.Mean).With(OrderDelay, 0),
            draft => draft.With(SevereDelay, context.Model.LeadTime.Mean),
            draft => draft.With(OrderAge, 0),
        ];

    /// <summary>The ways to do without a number.</summary>
    private static Func<CalendarDraft, CalendarDraft>[] Removals() =>
        [
            draft => draft.With(OldAge, CalendarDraft.None),
            draft => draft.With(MiddleAge, CalendarDraft.None),
            draft => draft[MiddleAge] == CalendarDraft.None ? draft : draft.With(MiddleAge, 0),
            draft =>
                draft[OldAge] == CalendarDraft.None
                    ? draft
                    : draft.With(OldAge, Math.Min(draft[MiddleAge], draft[OldAge]) is var age && age < draft[OldAge] ? age : 0),
            draft => draft.With(RepairsBeforeAge, 0),
            draft => draft.With(RepairsBeforeAge, CalendarDraft.None),
            draft => draft.With(RepairDelay, 0),
            draft => draft.With(IntervalAfterRepair, CalendarDraft.None),
            draft => draft.With(WatchInterval, CalendarDraft.None),
            draft => draft.With(OrderDelay, draft[OrderDelay] == CalendarDraft.None ? CalendarDraft.None : 0),
            draft => draft.With(OrderDelay, CalendarDraft.None),
            draft => draft.With(ReplacementDelay, 0),
            draft => draft.With(SevereDelay, 0),
            draft => draft.With(OrderAge, CalendarDraft.None),
        ];

    /// <summary>How much a technician has to heed beyond the first inspection and one interval.</summary>
    private static int NumbersIn(CalendarRule rule) =>
        (2 * rule.Bands.Count)
        + ((int?[])[rule.RepairDelay, rule.ReplacementDelay, rule.SevereDelay, rule.OrderDelay, rule.RepairsBeforeAge]).Count(ticks =>
            ticks > 0
        )
        + ((int?[])[rule.IntervalAfterRepair, rule.OrderDelay, rule.WatchInterval, rule.OrderAge]).Count(ticks => ticks is not null)
        + (rule.RepairsBeforeAge == 0 ? 0 : 1);

    /// <summary>Takes out numbers for as long as one of them gains less than <see cref="WorthANumber"/>.</summary>
    private Trial Simplest(Trial best)
    {
        for (Trial? before = null; !ReferenceEquals(before, best);)
        {
            before = best;
            foreach (Func<CalendarDraft, CalendarDraft> removal in Removals())
            {
                Trial simpler = Price(removal(best.Draft), best.Tick, best, job);
                best = NumbersIn(simpler.Rule) >= NumbersIn(best.Rule) || best.Beats(simpler, WorthANumber) ? best : simpler;
            }
        }

        return best;
    }

    /// <summary>Prices a draft with every age limit that may suit it, to judge by a similar one.</summary>
    private Trial Price(CalendarDraft draft, double tick, Trial? similar, Job part)
    {
        draft = draft.Within(limits, tick);
        bool isTimeless = draft.IsTimelessOn(context.Model);
        double? age =
            similar?.Best is { Limits.Age: { } limit } own
            && !(own.Surface.MeritOf(default)?.CostRate < (1 + WorthANumber) * own.Merit.CostRate)
                ? AgeMargin * limit * similar.Tick
                : null;
        return TrialOf(
            draft,
            tick,
            isTimeless ? CountRange.NoLimit
                : age is null ? CountRange.Any
                : CountRange.Between(1, 2 + (int)(age / tick)),
            part
        );
    }

    private Trial TrialOf(CalendarDraft draft, double tick, CountRange ages, Job part)
    {
        CalendarRule rule = draft.On(tick, context.Model, method, replacesSevere: !limits.AllowsSevereRepairs);
        if (!prices.TryGetValue((rule, tick, ages.HasNumbers), out (Candidate? Best, Incumbent Least) known))
        {
            Job own = job.Silent.Unlimited.Within(ShareOfOnePrice * Budget);
            LimitSurface surface = context.Rough.Price(
                new(tick, null, null) { ShorteningDivisor = 1, Rule = rule },
                CountRange.NoLimit,
                ages,
                own
            );
            part.Allowance!.Spend(own.Allowance!.Spent);
            Incumbent least = new Incumbent(1 - SearchContext.Clearance).Add(surface);

            // A surface of one age limit is all that is left of one that could not be priced.
            Candidate? best = surface.AgeLimits is [1]
                ? null
                : surface.Candidates.Cast<Candidate?>().FirstOrDefault(each => least.Ties(each!.Value.Merit, 0));
            known = prices[(rule, tick, ages.HasNumbers)] = (best, least);
        }

        return new(draft, rule, tick, known.Best, known.Least);
    }

    /// <summary>A draft as it was priced, with its best age limit.</summary>
    private sealed record Trial(CalendarDraft Draft, CalendarRule Rule, double Tick, Candidate? Best, Incumbent Least)
    {
        /// <summary>Lower is better.</summary>
        public (bool IsUnpriced, bool Misses, double Figure) Score => (Best is null, !Least.HasFeasible, Least.Objective);

        /// <summary>Whether it is better than another by more than a share: of the cost, or else of how far the constraints are missed.</summary>
        public bool Beats(Trial other, double share) =>
            Best is not null && (Score with { Figure = Score.Figure * (1 + share) }).CompareTo(other.Score) < 0;
    }
}
