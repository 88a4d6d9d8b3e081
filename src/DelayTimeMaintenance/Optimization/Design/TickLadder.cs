using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>A table made on one grid of ticks.</summary>
/// <param name="Induction">That grid's runs.</param>
/// <param name="Rate">The induction's own rate, at the prices that it was given.</param>
/// <param name="Error">The error of that.</param>
/// <param name="Result">The table's figures at the true prices, to a few digits.</param>
/// <param name="IsCoarsened">Whether the limits on work kept the tick from being finer.</param>
internal sealed record Draft(CycleInduction Induction, double Rate, double Error, PolicyEvaluation Result, bool IsCoarsened = false)
{
    /// <summary>Prices drafts.</summary>
    public static QuadratureEngine Engine { get; } = new(tolerance: 1e-5);

    /// <summary>The relative change that comes of blending over twice the distance, which is taken as the error of blending.</summary>
    public double BlendError { get; init; }

    /// <summary>Whether no coarser tick has been tried, to show what this one gains.</summary>
    public bool IsFirst { get; init; } = true;
}

/// <summary>Makes tables on ever finer ticks, until that no longer pays.</summary>
/// <param name="model">The unit.</param>
/// <param name="given">The user's tick, if there is one.</param>
/// <param name="search">Gives the threads.</param>
internal sealed class TickLadder(MaintenanceModel model, double? given, PolicySearch search)
{
    /// <summary>Each halving gains at most about half as much as the one before, so after a gain this small the next is under 0.5%.</summary>
    private const double LastGain = 0.008;

    /// <summary>Whole numbers of ticks can make one halving gain nothing by chance, so a second is tried if it is as small as this.</summary>
    private const double CheapValues = 3e7;

    /// <summary>The first tick is this share of a life, and this share of the warning that a defect gives, so that inspections can show their worth.</summary>
    private const double ShareOfLife = 0.1;
    private const double ShareOfWarning = 0.3;

    /// <summary>The limits on <see cref="CycleInduction.Size"/>: some ten seconds, and a third of a gigabyte.</summary>
    private const double MostValues = 6e8;
    private const double MostFlows = 7e6;

    /// <summary>What the floor allows for the tails that are not followed, the quadrature, and the renewals that keep values finite.</summary>
    private const double Allowance = 5e-4;

    /// <summary>Where a density is singular, halving the spacing removes less than half the error of blending, so more is left than was seen.</summary>
    private const double BlendMargin = 2;

    /// <summary>A rough price of a table may take this much work, since the final one takes tens of times as much.</summary>
    private const double MostTrialSteps = Workload.MostSteps / 100;
    private const double FirstLimitInLives = 16;

    /// <summary>Halving seldom goes on beyond this many times finer than the first tick.</summary>
    private const double UsualFineness = 16;

    /// <summary>The unit must be back in service by the next tick.</summary>
    public static double Shortest(MaintenanceModel model) => model.Downtimes.Inspection + model.Downtimes.Repair;

    /// <summary>Above this rate, leaving a unit failed for longer than the induction follows it might pay.</summary>
    /// <remarks>That costs the time spent failed, less the interest on the ending that it puts off.</remarks>
    public static double HighestFloor(MaintenanceModel model)
    {
        MaintenanceCosts costs = model.Costs;
        double ending = costs.Failure + Math.Max(costs.ExpeditedSpare, costs.RegularSpare) + (costs.ShortagePerTime * model.LeadTime.Mean);
        return model.HiddenFailures is { } hidden
            ? Math.Max(0, hidden.CostPerTime - (model.DiscountRate > 0 ? model.DiscountRate * ending : 0))
            : double.PositiveInfinity;
    }

