using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>One rule's line in the league table.</summary>
/// <param name="Rule">The rule.</param>
/// <param name="Best">Its best policy among those priced; null if that is to run to failure.</param>
/// <param name="Merit">That policy's figures.</param>
/// <param name="Precise">Its precise prices, for each k that has any.</param>
/// <param name="Vertex">For a rule left rough, a policy that is likely to be better still, but has not been priced.</param>
internal sealed record Standing(
    MaintenanceRule Rule,
    Candidate? Best,
    Merit Merit,
    PrecisePrices[] Precise,
    MaintenancePolicy? Vertex = null
)
{
    public bool IsRefined => Precise.Length > 0;
}

/// <summary>Step 4: each rule's best policy over every k, or running to failure if that is as good.</summary>
internal static class Choose
{
    /// <summary>The whole search.</summary>
    public static Standing[] Search(SearchContext context, Job job)
    {
        RoughPrices[] scanned = Scan.Run(context, job.Part(0, 0.5).WithinShare(0.7));
        RoughPrices[] finalists = Screen.Run(context, scanned, job.Part(0.5, 0.7).WithinShare(0.5));
        PrecisePrices[] refined = Refine.Run(context, finalists, job.Part(context.IsEnumeration && !context.Screens ? 0 : 0.7, 1));
        return [.. scanned.GroupBy(prices => prices.Template.Rule).Select(rule => Run(context, rule, refined)).OfType<Standing>()];
    }

    private static Standing? Run(SearchContext context, IGrouping<MaintenanceRule, RoughPrices> rough, PrecisePrices[] refined)
    {
        PrecisePrices[] precise = Array.FindAll(refined, prices =>
            rough.Contains(prices.Rough) && (prices.Surfaces.Count > 0 || !context.Screens)
        );
        Candidate[] candidates =
        [
            .. (precise.Length > 0 ? precise.Select(prices => prices.Winner) : rough.Select(prices => prices.Best)).OfType<Candidate>(),
        ];
        Incumbent best = precise.Length > 0 ? context.NewIncumbent() : context.NewRoughIncumbent();
        Array.ForEach(candidates, candidate => best.Add(candidate.Merit));
        if (context.RunToFailureAsRival is { } unattended && best.Ties(unattended, context.Tie))
        {
            return new(rough.Key, null, unattended, precise);
        }

        return candidates
            .Where(candidate => best.Ties(candidate.Merit, context.Tie))
            .OrderBy(candidate => (candidate.Limits.Complexity, candidate.Policy.ShorteningDivisor))
            .Select(first => new Standing(
                rough.Key,
                first,
                first.Merit,
                precise,
                precise.Length > 0 || context.Search.IsConstrained
                    ? null
                    : rough.Single(prices => prices.Template.ShorteningDivisor == first.Policy.ShorteningDivisor).Outlook().Vertex
            ))
            .FirstOrDefault();
    }
}
