using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.RenewalEvents;

namespace DelayTimeMaintenance.Simulation;

/// <summary>Plays cycles by asking the policy's rule, one after another, from one stream of random numbers. For one thread.</summary>
internal sealed class CyclePlayer(MaintenanceModel model, MaintenancePolicy policy, ICycleBook book, CancellationToken cancellationToken)
{
    /// <summary>A cycle with more decisions than this is taken never to end.</summary>
    private const int MostDecisions = 1_000_000;

    private readonly AppliedRule rule = new(model, policy);
    private readonly VisitReads reads = new();
    private readonly MaintenanceCosts costs = model.Costs;
    private readonly RunStages newUnit = model.StagesOfRun(0);
    private readonly double tickLength = policy.InspectionInterval / policy.ShorteningDivisor;
    private readonly double lastTick = (double?)policy.AgeLimitIntervals * policy.ShorteningDivisor ?? double.PositiveInfinity;
    private readonly bool hasOutages = model.Downtimes.Inspection + model.Downtimes.Repair > 0;
    private readonly RunStages?[] stagesByTick = new RunStages?[64];
    private Xoshiro256 random;
    private CycleState cycle;

    /// <summary>If set, receives everything that the unit's owner would see.</summary>
    public List<Observation>? Log { get; set; }

    /// <summary>A cycle is played no further than this time, and gets no ending if it lasts longer.</summary>
    public double Horizon { get; set; } = double.PositiveInfinity;

    public ref Xoshiro256 Random => ref random;

    /// <summary>Plays a cycle from a new unit.</summary>
    public void Play() => Resume(new() { Course = UnitCourse.Draw(0, newUnit, ref random) }, first: null);

    /// <summary>Plays the rest of a cycle. The rule is asked as of the cycle's last tick, with no finding.</summary>
    /// <param name="state">Where the cycle stands.</param>
    /// <param name="first">An order, a repair or a replacement to come before that.</param>
    public void Resume(CycleState state, Decision? first)
    {
        cycle = state with
        {
            Shock = model.ShockRate > 0 ? state.Now + (random.NextExponential() / model.ShockRate) : double.PositiveInfinity,
        };
        if (first is not null && !Act(first))
        {
            return;
        }

        if (policy.IsRunToFailure || cycle.Tick >= lastTick)
        {
            RunOn(policy.IsRunToFailure ? double.PositiveInfinity : cycle.Tick);
            return;
        }

        UnitState? finding = null;
        for (int decisions = 0; decisions < MostDecisions; decisions++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Decision asked = Ask(finding);
            Decision decision = Choose(asked);
            bool changesNothing =
                decision is { Repairs: false, Ticks: > 0 }
                && !(decision.Orders && cycle.OrderTime is null)
                && (decision.Memory ?? cycle.Memory) == cycle.Memory;
            if (!Act(decision))
            {
                return;
            }

            if (hasOutages)
            {
                rule.RequireTimeForOutages(finding is not null, decision, decision.Repairs);
            }

            double uneventful = changesNothing && asked.Choice is null && decisions > 0 ? UneventfulVisits(decision, finding) : 0;
            if (uneventful > 0 && decision.Inspects)
            {
                book.Occur(
                    Figure.Inspections,
                    Figure.InspectionCost,
                    costs.Inspection,
                    policy.TimeOf(cycle.Tick + decision.Ticks),
                    uneventful,
                    decision.Ticks * tickLength
                );
            }

            if (!RunOn(Math.Min(lastTick, cycle.Tick + ((uneventful + 1) * decision.Ticks))))
            {
                return;
            }

            finding = decision.Inspects ? Inspect() : null;
        }

        throw Guard.OutOfRange(
            nameof(policy),
            policy,
            Guard.Text($"one whose cycles end within {MostDecisions} repairs or visits (set AgeLimitIntervals or SevereDefectLimit)")
        );
    }

