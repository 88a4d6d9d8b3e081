using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Optimization;

/// <summary>What a search priced, and which policy won.</summary>
internal sealed class SearchOutcome
{
    private const int MostPolicies = 5_000_000;

    private readonly SearchContext context;

    /// <summary>Carries the search out.</summary>
    public SearchOutcome(SearchContext context, Job job)
    {
        this.context = context;
        int?[] divisors = (context.Search.ShorteningDivisor ?? CountRange.Exactly(MaintenancePolicy.RunToFailure.ShorteningDivisor)).Values(
            int.MaxValue
        );
        for (int i = 0; i < divisors.Length; i++)
        {
            Explore(divisors[i]!.Value, job.Part((double)i / divisors.Length, (i + 1.0) / divisors.Length));
        }

        Standing = new Standing(context.Search, context.HighestStrain).Add(context.RunToFailureAsRival).Add(job.Watch(Precise));
        Best = context.RunToFailureAsRival is { } unattended && Standing.Ties(unattended, context.Tie) ? null : ChooseSimplest(job);
    }

    /// <summary>The slices priced with the user's engine.</summary>
    public List<Slice> Precise { get; } = [];

    /// <summary>The slices of the survey.</summary>
    public List<Slice> Rough { get; } = [];

    public Standing Standing { get; }

    /// <summary>The winner, or null if that is running to failure.</summary>
    public Candidate? Best { get; }

    public MaintenancePolicy Policy => Best?.Policy ?? MaintenancePolicy.RunToFailure;

    private void Explore(int divisor, Job job)
    {
        if (context.IsEnumeration)
        {
            Enumerate(divisor, job);
            return;
        }

        List<Slice> survey = new IntervalSurvey(context, divisor).Run(job.Part(0, 0.6));
        Precise.AddRange(new IntervalRefinement(context, divisor).Run(survey, job.Part(0.6, 1)));
        Rough.AddRange(survey);
    }

    /// <summary>The paper's optimiser: every T, M and N.</summary>
    private void Enumerate(int divisor, Job job)
    {
        long policies = Precise.Sum(slice => (long)slice.Count);
        Slice[] slices = Array.ConvertAll(context.Grid, interval =>
        {
            job.CancellationToken.ThrowIfCancellationRequested();
            Slice slice = context.Plan(interval, divisor, context.Ranges);
            return (policies += slice.Count) <= MostPolicies
                ? slice
                : throw Guard.OutOfRange(
                    "search",
                    Guard.Text($"over {policies} policies"),
                    Guard.Text($"a grid of at most {MostPolicies} policies (leave a range null to search it without listing it)")
                );
        });
        Precise.AddRange(context.Compute(slices, context.Precise, job));
    }

    private Candidate ChooseSimplest(Job job)
    {
        Candidate[] tied =
        [
            .. job.Watch(Precise).SelectMany(slice => slice.Candidates()).Where(candidate => Standing.Ties(candidate.Price, context.Tie)),
        ];
        if (tied.Length == 0)
        {
            throw Guard.OutOfRange(
                "search",
                context.Ranges,
                "one with a policy whose cycles are short enough to price (set or lower a limit, or lengthen the intervals)"
            );
        }

        Candidate best = tied.MinBy(candidate =>
            (candidate.Limits.Complexity, candidate.Slice.Divisor, Standing.ObjectiveOf(candidate.Price))
        );
        return context.Grid.Length == 0 && Standing.HasFeasible
            ? new IntervalRefinement(context, best.Slice.Divisor).Polish(best, Precise, job.Silent)
            : best;
    }
}
