using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.Runs;

namespace DelayTimeMaintenance.Optimization;

/// <summary>One search, with its defaults filled in and the means to price slices.</summary>
internal sealed class SearchContext
{
    /// <summary>The most work for one slice, unless the ranges bound it or there is only one.</summary>
    private const double SliceBudget = 1.5e9;

    private static readonly QuadratureEngine RoughEngine = new(tolerance: 1e-4);

    /// <summary>For derivatives, and for constraints, which may hang on a failure too rare for the rough engine to keep.</summary>
    private static readonly QuadratureEngine FairEngine = new(tolerance: 1e-6);

    public SearchContext(PolicyEvaluator evaluator, PolicySearch search, Job job)
    {
        (Precise, Search) = (evaluator, search);
        Rough = new PolicyEvaluator(Model, search.IsConstrained ? FairEngine : RoughEngine);
        Grid = search.InspectionInterval?.GridPoints() ?? [];

        // With no defect to find, inspections only cost, and a free T reaches every age with N = 1.
        bool nothingToFind = Model is { MinorDefectStage: AbsentStage, SevereDefectStage: AbsentStage, AddedEvents.Count: 0 };
        Ranges = new LimitRanges(
            search.SevereDefectLimit ?? (nothingToFind ? CountRange.Exactly(1) : CountRange.Any),
            search.AgeLimitIntervals ?? (nothingToFind && search.InspectionInterval is null ? CountRange.Exactly(1) : CountRange.Any)
        );
        Threads = Ranges.Age.Largest == 1 && Grid.Length == 0 && evaluator.Engine is QuadratureEngine ? 1 : search.MaxDegreeOfParallelism;
        Budget = IsEnumeration || HasBoundedAge || Grid.Length == 1 ? Workload.MostSteps : SliceBudget;
        RunToFailure = double.IsFinite(StageProfile.LongestLife(Model.StagesOfRun(0)))
            ? evaluator.Evaluate(MaintenancePolicy.RunToFailure, Threads, job)
            : null;
    }

    public MaintenanceModel Model => Precise.Model;

    public PolicySearch Search { get; }

    /// <summary>Prices with the user's engine.</summary>
    public PolicyEvaluator Precise { get; }

    /// <summary>Prices just well enough to tell where the best policy cannot be.</summary>
    public PolicyEvaluator Rough { get; }

    /// <summary>The intervals of a grid, ascending; none if T is continuous.</summary>
    public double[] Grid { get; }

    public LimitRanges Ranges { get; }

    /// <summary>The most threads to use. Pricing a single interval is over before another thread would start.</summary>
    public int? Threads { get; }

    public double Budget { get; }

    /// <summary>Null if the mean life is infinite.</summary>
    public PolicyEvaluation? RunToFailure { get; }

    /// <summary>Whether the search lists its policies, so that every one is priced.</summary>
    public bool IsEnumeration => Grid.Length > 0 && Search is { SevereDefectLimit: not null, AgeLimitIntervals: not null };

    /// <summary>Whether N is bounded at a size for which no slice need be cut short.</summary>
    public bool HasBoundedAge => Ranges.Age.Largest <= 100;

    /// <summary>Running to failure, if the search allows it: it is where every policy tends as T grows.</summary>
    public Price? RunToFailureAsRival => Search.InspectionInterval is null && RunToFailure is not null ? Price.Of(RunToFailure) : null;

    /// <summary>Cost rates this close, relatively, count as equal.</summary>
    public double Tie => Precise.Engine is RefiningEngine refining ? Math.Min(refining.Tolerance, 1e-5) : 1e-8;

    /// <summary>
    /// The highest feasible strain. A continuous search ends right at a constraint, so it keeps a margin for the last digits
    /// by which the final evaluation may differ.
    /// </summary>
    public double HighestStrain => Grid.Length > 0 ? 1 : 1 - 3e-8;

    /// <summary>
    /// Prices the dozens of neighbours that a report on a policy needs. They need fewer digits than its own rate, and get
    /// fewer still if each takes long.
    /// </summary>
    public PolicyEvaluator ForNeighboursOf(MaintenancePolicy policy)
    {
        if (Precise.Engine is not QuadratureEngine)
        {
            return Precise;
        }

        CyclePlan plan = new(Model, policy);
        bool isSlow = plan.LastTick > Workload.FewTicks && Workload.Of(plan, negligible: 1e-8).Steps > SliceBudget / 10;
        return isSlow ? Rough : new PolicyEvaluator(Model, FairEngine);
    }

    public Slice Plan(double interval, int divisor, LimitRanges ranges) => new(Model, interval, divisor, ranges, Budget);

    /// <summary>Prices at least some curves, at each of some intervals.</summary>
    public Slice[] PriceCurves(double[] intervals, int divisor, IReadOnlyCollection<Limits> curves, PolicyEvaluator evaluator, Job job)
    {
        LimitRanges ranges = LimitRanges.Spanning(curves);
        return Compute(Array.ConvertAll(intervals, interval => Plan(interval, divisor, ranges)), evaluator, job);
    }

    public Slice[] Compute(Slice[] slices, PolicyEvaluator evaluator, Job job)
    {
        int? engineThreads = slices.Length > 1 ? 1 : Threads;
        job.ForEach(slices.Length, Threads, i => slices[i].Compute(evaluator, engineThreads, job.Silent));
        return slices;
    }
}