    private Decision Ask(UnitState? finding)
    {
        reads.Facts = VisitFacts.None;
        return rule.Decide(
            new Visit((long)cycle.Tick, policy.TimeOf(cycle.Tick), reads)
            {
                TicksPerInterval = policy.ShorteningDivisor,
                Finding = finding,
                Memory = cycle.Memory,
                SpareOrdered = cycle.OrderTime is not null,
                OrderTime = cycle.OrderTime,
                Repairs = cycle.Repairs,
                LastRepairTime = cycle.Repairs > 0 ? cycle.Course.Start : null,
            }
        );
    }

    private Decision Choose(Decision decision)
    {
        while (decision.Choice is { } fork)
        {
            // A spare that is due on this tick has come, however the two times round.
            bool first = fork.Probability is { } chance
                ? random.NextUniform() < chance
                : cycle.OrderTime is not null && cycle.Arrival <= cycle.Now * (1 + 1e-13);
            decision = first ? fork.First : fork.Second;
        }

        return decision;
    }

    /// <summary>How many of the coming visits are sure to look the same to the rule as this one, and so to get the same decision.</summary>
    private double UneventfulVisits(Decision decision, UnitState? finding)
    {
        UnitState state = cycle.Course.StateAt(cycle.Now);
        bool looksAlike = decision.Inspects ? finding == state && model.InspectionErrors.Wrong(state) == 0 && Log is null : finding is null;
        if (
            !looksAlike
            || (reads.Facts & VisitFacts.Tick) != 0
            || ((reads.Facts & VisitFacts.Phase) != 0 && decision.Ticks % policy.ShorteningDivisor != 0)
        )
        {
            return 0;
        }

        double change =
            !decision.Inspects || state == UnitState.SevereDefect ? cycle.Course.Failure
            : state == UnitState.Normal ? cycle.Course.Minor
            : cycle.Course.Severe;
        double tick = Math.Min(Math.Min(Math.Min(change, cycle.Shock), Horizon) / tickLength, lastTick);
        return Math.Max(0, Math.Ceiling(((tick - cycle.Tick) / decision.Ticks) - 1e-9) - 1);
    }

    /// <returns>Whether the cycle goes on.</returns>
    private bool Act(Decision decision)
    {
        if (decision.Repairs && cycle.Repairs + 1 >= policy.SevereDefectLimit)
        {
            End(CycleEnding.SevereDefectLimit, null);
            return false;
        }

        if (decision.Orders && cycle.OrderTime is null)
        {
            book.Occur(Figure.Orders, Figure.RegularSpareCost, costs.RegularSpare, cycle.Now);
            (cycle.OrderTime, cycle.Arrival) = (cycle.Now, cycle.Now + model.LeadTime.ExceededWith(random.NextUniform()));
        }

        if (decision.Replacement is { } named)
        {
            End(null, named);
            return false;
        }

        cycle.Memory = decision.Memory ?? cycle.Memory;
        if (decision.Repairs)
        {
            book.Occur(Figure.Repairs, Figure.RepairCost, costs.Repair, cycle.Now);
            Log?.Add(new Observation(cycle.Now, ObservationKind.Repaired));
            (cycle.Repairs, cycle.Course) = (cycle.Repairs + 1, UnitCourse.Draw(cycle.Now, StagesNow(), ref random));
        }

        return true;
    }

    /// <summary>The stages after a repair now. Most repairs fall on the same few ticks.</summary>
    private RunStages StagesNow() =>
        cycle.Tick < stagesByTick.Length && cycle.Now == policy.TimeOf(cycle.Tick)
            ? stagesByTick[(int)cycle.Tick] ??= model.StagesOfRun(cycle.Now)
            : model.StagesOfRun(cycle.Now);

