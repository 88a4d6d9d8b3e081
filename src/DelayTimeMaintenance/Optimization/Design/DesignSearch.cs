using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Support;
using Microsoft.Extensions.Logging;

namespace DelayTimeMaintenance.Optimization;

/// <summary>One call of the designer: a table for each way to inspect, the catalogue where that may be better, and the floor. For one thread.</summary>
internal sealed class DesignSearch
{
    /// <summary>A table that is further than this above its floor guesses onsets badly, and a ready rule may beat it.</summary>
    private const double WideGap = 0.06;

    /// <summary>The limits on work, in steps: for one design in all, and within that for its tables and for the catalogue.</summary>
    private const double MostSteps = 1.1e10;
    private const double TableSteps = 7e9;
    private const double CatalogueSteps = 2e9;

    /// <summary>A policy is priced to the evaluator's full tolerance if five digits took less work than this, since that takes tens of times as much.</summary>
    private const double CheapPriceSteps = 1e8;

    /// <summary>A price is refined no further once it nears this much work. It then says that it has not converged.</summary>
    private const double PriceSteps = 3e9;

    private readonly MaintenanceModel model;
    private readonly double? given;
    private readonly ILogger logger;
    private readonly TickLadder[] ladders;

    /// <param name="model">The unit.</param>
    /// <param name="given">The user's tick, if there is one.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="logger">Hears of the final price.</param>
    public DesignSearch(MaintenanceModel model, double? given, int? threads, ILogger logger)
    {
        (this.model, this.given, this.logger) = (model, given, logger);

        // A method that takes longer than a tick gets its table on the least multiple of the tick that it fits into.
        ladders =
        [
            .. from method in Enumerable.Range(0, model.InspectionMethods.Count + 1).Select(model.Method)
            let alone = model.WithOnly(method.Cost, method.Errors, method.Downtime)
            select new TickLadder(alone, given * Math.Max(1, Math.Ceiling((TickLadder.Shortest(alone) / given ?? 0) - 1e-13)), threads),
        ];
    }

    /// <summary>The best rule that is found under some constraints, or else the nearest miss.</summary>
    public RuleDesign Under(PolicySearch search, Job job)
    {
        (double ConstraintRatio, double CostRate) Rank(PolicyEvaluation result) => Merit.Of(result, search).Rank;
        job = job.Within(MostSteps);
        Draft draft = Tables(search, job.Part(0, 0.65).Within(TableSteps)).MinBy(each => Rank(each.Result)) ?? throw TooLong();

        // Penalties that no table could meet would give a floor for rules that may not exist, above the nearest miss.
        draft = Rank(draft.Result).ConstraintRatio > 1 ? draft with { Penalties = default } : draft;
        LowerBound bound = new(model, search);
        double tick = draft.IsCoarsened ? draft.Induction.Tick : given ?? draft.Induction.Tick;
        (double floor, PolicyEvaluation best) = (bound.On(tick, draft, job.Silent), Price(draft.Result.Policy, job.Part(0.7, 0.75)));

        // The induction takes every finding as true, and knows only its own ticks and one method.
        bool mayBeBeaten =
            model.InspectionErrors != InspectionErrors.None
            || model.HiddenFailures?.MissChance > 0
            || model.InspectionMethods.Count > 0
            || floor < (1 - WideGap) * best.CostRate
            || (draft is { IsCoarsened: true, IsFirst: true } && given is null)
            || Rank(best).ConstraintRatio > 1;
        if (
            mayBeBeaten
            && new ReadyRules(model, search, new()).Best(given, job.Part(0.75, 0.95).WithinShare(0.6).Within(CatalogueSteps)) is { } policy
            && Price(policy, job.Silent) is var ready
            && Rank(ready).CompareTo(Rank(best)) < 0
        )
        {
            (best, double own) = (ready, TickHolding(policy, tick));
            (tick, floor) = (own, own == tick ? floor : bound.On(own, draft, job.Silent));
        }

        return new()
        {
            Evaluation = best,
            Tick = tick,
            Floor = floor,
            IsFeasible = Rank(best).ConstraintRatio <= 1,
            IsTickCoarsened = draft.IsCoarsened,
        };
    }

    /// <summary>The best table for each method alone, as the true model runs it. It costs the same there.</summary>
    private IEnumerable<Draft> Tables(PolicySearch search, Job job)
    {
        foreach ((int method, TickLadder ladder) in ladders.Index())
        {
            Job part = job.Part((double)method / ladders.Length, (method + 1.0) / ladders.Length)
                .WithinShare(1.0 / (ladders.Length - method));
            if (PenaltySearch.Run(ladder, search, part) is { Result.Policy: { Rule: TableRule table } policy } draft)
            {
                TableRule named = new(table.Runs, table.AgeCost, method == 0 ? null : model.InspectionMethods[method - 1].Name);
                yield return draft with { Result = draft.Result with { Policy = policy with { Rule = named } } };
            }
        }
    }

    private PolicyEvaluation Price(MaintenancePolicy policy, Job job)
    {
        Job rough = job.Silent.Within(PriceSteps);
        PolicyEvaluation result = new PolicyEvaluator(model, Draft.Engine).Evaluate(policy, 1, rough);
        return rough.Allowance!.Spent < CheapPriceSteps
            ? new PolicyEvaluator(model, logger: logger).Evaluate(policy, 1, job.Within(PriceSteps))
            : result;
    }

    /// <summary>The ticks nearest to the table's on which a ready rule acts, so that the floor on them holds for that rule too.</summary>
    private double TickHolding(MaintenancePolicy policy, double tick)
    {
        double step = policy.InspectionInterval / policy.ShorteningDivisor;
        bool IsMultiple(double of) => Math.Abs((step / of) - Math.Round(step / of)) < 1e-9 * step / of;
        if (policy.IsRunToFailure || IsMultiple(tick))
        {
            return tick;
        }

        // They are no finer than the table's where that can be helped, since finer ones may be beyond the limits on work.
        if (given is not { } least)
        {
            return step / Math.Max(1, Math.Floor(step / tick));
        }

        double multiple = Math.Ceiling(tick / least);
        while (multiple * least < step && !IsMultiple(multiple * least))
        {
            multiple++;
        }

        return Math.Min(step, multiple * least);
    }

    /// <summary>Names the part of the model that takes the most ticks to follow.</summary>
    private ArgumentOutOfRangeException TooLong()
    {
        (RunStages unit, double life) = (model.StagesOfRun(0), CycleInduction.LifeOf(model));
        (double time, string part) = (
            ((double, string)[])
                [
                    (unit.Normal.DurationAt(RunFates.Depth), nameof(model.NormalStage)),
                    (unit.Minor.DurationAt(RunFates.Depth), nameof(model.MinorDefectStage)),
                    (unit.Severe.DurationAt(RunFates.Depth), nameof(model.SevereDefectStage)),
                    (model.LeadTime.ExceededWith(SpareLanes.Negligible), nameof(model.LeadTime)),
                ]
        ).Max();
        return Guard.OutOfRange(
            nameof(model),
            Guard.Text($"one that usually lasts {life:G3}, and whose {part} can last {time / life:F0} times that"),
            "without a stage or a lead time whose tail is so long beside its usual life that no rule can be designed within the limit on work (PolicyOptimizer takes it)"
        );
    }
}
