using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tool;

/// <summary>Today's practice for some assets of a class, and how it stands against their log.</summary>
/// <param name="Trait">What sets those assets apart; empty if they are the whole class.</param>
/// <param name="Comparison">Their log's counts, and the modelled ones.</param>
internal sealed record PracticeCheck(string Trait, LogComparison Comparison);

/// <summary>All that the plan says of one class.</summary>
internal sealed record ClassPlan(AssetClass Assets)
{
    /// <summary>What the class lacks, if it could not be planned. All else is then empty.</summary>
    public string? Lack { get; init; }

    public Wear? Wear { get; init; }

    public PriceList? Prices { get; init; }

    public WearPicture? Picture { get; init; }

    public IReadOnlyList<GroupPlan> Groups { get; init; } = [];

    public IReadOnlyList<PracticeCheck> Checks { get; init; } = [];

    public IReadOnlyList<WorkItem> Work { get; init; } = [];

    public IReadOnlyList<BudgetYear> Budget { get; init; } = [];

    /// <summary>Its assets as a work plan takes them; null if none is asked for.</summary>
    public Contenders? Contenders { get; init; }

    /// <summary>What the reader must know before relying on the plan.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What was assumed, and which setting would widen the plan.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public string Name => Assets.Name;

    /// <summary>Whether its sums of money mean anything.</summary>
    public bool IsPriced => Prices?.Failure.IsKnown == true;

    public bool Changes => Groups.Any(group => group.Changes);

    public bool IsBorneOut => Groups.All(group => group.IsBorneOut);

    /// <summary>The yearly saving that is claimed.</summary>
    public double Saving =>
        Groups.Where(group => group.ClaimsSaving).Sum(group => group.Yearly(group.Today.CostRate - group.Strategy.CostRate));

    public SavingRange? Range => SavingRange.Sum(Groups.Where(group => group.ClaimsSaving).Select(group => group.Range));

    public double Yearly(Func<GroupPlan, double> rate) => Groups.Sum(group => group.Yearly(rate(group)));

    public string NameOf(GroupPlan group) => group.Trait.Length == 0 ? Name : $"{Name}, {group.Trait}";
}
