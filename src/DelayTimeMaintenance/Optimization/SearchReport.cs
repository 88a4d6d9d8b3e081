using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.RenewalEvents;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Turns what a search priced into its result.</summary>
internal sealed class SearchReport(SearchContext context, League league)
{
    public OptimizationResult Write(Job job)
    {
        Entry[] entries = [.. league.Searches.GroupBy(search => search.Template.Rule).Select(Choose).OfType<Entry>()];
        if (entries.Length == 0)
        {
            throw Guard.OutOfRange(
                "search",
                $"one whose last was refused: {context.Refusal?.Message}",
                "one with a policy that can be priced"
            );
        }

        job.Part(0, 0.5).ForEach(entries.Length, context.Threads, i => entries[i] = Evaluate(entries[i], job.Silent));
        Incumbent best = context.NewIncumbent();
        Array.ForEach(entries, entry => best.Add(entry.IsRefined ? entry.Merit : null));
        Entry winner = entries
            .Where(entry => entry.IsRefined && best.Ties(entry.Merit, context.Tie))
            .DefaultIfEmpty(entries.MinBy(entry => entry.Merit.Rank)!)
            .First();
        RuleResult[] table =
        [
            .. from rule in context.Search.Rules.Distinct()
            join entry in entries on league.StandIn(rule) equals entry.Rule
            let result = LevelWith(winner.Result!, entry.Result!)
            orderby entry != winner, entry.Merit.Strain > 1, result.CostRate
            select new RuleResult
            {
                Evaluation = result with { Policy = result.Policy with { Rule = rule } },
                IsFeasible = entry.Merit.Strain <= 1,
                IsRefined = entry.IsRefined,
            },
        ];

        // Only the winning rule's policies are shown: the rest were not all priced with an error.
        RuleSearch[] searches = [.. league.Searches.Where(search => search.Template.Rule == winner.Rule)];
        List<LimitSurface> priced =
        [
            .. searches.SelectMany(search => search.Precise),
            .. searches.Where(search => !search.IsScreened).SelectMany(search => search.Rough),
        ];
        PolicyEvaluation evaluation = table[0].Evaluation;
        SurfacePricer neighbours =
            context.Evaluator.Engine is QuadratureEngine ? new(context, SearchContext.FairEngine, onlyLevel: 0) : context.Precise;
        GoodIntervals? good = winner.Best is { } found && table[0].IsFeasible ? new(context, neighbours, found, priced, job.Silent) : null;
        return new OptimizationResult
        {
            Evaluation = evaluation,
            IsFeasible = table[0].IsFeasible,
            Converged =
                evaluation.Converged && searches.All(search => search.Settled && search.Precise.TrueForAll(surface => surface.Converged)),
            Edges = winner.Best is { } inner
                ? EdgesOf(inner, searches.Single(search => search.Template.ShorteningDivisor == inner.Policy.ShorteningDivisor))
                : SearchEdges.None,
            ShortestGoodInterval = good?.Shortest(),
            LongestGoodInterval = good?.Longest(),
            RunToFailureCostRate = context.RunToFailure?.CostRate,
            Surface = CostSurface.Points(priced, context.Search, job.CancellationToken),
            Front = RiskFront.Of(Merit.Of(evaluation, context.Search).For(evaluation.Policy), job.Watch(priced)),
            Elasticities = Sensitivity.Of(context, evaluation.Policy, winner.Account!, job.Part(0.5, 1)),
            ByRule = table,
        };
    }

    /// <summary>The first of tied rules wins. One that came out lower in the last digits is shown level with it.</summary>
    private PolicyEvaluation LevelWith(PolicyEvaluation winner, PolicyEvaluation other) =>
        winner.CostRate - other.CostRate is > 0 and double lead && lead <= context.Tie * Math.Abs(other.CostRate)
            ? other with
            {
                CostRate = winner.CostRate,
                CostRateError = other.CostRateError + lead,
            }
            : other;

