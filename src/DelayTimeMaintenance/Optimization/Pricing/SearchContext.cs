using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>One search, with its defaults filled in and the means to price policies.</summary>
internal sealed class SearchContext
{
    /// <summary>Rough prices are trusted to this relative error.</summary>
    public const double Margin = 5e-4;

    /// <summary>Rough prices chase a gain down to the first share, and precise ones down to the second or the engine's tolerance.</summary>
    public const double RoughGain = Margin / 4;
    public const double FinestGain = 1e-7;

    /// <summary>Up to this many rules are each searched in full. More are screened, and this many lead.</summary>
    public const int Leaders = 3;

    /// <summary>Up to this many passes are quicker to price in full than to screen.</summary>
    private const int FewPasses = 100;

    /// <summary>The price of running to failure is refined no further once it nears this much work.</summary>
    private const double StepsForRunToFailure = 6e9;

    private const int MostPolicies = 5_000_000;

    /// <summary>A unit that is inspected and never replaced is taken to settle down in this many lives.</summary>
    private const double SettlingLives = 6;

    /// <summary>A rough price must meet a constraint by this share.</summary>
    public const double Clearance = Margin / 10;

    /// <summary>A search over a free T ends right at a constraint, so a precise price keeps this share clear of it.</summary>
    private const double LastDigits = 3e-8;

    /// <summary>Rates tie within the engine's tolerance, up to the first; and under sampling, where neighbours share their noise, within the second.</summary>
    private const double WidestTie = 1e-5;
    private const double SampledTie = 1e-8;

    /// <param name="evaluator">The model and the engine.</param>
    /// <param name="search">The ranges and the constraints.</param>
    /// <param name="job">Cancellation and progress.</param>
    /// <param name="grid">If given, the intervals to try, ascending, in place of the search's own between the same ends.</param>
    /// <param name="isFinal">
    /// Whether the result is for the user, and not one step of a larger work. Only then does the search go beyond its scan, and consider
    /// never replacing the unit, which nothing else can price or play.
    /// </param>
    public SearchContext(PolicyEvaluator evaluator, PolicySearch search, Job job, double[]? grid = null, bool isFinal = false)
    {
        search =
            evaluator.Model.InspectionMethods.Count > 0 && search.Rules.Equals(MaintenanceRule.Catalogue)
                ? search with
                {
                    Rules = MaintenanceRule.CatalogueFor(evaluator.Model),
                }
                : search;
        (Evaluator, Search, Grid) = (evaluator, search, grid ?? search.InspectionInterval?.GridPoints() ?? []);

        // With no defect to find, inspections only cost, and a free T reaches every age with N = 1.
        bool nothingToFind =
            !Model.CanFind(UnitState.MinorDefect)
            && !Model.CanFind(UnitState.SevereDefect)
            && Model is { AddedEvents.Count: 0, HiddenFailures: null }
            && search.Rules.All(rule => rule == MaintenanceRule.Paper || rule is StandardRule);
        Repairs = search.SevereDefectLimit ?? (nothingToFind ? CountRange.Exactly(1) : CountRange.Any);
        Ages = search.AgeLimitIntervals ?? (nothingToFind && search.InspectionInterval is null ? CountRange.Exactly(1) : CountRange.Any);
        Threads = Ages.Largest == 1 && Grid.Length == 0 && evaluator.Engine is QuadratureEngine ? 1 : search.MaxDegreeOfParallelism;
        IsFinal = isFinal;

        // A constraint may hang on a failure too rare for the rough engine to keep.
        RoughEngine = search.IsConstrained ? FairEngine : new(Margin);
        Precise = new(this, evaluator.Engine);
        Rules = [.. search.Rules.Select(StandIn).Distinct()];
        Screens = Rules.Length > Leaders && !(IsEnumeration && Rules.Length * Grid.Length <= FewPasses);
        Rough = new(this, RoughEngine, onlyLevel: Screens ? 0 : 1);
        Horizon = new(Model, search);
        Ladder = new(this);
        bool hasEnd = double.IsFinite(CyclePlan.UnreachedAge(Model));
        RunToFailure =
            hasEnd || IsEndless(MaintenancePolicy.RunToFailure)
                ? TryItemise(evaluator, MaintenancePolicy.RunToFailure, job.Within(StepsForRunToFailure))
                : null;
    }

    public static QuadratureEngine FairEngine { get; } = new(tolerance: 1e-6);

    public PolicyEvaluator Evaluator { get; }

    public MaintenanceModel Model => Evaluator.Model;

    public PolicySearch Search { get; }

    /// <summary>What is added to every merit's cost rate. The search works with logarithms and shares, so it needs rates well above 0.</summary>
    public double Lift { get; init; }

    /// <summary>Prices with the user's engine.</summary>
    public SurfacePricer Precise { get; }

    /// <summary>Prices just well enough to tell where the best policy cannot be.</summary>
    public SurfacePricer Rough { get; }

    /// <summary>The relative error that those prices are trusted to. Screening uses a coarser level.</summary>
    public double RoughMargin => Screens ? 4 * Margin : Margin;

    /// <summary>The rules that act differently on this model.</summary>
    public MaintenanceRule[] Rules { get; }

