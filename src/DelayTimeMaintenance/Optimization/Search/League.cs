using System.Collections.Concurrent;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>One rule's line in the league table.</summary>
/// <param name="Rule">The rule.</param>
/// <param name="Best">Its best policy among those priced; null if that is to run to failure.</param>
/// <param name="Merit">That policy's figures.</param>
/// <param name="Finalists">Its precise prices for each k; none if the rule was clearly beaten.</param>
internal sealed record Standing(MaintenanceRule Rule, Candidate? Best, Merit Merit, Finalist[] Finalists)
{
    public bool IsRefined => Finalists.Length > 0;
}

/// <summary>The whole search: scans every rule and k, goes beyond the scans while a budget lasts, and refines the rules that may win.</summary>
internal sealed class League
{
    /// <summary>The steps of work for one search, of which the scan may take two thirds.</summary>
    private const double Budget = 9e10;

    /// <summary>The steps for going beyond a complete scan.</summary>
    private const double BudgetAfterScan = 1.5e7;

    /// <summary>The scans that share one set of tables, and one thread. It is fixed, so that threads cannot change a result.</summary>
    private const int GroupSize = 128;

    /// <summary>Until this share of its budget is spent, a scan follows small gains at once, which saves pricing a rung twice.</summary>
    private const double CarefreeShare = 0.05;

    /// <summary>After that they get this share of it, so that the refinement can afford a dozen prices like the dearest of them.</summary>
    private const double ShareOfSmallGains = 0.2;

    private readonly SearchContext context;
    private readonly Scan[] scans;
    private readonly double stepsLeftWhileCarefree;
    private readonly Job forSmallGains;

    /// <summary>Runs the search.</summary>
    public League(SearchContext context, Job job)
    {
        this.context = context;
        scans =
        [
            .. from rule in context.Rules
            from divisor in context.Search.Divisors
            select new Scan(context, new(1, null, null) { Rule = rule, ShorteningDivisor = divisor }),
        ];
        job = context.IsEnumeration || context.Grid.Length == 1 ? job : context.Budgeted(job, Budget);
        Dictionary<Scan, Candidate?> beaten = [];
        if (context.Screens || !context.IsEnumeration)
        {
            Job scanning = job.Part(0, 0.6).WithinShare(2.0 / 3);
            stepsLeftWhileCarefree = (1 - CarefreeShare) * scanning.StepsLeft;
            forSmallGains = scanning.Silent.WithinShare(ShareOfSmallGains);
            Complete(scans, context.Screens, scanning);
            bool isBounded = context.IsEnumeration || GoBeyond(scanning.Silent);
            beaten = context.Screens ? Screen(job.Part(0.6, 0.7).WithinShare(0.3)) : [];
            Complete([.. scans.Except(beaten.Keys)], isOneRace: false, scanning.Silent);
            Stop = isBounded ? SearchStop.Bound : SearchStop.BudgetAfterScan;
        }

        Dictionary<Scan, Finalist> finalists = Refine(
            [.. scans.Except(beaten.Keys)],
            job.Part(context.IsEnumeration && !context.Screens ? 0 : 0.7, 1)
        );
        StepsLeft = Math.Max(0, job.StepsLeft);
        bool isRefinementCutShort =
            StepsLeft == 0
            || scans.Any(scan => scan.IsCutShort(ScanDepth.SmallGains))
            || finalists.Values.Any(finalist => finalist.Surfaces.Concat(finalist.Rough).Any(surface => surface.IsCutShort));
        Stop =
            scans.Any(scan => scan.IsCutShort(ScanDepth.ClearGains)) ? SearchStop.BudgetDuringScan
            : isRefinementCutShort ? SearchStop.BudgetDuringRefinement
            : Stop;
        Standings =
        [
            .. scans
                .GroupBy(scan => scan.Template.Rule)
                .Select(rule =>
                    rule.Select(finalists.GetValueOrDefault).OfType<Finalist>().ToArray() is [_, ..] own
                        ? StandingOf(rule.Key, own.Select(finalist => finalist.Winner), context.NewIncumbent(), own)
                        : StandingOf(rule.Key, rule.Select(scan => beaten[scan]), context.NewRoughIncumbent(), [])
                )
                .OfType<Standing>(),
        ];
    }

