namespace DelayTimeMaintenance.Recursion;

/// <summary>What a run sends to the ledger or to later runs. Each is a sum of probability × that quantity.</summary>
internal enum Flow
{
    /// <summary>Time in service.</summary>
    Running,
    MinorDefectTime,
    SevereDefectTime,

    /// <summary>Time spent failed unseen.</summary>
    Unseen,
    FailureRepairs,

    /// <summary>By method.</summary>
    Inspections,
    Orders,

    /// <summary>Orders that come with a repair, and so are not placed if it is the M-th.</summary>
    OrdersAtRepair,

    /// <summary>Cycles that end. This and the next six are by ending.</summary>
    Ends,

    /// <summary>Their time from the run's start.</summary>
    EndTime,

    /// <summary>Their wait for the spare.</summary>
    Wait,

    /// <summary>The money that they spent on the way.</summary>
    Spent,

    /// <summary>The cost of replacements that have one of their own.</summary>
    OwnCost,

    /// <summary>The replacements that cost C_PM instead.</summary>
    AtUsualCost,
    ExtraCost,

    /// <summary>The failures' wait for a spare ordered before the run, by the order's lag at its start.</summary>
    CarriedWait,

    /// <summary>Repairs, by <see cref="Recursion.Restart"/>.</summary>
    Restart,

    /// <summary>Those that carry an order of this run, by the restart that has its lag.</summary>
    RestartByLag,

    /// <summary>The money that repaired cycles spent on the way.</summary>
    RestartSpent,
}

/// <summary>The numbers of the ways to end: those of <see cref="CycleEnding"/>, then the named ones.</summary>
internal static class Endings
{
    public const int Failure = (int)CycleEnding.Failure;
    public const int AgeLimit = (int)CycleEnding.AgeLimitNormal;

    /// <summary>Every repair asked for is filed here, since the pass serves every M. The ledger knows which are replacements.</summary>
    public const int RepairLimit = (int)CycleEnding.SevereDefectLimit;

    /// <summary>A hidden failure that comes to light at the age limit, or at a visit.</summary>
    public const int FailureAtAgeLimit = RepairLimit + 1;
    public const int FailureAtVisit = RepairLimit + 2;
    public const int FirstNamed = RepairLimit + 3;
}

/// <summary>One flow, told apart from others of its kind.</summary>
/// <param name="Flow">The kind.</param>
/// <param name="Index">The ending, lag or restart, if it is by one.</param>
/// <param name="Ordered">Whether the spare had been ordered.</param>
/// <param name="Discounted">Whether it is discounted to the run's start. Without discounting none is, and counts serve for money too.</param>
internal readonly record struct Channel(Flow Flow, int Index = 0, bool Ordered = false, bool Discounted = false)
{
    public const int Kinds = 4 * ((int)Flow.RestartSpent + 1);

    /// <summary>The kinds before this go straight to the ledger. The rest are by lag or by restart.</summary>
    public const int TabulatedKinds = 4 * (int)Flow.CarriedWait;

    public int Kind => (4 * (int)Flow) + (Ordered ? 2 : 0) + (Discounted ? 1 : 0);

    /// <summary>No two tabulated channels have the same.</summary>
    public int Number => Kind + (TabulatedKinds * Index);

    /// <summary>Whether it is weighed by the discount to its run's start.</summary>
    public bool IsMoney => Discounted || Flow == Flow.Spent;

    /// <summary>Whether it is the probability of one way for a run to end.</summary>
    public bool EndsRun => Flow is Flow.Ends or Flow.FailureRepairs && !Discounted;

    public bool IsByEnding => Flow is >= Flow.Ends and <= Flow.ExtraCost;

    /// <summary>Whether it holds what would end if a tick's end were the age limit, rather than what happens during the tick.</summary>
    public bool IsAtAgeLimit => IsByEnding && Index is (>= Endings.AgeLimit and < Endings.RepairLimit) or Endings.FailureAtAgeLimit;

    /// <summary>For a flow by ending, which of the model's own that is; null for a named one.</summary>
    public CycleEnding? Ending =>
        Index <= Endings.RepairLimit ? (CycleEnding)Index
        : Index < Endings.FirstNamed ? CycleEnding.Failure
        : null;
}
