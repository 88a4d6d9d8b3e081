using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Turns what a search priced into its result.</summary>
internal sealed class SearchReport(SearchContext context, League league)
{
    /// <summary>The steps of work for finding how far T can move. It gets a third of that if the search left nothing.</summary>
    private const double GoodIntervalsBudget = 3e10;

    /// <summary>The steps for the elasticities, after a search whose budget ran out. Its best policy may take seconds to price.</summary>
    private const double ElasticitiesBudget = 3e10;

    public OptimizationResult Write(Job job)
    {
        Standing[] standings = league.Standings;
        Entry[] entries = new Entry[standings.Length];
        if (entries.Length == 0)
        {
            throw Guard.OutOfRange(
                "search",
                $"one whose last was refused: {context.Refusal?.Message}",
                "one with a policy that can be priced"
            );
        }

        job.Part(0, 0.5).ForEach(entries.Length, context.Threads, i => entries[i] = Evaluate(standings[i], job.Silent));
        Incumbent best = context.NewIncumbent();
        Array.ForEach(entries, entry => best.Add(entry.Standing.IsRefined ? entry.Merit : null));
        Entry winner = entries
            .Where(entry => entry.Standing.IsRefined && best.Ties(entry.Merit, context.Tie))
            .DefaultIfEmpty(entries.MinBy(entry => entry.Merit.Rank)!)
            .First();
        RuleResult[] table =
        [
            .. from rule in context.Search.Rules.Distinct()
            join entry in entries on context.StandIn(rule) equals entry.Standing.Rule
            let result = LevelWith(winner.Result, entry.Result)
            orderby entry != winner, entry.Merit.ConstraintRatio > 1, result.CostRate
            select new RuleResult
            {
                Evaluation = result with { Policy = result.Policy with { Rule = rule } },
                IsFeasible = entry.Merit.ConstraintRatio <= 1,
                IsRefined = entry.Standing.IsRefined,
            },
        ];

        // Only the winning rule's policies are shown: the rest were not all priced with an error.
        Finalist[] searches = winner.Standing.Finalists;
        List<LimitSurface> priced =
        [
            .. searches.SelectMany(search => search.Surfaces),
            .. context.Screens ? [] : searches.SelectMany(search => search.Rough),
        ];
        PolicyEvaluation evaluation = table[0].Evaluation;
        bool isEndless = context.IsEndless(evaluation.Policy);

        // With repaired failures, the longest age is set by the work of following them. What lies beyond it may be cheaper, or feasible.
        bool isAtLongestAge =
            context is { Search.InspectionInterval: null, Model.FailureRepair.Limit: null }
            && (
                isEndless
                    ? !table[0].IsFeasible && !evaluation.Converged
                    : evaluation.Policy.InspectionInterval == context.Horizon.Longest || context.Horizon.MayBeBeatenLater(evaluation.CostRate)
            );
        SearchStop stop = isAtLongestAge && league.Stop != SearchStop.BudgetDuringScan ? SearchStop.GreatestAge : league.Stop;
        SurfacePricer neighbours =
            context.Evaluator.Engine is QuadratureEngine ? new(context, SearchContext.FairEngine, onlyLevel: 0) : context.Precise;
        double steps = Math.Clamp(league.StepsLeft / context.Search.Effort, GoodIntervalsBudget / 3, GoodIntervalsBudget);
        Job forIntervals = context.Evaluator.Engine is RefiningEngine ? context.Budgeted(job.Silent, steps) : job.Silent;
        GoodIntervals? good =
            winner.Standing.Best is { } found && table[0].IsFeasible && !isEndless
                ? new(context, neighbours, found, priced, forIntervals)
                : null;
        double forElasticities =
            context.Evaluator.Engine is QuadratureEngine && league.Stop is SearchStop.BudgetDuringScan or SearchStop.BudgetDuringRefinement
                ? Math.Max(1, context.Search.Effort) * ElasticitiesBudget
                : double.PositiveInfinity;
        return new OptimizationResult
        {
            Evaluation = evaluation,
            IsFeasible = table[0].IsFeasible,
            Converged =
                evaluation.Converged
                && searches.All(search => search.IsSettled && search.Surfaces.TrueForAll(surface => surface.Converged)),
            Edges =
                (winner.Standing.Best is { } inner ? EdgesOf(inner) : SearchEdges.None)
                | (stop is SearchStop.Bound or SearchStop.BudgetAfterScan ? SearchEdges.None : SearchEdges.WorkLimit),
            Stop = stop,
            IsNeverReplaced = isEndless,
            ShortestGoodInterval = good?.Shortest(),
            LongestGoodInterval = good?.Longest(),
            RunToFailureCostRate = context.IsEndless(MaintenancePolicy.RunToFailure) ? null : context.RunToFailure?.Result.CostRate,
            Surface = Lowered(CostSurface.Points(priced, context.Search, job.CancellationToken)),
            Front = Lowered(RiskFront.Of(context.MeritOf(evaluation).For(evaluation.Policy), job.Watch(priced))),
            Elasticities = Sensitivity.Of(context, evaluation.Policy, winner.Account, forElasticities, job.Part(0.5, 1)),
            ByRule = table,
        };
    }

