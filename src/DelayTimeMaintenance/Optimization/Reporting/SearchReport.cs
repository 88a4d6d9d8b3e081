using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Turns what a search priced into its result.</summary>
internal sealed class SearchReport(SearchContext context, Standing[] standings)
{
    /// <summary>A policy competes with the winner if it is within this share of it.</summary>
    private const double Competing = 0.05;

    public OptimizationResult Write(Job job)
    {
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
        PrecisePrices[] searches = winner.Standing.Precise;
        List<LimitSurface> priced =
        [
            .. searches.SelectMany(search => search.Surfaces),
            .. context.Screens ? [] : searches.SelectMany(search => search.Rough.Surfaces),
        ];
        PolicyEvaluation evaluation = table[0].Evaluation;
        SurfacePricer neighbours =
            context.Evaluator.Engine is QuadratureEngine ? new(context, SearchContext.FairEngine, onlyLevel: 0) : context.Precise;
        GoodIntervals? good =
            winner.Standing.Best is { } found && table[0].IsFeasible ? new(context, neighbours, found, priced, job.Silent) : null;
        return new OptimizationResult
        {
            Evaluation = evaluation,
            IsFeasible = table[0].IsFeasible,
            Converged =
                evaluation.Converged
                && searches.All(search => search.IsSettled && search.Surfaces.TrueForAll(surface => surface.Converged)),
            Edges = winner.Standing is { Best: { } inner, IsRefined: true }
                ? EdgesOf(inner, searches.Single(search => search.Rough.Template.ShorteningDivisor == inner.Policy.ShorteningDivisor))
                : SearchEdges.None,
            ShortestGoodInterval = good?.Shortest(),
            LongestGoodInterval = good?.Longest(),
            RunToFailureCostRate = context.RunToFailure?.CostRate,
            Surface = CostSurface.Points(priced, context.Search, job.CancellationToken),
            Front = RiskFront.Of(Merit.Of(evaluation, context.Search).For(evaluation.Policy), job.Watch(priced)),
            Elasticities = Sensitivity.Of(context, evaluation.Policy, winner.Account, job.Part(0.5, 1)),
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

    private Entry Evaluate(Standing standing, Job job)
    {
        PolicyEvaluator evaluator =
            standing.IsRefined || standing.Best is null ? context.Evaluator : new(context.Model, context.RoughEngine);
        (PolicyEvaluation result, CycleAccount account) = evaluator.Itemise(
            standing.Vertex ?? standing.Best?.Policy ?? MaintenancePolicy.RunToFailure,
            context.Threads,
            job
        );
        return standing.Vertex is not null && result.CostRate > standing.Merit.CostRate + standing.Merit.CostRateError
            ? Evaluate(standing with { Vertex = null }, job)
            : new(standing, standing.IsRefined ? standing.Merit : Merit.Of(result, context.Search), result, account);
    }

    private SearchEdges EdgesOf(Candidate best, PrecisePrices search)
    {
        PolicySearch ranges = context.Search;
        LimitSurface[] surfaces = [.. search.Surfaces, .. search.Rough.Surfaces];
        (double shortest, double longest) = (surfaces.Min(surface => surface.Interval), surfaces.Max(surface => surface.Interval));

        // What was left out matters if it was asked for by name, or lies next to policies that compete.
        Incumbent winner = new Incumbent(1).Add(best.Merit);
        LimitSurface[] scanned = [.. surfaces.OrderBy(surface => surface.Interval)];
        bool Competes(int at) => at < scanned.Length && scanned[at].Best is { } own && winner.Ties(own.Merit, Competing);
        bool isCutShort = scanned
            .Where(
                (surface, at) =>
                    (surface.IsCutShort || surface.IsStillFalling)
                    && (context.IsEnumeration || Competes(at) || (surface.Merits.Length == 0 && Competes(at + 1)))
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

    /// <summary>A rule's standing, with its policy priced event by event.</summary>
    private sealed record Entry(Standing Standing, Merit Merit, PolicyEvaluation Result, CycleAccount Account);
}