    /// <summary>One rule's best policy over every k, or running to failure if that is as good.</summary>
    private Entry? Choose(IGrouping<MaintenanceRule, RuleSearch> searches)
    {
        bool isRefined = searches.Any(search => search.Precise.Count > 0 || !search.IsScreened);
        Candidate[] candidates = [.. searches.Select(search => isRefined ? search.Winner : search.RoughBest).OfType<Candidate>()];
        Incumbent best = isRefined ? context.NewIncumbent() : context.NewRoughIncumbent();
        Array.ForEach(candidates, candidate => best.Add(candidate.Merit));
        if (context.RunToFailureAsRival is { } unattended && best.Ties(unattended, context.Tie))
        {
            return new(searches.Key, null, unattended, isRefined);
        }

        Candidate[] tied =
        [
            .. candidates
                .Where(candidate => best.Ties(candidate.Merit, context.Tie))
                .OrderBy(candidate => (candidate.Limits.Complexity, candidate.Policy.ShorteningDivisor)),
        ];
        return tied is [var first, ..]
            ? new(searches.Key, first, first.Merit, isRefined)
            {
                Guess = isRefined
                    ? null
                    : searches.Single(search => search.Template.ShorteningDivisor == first.Policy.ShorteningDivisor).Guess(),
            }
            : null;
    }

    private Entry Evaluate(Entry entry, Job job)
    {
        PolicyEvaluator evaluator = entry.IsRefined || entry.Best is null ? context.Evaluator : new(context.Model, context.RoughEngine);
        (PolicyEvaluation result, CycleAccount account) = evaluator.Itemise(
            entry.Guess ?? entry.Best?.Policy ?? MaintenancePolicy.RunToFailure,
            context.Threads,
            job
        );
        return entry.Guess is not null && result.CostRate > entry.Merit.CostRate + entry.Merit.CostRateError
            ? Evaluate(entry with { Guess = null }, job)
            : entry with
            {
                Result = result,
                Account = account,
                Merit = entry.IsRefined ? entry.Merit : Merit.Of(result, context.Search),
            };
    }

    private SearchEdges EdgesOf(Candidate best, RuleSearch search)
    {
        PolicySearch ranges = context.Search;
        LimitSurface[] surfaces = [.. search.Precise, .. search.Rough];
        (double shortest, double longest) = (surfaces.Min(surface => surface.Interval), surfaces.Max(surface => surface.Interval));

        // What was left out matters if it was asked for by name, or lies next to policies that compete.
        Incumbent winner = new Incumbent(1).Add(best.Merit);
        LimitSurface[] scanned = [.. surfaces.OrderBy(surface => surface.Interval)];
        bool Competes(int at) => at < scanned.Length && scanned[at].Best is { } own && winner.Ties(own.Merit, 0.05);
        bool isCutShort = scanned
            .Where(
                (surface, at) =>
                    surface.IsCutShort && (context.IsEnumeration || Competes(at) || (surface.Merits.Length == 0 && Competes(at + 1)))
            )
            .Any();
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
            )
            | (isCutShort ? SearchEdges.WorkLimit : 0);
    }

    private static SearchEdges OfCount(int? value, CountRange? range, SearchEdges lowest, SearchEdges highest) =>
        range is null || range.Minimum >= range.Maximum ? 0
        : value == range.Maximum ? highest
        : value == range.Minimum && value > 1 ? lowest
        : 0;

    /// <summary>One rule's line in the league table. With no best policy, it is to run to failure.</summary>
    private sealed record Entry(
        MaintenanceRule Rule,
        Candidate? Best,
        Merit Merit,
        bool IsRefined,
        PolicyEvaluation? Result = null,
        CycleAccount? Account = null
    )
    {
        /// <summary>A policy that is likely to be better than the best one scanned, but has not been priced.</summary>
        public MaintenancePolicy? Guess { get; init; }
    }
}