    /// <summary>Runs the unit to a tick.</summary>
    /// <returns>Whether the cycle goes on.</returns>
    private bool RunOn(double tick)
    {
        (double due, double failure) = (Math.Max(cycle.Now, policy.TimeOf(tick)), Math.Min(cycle.Course.Failure, cycle.Shock));
        double until = Math.Min(due, failure);
        if (costs.ChargesForDefects)
        {
            book.Accrue(
                null,
                Figure.MinorDefectCost,
                costs.MinorDefectPerTime,
                Math.Max(cycle.Now, cycle.Course.Minor),
                Math.Min(until, cycle.Course.Severe)
            );
            book.Accrue(null, Figure.SevereDefectCost, costs.SevereDefectPerTime, Math.Max(cycle.Now, cycle.Course.Severe), until);
        }

        if (cycle.OrderTime is not null && until > cycle.Arrival)
        {
            book.Accrue(Figure.Hold, Figure.HoldingCost, costs.HoldingPerTime, Math.Max(cycle.Now, cycle.Arrival), until);
        }

        (cycle.Now, cycle.Tick) = (until, tick);
        if (until <= Horizon && (failure <= due || tick >= lastTick))
        {
            Log?.Add(new Observation(until, failure <= due ? ObservationKind.Failed : ObservationKind.NotFailed));
            End(failure <= due ? CycleEnding.Failure : CycleEnding.AgeLimitNormal + (int)cycle.Course.StateAt(until), null);
        }

        return until <= Horizon && failure > due && tick < lastTick;
    }

    private UnitState Inspect()
    {
        book.Occur(Figure.Inspections, Figure.InspectionCost, costs.Inspection, cycle.Now);
        UnitState state = cycle.Course.StateAt(cycle.Now);
        UnitState finding = state;
        if (model.InspectionErrors.Wrong(state) > 0)
        {
            double draw = random.NextUniform();
            for (
                finding = UnitState.Normal;
                finding < UnitState.SevereDefect && (draw -= model.InspectionErrors.Chance(state, finding)) >= 0;
                finding++
            ) { }
        }

        Log?.Add(new Observation(cycle.Now, (ObservationKind)finding));
        return finding;
    }

    private void End(CycleEnding? kind, Replacement? named)
    {
        double now = cycle.Now;
        SpareOrder order =
            cycle.OrderTime is not { } ordered ? SpareOrder.None
            : cycle.Repairs > 0 && ordered <= cycle.Course.Start ? SpareOrder.InEarlierRun
            : SpareOrder.InLastRun;
        if (kind is { } ending)
        {
            book.Occur(ending == CycleEnding.Failure ? Figure.Failures : null, ending.CostKind(), costs.Of(ending), now);
            for (int i = 0; i < model.ExtraCosts.Count; i++)
            {
                book.Occur(
                    null,
                    Figure.ExtraCost,
                    model.ExtraCosts[i].AppliesTo(ending, order) ? model.ExtraCosts[i].CheckedAmount(cycle.Course.Until(now)) : 0,
                    now
                );
            }
        }
        else
        {
            book.Occur(
                null,
                named!.Cost is null ? Figure.InspectionReplacementCost : Figure.OwnReplacementCost,
                named.Cost ?? costs.InspectionReplacement,
                now
            );
        }

        if (Log is [] or [.., { Kind: not ObservationKind.Failed }] && (Log.Count == 0 || Log[^1].Time < now))
        {
            Log.Add(new Observation(now, ObservationKind.NotFailed));
        }

        double ready = order == SpareOrder.None ? now : Math.Max(now, cycle.Arrival);
        if (order == SpareOrder.None)
        {
            book.Occur(Figure.Expedited, Figure.ExpeditedSpareCost, costs.ExpeditedSpare, now);
        }

        book.Accrue(Figure.Wait, Figure.ShortageCost, costs.ShortagePerTime, now, ready);
        double downtime = kind == CycleEnding.Failure ? model.Downtimes.Failure : model.Downtimes.PlannedReplacement;
        book.End(
            new(now, ready + downtime, kind, named, order, IsShock: kind == CycleEnding.Failure && cycle.Shock < cycle.Course.Failure)
        );
    }
}
