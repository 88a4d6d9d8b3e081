using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Finds the catalogue's best policy, on given ticks or on any.</summary>
/// <param name="model">The unit.</param>
/// <param name="search">The constraints and the threads.</param>
/// <param name="limits">What the rule may not do.</param>
internal sealed class ReadyRules(MaintenanceModel model, PolicySearch search, ShortRuleLimits limits)
{
    /// <summary>Every rule is tried with k of 1 and 2, and the leaders with each k up to this.</summary>
    private const int HighestDivisor = 6;

    /// <summary>Intervals are tried up to this many usual lives.</summary>
    private const double LongestInLives = 3;

    /// <summary>Every whole number of steps is tried up to the first. Beyond it, each interval is longer than the last by the second, as a share.</summary>
    private const int EvenIntervals = 200;
    private const double Growth = 0.02;

    /// <summary>Under a longest gap and with no ticks, the shortest interval tried is this share of it, or of a usual life if that is less.</summary>
    private const double ShortestShare = 1e-4;

    /// <summary>The steps of work for all its searches together.</summary>
    private const double Budget = 4e10;

    /// <summary>The best policy, or the nearest miss; null if none could be priced within the job's limit on work.</summary>
    /// <param name="tick">If given, T/k must be a multiple of it.</param>
    /// <param name="job">Cancellation, progress and the limit.</param>
    public MaintenancePolicy? Best(double? tick, Job job)
    {
        PolicySearch catalogue = search with
        {
            Rules = [.. MaintenanceRule.Catalogue.Where(rule => IsTried(rule.AsStandard()!))],
            SevereDefectLimit = limits.AllowsRepairs ? null : CountRange.Exactly(1),
            InspectionInterval = limits.LongestInspectionGap is { } gap
                ? IntervalRange.Continuous(ShortestShare * Math.Min(gap, CycleInduction.LifeOf(model)), gap)
                : null,
        };
        job = job.Within(Budget);
        if (tick is not { } step)
        {
            return Ranked(Standings(catalogue, null, job)).FirstOrDefault().Policy;
        }

        List<Entry> entries = OnTicks(catalogue, step, 2, job.Part(0, 0.5).WithinShare(0.5));
        entries.AddRange(OnTicks(catalogue, step, 1, job.Part(0.5, 0.9).WithinShare(0.8)));
        MaintenanceRule[] leaders = [.. Ranked(entries).Select(entry => entry.Policy.Rule).Distinct().Take(SearchContext.Leaders)];
        for (int divisor = 3; divisor <= HighestDivisor && leaders.Length > 0; divisor++)
        {
            entries.AddRange(OnTicks(catalogue with { Rules = leaders }, step, divisor, job.Silent));
        }

        return Ranked(entries).FirstOrDefault().Policy;
    }

    private bool IsTried(StandardRule rule) =>
        limits.AllowsRepairs
            ? limits.AllowsSevereRepairs || rule.OnSevereFinding == SevereResponse.ReplaceOnceSpareArrives
            : !RepeatsAnother(rule);

    /// <summary>Whether a rule acts as another does when each repair is a replacement. With no spare to pay or wait for, its order changes nothing.</summary>
    private bool RepeatsAnother(StandardRule rule) =>
        rule.OnMinorStreak == MinorResponse.Repair
        || (model.Lacks.HasFlag(ModelParts.Spares) && rule.Ordering != SpareOrdering.AtMinorFinding);

    /// <summary>Cheapest first. One that is cheaper only in its last digits does not displace one that was found before it.</summary>
    private static IOrderedEnumerable<Entry> Ranked(IEnumerable<Entry> entries) =>
        entries
            .OrderBy(entry => entry.Merit.Rank.ConstraintRatio)
            .ThenBy(entry => (float)(entry.Merit.CostRate + (entry.IsRefined ? 0 : entry.Merit.CostRateError)));

    private List<Entry> OnTicks(PolicySearch rules, double tick, int divisor, Job job)
    {
        (List<double> steps, double step) = ([1], divisor * tick);
        while (steps[^1] * step < LongestInLives * CycleInduction.LifeOf(model))
        {
            steps.Add(steps[^1] + (steps[^1] < EvenIntervals ? 1 : Math.Ceiling(Growth * steps[^1])));
        }

        steps.RemoveAll(count => count > limits.TicksInGap(step));
        if (steps.Count == 0)
        {
            return [];
        }

        PolicySearch ranges = rules with
        {
            InspectionInterval = steps.Count == 1 ? IntervalRange.Exactly(step) : IntervalRange.Continuous(step, steps[^1] * step),
            ShorteningDivisor = CountRange.Exactly(divisor),
        };
        return Standings(ranges, [.. steps.Select(count => count * step)], job);
    }

    private List<Entry> Standings(PolicySearch ranges, double[]? grid, Job job)
    {
        SearchContext context = new(new PolicyEvaluator(model), ranges, job.Part(0, 0.01), grid);
        List<Entry> entries = context.RunToFailure?.Result is { } unattended && limits.LongestInspectionGap is null
            ? [new(unattended.Policy, Merit.Of(unattended, search), true)]
            : [];
        entries.AddRange(
            new League(context, job.Part(0.01, 1)).Standings.Select(each => new Entry(
                each.Best?.Policy ?? MaintenancePolicy.RunToFailure,
                each.Merit,
                each.IsRefined
            ))
        );
        return entries;
    }

    private readonly record struct Entry(MaintenancePolicy Policy, Merit Merit, bool IsRefined);
}
