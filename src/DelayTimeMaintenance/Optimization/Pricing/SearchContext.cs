using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>One search, with its defaults filled in and the means to price policies.</summary>
internal sealed class SearchContext
{
    /// <summary>Rough prices are trusted to this relative error.</summary>
    public const double Margin = 5e-4;

    /// <summary>Up to this many rules are each searched in full. More are screened, and this many lead.</summary>
    public const int Leaders = 3;

    /// <summary>Screening prices are trusted to this.</summary>
    private const double ScreeningMargin = 4 * Margin;

    /// <summary>A rule that is clearly beaten may be priced this many times less closely still.</summary>
    private const double SlackIfBeaten = 5;

    /// <summary>Up to this many passes are quicker to price in full than to screen.</summary>
    private const int FewPasses = 100;

    /// <summary>With no higher N than this, a pass is given all the work that one policy may take.</summary>
    private const int FewAges = 100;

    private const int MostPolicies = 5_000_000;

    /// <summary>The most work for one pass, unless the search names its policies.</summary>
    private const double PassBudget = 1.5e9;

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
    public SearchContext(PolicyEvaluator evaluator, PolicySearch search, Job job, double[]? grid = null)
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
        MostSteps = IsEnumeration || Ages.Largest <= FewAges || Grid.Length == 1 ? Workload.MostSteps : PassBudget;
        RunToFailure = PriceRunToFailure(job);

        // A constraint may hang on a failure too rare for the rough engine to keep.
        (RoughEngine, ScreeningEngine) = search.IsConstrained ? (FairEngine, FairEngine) : (new(Margin), new(ScreeningMargin));
        Precise = new(this, evaluator.Engine);
        Rules = [.. search.Rules.Select(StandIn).Distinct()];
        Screens = Rules.Length > Leaders && !(IsEnumeration && Rules.Length * Grid.Length <= FewPasses);
        Rough = Screens ? new(this, ScreeningEngine, onlyLevel: 0) : new(this, RoughEngine, onlyLevel: 1);
        Sketchy = new(this, ScreeningEngine, onlyLevel: 0) { Slack = SlackIfBeaten };
        Ladder = new(this);
    }

    public static QuadratureEngine FairEngine { get; } = new(tolerance: 1e-6);

    public PolicyEvaluator Evaluator { get; }

    public MaintenanceModel Model => Evaluator.Model;

    public PolicySearch Search { get; }

    /// <summary>Prices with the user's engine.</summary>
    public SurfacePricer Precise { get; }

    /// <summary>Prices just well enough to tell where the best policy cannot be.</summary>
    public SurfacePricer Rough { get; }

    /// <summary>Prices just well enough to tell where a rule that is far behind is at its best.</summary>
    public SurfacePricer Sketchy { get; }

    /// <summary>The relative error that those prices are trusted to.</summary>
    public double RoughMargin => Screens ? ScreeningMargin : Margin;

    /// <summary>The rules that act differently on this model.</summary>
    public MaintenanceRule[] Rules { get; }

    /// <summary>Whether they are so many that the scan is coarse, and only the leaders are refined.</summary>
    public bool Screens { get; }

    public IntervalLadder Ladder { get; }

    /// <summary>Whether M is free to be left at 1 where repairs clearly do not pay.</summary>
    public bool MayPassOverRepairs => Search is { SevereDefectLimit: null, IsConstrained: false };

    public QuadratureEngine RoughEngine { get; }

    public QuadratureEngine ScreeningEngine { get; }

    /// <summary>The intervals of a grid, ascending; none if T is continuous.</summary>
    public double[] Grid { get; }

    public CountRange Repairs { get; }

    public CountRange Ages { get; }

    /// <summary>The most threads to use. Pricing a single interval is over before another thread would start.</summary>
    public int? Threads { get; }

    /// <summary>The threads for the replicates of one pass, which are not worth having where passes run side by side.</summary>
    public int? EngineThreads => IsEnumeration && Grid.Length > 1 ? 1 : Threads;

    public double MostSteps { get; }

    /// <summary>Null if the mean life is infinite, or its tail too long to follow through repaired failures.</summary>
    public PolicyEvaluation? RunToFailure { get; }

    /// <summary>Why some policy was passed over: the error to give if all are.</summary>
    public UnpriceablePolicyException? Refusal { get; set; }

    /// <summary>Whether the search lists its policies, so that every one is priced.</summary>
    public bool IsEnumeration => Grid.Length > 0 && Search is { SevereDefectLimit: not null, AgeLimitIntervals: not null };

    /// <summary>Running to failure, if the search allows it: it is where every policy tends as T grows.</summary>
    public Merit? RunToFailureAsRival =>
        Search.InspectionInterval is null && RunToFailure is not null ? Merit.Of(RunToFailure, Search) : null;

    /// <summary>Cost rates this close, relatively, count as equal.</summary>
    public double Tie => Evaluator.Engine is RefiningEngine refining ? Math.Min(refining.Tolerance, WidestTie) : SampledTie;

    /// <summary>An incumbent for rough prices, which must be feasible by a margin.</summary>
    public Incumbent NewRoughIncumbent() => new Incumbent(1 - Clearance).Add(RunToFailureAsRival);

    /// <summary>One for precise prices.</summary>
    public Incumbent NewIncumbent() => new Incumbent(Grid.Length > 0 ? 1 : 1 - LastDigits).Add(RunToFailureAsRival);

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

    private PolicyEvaluation? PriceRunToFailure(Job job)
    {
        try
        {
            return double.IsFinite(CyclePlan.UnreachedAge(Model)) ? Evaluator.Evaluate(MaintenancePolicy.RunToFailure, Threads, job) : null;
        }
        catch (UnpriceablePolicyException refusal) when (refusal.IsWorkLimit && Model.RepairsFailureAfter(0))
        {
            return null;
        }
    }
}