    private List<PolicyPoint> Lowered(List<PolicyPoint> points) =>
        context.Lift == 0 ? points : points.ConvertAll(point => point with { CostRate = point.CostRate - context.Lift });

    /// <summary>The first of tied rules wins. One that came out lower in the last digits is shown level with it.</summary>
    private PolicyEvaluation LevelWith(PolicyEvaluation winner, PolicyEvaluation other) =>
        winner.CostRate - other.CostRate is > 0 and double lead && lead <= context.Tie * Math.Abs(other.CostRate)
            ? other with
            {
                CostRate = winner.CostRate,
                CostRateError = other.CostRateError + lead,
            }
            : other;

    private Entry Evaluate(Standing standing, Job job)
    {
        (PolicyEvaluation result, CycleAccount account) = standing.Best is { } best
            ? Itemise(best.Policy, standing.IsRefined, job)
            : context.RunToFailure!.Value;
        return new(standing, standing.IsRefined ? standing.Merit : context.MeritOf(result), result, account);
    }

    private (PolicyEvaluation Result, CycleAccount Account) Itemise(MaintenancePolicy policy, bool isRefined, Job job)
    {
        try
        {
            return context.Itemise(isRefined ? context.Evaluator : new(context.Model, context.RoughEngine), policy, job);
        }
        catch (UnpriceablePolicyException refusal) when (isRefined && refusal.IsWorkLimit)
        {
            // A search that ran out of budget can end on a policy that only a rough price can reach.
            (PolicyEvaluation result, CycleAccount account) = Itemise(policy, isRefined: false, job);
            return (result with { Converged = false }, account);
        }
    }

    private SearchEdges EdgesOf(Candidate best)
    {
        PolicySearch ranges = context.Search;
        (double shortest, double longest) = (context.Ladder.Rungs[^1].Interval, context.Ladder.Rungs[0].Interval);
        return (best.Surface.Interval == shortest && context.Grid.Length != 1 ? SearchEdges.ShortestInterval : 0)
            | (best.Surface.Interval == longest && context.Grid.Length != 1 ? SearchEdges.LongestInterval : 0)
            | OfCount(
                best.Limits.Repairs,
                ranges.SevereDefectLimit,
                SearchEdges.LowestSevereDefectLimit,
                SearchEdges.HighestSevereDefectLimit
            )
            | OfCount(best.Limits.Age, ranges.AgeLimitIntervals, SearchEdges.LowestAgeLimit, SearchEdges.HighestAgeLimit)
            | OfCount(
                best.Policy.ShorteningDivisor,
                ranges.ShorteningDivisor,
                SearchEdges.LowestShorteningDivisor,
                SearchEdges.HighestShorteningDivisor
            );
    }

    private static SearchEdges OfCount(int? value, CountRange? range, SearchEdges lowest, SearchEdges highest) =>
        range is null || range.Minimum >= range.Maximum ? 0
        : value == range.Maximum ? highest
        : value == range.Minimum && value > 1 ? lowest
        : 0;

    /// <summary>A rule's standing, with its policy priced event by event.</summary>
    private sealed record Entry(Standing Standing, Merit Merit, PolicyEvaluation Result, CycleAccount Account);
}
