using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion;

/// <summary>What the owner can come to know under a rule, and what each finding then leads to. It knows no stage. For one thread.</summary>
/// <remarks>
/// States are made as weight first reaches them, and keep only the facts that the rule has been seen to read. If it reads
/// another, the graph <see cref="IsStale"/>, and the pass starts again on one that keeps that fact too.
/// </remarks>
internal sealed class KnowledgeGraph
{
    private const int MostStates = 2_000_000;

    /// <summary>Keeps a factor finite where the discount has made its amount worthless.</summary>
    private const double HighestExponent = 300;

    private readonly CyclePlan plan;

    /// <summary>The chance of each finding, by method and then by finding.</summary>
    private readonly ByState[] chances;
    private readonly Dictionary<Knowledge, KnowledgeState> states = [];
    private readonly (VisitFacts BeforeOrder, VisitFacts AfterOrder) kept;
    private (VisitFacts BeforeOrder, VisitFacts AfterOrder) needed;

    public KnowledgeGraph(CyclePlan plan, KnowledgeGraph? stale = null)
    {
        // Most rules ask where in the interval they are, and few mind not being merged.
        const VisitFacts OfTable = VisitFacts.PlaceInRun | VisitFacts.Lag | VisitFacts.Arrival;
        (this.plan, kept) = (
            plan,
            stale?.needed ?? (plan.Policy.Rule is TableRule ? (OfTable, OfTable) : (VisitFacts.Phase, VisitFacts.None))
        );

        chances = new ByState[3 * (1 + plan.Model.InspectionMethods.Count)];
        for (int i = 0; i < chances.Length; i++)
        {
            double missed = i % 3 == 0 ? plan.Model.HiddenFailures?.MissChance ?? 0 : 0;
            chances[i] = plan.Model.Method(i / 3).Errors.Chances((UnitState)(i % 3)) with { Failed = missed };
        }

        needed = kept;
        Start = StateOf(default);
    }

    public CyclePlan Plan => plan;

    /// <summary>The visit at tick 0.</summary>
    public KnowledgeState Start { get; }

    public bool IsStale => needed != kept;

    /// <summary>Whether the rule acts alike however long the cycle has lasted.</summary>
    public bool IsTimeless => !ReadsClock && plan.Policy.Rule is not TableRule { Runs.Length: > 1 };

    /// <summary>The columns of the flows that these states lead to, for runs that start without an order and for those that start with one.</summary>
    public ChannelColumns[] Columns { get; } = [new(false), new(true)];

    public List<Restart> Restarts { get; } = [];

    private bool ReadsClock =>
        (plan.RepairsFailures && plan.Policy.Rule is TableRule)
        || ((kept.BeforeOrder | kept.AfterOrder) & ~(VisitFacts.Phase | VisitFacts.Arrival | VisitFacts.PlaceInRun | VisitFacts.Lag)) != 0;

    /// <summary>The table whose runs' clocks start afresh at each repair, if nothing else reads the cycle's.</summary>
    private TableRule? Table => ReadsClock ? null : plan.Policy.Rule as TableRule;

    /// <summary>If the rule does, the time since the order is part of every state.</summary>
    private bool AsksForSpare => (kept.AfterOrder & VisitFacts.Arrival) != 0;

    /// <summary>The number of a restart that carries an order, for one lag of it.</summary>
    [MethodImpl(Hot.Small)]
    public int IndexByLag(Restart restart, int lag) => lag < restart.ByLag.Count ? restart.ByLag[lag] : AddLags(restart, lag);

    /// <summary>The state in which a run starts on a tick. Under a table, its clock is set to the start that its plans were made for.</summary>
    public KnowledgeState EntryAt(KnowledgeState entry, int start) =>
        entry.Known.Repairs > 0 && Table?.RunAt(start).Start is int like
            ? StateOf(entry.Known with { Tick = like, LastRepairTick = like })
            : entry;

    public KnowledgeState Later(KnowledgeState state) => state.Later ??= StateOf(Advance(state.Known));

    public KnowledgeState Arrived(KnowledgeState state) =>
        state.Arrived ??= StateOf(Settle(state.Known with { Spare = SpareStatus.Arrived }));

    /// <summary>How the next run starts if a failure is repaired as it happens, at each of some moments of the tick that follows a state.</summary>
    public Restart[] AfterFailure(KnowledgeState state, Interpolator moments) =>
        state.AfterFailure.Length == moments.Count
            ? state.AfterFailure
            : state.AfterFailure = MendAt(state.Known, moments.Points.ToArray());

    /// <summary>How it starts if a visit's inspection finds a hidden failure, and that is repaired.</summary>
    public Restart AfterFinding(KnowledgeState visit) =>
        (
            visit.AfterFailure is [_]
                ? visit.AfterFailure
                : visit.AfterFailure = [Mend(visit.Known with { Inspects = false, IsMended = true })]
        )[0];

