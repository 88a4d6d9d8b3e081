using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>What is known, to a few digits, of the cost under one rule and one k.</summary>
/// <param name="context">The whole search.</param>
/// <param name="template">The rule and k.</param>
internal sealed class RoughPrices(SearchContext context, MaintenancePolicy template)
{
    /// <summary>The M to start from: enough to see which way the cost goes.</summary>
    public const int FewRepairs = 3;

    /// <summary>Ages are priced this far beyond the oldest that was of use at a neighbouring T, so that each curve is known on both sides.</summary>
    private const double AgeMargin = 1.5;

    /// <summary>The age, in lives, to start from where nothing is known.</summary>
    private const double FewLives = 4;

    public MaintenancePolicy Template => template;

    /// <summary>Ascending in T.</summary>
    public List<LimitSurface> Surfaces { get; } = [];

    public Incumbent Least { get; } = context.NewRoughIncumbent();

    public Candidate? Best => Surfaces.Select(surface => surface.Best).MinBy(candidate => candidate?.Merit.Rank);

    public (double ConstraintRatio, double CostRate) Rank => (Least.HasFeasible ? 1 : Math.Max(1, Least.ConstraintRatio), Least.CostRate);

    public MaintenancePolicy At(double interval) => template with { InspectionInterval = interval };

    /// <summary>One rule among many is priced less closely while it is clearly beaten.</summary>
    public SurfacePricer PricerAgainst(double rival) =>
        context is { Screens: true, Search.IsConstrained: false } && Least.CostRate > rival + (CostProfile.Beaten * Math.Abs(rival))
            ? context.Sketchy
            : context.Rough;

    /// <summary>Where to start the limits at a new interval, given the prices at a neighbouring one.</summary>
    public Prospect ProspectNear(LimitSurface? neighbour, int repairs, double rival) =>
        new(repairs, AgeToPrice(neighbour), rival, Surfaces.Exists(surface => surface.IsStillFalling));

    /// <summary>All ages are priced, unless repaired failures can keep a cycle going for ever.</summary>
    private double AgeToPrice(LimitSurface? neighbour) =>
        !context.Model.RepairsFailureAfter(0) ? double.PositiveInfinity
        : neighbour is not { AgeLimits: [_, .., int oldest] } ? FewLives * context.Model.StagesOfRun(0).DurationAt(1)
        : Math.Min(AgeMargin * LimitGrowth.OldestUseful(neighbour), oldest * neighbour.Interval);

    /// <summary>Takes a surface in, in place of any at the same T.</summary>
    public void Add(LimitSurface surface)
    {
        Surfaces.RemoveAll(other => other.Interval == surface.Interval);
        Surfaces.Insert(Surfaces.Count(other => other.Interval < surface.Interval), surface);
        Least.Add(surface);
    }

    /// <summary>The objective that some curve may reach between the intervals priced, and the policy at the cubics' lowest point if that is a gain.</summary>
    public (double LowerBound, MaintenancePolicy? Vertex) Outlook() =>
        context.Grid.Length > 0 ? (Least.Objective, null) : Refinement(Least, default).Outlook();

    /// <summary>Adds prices until no curve could gain more than a share.</summary>
    public void Narrow(double share, Job job)
    {
        if (context.Grid.Length == 0)
        {
            Refinement(Least, job).Run(share, job);
        }
    }

    public IntervalRefinement Refinement(Incumbent best, Job job) =>
        new(Surfaces, best, context.Ladder, (interval, limit) =>
            context.Rough.Price(
                At(interval),
                limit == 1 && context.MayPassOverRepairs ? CountRange.Exactly(1) : context.Repairs,
                context.Ages,
                job.Silent,
                limit == int.MaxValue
                    ? ProspectNear(Best?.Surface, FewRepairs, double.PositiveInfinity)
                    : ProspectNear(
                        Best?.Surface,
                        Math.Max(FewRepairs, limit + 1 + (limit / 4) - (context.Repairs.Minimum - 1)),
                        best.CostRate
                    )
            )
        );
}
