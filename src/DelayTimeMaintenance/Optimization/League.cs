using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion.Pass;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Searches every rule and k of a search side by side, and spends precision only on those that may win.</summary>
internal sealed class League
{
    /// <summary>Up to this many rules are each searched in full. Of more, this many leaders are, with any level with them and the paper's.</summary>
    private const int Leaders = 3;

    /// <summary>The searches that share one set of tables, and one thread. It is fixed, so that threads cannot change a result.</summary>
    private const int GroupSize = 128;

    /// <summary>A screened rule whose hope is this near the best is refined roughly, before it is ruled out.</summary>
    private const double Contention = 0.01;

    /// <summary>One that is this far behind, or five times as far on a jagged curve, only has its T read off the scan's cubics.</summary>
    private const double OutOfContention = 0.05;

    private readonly SearchContext context;

    /// <summary>Carries the search out.</summary>
    public League(SearchContext context, Job job)
    {
        this.context = context;
        IntervalLadder ladder = new(context);
        MaintenanceRule[] rules = [.. context.Search.Rules.Select(StandIn).Distinct()];
        bool screens = rules.Length > Leaders && !(context.IsEnumeration && rules.Length * context.Grid.Length <= 100);
        Searches =
        [
            .. from rule in rules
            from divisor in context.Search.Divisors
            select new RuleSearch(context, ladder, new(1, null, null) { Rule = rule, ShorteningDivisor = divisor }, screens),
        ];

        if (context.IsEnumeration && !screens)
        {
            InTurn(Searches, job, (search, part) => search.Enumerate(part));
            return;
        }

        Scan(ladder, job.Part(0, 0.5));
        RuleSearch[] finalists = screens ? Screen(ladder, job.Part(0.5, 0.7)) : Searches;
        InTurn(finalists, job.Part(0.7, 1), (search, part) =>
        {
            if (context.IsEnumeration)
            {
                search.Enumerate(part);
                return;
            }

            search.RefineRoughly(SearchContext.Margin / 5, part.Part(0, 0.4));
            search.RefineInFull(part.Part(0.4, 1));
        });
    }

    public RuleSearch[] Searches { get; }

    /// <summary>The lowest feasible cost rate found in full.</summary>
    public double CostRate => context.NewIncumbent().Add(Searches.SelectMany(search => search.Precise)).CostRate;

    /// <summary>The rule that is searched in place of all those that act alike on this model.</summary>
    public MaintenanceRule StandIn(MaintenanceRule rule) =>
        rule is StandardRule standard
            ? standard.Simplest(context.Model.CanFind(UnitState.MinorDefect), context.Model.CanFind(UnitState.SevereDefect))
            : rule;

    private static void InTurn(RuleSearch[] searches, Job job, Action<RuleSearch, Job> step)
    {
        for (int i = 0; i < searches.Length; i++)
        {
            step(searches[i], job.Part((double)i / searches.Length, (i + 1.0) / searches.Length));
        }
    }

    /// <summary>Goes down the ladder with all searches at once, so that they share each interval's tables.</summary>
    private void Scan(IntervalLadder ladder, Job job)
    {
        foreach ((int step, IntervalLadder.Rung rung) in ladder.Rungs.Index())
        {
            double rival = Searches.Min(search => search.RoughRank.CostRate);
            RuleSearch[][] groups =
            [
                .. Searches
                    .Where(search => !search.HasScanned && (rung.IsCoarse || !search.IsScreened))
                    .GroupBy(search => search.Template.ShorteningDivisor)
                    .SelectMany(alike => alike.Chunk(alike.First().IsScreened ? GroupSize : 1)),
            ];
            Concurrently.For(
                groups.Length,
                context.Threads,
                group =>
                {
                    using TableSource? shared = groups[group][0].IsScreened
                        ? new(context.ScreeningEngine.AtLevel(0, job.Silent), isShared: true)
                        : null;
                    Array.ForEach(groups[group], search => search.Scan(rung, rival, shared, job.Silent));
                },
                job.CancellationToken
            );
            job.Reach(step / (step + 15.0));
        }
    }

    private RuleSearch[] Screen(IntervalLadder ladder, Job job)
    {
        (double strain, double rate) = Searches.Min(search => search.RoughRank);
        job.ForEach(Searches.Length, context.Threads, i =>
        {
            RuleSearch search = Searches[i];
            search.TryMoreRepairs(job.Silent);
            double behind =
                search.RoughRank.Strain > 1 ? (strain > 1 ? 0 : double.PositiveInfinity) : (search.Hope() - rate) / Math.Abs(rate);
            if (!(behind > (ladder.IsJagged ? 5 : 1) * OutOfContention) || context.Search.IsConstrained)
            {
                search.RefineRoughly(behind > Contention ? Contention : SearchContext.Margin, job.Silent);
            }
        });

        RuleSearch[] ranked = [.. Searches.OrderBy(search => search.RoughRank)];
        (strain, rate) = ranked[0].RoughRank;
        return
        [
            .. ranked.Where(
                (search, place) =>
                    place < Leaders
                    || search.Template.Rule == MaintenanceRule.Paper
                    || (
                        search.RoughRank.Strain <= strain && search.RoughRank.CostRate <= rate + (4 * SearchContext.Margin * Math.Abs(rate))
                    )
            ),
        ];
    }
}
