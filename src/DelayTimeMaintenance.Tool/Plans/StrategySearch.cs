using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Optimization;

namespace DelayTimeMaintenance.Tool;

/// <summary>The best short rule that was found for one model.</summary>
/// <param name="Policy">The rule, by the calendar.</param>
/// <param name="TableRate">The cost rate of the full table, where one was designed.</param>
/// <param name="OverTable">The rule's cost as a multiple of the table's, on the model that it was tuned for.</param>
internal sealed record Proposal(MaintenancePolicy Policy, double? TableRate, double? OverTable);

/// <summary>Finds the best short rule for a class's models, among the actions whose costs and effects are known.</summary>
internal sealed class StrategySearch(Settings settings, Wear wear, PriceList prices, Pricer pricer, CancellationToken cancellationToken)
{
    /// <summary>Assets share a neighbour's rule if their own would gain less than this share.</summary>
    private const double WorthOwnRule = 0.005;

    /// <summary>An interval is rounded to the calendar's steps unless that costs more than this share.</summary>
    private const double WorthOddInterval = 0.01;

    /// <summary>Work that is done in fewer cycles than this share is taken never to be done.</summary>
    private const double Negligible = 1e-4;

    /// <summary>A rule that leaves a unit failed unseen for more of the time than this saves by not having the unit, which is no maintenance plan.</summary>
    private const double MostTimeFailed = 0.2;

    /// <summary>A limit is taken as met if it is missed by less than this share, as a year of 365 days misses one of 365.25.</summary>
    public const double Rounding = 0.01;

    public bool MayRepair => prices.Repair.IsKnown && wear.Typical.ImprovementFactor is not null;

    /// <summary>Whether any strategy can be priced against today's.</summary>
    public bool IsPossible => prices.Failure.IsKnown && !prices.LacksCostOfLyingFailed;

    private double? Gap => settings.LongestInspectionGap * (1 + Rounding);

    /// <summary>The first of the settings' limits that a policy misses, in words; null if it keeps to them all.</summary>
    /// <param name="model">The model.</param>
    /// <param name="result">The policy's figures on it.</param>
    /// <param name="slack">The share by which it may miss them.</param>
    public string? MissedLimit(MaintenanceModel model, PolicyEvaluation result, double slack) =>
        result.FailureRate > settings.MaximumFailureRate * (1 + slack) ? "failures"
        : 1 - result.Availability > ((1 - settings.MinimumAvailability) * (1 + slack)) + 1e-12 ? "availability"
        : RuleOutline.Of(result.Policy, model).LongestGap > Gap * (1 + slack) ? "the time between inspections"
        : null;

    /// <summary>The best rule; null if none was found that meets the limits and lies inside the search.</summary>
    /// <param name="model">The model, by the calendar.</param>
    /// <param name="practice">Today's policy.</param>
    /// <param name="neighbour">The rule of assets that differ only in their consequences. Its policy is kept if it is as good.</param>
    public Proposal? Find(MaintenanceModel model, MaintenancePolicy practice, Proposal? neighbour)
    {
        // A plant that repairs only minor defects has no record of what a repair does for a severe one.
        RuleOutline today = RuleOutline.Of(practice, model);
        double? kept = prices.Inspection.IsKnown || today.Overhauls ? null : today.Intervals.Select(each => (double?)each).Max();
        MaintenanceModel searched = prices.ForSearch(model, MayRepair, keepsInspections: kept is not null);
        double? neighbours = neighbour is null ? null : pricer.Price(model, neighbour.Policy).CostRate;
        (MaintenancePolicy? policy, double? table) = (null, null);
        if (kept is null && model.FailureRepair is null)
        {
            RuleDesigner designer = new(searched)
            {
                Tick = settings.StepLength,
                MaximumFailureRate = settings.MaximumFailureRate,
                MinimumAvailability = settings.MinimumAvailability,
                ShortRuleLimits = new()
                {
                    AllowsRepairs = MayRepair,
                    AllowsSevereRepairs = !today.RepairsOnlyMinor,
                    LongestInspectionGap = Gap,
                },
            };
            RuleDesign design = designer.Design(null, cancellationToken);
            table = design.Evaluation.CostRate;

            // A rule that is as near to this table as it was to its own saves tuning another. A limit that the table is free of spoils that measure.
            policy =
                Gap is null && !today.RepairsOnlyMinor && neighbours / table <= neighbour?.OverTable + WorthOwnRule
                    ? neighbour!.Policy
                    : designer.Simplify(design, null, cancellationToken).Policy;
        }
        else
        {
            policy = Search(searched, kept, practice);
        }

        PolicyEvaluation? own = policy is null ? null : pricer.Price(model, policy);
        if (
            own is null
            || own.HiddenFailureShare > MostTimeFailed
            || MissedLimit(model, own, slack: 1e-3) is not null
            || !UsesKnownWork(own, kept)
        )
        {
            return null;
        }

        return neighbours <= (1 + WorthOwnRule) * own.CostRate
            ? neighbour! with
            {
                TableRate = table,
            }
            : new(own.Policy, table, own.CostRate / table);
    }

