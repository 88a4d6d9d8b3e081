using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The floor: a cost rate that no rule on some ticks can beat while it meets the constraints.</summary>
/// <remarks>
/// It is the optimum of a relaxed problem, less the numerical error. In that problem the owner is told each onset when its defect is found,
/// has a method of inspection as good as all of the model's together, and pays Lagrange multipliers in place of keeping the constraints.
/// </remarks>
/// <param name="model">The unit.</param>
/// <param name="search">The constraints and the threads.</param>
internal sealed class LowerBound(MaintenanceModel model, PolicySearch search)
{
    /// <summary>The share allowed for the quadrature, and for the renewals that keep the induction's values finite.</summary>
    private const double Allowance = 5e-4;

    /// <summary>Where a density is singular, halving the spacing removes less than half the error of blending, so more is left than was seen.</summary>
    private const double BlendMargin = 2;

    /// <summary>The time beyond the induction's depth is summed over this much further cumulative hazard, in steps of the second.</summary>
    private const double TailDepth = 48;
    private const double TailStep = 0.5;

    /// <summary>The floor on some ticks; 0, which no rule can beat either, if they are beyond the limits on work.</summary>
    /// <param name="tick">The ticks.</param>
    /// <param name="draft">A table, whose penalties are used, and whose induction is too if it is on the same ticks.</param>
    /// <param name="job">Cancellation, and the limit on work.</param>
    public double On(double tick, Draft draft, Job job)
    {
        // Constraints count failures and downtime undiscounted. And a missed failure lengthens its cycle, which the relaxed problem cannot do.
        Penalties penalties = model.DiscountRate > 0 || model.HiddenFailures?.MissChance > 0 ? default : draft.Penalties;
        MaintenanceModel relaxed = Relaxed(WorthFinding(penalties.AddedTo(WithBestOfAllMethods()), draft.Solution.Rate));

        // Above the cost of lying failed, a rule gains by failing, and its values may never settle. The floor needs no higher rate than that.
        double ceiling = LyingFailed(relaxed);
        double surely = (draft.Solution.Rate * (1 - (BlendMargin * draft.BlendError))) - draft.Solution.Error;
        bool startsAfresh = draft.Solution.Rate > ceiling && surely < ceiling;
        (CycleInduction? earlier, double guess) = startsAfresh ? (null, ceiling) : (draft.Induction, draft.Solution.Rate);
        bool isOwn = tick == earlier?.Tick;
        if (ceiling == 0 || (!isOwn && !CycleInduction.IsAffordable(relaxed, tick, earlier)))
        {
            return 0;
        }

        CycleInduction induction = isOwn
            ? draft.Induction
            : new(relaxed, tick, CycleInduction.Spacing, search.MaxDegreeOfParallelism, job, earlier);
        if (
            (isOwn && relaxed == draft.Solution.Prices ? draft.Solution : induction.Solve(relaxed, guess, job, isCeiling: startsAfresh))
            is not { } solution
        )
        {
            return 0;
        }

        // The relaxed solution starts from the table's, and so may see less of an error that the two share.
        double shared = startsAfresh ? 0 : draft.Solution.Error * solution.Rate / Math.Max(draft.Solution.Rate, double.Epsilon);
        double error = Math.Max(solution.Error, shared);

        // Values that never settled say nothing of the error of blending either.
        double blend = startsAfresh ? induction.BlendError(solution, search.MaxDegreeOfParallelism, job, ceiling) ?? 1 : draft.BlendError;
        error += Math.Max(0, (BlendMargin * blend * solution.Uncapped) - solution.Headroom);
        double rate = (solution.Rate * (1 - Allowance - TailShare())) - error - Outlasting(relaxed, tick);
        double bound = Math.Min(Math.Min(rate, ceiling), (1 - Allowance) * NeverRunning(relaxed));
        return Math.Max(0, bound - penalties.PaidAtMost(search));
    }

    /// <summary>Above this rate, leaving a unit failed for longer than the induction follows it might pay.</summary>
    /// <remarks>That costs the time spent failed, less the interest on the ending that it puts off.</remarks>
    private static double LyingFailed(MaintenanceModel priced) =>
        priced.HiddenFailures is { } hidden
            ? Math.Max(
                0,
                ((1 - Allowance) * hidden.CostPerTime) - (priced.DiscountRate > 0 ? priced.DiscountRate * FailureEnding(priced) : 0)
            )
            : double.PositiveInfinity;

    /// <summary>The most that ending a cycle costs once its unit has long been failed.</summary>
    /// <remarks>The induction follows a failed unit until any spare has come, so a wait that is dearer than lying failed can be avoided.</remarks>
    private static double FailureEnding(MaintenanceModel priced) =>
        priced.Costs.Failure
        + Math.Max(priced.Costs.ExpeditedSpare, priced.Costs.RegularSpare)
        + (Math.Min(priced.Costs.ShortagePerTime, priced.HiddenFailures!.CostPerTime) * priced.LeadTime.Mean);

