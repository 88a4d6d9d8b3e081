using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Recursion;

/// <summary>A response that counts for part of a run.</summary>
/// <param name="Response">The response.</param>
/// <param name="Offset">The ticks from the run's start to its own.</param>
/// <param name="Weight">The multiple of it that counts.</param>
/// <param name="Spent">That multiple times the money spent before it.</param>
internal readonly record struct RunPart(RunResponse Response, double Offset, double Weight, double Spent);

/// <summary>Plays a run whose first or second stage has a tail too long to follow tick by tick.</summary>
/// <remarks>
/// Far out in such a tail the hazard hardly changes over an interval, and each interval goes one of two ways: the unit idles, or the
/// stage ends. Each is played once, and the sum over intervals becomes an integral. The error is of second order in the hazard per
/// interval; the cut-off doubles with each level, so that it shows.
/// </remarks>
internal sealed class HeavyTails(CyclePlan plan, KnowledgeGraph graph, TableSource tables, RefiningEngine.AtOneLevel level)
{
    /// <summary>The intervals that a rule is given to settle into its routine.</summary>
    private const int SettlingPeriods = 24;

    /// <summary>A tail is heavy if, at this gain, it is this many medians long. It is summed if that is more than this many ticks.</summary>
    private const double TailGain = 28;
    private const double HeavyRatio = 60;
    private const int ManyTicks = 1024;

    /// <summary>The error of the sum falls as the fourth power of the cut-off. An unlikely run may err more, down to the least reach.</summary>
    private const double PeriodsAtUnitError = 6.4;
    private const double PowerOfError = 0.25;
    private const double LeastReach = 1e-6;

    /// <summary>The interval in which the stage ends is played with a chance between these, and the idle one with next to none.</summary>
    private const double LeastChance = 1e-6;
    private const double MostChance = 0.5;
    private const double NoHazard = 1e-30;

    /// <summary>An idle interval must return all its weight to the state that it began in, to within this.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Beyond this, survival underflows.</summary>
    private const double HighestGain = 600;

    /// <summary>The nodes on each doubling of the tail, and the multiple of what is negligible that is left beyond the last.</summary>
    private const int LeastOrder = 7;
    private const double DroppedOnce = 10;

    /// <summary>The work of one onset's chances in one interval: six of the stage's values, each worked out alone.</summary>
    private const double StepsPerOnset = 300;

    private readonly ResponseSource source = new(plan, graph, tables);
    private readonly RunStages newUnit = plan.Model.StagesOfRun(0);
    private readonly int period = plan.TicksPerInterval;
    private readonly double tick = plan.Grid.Tick;

    /// <summary>The age of a stage, in intervals, up to which it is played before the rest is summed.</summary>
    private readonly double periodsPlayed = PeriodsAtUnitError * Math.Pow(level.Engine.Tolerance, -PowerOfError) * (1 << level.Level);

    /// <summary>Whether a new unit's first or second stage may last many times longer than usual, and, shocks allowing, too many ticks to follow.</summary>
    public static bool AreIn(MaintenanceModel model, double tick)
    {
        RunStages unit = model.StagesOfRun(0);
        return model.ShockRate * ManyTicks * tick < TailGain
            && (IsHeavy(unit.Normal, ManyTicks * tick) || IsHeavy(unit.Minor, ManyTicks * tick));
    }

    /// <summary>The parts whose sum is the run's response.</summary>
    public List<RunPart> Play(RunRequest run, KnowledgeState entry) => Play(run, entry, lastPeriodOf: null, out _);

    private static bool IsHeavy(AgedStage stage, double longest) =>
        stage.DurationAt(TailGain) is var end && end > longest && end > HeavyRatio * stage.DurationAt(AgedStage.MedianGain);

    /// <param name="run">The run.</param>
    /// <param name="entry">What is known at its start.</param>
    /// <param name="lastPeriodOf">A stage that is played for one interval only; what is left of it is returned, not summed.</param>
    /// <param name="left">What is left of that stage.</param>
    /// <param name="maySum">False if every other tail is to be followed tick by tick.</param>
    private List<RunPart> Play(RunRequest run, KnowledgeState entry, WearStage? lastPeriodOf, out TailWeight[] left, bool maySum = true)
    {
        double TicksOf(AgedStage stage) => Math.Ceiling(stage.DurationAt(Math.Max(1, -Math.Log(run.Negligible))) / tick / period) * period;
        double Cutoff(WearStage role, AgedStage aged)
        {
            // Any spare must have come by then. A run that few cycles reach needs fewer digits.
            double unplayed = Math.Max(
                0,
                (periodsPlayed * Math.Pow(Math.Max(run.Reach, LeastReach), PowerOfError)) - (aged.Age / tick / period)
            );
            double ticks = period * Math.Ceiling(unplayed + SettlingPeriods + ((plan.Grid.LongestLag + (aged.Delay / tick)) / period));
            return role == lastPeriodOf ? period
                : maySum && IsHeavy(role == WearStage.Normal ? newUnit.Normal : newUnit.Minor, 0) && TicksOf(aged) > 2 * ticks ? ticks
                : double.PositiveInfinity;
        }

        double normal = Cutoff(WearStage.Normal, run.Stages.Normal);
        double minor = Math.Min(normal, TicksOf(run.Stages.Normal)) + Cutoff(WearStage.MinorDefect, run.Stages.Minor);
        run = run with { Cutoffs = ((int)Math.Min(normal, int.MaxValue), (int)Math.Min(minor, int.MaxValue)) };

        List<RunPart> parts = [new(source.Play(run, entry).Snapshot(), 0, 1, 0)];
        TailWeight[] tails = graph.IsStale ? [] : [.. source.Tails];
        left = Array.FindAll(tails, tail => tail.Stage == lastPeriodOf);
        foreach (TailWeight tail in tails.Except(left))
        {
            if (!TrySum(run, tail, parts))
            {
                return Play(run, entry, lastPeriodOf, out left, maySum: false);
            }
        }

        return parts;
    }