    /// <summary>Each rule's best policy over every k, or running to failure if that is as good. A rule with none that can be priced is left out.</summary>
    public Standing[] Standings { get; }

    public SearchStop Stop { get; }

    /// <summary>What is left of the budget.</summary>
    public double StepsLeft { get; }

    private Incumbent BestOf(IEnumerable<Scan> rivals) =>
        rivals.Aggregate(context.NewRoughIncumbent(), (best, scan) => best.Add(scan.Least));

    private void Complete(Scan[] some, bool isOneRace, Job job)
    {
        Scan[]? rivals = isOneRace ? scans : null;
        while (Sweep(some, rivals, ScanDepth.ClearGains, job) || Sweep(some, rivals, ScanDepth.SmallGains, forSmallGains))
        {
            job = job.Part(1, 1);
        }
    }

    /// <summary>Prices what the scans left out, the leaders' first, and completes any scan whose trend that changes.</summary>
    /// <returns>Whether nothing was left before the budget for this was spent.</returns>
    private bool GoBeyond(Job job)
    {
        Job spare = context.Budgeted(job, context.IsFinal ? BudgetAfterScan : 0);
        foreach (Scan scan in scans.OrderBy(scan => scan.Least.Rank).ToArray())
        {
            while (Sweep([scan], context.Screens ? scans : null, ScanDepth.Everything, spare))
            {
                Complete([scan], context.Screens, job);
                if (spare.StepsLeft < Workload.StepsToStart)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Goes down the ladder once, with all the scans side by side.</summary>
    /// <param name="some">The scans.</param>
    /// <param name="rivals">Those that they must beat; if null, those of their own rule.</param>
    /// <param name="asked">How much they ask for.</param>
    /// <param name="job">Cancellation, progress and the budget.</param>
    /// <returns>Whether anything more was wanted.</returns>
    private bool Sweep(Scan[] some, Scan[]? rivals, ScanDepth asked, Job job)
    {
        (bool wanted, List<Scan> going) = (false, [.. some]);
        ILookup<MaintenanceRule, Scan> byRule = scans.ToLookup(scan => scan.Template.Rule);
        for (int rung = 0; rung < context.Ladder.Rungs.Length && going.Count > 0; rung++)
        {
            ScanDepth depth = asked == ScanDepth.ClearGains && job.StepsLeft >= stepsLeftWhileCarefree ? ScanDepth.SmallGains : asked;
            Incumbent? ofAll = rivals is null ? null : BestOf(rivals);
            Incumbent RivalOf(Scan scan) => ofAll ?? BestOf(byRule[scan.Template.Rule]);
            going.RemoveAll(scan => scan.Agenda.EndsAt(rung, RivalOf(scan)));
            (Scan Scan, Reach? Reach)[][] groups =
            [
                .. going
                    .Select(scan => (Scan: scan, Reach: scan.Agenda.Wanted(rung, RivalOf(scan), depth)))
                    .Where(each => each.Reach is not null)
                    .GroupBy(each => each.Scan.Template.ShorteningDivisor)
                    .SelectMany(alike => alike.Chunk(context.Screens ? GroupSize : 1)),
            ];
            ConcurrentBag<Scan> leaped = [];
            job.Silent.ForEachWithShare(groups.Length, context.Threads, (group, share) =>
            {
                using TableSource? shared = context.Screens ? new(context.RoughEngine.AtLevel(0, share), isShared: true) : null;
                foreach ((Scan scan, Reach? reach) in groups[group])
                {
                    if (scan.Price(rung, reach!.Value, depth, shared, share))
                    {
                        leaped.Add(scan);
                    }
                }
            });
            wanted |= groups.Length > 0;
            going.RemoveAll(leaped.ToHashSet().Contains);
            job.Reach(rung / (rung + 15.0));
            if (depth == ScanDepth.Everything && job.StepsLeft < Workload.StepsToStart)
            {
                break;
            }
        }

        return wanted;
    }

    /// <summary>Narrows down every rule's dips until it is clear whether it can win.</summary>
    /// <returns>The scans of the rules that cannot, each with its best policy. The leaders and the paper's rule are not among them.</returns>
    private Dictionary<Scan, Candidate?> Screen(Job job)
    {
        Incumbent rival = BestOf(scans);
        (Candidate?[] lines, bool[] isUnclear) = (new Candidate?[scans.Length], new bool[scans.Length]);
        job.ForEachWithShare(scans.Length, context.Threads, (i, share) =>
        {
            Incumbent own = context.NewRoughIncumbent();
            Refinement refinement = new(context, context.Rough, scans[i].Surfaces, own);
            double toWin = own.HasFeasible == rival.HasFeasible ? rival.Objective : 0;
            isUnclear[i] =
                !refinement.Run(() => Math.Min(own.Within(-context.RoughMargin), toWin), 0, share.Silent, Trend.ClearGain)
                || (refinement.Surfaces.Exists(surface => surface.IsCutShort) && !scans[i].IsCutShort(ScanDepth.SmallGains));
            lines[i] = refinement.Surfaces.Select(surface => surface.Best).MinBy(best => best?.Merit.Rank);
            scans[i].Least.Add(own);
        });

        // A rule whose share of the budget was too small to tell goes on with the leaders.
        Incumbent best = BestOf(scans);
        HashSet<MaintenanceRule> leaders =
        [
            MaintenanceRule.Paper,
            .. scans.OrderBy(scan => scan.Least.Rank).Select(scan => scan.Template.Rule).Distinct().Take(SearchContext.Leaders),
            .. scans
                .Where((_, i) => isUnclear[i] || (lines[i] is { } line && best.Ties(line.Merit, 2 * context.RoughMargin)))
                .Select(scan => scan.Template.Rule),
        ];
        return scans.Zip(lines).Where(each => !leaders.Contains(each.First.Template.Rule)).ToDictionary();
    }

    /// <summary>Refines some scans, the most promising first.</summary>
    private Dictionary<Scan, Finalist> Refine(Scan[] left, Job job)
    {
        // Sampling is as much work as the user asks for.
        job = context.Evaluator.Engine is RefiningEngine ? job : job.Unlimited;
        Dictionary<Scan, Finalist> finalists = [];
        foreach ((int i, Scan scan) in left.OrderBy(scan => scan.Least.Rank).Index())
        {
            Job part = job.Part((double)i / left.Length, (i + 1.0) / left.Length);
            Incumbent rival = BestOf(left.Where(other => other != scan && other.Template.Rule == scan.Template.Rule));
            finalists[scan] = context.IsEnumeration
                ? Finalist.Enumerate(context, scan.Template, part)
                : Finalist.Refine(context, scan, rival, part);
        }

        return finalists;
    }

    private Standing? StandingOf(MaintenanceRule rule, IEnumerable<Candidate?> ofEachDivisor, Incumbent best, Finalist[] finalists)
    {
        Candidate[] candidates = [.. ofEachDivisor.OfType<Candidate>()];
        Array.ForEach(candidates, candidate => best.Add(candidate.Merit));
        return context.Unattended is { } unattended && best.Ties(unattended, context.Tie)
            ? new(rule, null, unattended, finalists)
            : candidates
                .Where(candidate => best.Ties(candidate.Merit, context.Tie))
                .OrderBy(candidate => (candidate.Limits.Complexity, candidate.Policy.ShorteningDivisor))
                .Select(first => new Standing(rule, first, first.Merit, finalists))
                .FirstOrDefault();
    }
}