    /// <summary>What a visit leads to, for histories in some true states. Of the branches that run on, that with the most minor defects is last.</summary>
    /// <remarks>The rule is asked only about the findings that those states can give.</remarks>
    [MethodImpl(Hot.Small)]
    public Branch[] Branches(KnowledgeState visit, ByState alive)
    {
        int findings = 0;
        for (int finding = 0; finding < 3 && visit.Inspects; finding++)
        {
            findings |= (chances[(3 * visit.Method) + finding] * alive).Sum > 0 ? 1 << finding : 0;
        }

        return visit.Branches![findings] ??= Decide(visit.Known, findings);
    }

    /// <summary>Findings that lead to the same thing share one branch, so that their weights need not be split and added again.</summary>
    private static void Join(Branch branch, List<Branch> branches)
    {
        int at = branches.FindIndex(other => other.Next == branch.Next && other with { Chances = branch.Chances } == branch);
        if (at < 0)
        {
            branches.Add(branch);
        }
        else
        {
            branches[at] = branch with { Chances = branches[at].Chances + branch.Chances };
        }
    }

    private Knowledge Advance(Knowledge known)
    {
        // If the age limit must come before the next visit, the clock no longer matters.
        known =
            known.TicksToVisit >= plan.LastTick
                ? known with
                {
                    Tick = 0,
                    TicksToVisit = int.MaxValue,
                    Moment = 0,
                }
                : known with
                {
                    Tick = known.Tick + 1,
                    TicksToVisit = known.TicksToVisit - 1,
                    Moment = 0,
                };
        return known.Spare is SpareStatus.Awaited or SpareStatus.Arrived ? Settle(known with { Lag = known.Lag + 1 }) : known;
    }

    /// <summary>Forgets the lag of a spare that has come.</summary>
    private Knowledge Settle(Knowledge known) =>
        known.Spare == SpareStatus.Awaited && known.Lag < plan.Grid.LongestLag
            ? known
            : known with
            {
                Spare = SpareStatus.Arrived,
                Lag = plan.KeepsEveryOrder ? known.Lag : 0,
                OutAtLag = 0,
            };

    private KnowledgeState StateOf(Knowledge known)
    {
        Knowledge key = known.Keeping(known.SpareOrdered ? kept.AfterOrder : kept.BeforeOrder, plan.TicksPerInterval);
        if (!states.TryGetValue(key, out KnowledgeState? state))
        {
            state =
                states.Count < MostStates
                    ? states[key] = new KnowledgeState(states.Count, known, 1 / StillOut(known), WaitAtStake(known))
                    : throw Workload.Refusal(plan, known.Tick);
        }

        return state;
    }

    private double WaitAtStake(Knowledge known) =>
        known.Spare != SpareStatus.Awaited
            ? double.PositiveInfinity
            : Math.Max(plan.Grid.StillOut(known.Lag), plan.Grid.Counts.Wait(known.Lag) / plan.Grid.ShortWait) / StillOut(known);

    private double StillOut(Knowledge known) => known.OutAtLag == 0 ? 1 : plan.Grid.StillOut(known.OutAtLag);

    private Branch[] Decide(Knowledge known, int findings)
    {
        List<Branch> branches = [];
        for (int finding = 0; finding < (known.Inspects ? 3 : 1); finding++)
        {
            if (!known.Inspects || (findings & (1 << finding)) != 0)
            {
                (Decision decision, VisitFacts facts) = plan.Answers.Ask(
                    known,
                    plan.Parts,
                    known.Inspects || known.IsMended ? (UnitState)finding : null
                );
                Need(facts, known.SpareOrdered);
                Follow(decision, known, known.Inspects ? chances[(3 * known.Method) + finding] : ByState.Ones, 0, branches);
            }
        }

        for (int i = 0; i < branches.Count - 1; i++)
        {
            if (branches[i].Next is not null && (branches[^1].Next is null || branches[i].Chances.Minor > branches[^1].Chances.Minor))
            {
                (branches[i], branches[^1]) = (branches[^1], branches[i]);
            }
        }

        return [.. branches];
    }

    /// <summary>A fact must be kept from the start by every state that leads to one that reads it, with the ticks that it is made from.</summary>
    private void Need(VisitFacts facts, bool spareOrdered)
    {
        facts |= (facts & VisitFacts.LastRepairTime) != 0 ? VisitFacts.Tick : 0;
        needed.AfterOrder |= spareOrdered ? facts : 0;
        needed.BeforeOrder |= (facts & ~VisitFacts.OrderTime) | (spareOrdered && (facts & VisitFacts.OrderTime) != 0 ? VisitFacts.Tick : 0);
    }

