using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Planning;

/// <summary>Puts a simulated unit where one in service stands today, with a hidden state drawn from its weights. Safe to share between threads.</summary>
internal sealed class UnitSampler
{
    private readonly UnitInService unit;
    private readonly Handover handover;
    private readonly HiddenState state;
    private readonly double tick;

    public UnitSampler(MaintenanceModel model, MaintenancePolicy policy, UnitInService unit, int position = 0)
    {
        (this.unit, state) = (unit, new(model, unit, isPrecise: false, position));
        handover = new(model, policy, unit, state.Runs);

        // A tick that falls on today, however the two times round, is today's.
        tick = Math.Floor(unit.Age / policy.InspectionInterval * policy.ShorteningDivisor * (1 + 1e-13));

        IsPastAgeLimit = !policy.IsRunToFailure && tick >= (double?)policy.AgeLimitIntervals * policy.ShorteningDivisor;
        int left = policy.SevereDefectLimit - 1 - state.Repairs ?? int.MaxValue;
        RepairsLeft = MayAskForRepair(model, policy) ? left : Math.Max(0, left);
    }

    public MaintenanceModel Model => state.Model;

    public bool HasOrdered => unit.OrderTime is not null;

    public bool IsPastAgeLimit { get; }

    /// <summary>The repairs that the policy still allows; negative if the unit has had more than it does.</summary>
    public int RepairsLeft { get; }

    /// <summary>Whether the policy's limits leave nothing but to replace it.</summary>
    public bool IsOverdue => IsPastAgeLimit || RepairsLeft < 0;

    /// <summary>Whether the policy may have a repair or a replacement to do today.</summary>
    public bool HasWorkDue =>
        !handover.IsRepaired && handover.Decision is { Choice: not null } or { Repairs: true } or { Replacement: not null };

    /// <summary>Draws today's state of a unit that has a spare of its own, and how long that spare takes.</summary>
    public (CycleState Cycle, double Wait) DrawToday(SteppedUnit player)
    {
        double draw = player.IsRehearsal ? 0.5 : player.Random.NextUniform();
        return (Draw(ref player.Random), HasOrdered ? WaitForOrder(draw) : Model.LeadTime.ExceededWith(draw));
    }

    /// <summary>Puts such a unit in the state drawn, does something to it, and lets the policy take over.</summary>
    public void Resume(SteppedUnit player, OwnSpare spare, in (CycleState Cycle, double Wait) today, UnitAction action = UnitAction.CarryOn)
    {
        spare.Resume(unit.Age, unit.OrderTime, today.Wait);
        if (action == UnitAction.OrderSpare)
        {
            spare.OrderAheadOfRule(unit.Age, ref player.Random);
        }

        Resume(player, today.Cycle, action);
    }

    /// <summary>How much longer the spare that it has ordered takes, for a uniform number.</summary>
    public double WaitForOrder(double draw) =>
        unit.SpareHasArrived ? 0 : Model.LeadTime.StillToWait(unit.Age - unit.OrderTime!.Value, draw);

    /// <summary>Draws the state of a unit whose source of spares knows of its order already, and lets the policy take over.</summary>
    public void Resume(SteppedUnit player) => Resume(player, Draw(ref player.Random), UnitAction.CarryOn);

    /// <summary>A policy that cannot ask for one is the same whatever its M, so no unit is past that limit.</summary>
    private static bool MayAskForRepair(MaintenanceModel model, MaintenancePolicy policy) =>
        policy.Rule.AsStandard() is not { } rule
        || (
            policy.AgeLimitIntervals != 1
            && (model.CanFind(UnitState.SevereDefect) || (model.CanFind(UnitState.MinorDefect) && rule.OnMinorStreak == MinorResponse.Repair))
        );

    private void Resume(SteppedUnit player, in CycleState today, UnitAction action)
    {
        player.Resume(today);
        Decision? due = IsPastAgeLimit || handover.Decision is null ? null : player.Choose(handover.Decision);
        bool repairsInstead = action == UnitAction.Repair && (handover.IsRepaired || due is not { Repairs: true });
        if (!IsPastAgeLimit && (action == UnitAction.Replace || RepairsLeft < 0))
        {
            // A rule's own replacement has no extra costs, whichever option it is done under.
            player.Replace(isForDefect: today.Finding > UnitState.Normal, paysExtraCosts: handover.IsRepaired || due?.Replacement is null);
        }
        else if (due is not null)
        {
            player.Act(handover.IsRepaired || repairsInstead ? due.WithoutWork() : due);
        }

        if (!player.IsRunning)
        {
            return;
        }

        int memory = handover.MemoryFrom(player.Cycle.Memory);
        player.Cycle.Memory = player.Cycle.Repairs > today.Repairs ? player.Rule.MemoryAfterRepair(memory) : memory;
        if (repairsInstead)
        {
            player.Repair();
        }

        if (handover.KeepsVisit && !repairsInstead && due is not null && player.IsStillToCome(handover.Known.Tick + due.Ticks))
        {
            player.Await(due, handover.Known.Tick + due.Ticks);
        }
        else if (player.IsRunning)
        {
            player.Visit(null);
        }
    }

    private CycleState Draw(ref Xoshiro256 random)
    {
        (UnitCourse course, bool isFailedUnseen) = state.Draw(ref random);
        return handover.Known with
        {
            Now = unit.Age,
            Tick = tick,
            Course = course,
            FailuresRepaired = state.FailuresRepaired,
            IsFailedUnseen = isFailedUnseen,
        };
    }
}
