using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Planning;

/// <summary>What a policy's rule knows as it takes over a unit, from being played over the unit's record.</summary>
/// <remarks>
/// Each finding is a visit on the nearest tick. The visits without an inspection that the rule asks for are played too, for as long as the
/// record bears out what it decided at them. So a unit that has been kept by the rule goes on exactly as the rule would have it.
/// </remarks>
internal sealed class Handover
{
    /// <summary>A time this close to another, relatively, is the same but for rounding.</summary>
    private const double Rounding = 1e-13;

    private readonly MaintenanceModel model;
    private readonly MaintenancePolicy policy;
    private readonly UnitInService unit;
    private readonly AppliedRule rule;
    /// <summary>The ticks with a finding of normal. The runs leave out those that say nothing of the wear, but the rule has seen them.</summary>
    private readonly HashSet<double> normalTicks;

    private CycleState known;

    /// <summary>Whether the memory and the order of the last decision are in what is known already.</summary>
    private bool isSettled;

    /// <summary>Whether a repair that counts towards M has been made since the last decision.</summary>
    private bool clearsTable;

    public Handover(MaintenanceModel model, MaintenancePolicy policy, UnitInService unit, IReadOnlyList<ObservedRun> runs)
    {
        (this.model, this.policy, this.unit, rule) = (model, policy, unit, new(model, policy));
        normalTicks =
        [
            .. unit.History.Observations.Where(entry => entry.Kind == ObservationKind.Normal).Select(entry => TickOf(entry.Time)),
        ];
        Ask(0, null);
        foreach ((int index, ObservedRun run) in runs.Index())
        {
            if (index > 0)
            {
                PlayRepair(runs[index - 1], run.Start);
            }

            foreach (Observation finding in run.Findings)
            {
                // A defect that was not graded is at least minor, where the model can report that.
                known.Finding =
                    finding.Kind != ObservationKind.Defective ? (UnitState)finding.Kind
                    : model.CanFind(UnitState.MinorDefect) ? UnitState.MinorDefect
                    : UnitState.SevereDefect;
                PlayInspection(run.Start + finding.Time, known.Finding.Value);
            }
        }

        // A memory that the user gives takes the place of all that the rule has learnt since its last finding.
        if (unit.GivenMemory is null)
        {
            PlayVisitsBefore(unit.Age / policy.InspectionInterval * policy.ShorteningDivisor * (1 - Rounding), isToToday: true);
        }

        KeepsVisit &= unit.GivenMemory is null || known.Finding is not null;
        Decision = Decision is null ? null : AsOfItsVisit(Decision);
    }

    /// <summary>The cycle as the rule knows it at its last visit, with the repairs up to today and the last finding since them.</summary>
    public CycleState Known => known;

    /// <summary>What the rule decided at that visit, with the choices that are still open; null if the policy makes no visits.</summary>
    public Decision? Decision { get; private set; }

    /// <summary>Whether the record has a repair since that decision, which has dealt with any work that it called for.</summary>
    public bool IsRepaired { get; private set; }

    /// <summary>Whether the visit that it asked for still stands. It does not after a repair that the rule did not call for at that time.</summary>
    public bool KeepsVisit { get; private set; }

    /// <summary>The memory with which the rule goes on, given what its last decision left there.</summary>
    public int MemoryFrom(int decided) => unit.GivenMemory ?? (clearsTable ? rule.MemoryAfterRepair(decided) : decided);

    private double TickOf(double time) => Math.Round(time / policy.InspectionInterval * policy.ShorteningDivisor);

    private void Ask(double tick, UnitState? finding)
    {
        (known.Tick, IsRepaired, KeepsVisit, isSettled, clearsTable) = (tick, false, true, false, false);
        Decision = policy.IsRunToFailure ? null : rule.Decide(known.ToVisit(policy, finding, null));
    }

    /// <summary>Takes in the last decision's memory and order. Only an order that the record bears out counts: any other is asked for again.</summary>
    private void Settle()
    {
        if (Decision is not null && !isSettled)
        {
            Decision = Likeliest(Decision);
            known.Memory = Decision.Memory ?? known.Memory;
            known.OrderTime ??= Decision.Orders && unit.OrderTime is { } ordered ? Math.Min(ordered, policy.TimeOf(known.Tick)) : null;
        }

        isSettled = true;
    }