    /// <summary>The same prices, with a failure made so cheap that putting off its discovery saves no interest worth having at some rate.</summary>
    private static MaintenanceModel WorthFinding(MaintenanceModel priced, double rate)
    {
        if (priced is not { DiscountRate: > 0, HiddenFailures: { } hidden })
        {
            return priced;
        }

        double excess = FailureEnding(priced) - ((hidden.CostPerTime - rate) / priced.DiscountRate);
        return excess > 0 && excess < priced.Costs.Failure
            ? priced with
            {
                Costs = priced.Costs with { Failure = priced.Costs.Failure - excess },
            }
            : priced;
    }

    /// <summary>The rate of replacing each unit as it is installed, which the induction does not try. Only the downtime then passes.</summary>
    private static double NeverRunning(MaintenanceModel priced) =>
        priced.Downtimes.PlannedReplacement > 0
            ? (priced.Costs.AgeReplacement + priced.Costs.ExpeditedSpare)
                / Elementary.Annuity(priced.DiscountRate, priced.Downtimes.PlannedReplacement)
            : double.PositiveInfinity;

    /// <summary>The most that it adds to the rate to end the few runs that are still normal at the induction's depth, as it must.</summary>
    private static double Outlasting(MaintenanceModel priced, double tick) =>
        priced.StagesOfRun(0).Normal is { IsInstant: false } normal
            ? Math.Exp(-RunFates.Depth)
                * (priced.Costs.AgeReplacement + priced.Costs.ExpeditedSpare)
                / Math.Max(tick, Elementary.Annuity(priced.ShockRate + priced.DiscountRate, normal.DurationAt(AgedStage.MedianGain)))
            : 0;

    /// <summary>The cheapest and the quickest of all the methods, even of those that take longer than a tick.</summary>
    private MaintenanceModel WithBestOfAllMethods() =>
        model.WithOnly(Methods.Min(method => method.Cost), model.InspectionErrors, Methods.Min(method => method.Downtime));

    private IEnumerable<(double Cost, InspectionErrors Errors, double Downtime)> Methods =>
        Enumerable.Range(0, model.InspectionMethods.Count + 1).Select(model.Method);

    /// <summary>The prices that a rule could get at best, by what it is told or by its limits.</summary>
    private MaintenanceModel Relaxed(MaintenanceModel priced)
    {
        // A policy's age limit can replace a defective unit at C_age, and a false alarm a sound one at C_PM.
        double least = Math.Min(priced.Costs.AgeReplacement, priced.Costs.InspectionReplacement);
        bool hasFalseAlarms = Methods.Any(method => method.Errors.Wrong(UnitState.Normal) > 0);
        MaintenanceCosts costs = priced.Costs with
        {
            InspectionReplacement = least,
            AgeReplacement = hasFalseAlarms ? least : priced.Costs.AgeReplacement,
        };

        // Missing a failure could pass the wait for a spare, so that wait is made as cheap.
        return priced.HiddenFailures is not { MissChance: > 0 } hidden
            ? priced with { Costs = costs }
            : priced with
            {
                HiddenFailures = hidden with { MissChance = 0 },
                Costs = costs with
                {
                    ExpeditedSpare = Math.Min(costs.ExpeditedSpare, costs.RegularSpare),
                    ShortagePerTime = Math.Min(costs.ShortagePerTime, LyingFailed(priced)),
                },
            };
    }

    /// <summary>The shares of the stages' mean lengths that lie beyond the depth to which the induction follows them. A heavy tail makes them count.</summary>
    private double TailShare()
    {
        double ShareOf(AgedStage stage)
        {
            (double followed, double beyond, double cut) = (0, 0, 0);
            for (double gain = 0; gain < RunFates.Depth + TailDepth && !stage.IsInstant; gain += TailStep)
            {
                // Each step has the length at its start where it is followed, and at its end where it is not, so the share errs upward.
                bool isFollowed = gain <= RunFates.Depth;
                double time = Elementary.Annuity(model.ShockRate + model.DiscountRate, stage.DurationAt(gain));
                double chance = Math.Exp(isFollowed ? -gain : TailStep - gain) * (1 - Math.Exp(-TailStep));
                (followed, beyond, cut) = isFollowed
                    ? (followed + (chance * time), beyond, time)
                    : (followed, beyond + (chance * (time - cut)), cut);
            }

            return beyond > 0 ? beyond / followed : 0;
        }

        RunStages unit = model.StagesOfRun(0);
        return ShareOf(unit.Normal) + ShareOf(unit.Minor) + ShareOf(unit.Severe);
    }
}
