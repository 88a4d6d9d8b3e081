using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Planning;

/// <summary>What a policy's rule knows as it takes over a unit, from being played over the unit's record.</summary>
/// <remarks>Each finding is a visit on the nearest tick. The visits without one that the rule asks for in between are played too.</remarks>
/// <param name="Known">The rule's memory and the order as it knows it, before its last decision is done.</param>
/// <param name="Decision">What it decided on the last finding, with its choices still open; null if there was none.</param>
/// <param name="IsRepaired">Whether the record has a repair since that finding, which has then been dealt with.</param>
internal sealed record Handover(CycleState Known, Decision? Decision, bool IsRepaired)
{
    public static Handover Of(MaintenanceModel model, MaintenancePolicy policy, UnitInService unit, IReadOnlyList<ObservedRun> runs)
    {
        if (policy.IsRunToFailure)
        {
            return new(default, null, false);
        }

        AppliedRule rule = new(model, policy);
        CycleState known = default;
        Decision last = rule.Decide(known.ToVisit(policy, null, null));
        int? lastFindingsRun = null;

        // Only an order that the record bears out counts as placed: any other is asked for again.
        Decision Settle()
        {
            Decision done = Likeliest(last);
            known.Memory = done.Memory ?? known.Memory;
            known.OrderTime ??= done.Orders && unit.OrderTime is { } ordered ? Math.Min(ordered, policy.TimeOf(known.Tick)) : null;
            return done;
        }

        foreach ((int repairs, ObservedRun run) in runs.Index())
        {
            foreach (Observation finding in run.Findings)
            {
                double tick = Math.Round((run.Start + finding.Time) / policy.InspectionInterval * policy.ShorteningDivisor);
                (known.Repairs, known.LastRepairTime) = RepairsBefore(runs, repairs);
                for (int visits = 0; Settle() is { Inspects: false, Ticks: > 0 } wait && known.Tick + wait.Ticks < tick; visits++)
                {
                    known.Tick = visits < SteppedUnit.MostDecisions ? known.Tick + wait.Ticks : tick;
                    last = rule.Decide(known.ToVisit(policy, null, null));
                }

                // A defect that was not graded is at least minor, where the model can report that.
                (known.Tick, lastFindingsRun) = (tick, repairs);
                known.Finding =
                    finding.Kind != ObservationKind.Defective ? (UnitState)finding.Kind
                    : model.CanFind(UnitState.MinorDefect) ? UnitState.MinorDefect
                    : UnitState.SevereDefect;
                last = rule.Decide(known.ToVisit(policy, known.Finding, null));
            }
        }

        // With nothing found, the rule has only been asked at tick 0. If that is now, it is about to be asked again.
        if (lastFindingsRun is null && unit.Age * policy.ShorteningDivisor >= policy.InspectionInterval)
        {
            Settle();
        }

        // The repair of a failure leaves the rule's next visit alone, but for work that was still due.
        bool isRepaired =
            lastFindingsRun is { } found
            && found < runs.Count - 1
            && (runs.Skip(found).SkipLast(1).Any(run => !run.HasFailed) || last is { Repairs: true } or { Replacement: not null });
        return new(known with { Finding = isRepaired ? null : known.Finding }, lastFindingsRun is null ? null : last, isRepaired);
    }

    /// <summary>The repairs before a run that a rule sees, which are all but those of failures, and the time of the last.</summary>
    public static (int Count, double LastTime) RepairsBefore(IReadOnlyList<ObservedRun> runs, int run)
    {
        (int count, double time) = (0, 0);
        for (int i = 0; i < run; i++)
        {
            (count, time) = runs[i].HasFailed ? (count, time) : (count + 1, runs[i + 1].Start);
        }

        return (count, time);
    }

    /// <summary>How a choice in the past most likely fell, given that the unit is still there.</summary>
    private static Decision Likeliest(Decision decision)
    {
        if (decision.Choice is not { } fork)
        {
            return decision;
        }

        (Decision first, Decision second) = (Likeliest(fork.First), Likeliest(fork.Second));
        return first.Replacement is null && (second.Replacement is not null || fork.Probability > 0.5) ? first : second;
    }
}