    /// <summary>The best table at some prices.</summary>
    public Draft Descend(MaintenanceModel priced, Job job)
    {
        double tick = given ?? FirstTick();
        while (!IsAffordable(tick, null))
        {
            tick += tick < CycleInduction.LifeOf(model) ? tick : throw TooLong();
        }

        double guess =
            ((priced.Costs.Failure + priced.Costs.ExpeditedSpare + priced.Costs.AgeReplacement) / CycleInduction.LifeOf(model))
            + double.Epsilon;
        Draft draft = On(new(model, tick, CycleInduction.Spacing, search.MaxDegreeOfParallelism, job), priced, guess, job);
        CycleInduction wider = new(model, tick, 2 * CycleInduction.Spacing, search.MaxDegreeOfParallelism, job, draft.Induction);
        double widerRate = wider.Solve(priced, priced.Costs.AgeReplacement, priced.Costs.InspectionReplacement, draft.Rate).Rate;
        draft = draft with { BlendError = PolicyFigures.Relative(Math.Abs(widerRate - draft.Rate), draft.Rate) };
        bool gainedLittle = false;
        for (int round = 0; given is null && (tick /= 2) >= Shortest(model); round++)
        {
            job.Round(round).Reach(0);
            if (!IsAffordable(tick, draft.Induction))
            {
                return draft with { IsCoarsened = true };
            }

            CycleInduction induction = new(model, tick, CycleInduction.Spacing, search.MaxDegreeOfParallelism, job, draft.Induction);
            Draft finer = On(induction, priced, draft.Rate, job) with { BlendError = draft.BlendError, IsFirst = false };
            bool gainsLittle =
                finer.Rate >= (1 - LastGain) * draft.Rate
                && (priced != model || finer.Result.CostRate >= (1 - LastGain) * draft.Result.CostRate);
            bool isEnough = gainsLittle && (gainedLittle || CycleInduction.Size(model, tick / 2, induction).Values > CheapValues);
            if (isEnough)
            {
                return priced == model && draft.Result.CostRate < finer.Result.CostRate ? draft : finer;
            }

            (draft, gainedLittle) = (finer, gainsLittle);
        }

        return draft with
        {
            IsCoarsened = tick > given,
        };
    }

    /// <summary>The best table at some prices, on a grid that is there already.</summary>
    public Draft On(CycleInduction induction, MaintenanceModel priced, double guess, Job job)
    {
        List<RunTable> tables = [];
        (double rate, double error) = induction.Solve(
            priced,
            priced.Costs.AgeReplacement,
            priced.Costs.InspectionReplacement,
            guess,
            tables
        );
        MaintenancePolicy policy = new(induction.Tick, null, null)
        {
            ShorteningDivisor = 1,
            Rule = new TableRule([.. tables], model.Costs.AgeReplacement, null),
        };
        return new(induction, rate, error, new PolicyEvaluator(model, Draft.Engine).Evaluate(Priceable(policy, job), 1, job.Silent));
    }

    /// <summary>A rate that no rule on a draft's ticks beats at some prices.</summary>
    public double FloorOf(Draft draft, MaintenanceModel priced)
    {
        // A policy's age limit can replace a defective unit at C_age, and a false alarm a sound one at C_PM.
        (MaintenanceCosts costs, bool hasFalseAlarms) = (priced.Costs, model.InspectionErrors.Wrong(UnitState.Normal) > 0);
        double least = Math.Min(costs.AgeReplacement, costs.InspectionReplacement);
        double normalCost = hasFalseAlarms ? least : costs.AgeReplacement;
        bool isSolved = priced == model && (normalCost, least) == (costs.AgeReplacement, costs.InspectionReplacement);
        (double rate, double error) = isSolved ? (draft.Rate, draft.Error) : draft.Induction.Solve(priced, normalCost, least, draft.Rate);
        return Math.Min(HighestFloor(priced), (rate * (1 - Allowance - (BlendMargin * draft.BlendError))) - error);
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

    private bool IsAffordable(double tick, CycleInduction? coarser) =>
        CycleInduction.LifeOf(model) / tick < TableRule.MostTicks
        && CycleInduction.Size(model, tick, coarser) is { Values: <= MostValues, Flows: <= MostFlows, Ticks: < TableRule.MostTicks };

    private ArgumentOutOfRangeException TooLong() =>
        Guard.OutOfRange(
            nameof(model),
            Guard.Text($"one that usually lasts {CycleInduction.LifeOf(model):G3}"),
            "without a stage or a lead time that can last thousands of times its usual life, for a rule to be designed (PolicyOptimizer takes them)"
        );
}