    /// <returns>False if an idle interval does not leave all as it was, as when a wrong finding can end the run. The tail is then mostly short.</returns>
    private bool TrySum(RunRequest run, TailWeight tail, List<RunPart> parts)
    {
        bool isNormal = tail.Stage == WearStage.Normal;
        (AgedStage stage, int cutoff) = isNormal ? (run.Stages.Normal, run.Cutoffs.Normal) : (run.Stages.Minor, run.Cutoffs.Minor);
        double Outlasts(double periods) =>
            tail.Onsets.Sum(onset => onset.Weight * stage.Survival(((cutoff + (periods * period)) * tick) - onset.Time - stage.Delay));
        double Ends(double periods) =>
            tail.Onsets.Sum(onset =>
                ((cutoff + (periods * period)) * tick) - onset.Time - stage.Delay is var x
                    ? onset.Weight * stage.Survival(x) * EndsWithin(stage, x, period * tick)
                    : 0
            );

        // One interval with a constant hazard like that at the cut-off, and one with none.
        double atCutoff = Outlasts(0);
        double chance = Math.Clamp(Ends(0) / atCutoff, LeastChance, MostChance);
        RunRequest With(double hazard, double negligible) =>
            run with
            {
                Stages =
                    new AgedStage(ExponentialStage.FromRate(hazard / (period * tick)), 0) is var steady && isNormal
                        ? run.Stages with
                        {
                            Normal = steady,
                        }
                        : run.Stages with
                        {
                            Normal = AgedStage.Instant,
                            Minor = steady,
                        },
                Negligible = negligible,
            };
        RunResponse idle = Play(With(NoHazard, run.Negligible), tail.State, tail.Stage, out TailWeight[] idled)[0].Response;
        List<RunPart> ending = Play(With(-Elementary.Log1P(-chance), run.Negligible * chance), tail.State, tail.Stage, out _);
        if (graph.IsStale)
        {
            return true;
        }

        (double shockRate, double discountRate) = (plan.Model.ShockRate * tick, plan.Model.DiscountRate * tick);
        if (
            idled is not [TailWeight only]
            || only.State != tail.State
            || Math.Abs((only.Probability * Math.Exp(shockRate * period)) - 1) > Rounding
        )
        {
            return false;
        }

        double spentIdling = only.SpentEach / Elementary.Annuity(discountRate, period);
        foreach (
            (double periods, double share) in Intervals(
                periods => tail.Probability * Outlasts(periods) / atCutoff,
                (cutoff + (stage.Age / tick)) / period,
                run.Negligible
            )
        )
        {
            tables.Workspace.Spend(StepsPerOnset * tail.Onsets.Length);
            double ticks = periods * period;
            double scale = share * tail.Probability * Math.Exp(-shockRate * ticks) / atCutoff;
            (double ends, double idles, double offset) = (Ends(periods) / chance, Outlasts(periods), cutoff + ticks);
            double spent = tail.SpentEach + (Math.Exp(-discountRate * cutoff) * spentIdling * Elementary.Annuity(discountRate, ticks));
            parts.Add(new(idle, offset, scale * (idles - ends), scale * (idles - ends) * spent));
            foreach (RunPart part in ending)
            {
                parts.Add(
                    new(
                        part.Response,
                        offset + part.Offset,
                        scale * ends * part.Weight,
                        scale * ends * ((part.Weight * spent) + (Math.Exp(-discountRate * offset) * part.Spent))
                    )
                );
            }
        }

        return true;
    }

    /// <summary>The chance that a stage ends within a length too short, this far out, for a difference of cumulative hazards.</summary>
    private static double EndsWithin(AgedStage stage, double exposure, double length)
    {
        ReadOnlySpan<double> nodes = GaussNodes.OfOrder(2).Nodes;
        Span<double> densities = [exposure + (nodes[0] * length), exposure + (nodes[1] * length)];
        stage.ToLogDensity(densities);
        double gain = stage.Gain(exposure);
        return gain > HighestGain ? 0 : length * (Math.Exp(densities[0] + gain) + Math.Exp(densities[1] + gain)) / 2;
    }

    /// <summary>Nodes and weights that sum a smooth function over the whole numbers from 0: the midpoint rule, read backwards and corrected at its end.</summary>
    private List<(double Periods, double Weight)> Intervals(Func<double, double> survival, double scale, double negligible)
    {
        double decay = (plan.Model.ShockRate + plan.Model.DiscountRate) * tick * period;
        List<(double, double)> nodes = [(0, 1.0 / 24), (-1, -1.0 / 24)];
        GaussNodes rule = GaussNodes.OfOrder(LeastOrder + level.Level);
        for (
            double from = -0.5, width = Math.Min(scale / 4, 1 / decay);
            survival(from) * (from + scale) > DroppedOnce * negligible * scale;
            from += width, width *= 2
        )
        {
            for (int node = 0; node < rule.Nodes.Length; node++)
            {
                nodes.Add(
                    from < Workload.LatestTick
                        ? (from + (width * rule.Nodes[node]), width * rule.Weights[node])
                        : throw Workload.Refusal(plan, Workload.MostTicks)
                );
            }
        }

        return nodes;
    }
}