    /// <summary>Whether they are so many that the scan is coarse, and only the leaders are refined.</summary>
    public bool Screens { get; }

    public AgeHorizon Horizon { get; }

    public IntervalLadder Ladder { get; }

    public bool IsFinal { get; }

    public QuadratureEngine RoughEngine { get; }

    /// <summary>The intervals of a grid, ascending; none if T is continuous.</summary>
    public double[] Grid { get; }

    public CountRange Repairs { get; }

    public CountRange Ages { get; }

    /// <summary>The most threads to use. Pricing a single interval is over before another thread would start.</summary>
    public int? Threads { get; }

    /// <summary>The threads for the replicates of one pass, which are not worth having where passes run side by side.</summary>
    public int? EngineThreads => IsEnumeration && Grid.Length > 1 ? 1 : Threads;

    /// <summary>Null if the mean life is infinite, or its tail too long to follow through repaired failures.</summary>
    public (PolicyEvaluation Result, CycleAccount Account)? RunToFailure { get; }

    /// <summary>Why some policy was passed over: the error to give if all are.</summary>
    public UnpriceablePolicyException? Refusal { get; set; }

    /// <summary>Whether the search lists its policies, so that every one is priced.</summary>
    public bool IsEnumeration => Grid.Length > 0 && Search is { SevereDefectLimit: not null, AgeLimitIntervals: not null };

    /// <summary>Running to failure, if the search allows it: it is where every policy tends as T grows.</summary>
    public Merit? Unattended => Search.InspectionInterval is null && RunToFailure is { } priced ? MeritOf(priced.Result) : null;

    /// <summary>Cost rates this close, relatively, count as equal.</summary>
    public double Tie => Evaluator.Engine is RefiningEngine refining ? Math.Min(refining.Tolerance, WidestTie) : SampledTie;

    public Merit MeritOf(PolicyEvaluation result) => Merit.Of(result, Search) with { CostRate = result.CostRate + Lift };

    /// <summary>A job with a budget of some steps, as the search's effort scales them.</summary>
    public Job Budgeted(Job job, double steps) => job.Within(Search.Effort * steps);

    /// <summary>An incumbent for rough prices, which must be feasible by a margin.</summary>
    public Incumbent NewRoughIncumbent() => new Incumbent(1 - Clearance).Add(Unattended);

    /// <summary>One for precise prices.</summary>
    public Incumbent NewIncumbent() => new Incumbent(Grid.Length > 0 ? 1 : 1 - LastDigits).Add(Unattended);

    /// <summary>The rule that is searched in place of all those that act alike on this model.</summary>
    public MaintenanceRule StandIn(MaintenanceRule rule) =>
        rule is StandardRule standard
            ? standard.Simplest(Model.CanFind(UnitState.MinorDefect), Model.CanFind(UnitState.SevereDefect))
            : rule;

    public void RequireListable(long policies)
    {
        if (policies > MostPolicies)
        {
            throw IsEnumeration
                ? Guard.OutOfRange(
                    "search",
                    Guard.Text($"over {policies} policies"),
                    Guard.Text($"a grid of at most {MostPolicies} policies (leave a range null to search it without listing it)")
                )
                : new UnpriceablePolicyException(
                    Guard.Text($"one with at most {MostPolicies} pairs of limits within reach."),
                    isWorkLimit: true
                );
        }
    }

    /// <summary>Whether a policy never replaces the unit, and is one that this search considers and can price.</summary>
    /// <remarks>A unit whose runs go on getting shorter is best replaced in the end, however late.</remarks>
    public bool IsEndless(MaintenancePolicy policy) =>
        IsFinal
        && Search is { SevereDefectLimit: null, AgeLimitIntervals: null }
        && EndlessCycle.IsUnder(Model, policy)
        && (
            Model.IsAgeless
            || (policy.IsRunToFailure && (Model.HiddenFailures is not null || Horizon.EndsLevel))
        );

    /// <summary>A time in which a unit that is never replaced settles down.</summary>
    public double StretchOf(MaintenancePolicy policy) =>
        policy.IsRunToFailure ? Horizon.Longest / (Model.HiddenFailures is null ? EndlessCycle.Stretches : 1) : SettlingLives * Horizon.Life;

    /// <summary>Prices one policy event by event.</summary>
    public (PolicyEvaluation Result, CycleAccount Account) Itemise(PolicyEvaluator evaluator, MaintenancePolicy policy, Job job) =>
        IsEndless(policy)
            ? EndlessCycle.Itemise(evaluator, policy, StretchOf(policy), Horizon.WeightOfLaterFall, job)
            : evaluator.Itemise(policy, Threads, job);

    /// <summary>The same, or null if repaired failures make it too much work.</summary>
    public (PolicyEvaluation Result, CycleAccount Account)? TryItemise(PolicyEvaluator evaluator, MaintenancePolicy policy, Job job)
    {
        try
        {
            return Itemise(evaluator, policy, job);
        }
        catch (UnpriceablePolicyException refusal) when ((refusal.IsWorkLimit && Model.RepairsFailureAfter(0)) || IsEndless(policy))
        {
            return null;
        }
    }
}
