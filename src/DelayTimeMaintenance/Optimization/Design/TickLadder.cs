using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Makes tables on ever finer ticks, until that no longer pays or the limit on work is reached. For one thread.</summary>
/// <param name="model">The unit, with one way to inspect.</param>
/// <param name="given">The user's tick, if there is one.</param>
/// <param name="threads">The most threads to use.</param>
internal sealed class TickLadder(MaintenanceModel model, double? given, int? threads)
{
    /// <summary>Each halving gains at most about half as much as the one before, so after a gain this small the next is under 0.5%.</summary>
    private const double LastGain = 0.008;

    /// <summary>Whole numbers of ticks can make one halving gain nothing by chance, so a second is tried if it is as small as this.</summary>
    private const double CheapValues = 3e7;
    private const double CheapFlows = 2e6;

    /// <summary>While the error of blending is above the first, the spacing of the starts is divided by the second, down to the third.</summary>
    private const double RoughBlend = 0.003;
    private const double Density = 4;
    private const double LeastSpacing = 0.01;

    /// <summary>The first tick is this share of a life, and this share of the warning that a defect gives, so that inspections can show their worth.</summary>
    private const double ShareOfLife = 0.1;
    private const double ShareOfWarning = 0.3;

    /// <summary>The first table may take this share of the work that is left. If that is not enough, its tick grows by this factor.</summary>
    private const double ShareOfFirstTable = 0.8;
    private const double Retreat = 4;

    /// <summary>Halving the tick takes at least this many times the work.</summary>
    private const double WorkOfHalving = 3;

    /// <summary>A rough price of a table may take this much work, since the final one takes tens of times as much.</summary>
    private const double MostTrialSteps = 2e8;
    private const double FirstLimitInLives = 16;

    /// <summary>Halving seldom goes on beyond this many times finer than the first tick.</summary>
    private const double UsualFineness = 16;

    private Draft? unpenalised;

    /// <summary>The unit must be back in service by the next tick.</summary>
    public static double Shortest(MaintenanceModel model) => model.Downtimes.Inspection + model.Downtimes.Repair;

    /// <summary>The best table under some penalties; null if there is no tick on which one can be made within the limit on work.</summary>
    public Draft? Descend(Penalties penalties, Job job) =>
        penalties == default ? unpenalised ??= Densify(Refine(First(penalties, job), job), job) : Refine(First(penalties, job), job);

    /// <summary>The best table under other penalties, on a draft's ticks; null if the work ran out.</summary>
    public Draft? Reprice(Draft draft, Penalties penalties, Job job) =>
        On(draft.Induction, penalties, draft.Solution.Rate, job) is { } repriced
            ? draft with { Penalties = penalties, Solution = repriced.Solution, Result = repriced.Result }
            : null;

    /// <summary>Solves more of the starts where blending them is rough, as it is when repair follows repair within a few ticks.</summary>
    private Draft? Densify(Draft? draft, Job job)
    {
        for (
            double spacing = CycleInduction.Spacing / Density;
            draft?.BlendError > RoughBlend && spacing > LeastSpacing;
            spacing /= Density
        )
        {
            if (
                CycleInduction.Size(model, draft.Induction.Tick, draft.Induction, spacing)
                    is not { Values: <= CheapValues, Flows: <= CheapFlows }
                || Make(draft.Induction.Tick, spacing, draft.Penalties, draft, job) is not { } denser
            )
            {
                break;
            }

            draft =
                denser.Result.CostRate <= draft.Result.CostRate
                    ? denser with
                    {
                        IsCoarsened = draft.IsCoarsened,
                        IsFirst = draft.IsFirst,
                    }
                    : draft;
        }

        return draft;
    }

    private Draft? First(Penalties penalties, Job job)
    {
        (double asked, double life) = (given ?? FirstTick(), CycleInduction.LifeOf(model));
        for (double tick = asked; (tick == asked || tick < 2 * life) && job.StepsLeft > 0; tick *= 2)
        {
            if (!CycleInduction.IsAffordable(model, tick, null))
            {
                continue;
            }

            if (Make(tick, CycleInduction.Spacing, penalties, null, job.WithinShare(ShareOfFirstTable)) is { } draft)
            {
                return draft with { IsCoarsened = tick > given };
            }

            tick *= Retreat / 2;
        }

        return null;
    }