    /// <summary>A limit may force a search to use work that was put out of its reach.</summary>
    private bool UsesKnownWork(PolicyEvaluation result, double? keptInterval) =>
        (prices.Inspection.IsKnown || keptInterval is not null || result.ExpectedInspections < Negligible)
        && (MayRepair || result.ExpectedRepairs < Negligible)
        && (
            prices.AgeReplacement.IsKnown
            || result.ProbabilityOf(CycleEnding.Failure) > 1 - Negligible
            || result.FailureRepair is not null && result.Policy.AgeLimitIntervals is null
        );

    /// <summary>The designer takes neither repaired failures nor a fixed interval, so a few ready rules are searched instead.</summary>
    private MaintenancePolicy? Search(MaintenanceModel model, double? keptInterval, MaintenancePolicy practice)
    {
        bool findsMinor = model.MinorDefectStage != StageDistribution.None;
        bool repairsSevere = !RuleOutline.Of(practice, model).RepairsOnlyMinor;
        PolicySearch search = settings.Limits with
        {
            Rules =
            [
                .. from response in (MinorResponse[])[MinorResponse.None, MinorResponse.Replace, MinorResponse.Repair]
                where response == MinorResponse.None || (findsMinor && (MayRepair || response == MinorResponse.Replace))
                select new StandardRule
                {
                    OnMinorStreak = response,
                    OnSevereFinding = repairsSevere ? SevereResponse.Repair : SevereResponse.ReplaceOnceSpareArrives,
                    Ordering = repairsSevere ? SpareOrdering.AtMinorFinding : SpareOrdering.AtStart,
                },
            ],
            SevereDefectLimit = MayRepair || model.SevereDefectStage == StageDistribution.None ? null : CountRange.Exactly(1),
            InspectionInterval =
                keptInterval is { } interval ? IntervalRange.Exactly(interval)
                : Gap is { } gap ? IntervalRange.Continuous(settings.StepLength / 2, gap)
                : null,
            AgeLimitIntervals = keptInterval is null ? null : CountRange.Between(2, int.MaxValue).OrNoLimit(),
            ShorteningDivisor = CountRange.Exactly(keptInterval is null ? 1 : practice.ShorteningDivisor),
        };
        OptimizationResult best = new PolicyOptimizer(model).Optimize(search, null, cancellationToken);
        bool isIncomplete = best.Stop is SearchStop.BudgetDuringScan or SearchStop.GreatestAge;
        return isIncomplete || (best.Edges.HasFlag(SearchEdges.ShortestInterval) && keptInterval is null) ? null
            : best.IsNeverReplaced || best.Policy.IsRunToFailure || keptInterval is not null ? best.Policy
            : OnSteps(model, best.Evaluation);
    }

    private MaintenancePolicy OnSteps(MaintenanceModel model, PolicyEvaluation exact)
    {
        (MaintenancePolicy policy, double steps) = (exact.Policy, exact.Policy.InspectionInterval / settings.StepLength);
        IEnumerable<PolicyEvaluation> rounded =
            from count in (double[])[Math.Floor(steps), Math.Ceiling(steps)]
            where count > 0
            let result = pricer.Price(model, policy with { InspectionInterval = count * settings.StepLength })
            where MissedLimit(model, result, slack: 0) is null && result.CostRate <= (1 + WorthOddInterval) * exact.CostRate
            select result;
        return rounded.MinBy(result => result.CostRate)?.Policy ?? policy;
    }
}
