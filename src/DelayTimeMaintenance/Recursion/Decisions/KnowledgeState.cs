namespace DelayTimeMaintenance.Recursion;

/// <summary>A set of histories that the rule cannot tell apart, and that therefore share one set of weights.</summary>
/// <param name="id">Its number, from 0.</param>
/// <param name="known">What is known in one of those histories.</param>
/// <param name="waitFactor">One over the chance that the spare was out for as long as is known.</param>
/// <param name="waitAtStake">The chance that it is still out, or the ticks of wait that are left if that is more; infinite if it is not awaited.</param>
internal sealed class KnowledgeState(int id, Knowledge known, double waitFactor, double waitAtStake)
{
    public int Id => id;

    public Knowledge Known => known;

    public SpareStatus Spare { get; } = known.Spare;

    public int Lag { get; } = known.Lag;

    public int Method { get; } = known.Method;

    public double Moment { get; } = known.Moment;

    public double WaitFactor => waitFactor;

    public double WaitAtStake => waitAtStake;

    /// <summary>The same state with the spare there, once it has been needed.</summary>
    public KnowledgeState? Arrived { get; set; }

    /// <summary>The state one tick on, once it has been needed.</summary>
    public KnowledgeState? Later { get; set; }

    /// <summary>The way for a run to start in this state, once it has been needed.</summary>
    public Restart? Restart { get; set; }

    /// <summary>The ways for the next run to start after a failure is repaired in this state, one for each moment, once they have been needed.</summary>
    public Restart[] AfterFailure { get; set; } = [];

    /// <summary>At a visit, where it leads, for each set of possible findings that has been met; null between visits.</summary>
    public Branch[]?[]? Branches { get; } = known.TicksToVisit > 0 ? null : new Branch[known.Inspects ? 1 << 3 : 1][];

    public bool Inspects { get; } = known.Inspects;
}

/// <summary>One of the things that a decision comes to. It runs on, repairs or replaces.</summary>
/// <param name="Chances">Its chance in each true state.</param>
/// <param name="Before">What is known of the spare once any question about it is answered, and before any order.</param>
/// <param name="Orders">Whether it places the order.</param>
internal sealed record Branch(ByState Chances, KnowledgeState Before, bool Orders)
{
    /// <summary>Where the run goes on, if it does.</summary>
    public KnowledgeState? Next { get; init; }

    /// <summary>How the next run starts, if this is a repair.</summary>
    public Restart? Restart { get; init; }

    /// <summary>How it starts if that repair finds a hidden failure, and mends it.</summary>
    public Restart? Mending { get; init; }

    /// <summary>The ending of the cycle: for a repair, the one that it becomes if it is the M-th.</summary>
    public int Ending { get; init; }

    /// <summary>A replacement's own cost.</summary>
    public double? Cost { get; init; }

    /// <summary>By how much the answer about the spare raises its expected lead time, in money's weight as of now.</summary>
    public double LeadTimeGain { get; init; }
}

/// <summary>A way for a run to start after a repair.</summary>
/// <param name="Index">Its number, from 0.</param>
/// <param name="Entry">What is known then.</param>
/// <param name="Lag">The ticks since the order, or null for all orders together.</param>
/// <param name="Counts">Whether the repair counts towards M, as that of a failure does not.</param>
internal sealed record Restart(int Index, KnowledgeState Entry, int? Lag, bool Counts)
{
    /// <summary>For all orders together, the number of the restart for each lag that has been needed.</summary>
    public List<int> ByLag => field ??= [];
}