    private Draft? Refine(Draft? draft, Job job)
    {
        (bool gainedLittle, double lastSteps) = (false, 0);
        for (int round = 0; draft is not null && given is null && draft.Induction.Tick / 2 is var tick && tick >= Shortest(model); round++)
        {
            job.Round(round).Reach(0);
            double steps = job.StepsLeft;
            if (
                WorkOfHalving * lastSteps > steps
                || !CycleInduction.IsAffordable(model, tick, draft.Induction)
                || Make(tick, CycleInduction.Spacing, draft.Penalties, draft, job) is not { } finer
            )
            {
                return draft with { IsCoarsened = true };
            }

            (finer, bool isPlain) = (finer with { IsFirst = false }, draft.Penalties == default);
            bool gainsLittle =
                finer.Solution.Rate >= (1 - LastGain) * draft.Solution.Rate
                && (!isPlain || finer.Result.CostRate >= (1 - LastGain) * draft.Result.CostRate);
            if (gainsLittle && (gainedLittle || CycleInduction.Size(model, tick / 2, finer.Induction).Values > CheapValues))
            {
                return isPlain && draft.Result.CostRate < finer.Result.CostRate ? draft : finer;
            }

            (draft, gainedLittle, lastSteps) = (finer, gainsLittle, steps - job.StepsLeft);
        }

        return draft;
    }

    /// <summary>A table on new ticks or starts, with its own error of blending, since coarser ticks have fewer starts to blend.</summary>
    private Draft? Make(double tick, double spacing, Penalties penalties, Draft? earlier, Job job) =>
        On(new(model, tick, spacing, threads, job, earlier?.Induction), penalties, earlier?.Solution.Rate, job) is { } draft
        && draft.Induction.BlendError(draft.Solution, threads, job) is { } error
            ? draft with { BlendError = error }
            : null;

    private Draft? On(CycleInduction induction, Penalties penalties, double? guess, Job job)
    {
        List<RunTable> tables = [];
        if (induction.Solve(penalties.AddedTo(model), guess, job, tables) is not { } solution)
        {
            return null;
        }

        MaintenancePolicy policy = new(induction.Tick, null, null)
        {
            ShorteningDivisor = 1,
            Rule = new TableRule([.. tables], model.Costs.AgeReplacement, null),
        };
        return new(
            induction,
            penalties,
            solution,
            new PolicyEvaluator(model, Draft.Engine).Evaluate(Priceable(policy, job), 1, job.Silent)
        );
    }

    /// <summary>A table may keep a unit almost for ever. If that is too much work to price, it gets an age limit, and the gap shows what that costs.</summary>
    private MaintenancePolicy Priceable(MaintenancePolicy policy, Job job)
    {
        for (double ticks = FirstLimitInLives * CycleInduction.LifeOf(model) / policy.InspectionInterval; ; ticks /= 2)
        {
            try
            {
                PolicyLedger.Figures(new(model, policy) { MostSteps = MostTrialSteps })(Draft.Engine.AtLevel(0, job.Silent));
                return policy;
            }
            catch (UnpriceablePolicyException refusal) when (refusal.IsWorkLimit && ticks >= 1)
            {
                policy = policy with { AgeLimitIntervals = (int)ticks };
            }
        }
    }

    private double FirstTick()
    {
        RunStages unit = model.StagesOfRun(0);
        double warning = (unit with { Normal = AgedStage.Instant }).DurationAt(Math.Log(2));
        double tick = Math.Min(
            ShareOfLife * CycleInduction.LifeOf(model),
            warning > 0 ? ShareOfWarning * warning : double.PositiveInfinity
        );

        // A spare with a fixed lead time then comes right on a tick, and the shortest tick allowed is one of those tried.
        double unitOfTime =
            Shortest(model) > tick / UsualFineness ? Shortest(model)
            : model.LeadTime is ObservedLeadTime { Deliveries: [> 0 and double lead] } ? lead
            : tick;
        return Math.Max(Shortest(model), Math.ScaleB(unitOfTime, (int)Math.Round(Math.Log2(tick / unitOfTime))));
    }
}