    private void Follow(Decision decision, Knowledge known, ByState probability, double leadTimeGain, List<Branch> branches)
    {
        if (!(probability.Sum > 0))
        {
            return;
        }

        if (decision.Choice is not { } fork)
        {
            Join(Act(decision, known, probability) with { LeadTimeGain = leadTimeGain }, branches);
        }
        else if (fork.Probability is { } chance)
        {
            Follow(fork.First, known, probability * chance, leadTimeGain, branches);
            Follow(fork.Second, known, probability * (1 - chance), leadTimeGain, branches);
        }
        else
        {
            Need(known.SpareOrdered ? VisitFacts.Arrival : 0, known.SpareOrdered);
            bool isOpen = known.Spare == SpareStatus.Awaited;
            double stillOut =
                isOpen ? Math.Min(1, plan.Grid.StillOut(known.Lag) / StillOut(known))
                : known.SpareOrdered ? 0
                : 1;
            double gain = isOpen && stillOut > 0 ? LeadTimeGainIfOut(known) : 0;
            Knowledge arrived = isOpen ? Settle(known with { Spare = SpareStatus.Arrived }) : known;
            Follow(fork.First, arrived, probability * (1 - stillOut), leadTimeGain - (gain * stillOut / (1 - stillOut)), branches);
            Follow(
                fork.Second,
                isOpen ? known with { OutAtLag = known.Lag } : known,
                probability * stillOut,
                leadTimeGain + gain,
                branches
            );
        }
    }

    private double LeadTimeGainIfOut(Knowledge known)
    {
        Measure money = plan.Grid.Money;
        double elapsed = (known.Lag - known.OutAtLag) * plan.Grid.Tick;
        double overdue = Elementary.Annuity(money.DiscountRate, elapsed) - (money.Wait(known.OutAtLag) / StillOut(known));
        return (money.Wait(known.Lag) / plan.Grid.StillOut(known.Lag))
            + (Math.Exp(Math.Min(money.DiscountRate * elapsed, HighestExponent)) * overdue);
    }

    private Branch Act(Decision decision, Knowledge known, ByState probability)
    {
        Branch branch = new(probability, StateOf(known), decision.Orders && !known.SpareOrdered);
        Knowledge next = known with
        {
            Memory = decision.Memory ?? known.Memory,
            TicksToVisit = (int)Math.Min((long)decision.Ticks * plan.Parts, int.MaxValue),
            Inspects = decision.Inspects,
            Method = plan.Answers.Rule.MethodOf(decision),
            IsMended = false,
        };
        next = branch.Orders ? Settle(next with { Spare = SpareStatus.Awaited, OrderTick = known.Tick }) : next;
        if (decision.Replacement is { } end)
        {
            int index = plan.IsDetailed ? plan.Answers.IndexOf(end) : 0;
            return branch with { Before = StateOf(next), Ending = Endings.FirstNamed + index, Cost = end.Cost };
        }

        plan.Answers.Rule.RequireTimeForOutages(
            known.Inspects || known.IsMended,
            known.Method,
            decision,
            repairs: decision.Repairs && plan.RepairLimit != 1
        );
        if (!decision.Repairs)
        {
            return branch with { Next = StateOf(branch.Orders && !AsksForSpare ? next with { Spare = SpareStatus.Pending } : next) };
        }

        branch =
            plan.Model.HiddenFailures is not null && plan.Model.RepairsFailureAfter(known.FailuresRepaired)
                ? branch with { Mending = Mend(next) }
                : branch;
        int tick = Table is null ? known.Tick : 0;
        next = next with { Repairs = known.Repairs + 1, Tick = tick, LastRepairTick = tick };
        KnowledgeState entry = EntryOf(next);
        return branch with { Ending = Endings.RepairLimit, Restart = entry.Restart ??= NewRestart(entry, counts: true) };
    }

    private Restart[] MendAt(Knowledge known, double[] moments) =>
        Array.ConvertAll(moments, moment => Mend(known with { Moment = moment }));

    private Restart Mend(Knowledge known) =>
        NewRestart(
            EntryOf(known with { FailuresRepaired = plan.Model.FailureRepair!.Limit is null ? 0 : known.FailuresRepaired + 1 }),
            counts: false
        );

    private KnowledgeState EntryOf(Knowledge known) =>
        StateOf(known.SpareOrdered && !AsksForSpare ? known with { Spare = SpareStatus.Carried } : known);

    private Restart NewRestart(KnowledgeState entry, bool counts)
    {
        Restarts.Add(new(Restarts.Count, entry, Lag: null, counts));
        return Restarts[^1];
    }

    private int AddLags(Restart restart, int lag)
    {
        while (restart.ByLag.Count <= lag)
        {
            Restarts.Add(new(Restarts.Count, restart.Entry, restart.ByLag.Count, restart.Counts));
            restart.ByLag.Add(Restarts.Count - 1);
        }

        return restart.ByLag[lag];
    }
}