    /// <summary>Plays the visits that the rule asks for before a tick, for as long as the record bears them out.</summary>
    /// <param name="tick">The tick.</param>
    /// <param name="isToToday">Whether no entry follows. The play then stops at a choice by chance, or at an order that is still to be placed.</param>
    private void PlayVisitsBefore(double tick, bool isToToday = false)
    {
        for (int visits = 0; Decision is not null && KeepsVisit && visits < SteppedUnit.MostDecisions; visits++)
        {
            Decision done = Likeliest(Decision);
            double next = known.Tick + done.Ticks;
            bool isUndone =
                (done.Repairs && !IsRepaired)
                || done.Replacement is not null
                || (isToToday && !done.Inspects && (IsByChance(Decision) || (done.Orders && unit.OrderTime is null)));
            if (isUndone || !(done.Inspects ? normalTicks.Contains(next) && (isToToday || next < tick) : next < tick))
            {
                return;
            }

            Settle();
            Ask(next, done.Inspects ? UnitState.Normal : null);
        }
    }

    private void PlayInspection(double time, UnitState finding)
    {
        PlayVisitsBefore(TickOf(time));
        Settle();
        Ask(TickOf(time), finding);
    }

    /// <summary>Plays the repair that follows a run. That of a failure leaves the rule's next visit and its memory alone.</summary>
    private void PlayRepair(ObservedRun ended, double time)
    {
        double tick = TickOf(time);
        PlayVisitsBefore(ended.Outcome == RunOutcome.Failed ? time / policy.InspectionInterval * policy.ShorteningDivisor : tick + 1);
        (known.Finding, Decision? last) = (null, Decision is null ? null : Likeliest(Decision));
        bool hasWorkDue = !IsRepaired && last is { Repairs: true } or { Replacement: not null };
        if (ended.HasFailed && !hasWorkDue)
        {
            // An inspection that finds a hidden failure reports the repaired unit to the rule as normal.
            if (ended.Outcome == RunOutcome.FoundFailed && KeepsVisit && last is { Inspects: true } && known.Tick + last.Ticks == tick)
            {
                PlayInspection(time, UnitState.Normal);
            }

            return;
        }

        // A repair that finds a hidden failure becomes the repair of that failure, and orders nothing.
        bool isCalledFor = hasWorkDue && last!.Repairs && known.Tick == tick;
        Decision = isCalledFor && ended.HasFailed ? last!.WithoutOrder() : last;
        Settle();
        (IsRepaired, KeepsVisit) = (true, isCalledFor);
        if (!ended.HasFailed)
        {
            (known.Repairs, known.LastRepairTime, known.Memory, clearsTable) = (
                known.Repairs + 1,
                time,
                rule.MemoryAfterRepair(known.Memory),
                true
            );
        }
    }

    private static bool IsByChance(Decision decision) =>
        decision.Choice is { } fork && (fork.Probability is not null || IsByChance(fork.First) || IsByChance(fork.Second));

    /// <summary>Whether the spare, which is here today, cannot have come yet at the last visit.</summary>
    private bool CameSinceLastVisit =>
        unit is { SpareHasArrived: true, SpareOrderTime: { } ordered }
        && (
            known.OrderTime is null
            || (IsSurelyOut(policy.TimeOf(known.Tick) - ordered) && !IsSurelyOut(unit.Age - ordered))
        );

    private bool IsSurelyOut(double sinceOrder) => sinceOrder < 0 || model.LeadTime.Survival(sinceOrder + (Rounding * unit.Age)) == 1;

    /// <summary>A decision as it stood at its visit, where a spare that has come only since then would change it.</summary>
    private Decision AsOfItsVisit(Decision decision) =>
        decision.Choice is not { } fork ? decision
        : fork.Probability is null && CameSinceLastVisit ? AsOfItsVisit(fork.Second)
        : decision.Choice.Apply(AsOfItsVisit);

    /// <summary>How the choices of the last decision most likely fell. The unit is still there, so a replacement by chance did not happen.</summary>
    private Decision Likeliest(Decision decision)
    {
        if (decision.Choice is not { } fork)
        {
            return decision;
        }

        (Decision first, Decision second) = (Likeliest(fork.First), Likeliest(fork.Second));
        return fork.Probability is not { } chance
                ? (unit.SpareHasArrived && known.OrderTime is not null && !CameSinceLastVisit ? first : second)
            : first.Replacement is null && (second.Replacement is not null || chance > 0.5) ? first
            : second;
    }
}
