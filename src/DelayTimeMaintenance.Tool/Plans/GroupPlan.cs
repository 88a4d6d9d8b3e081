using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tool;

/// <summary>What the plan decides for a group, and why.</summary>
internal enum Verdict
{
    /// <summary>The best rule saves enough, and surely enough.</summary>
    Change,

    /// <summary>Today's practice misses a limit of the settings, so the best rule that meets it is taken at any cost.</summary>
    ChangeForLimit,

    /// <summary>Today's practice is kept, since the best rule saves next to nothing.</summary>
    AsGood,

    /// <summary>It is kept, since the best rule may well cost more.</summary>
    Unsure,

    /// <summary>It is kept, since the search found no rule that meets the limits and lies inside its range.</summary>
    NoneFound,

    /// <summary>It is kept until a cost is given.</summary>
    NeedsCost,
}

/// <summary>The assets of a class that share a strategy. Its model and its policies are by the calendar.</summary>
internal sealed record GroupPlan
{
    /// <summary>A change must save this share of today's cost to be worth making.</summary>
    public const double LeastSaving = 0.01;

    /// <summary>It may cost more than today's by the first share with at most the second chance.</summary>
    private const double GreatestLoss = 0.01;
    private const double ChanceOfLoss = 0.05;

    /// <summary>Against a practice that the log contradicts there is no range to go by, so a change must save this share on paper.</summary>
    private const double ClearSaving = 0.1;

    /// <summary>What sets it apart within its class, such as "standby, criticality A"; empty if it is the only group.</summary>
    public required string Trait { get; init; }

    public required DutyGroup Duty { get; init; }

    public required IReadOnlyList<UnitInService> Units { get; init; }

    public required MaintenanceModel Model { get; init; }

    /// <summary>A year in the unit of time.</summary>
    public required double Year { get; init; }

    public required PolicyEvaluation Today { get; init; }

    /// <summary>Whether the log bears out today's practice as it is modelled. If not, no saving is claimed.</summary>
    public required bool IsBorneOut { get; init; }

    /// <summary>The limit of the settings that today's practice misses, in words; null if it keeps to them all.</summary>
    public string? MissedLimit { get; init; }

    /// <summary>The best rule that was found, whether or not it is taken.</summary>
    public PolicyEvaluation? Best { get; init; }

    /// <summary>What that rule would save the whole group; null if the fit is too loose to say, or the log contradicts the practice.</summary>
    public SavingRange? Range { get; init; }

    /// <summary>The same, as a share of today's cost under each draw.</summary>
    public SavingRange? ShareRange { get; init; }

    public double? TableRate { get; init; }

    public Verdict Verdict { get; init; }

    /// <summary>The strategy's figures by simulation, as a check on those that were calculated.</summary>
    public PolicyEvaluation? Simulated { get; init; }

    public bool Changes => Verdict is Verdict.Change or Verdict.ChangeForLimit;

    public PolicyEvaluation Strategy => Changes ? Best! : Today;

    public bool ClaimsSaving => Changes && IsBorneOut;

    /// <summary>A rate for one asset, as the whole group's yearly figure.</summary>
    public double Yearly(double rate) => rate * Year * Units.Count;

    /// <summary>Decides between today's practice and the best rule.</summary>
    /// <param name="isFirm">Whether the records show the wear well enough.</param>
    public Verdict Judge(bool isFirm) =>
        Best is null ? Verdict.NoneFound
        : MissedLimit is not null ? Verdict.ChangeForLimit
        : Best.CostRate > (1 - LeastSaving) * Today.CostRate ? Verdict.AsGood
        : !IsBorneOut
            ? isFirm && Best.CostRate <= (1 - ClearSaving) * Today.CostRate ? Verdict.Change
                : Verdict.Unsure
        : ShareRange?.Quantile(ChanceOfLoss) >= -GreatestLoss ? Verdict.Change
        : Verdict.Unsure;
}
