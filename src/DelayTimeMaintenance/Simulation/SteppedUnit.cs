using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Simulation;

/// <summary>One unit under a policy, stepped from event to event: a visit, a failure or the age limit. For one thread.</summary>
/// <remarks>The simulator, advice, forecasts, work plans and plants all play this unit. Its times are from its cycle's start.</remarks>
/// <param name="model">How it wears, and its prices.</param>
/// <param name="policy">What its owner does.</param>
/// <param name="book">Hears of all that happens.</param>
/// <param name="spares">Supplies its spares.</param>
/// <param name="cancellationToken">Stops the work.</param>
/// <param name="isDirected">Whether its work is ordered from outside, so that the policy need not bring a cycle to an end.</param>
internal sealed class SteppedUnit(
    MaintenanceModel model,
    MaintenancePolicy policy,
    ICycleBook book,
    ISpareSource spares,
    CancellationToken cancellationToken,
    bool isDirected = false
)
{
    /// <summary>A cycle with more decisions than this is taken never to end.</summary>
    public const int MostDecisions = 1_000_000;

    private const int RecentRuns = 32;

    /// <summary>The facts that an uneventful visit leaves as they were, if it comes whole intervals later. A rule that reads any other is always asked.</summary>
    private const VisitFacts SteadyFacts = VisitFacts.Phase | VisitFacts.OrderTime | VisitFacts.Repairs | VisitFacts.LastRepairTime;

    private static readonly Decision RepairNow = Decision.ReturnIn(1).Repairing();
    private static readonly Decision ReplaceNow = Decision.Replace("Replaced today");

    private readonly AppliedRule rule = isDirected ? new(model, policy) : RuleOf(model, policy);
    private readonly VisitReads reads = new();
    private readonly MaintenanceCosts costs = model.Costs;
    private readonly RunStages newUnit = model.StagesOfRun(0);
    private readonly double tickLength = policy.InspectionInterval / policy.ShorteningDivisor;
    private readonly double lastTick = (double?)policy.AgeLimitIntervals * policy.ShorteningDivisor ?? double.PositiveInfinity;
    private readonly bool hasOutages =
        model.Downtimes.Inspection + model.Downtimes.Repair + model.InspectionMethods.Sum(method => method.Downtime) > 0;
    private Xoshiro256 random;
    private CycleState cycle;
    private int decisions;

    /// <summary>The stages of recent runs, by their tick. Only a unit that plays whole cycles alone has them; a plant's are too many.</summary>
    private (double Start, RunStages Stages)[]? recentRuns;

    /// <summary>The next visit at which the rule is asked: its tick, and the decision that called for it.</summary>
    private (double Tick, Decision? Decision, int Method) next;

    /// <summary>The time of that visit.</summary>
    private double visitTime;

    /// <summary>The inspections before that visit that are sure to change nothing, and so are only counted.</summary>
    private (double Count, double FirstTick) uneventful;

    /// <summary>If set, receives everything that the unit's owner would see.</summary>
    public List<Observation>? Log { get; set; }

    /// <summary>Whether the unit never wears or fails, and each choice by chance falls the likelier way.</summary>
    public bool IsRehearsal { get; init; }

    /// <summary>If set, the only times at which the unit is visited in the cycle under way.</summary>
    public Shutdowns? Shutdowns { get; set; }

    public ref Xoshiro256 Random => ref random;

    public MaintenanceModel Model => model;

    public AppliedRule Rule => rule;

    public ref CycleState Cycle => ref cycle;

    /// <summary>False once the cycle has ended.</summary>
    public bool IsRunning { get; private set; }

    /// <summary>When <see cref="Step"/> is due.</summary>
    public double NextTime { get; private set; }

    public bool InspectsNext => next.Decision is { Inspects: true } && next.Tick < lastTick;

    /// <summary>Starts a cycle with a new unit, and takes the rule's first decision.</summary>
    public void Start()
    {
        Resume(new() { Course = UnitCourse.Draw(0, newUnit, ref random) });
        Visit(null);
    }

    /// <summary>Takes up a cycle. It has no next event until <see cref="Visit"/> or <see cref="Await"/> gives it one.</summary>
    public void Resume(in CycleState state)
    {
        (cycle, IsRunning, decisions, uneventful) = (state, true, 0, default);
        (cycle.Course, cycle.IsFailedUnseen) = IsRehearsal
            ? (UnitCourse.Endless(state.Course.Start), false)
            : (state.Course, state.IsFailedUnseen);
        DrawShock();
    }

    /// <summary>Plays the cycle to its end, or to a time if that comes first.</summary>
    public void PlayTo(double horizon = double.PositiveInfinity)
    {
        recentRuns ??= new (double, RunStages)[RecentRuns];
        while (IsRunning && NextTime <= horizon)
        {
            Step();
        }

        if (IsRunning)
        {
            RunTo(horizon);
        }
    }

    /// <summary>Runs to the next event, and deals with it.</summary>
    /// <param name="finding">What an inspection is to report; by default it is drawn.</param>
    public void Step(UnitState? finding = null)
    {
        RunTo(NextTime);
        if (cycle.Failure <= cycle.Now)
        {
            Fail();
        }
        else if ((cycle.Tick = next.Tick) >= lastTick)
        {
            Replace(isForDefect: false);
        }
        else
        {
            Shutdowns = Shutdowns?.After(cycle.Now);
            finding = next.Decision!.Inspects ? finding ?? Inspect() : null;
            if (IsRunning)
            {
                Visit(finding);
            }
        }
    }

    /// <summary>Books all that accrues up to a time, which is no later than the next event.</summary>
    public void RunTo(double time)
    {
        if (uneventful.Count > 0)
        {
            CountUneventful(time);
        }

        if (cycle.IsFailedUnseen)
        {
            book.Accrue(Figure.Unseen, Figure.UnseenCost, model.HiddenFailures!.CostPerTime, cycle.Now, time);
        }
        else if (costs.ChargesForDefects)
        {
            (double minor, double severe) = (Math.Max(cycle.Now, cycle.Course.Minor), Math.Max(cycle.Now, cycle.Course.Severe));
            book.Accrue(null, Figure.MinorDefectCost, costs.MinorDefectPerTime, minor, Math.Min(time, severe));
            book.Accrue(null, Figure.SevereDefectCost, costs.SevereDefectPerTime, severe, time);
        }

        cycle.Now = time;
    }

    /// <summary>Asks the rule as of the cycle's tick, does what it says, and waits for the visit that it asks for.</summary>
    public void Visit(UnitState? finding)
    {
        if (policy.IsRunToFailure || cycle.Tick >= lastTick)
        {
            Await(null, policy.IsRunToFailure ? double.PositiveInfinity : cycle.Tick);
            return;
        }

        CountDecision();

        reads.Facts = VisitFacts.None;
        Decision asked = rule.Decide(cycle.ToVisit(policy, finding, reads));
        Decision decision = Choose(asked);
        bool changesNothing =
            !decision.Repairs && !(decision.Orders && cycle.OrderTime is null) && (decision.Memory ?? cycle.Memory) == cycle.Memory;
        Act(decision);
        if (IsRunning)
        {
            if (hasOutages)
            {
                rule.RequireTimeForOutages(finding is not null, next.Method, decision, decision.Repairs);
            }

            double skipped =
                changesNothing
                && decision.Method is null
                && next.Method == 0
                && !cycle.IsFailedUnseen
                && asked.Choice is null
                && decisions > 1
                && Shutdowns is null
                    ? UneventfulVisits(decision, finding)
                    : 0;
            uneventful = (decision.Inspects ? skipped : 0, cycle.Tick + decision.Ticks);
            Await(decision, cycle.Tick + ((skipped + 1) * decision.Ticks));
        }
    }

    /// <summary>Waits for the visit that a decision has asked for on a tick, unless a failure or the age limit comes first.</summary>
    public void Await(Decision? decision, double tick)
    {
        if (Shutdowns is { } shutdowns && decision is not null && tick < lastTick)
        {
            (tick, visitTime) = OnShutdown(shutdowns, tick);
        }
        else
        {
            visitTime = policy.TimeOf(tick = policy.IsRunToFailure ? tick : Math.Min(lastTick, tick));
        }

        next = (tick, decision, decision?.Method is null ? 0 : rule.MethodOf(decision));
        AwaitNext();
    }

    /// <summary>Whether a visit that was asked for on a tick is still to come. One that falls on now is, however the two times round.</summary>
    public bool IsStillToCome(double tick) =>
        Shutdowns?.IsNearestToCome(policy.TimeOf(tick)) ?? policy.TimeOf(tick) >= cycle.Now * (1 - 1e-13);

    /// <summary>Settles a decision's choices, by chance or by the spare.</summary>
    public Decision Choose(Decision decision)
    {
        while (decision.Choice is { } fork)
        {
            decision =
                (fork.Probability is { } chance ? (IsRehearsal ? 0.5 : random.NextUniform()) < chance : spares.IsHere(cycle.Now))
                    ? fork.First
                    : fork.Second;
        }

        return decision;
    }

    /// <summary>Does a decision's order, repair or replacement now.</summary>
    public void Act(Decision decision)
    {
        if (decision.Repairs && cycle.IsFailedUnseen)
        {
            cycle.Memory = decision.Memory ?? cycle.Memory;
            FindFailure();
            cycle.OrderTime ??= decision.Orders && IsRunning ? spares.Order(cycle.Now, ref random) : null;
            return;
        }

        if (decision.Repairs && cycle.Repairs + 1 >= policy.SevereDefectLimit)
        {
            PayExtraCosts(CycleEnding.SevereDefectLimit);
            End(CycleEnding.SevereDefectLimit);
            return;
        }

        if (decision.Orders)
        {
            cycle.OrderTime ??= spares.Order(cycle.Now, ref random);
        }

        cycle.Memory = decision.Memory ?? cycle.Memory;
        if (decision.Replacement is { } named)
        {
            End(null, named);
        }
        else if (decision.Repairs)
        {
            book.Occur(Figure.Repairs, Figure.RepairCost, costs.Repair, cycle.Now);
            TakeOutOfService(model.Downtimes.Repair);
            (cycle.Repairs, cycle.LastRepairTime, cycle.Memory) = (cycle.Repairs + 1, cycle.Now, rule.MemoryAfterRepair(cycle.Memory));
            StartRun();
        }
    }

    /// <summary>Repairs the unit now, unasked by the rule.</summary>
    public void Repair() => Act(RepairNow);

    /// <summary>Replaces the unit now, at the age limit or unasked by the rule: for a defect at C_PM, and otherwise at C_age.</summary>
    /// <param name="isForDefect">Whether it is for a defect.</param>
    /// <param name="named">Names one that is.</param>
    /// <param name="paysExtraCosts">Whether it also pays the extra costs of the ending whose price it has.</param>
    public void Replace(bool isForDefect, Decision? named = null, bool paysExtraCosts = true)
    {
        CycleEnding ending = isForDefect ? CycleEnding.SevereDefectLimit : CycleEnding.AgeLimitNormal + (int)cycle.Course.StateAt(cycle.Now);
        if (paysExtraCosts && !cycle.IsFailedUnseen)
        {
            PayExtraCosts(ending);
        }

        End(isForDefect ? null : ending, isForDefect ? (named ?? ReplaceNow).Replacement : null);
    }

    /// <summary>Inspects the unit now, and returns the finding. A hidden failure that it finds is dealt with.</summary>
    public UnitState Inspect()
    {
        (double cost, InspectionErrors errors, double downtime) = model.Method(next.Method);
        book.Occur(Figure.Inspections, next.Method > 0 ? Figure.MethodCost : Figure.InspectionCost, cost, cycle.Now);
        TakeOutOfService(downtime);
        if (next.Method > 0)
        {
            book.Occur(Figure.ByMethod + (next.Method - 1), Figure.MethodCost, 0, cycle.Now);
        }

        if (cycle.IsFailedUnseen && random.NextUniform() >= model.HiddenFailures!.MissChance)
        {
            FindFailure();
            return UnitState.Normal;
        }

        UnitState state = cycle.Course.StateAt(cycle.Now);
        UnitState finding =
            cycle.IsFailedUnseen ? UnitState.Normal
            : errors.Wrong(state) > 0 ? errors.Finding(state, random.NextUniform())
            : state;
        Log?.Add(new Observation(cycle.Now, (ObservationKind)finding) { Method = next.Decision!.Method });
        cycle.Finding = finding;
        return finding;
    }

    private static AppliedRule RuleOf(MaintenanceModel model, MaintenancePolicy policy)
    {
        model.RequireAnEnd(policy);
        return new(model, policy);
    }

    private void AwaitNext() => NextTime = Math.Min(Math.Max(cycle.Now, visitTime), cycle.Failure);

    /// <summary>The tick and the time of a visit that is moved to a shutdown, or of the age limit if that comes no later.</summary>
    /// <remarks>The rule is told the tick that it asked for, unless it asks faster than shutdowns come. Its clock then catches up.</remarks>
    private (double Tick, double Time) OnShutdown(Shutdowns shutdowns, double tick)
    {
        double time = shutdowns.NearestToCome(policy.TimeOf(tick));
        double reached = Math.Floor((time / tickLength) + 1e-9);
        return reached >= lastTick
            ? (lastTick, policy.TimeOf(lastTick))
            : (shutdowns.IsNearestToCome(policy.TimeOf(tick)) ? tick : Math.Max(tick, reached), time);
    }

    private void CountDecision()
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (++decisions > MostDecisions)
        {
            throw Guard.OutOfRange(
                nameof(policy),
                policy,
                Guard.Text(
                    $"one whose cycles end within {MostDecisions} repairs or visits, so that they do not pile up (set AgeLimitIntervals or SevereDefectLimit)"
                )
            );
        }
    }

    private void DrawShock() =>
        cycle.Shock =
            model.ShockRate > 0 && !IsRehearsal ? cycle.Now + (random.NextExponential() / model.ShockRate) : double.PositiveInfinity;

    private void StartRun()
    {
        Log?.Add(new Observation(cycle.Now, ObservationKind.Repaired));
        cycle.Course = IsRehearsal ? UnitCourse.Endless(cycle.Now) : DrawCourse();
        (cycle.Finding, cycle.BeganUnordered) = (null, spares.OrderTime is null);
    }

    private UnitCourse DrawCourse()
    {
        if (recentRuns is null || cycle.Now == 0)
        {
            return UnitCourse.Draw(cycle.Now, model.StagesOfRun(cycle.Now), ref random);
        }

        ref (double Start, RunStages Stages) known = ref recentRuns[(long)cycle.Tick % RecentRuns];
        if (known.Start != cycle.Now)
        {
            known = (cycle.Now, model.StagesOfRun(cycle.Now));
        }

        return UnitCourse.Draw(cycle.Now, known.Stages, ref random);
    }

    private void Fail()
    {
        book.Occur(cycle.Shock < cycle.Course.Failure ? Figure.Shocks : null, Figure.FailureCost, 0, cycle.Now);
        PayExtraCosts(CycleEnding.Failure);
        cycle.IsFailedUnseen = model.HiddenFailures is not null;
        if (!cycle.IsFailedUnseen)
        {
            FindFailure();
        }

        AwaitNext();
    }

    /// <summary>A failure is known of: it is repaired, or it ends the cycle.</summary>
    private void FindFailure()
    {
        if (!model.RepairsFailureAfter(cycle.FailuresRepaired))
        {
            End(CycleEnding.Failure);
            return;
        }

        CountDecision();
        book.Occur(Figure.Failures, Figure.FailureRepairCost, model.FailureRepair!.Cost, cycle.Now);
        book.Occur(Figure.FailureRepairs, Figure.FailureRepairCost, 0, cycle.Now);
        Log?.Add(new Observation(cycle.Now, cycle.IsFailedUnseen ? ObservationKind.FoundFailed : ObservationKind.Failed));
        (cycle.FailuresRepaired, cycle.IsFailedUnseen) = (cycle.FailuresRepaired + 1, false);
        StartRun();
        DrawShock();
    }

    /// <summary>How many of the coming visits are sure to look the same to the rule as this one, and so to get the same decision.</summary>
    private double UneventfulVisits(Decision decision, UnitState? finding)
    {
        UnitState state = cycle.Course.StateAt(cycle.Now);
        bool looksAlike = decision.Inspects
            ? finding == state && model.InspectionErrors.Wrong(state) == 0 && Log is null && !hasOutages
            : finding is null;
        if (
            !looksAlike
            || (reads.Facts & ~SteadyFacts) != 0
            || ((reads.Facts & VisitFacts.Phase) != 0 && decision.Ticks % policy.ShorteningDivisor != 0)
        )
        {
            return 0;
        }

        double change =
            !decision.Inspects || state == UnitState.SevereDefect ? cycle.Course.Failure
            : state == UnitState.Normal ? cycle.Course.Minor
            : cycle.Course.Severe;
        double tick = Math.Min(Math.Min(change, cycle.Shock) / tickLength, lastTick);
        return Math.Max(0, Math.Ceiling(((tick - cycle.Tick) / decision.Ticks) - 1e-9) - 1);
    }

    private void CountUneventful(double time)
    {
        int step = next.Decision!.Ticks;
        double count = Math.Min(uneventful.Count, Math.Floor((((time / tickLength) - uneventful.FirstTick) / step) + 1e-9) + 1);
        if (count > 0)
        {
            book.Occur(
                Figure.Inspections,
                Figure.InspectionCost,
                costs.Inspection,
                policy.TimeOf(uneventful.FirstTick),
                count,
                step * tickLength
            );
            uneventful = (uneventful.Count - count, uneventful.FirstTick + (count * step));
        }
    }

    private void TakeOutOfService(double time)
    {
        if (time > 0)
        {
            book.TakeOutOfService(time);
        }
    }

    private SpareOrder Order =>
        spares.OrderTime is not { } ordered ? SpareOrder.None
        : !cycle.BeganUnordered && cycle.Repairs + cycle.FailuresRepaired > 0 && ordered <= cycle.Course.Start ? SpareOrder.InEarlierRun
        : SpareOrder.InLastRun;

    private void PayExtraCosts(CycleEnding ending)
    {
        for (int i = 0; i < model.ExtraCosts.Count; i++)
        {
            ExtraCost extra = model.ExtraCosts[i];
            book.Occur(
                null,
                Figure.ExtraCost,
                extra.AppliesTo(ending, Order) ? extra.CheckedAmount(cycle.Course.Until(cycle.Now)) : 0,
                cycle.Now
            );
        }
    }

    /// <summary>Any end of a unit that has failed unseen is a failure.</summary>
    private void End(CycleEnding? kind, Replacement? named = null)
    {
        kind = cycle.IsFailedUnseen ? CycleEnding.Failure : kind;
        (double now, bool fails, SpareOrder order) = (cycle.Now, kind == CycleEnding.Failure, Order);
        if (kind is { } ending)
        {
            book.Occur(fails ? Figure.Failures : null, ending.CostKind(), costs.Of(ending), now);
        }
        else
        {
            Figure costKind = named!.Cost is null ? Figure.InspectionReplacementCost : Figure.OwnReplacementCost;
            book.Occur(null, costKind, named.Cost ?? costs.InspectionReplacement, now);
        }

        if (Log is not null && (fails || Log.Count == 0 || Log[^1].Time < now))
        {
            Log.Add(
                new Observation(
                    now,
                    cycle.IsFailedUnseen ? ObservationKind.FoundFailed
                        : fails ? ObservationKind.Failed
                        : ObservationKind.NotFailed
                )
            );
        }

        IsRunning = false;
        double length = spares.Take(now, ref random) + (fails ? model.Downtimes.Failure : model.Downtimes.PlannedReplacement);
        book.End(new(now, length, kind, named, order));
    }
}
