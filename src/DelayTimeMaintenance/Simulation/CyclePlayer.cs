using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.RenewalEvents;

namespace DelayTimeMaintenance.Simulation;

/// <summary>Plays cycles by the model's rules, one after another, from one stream of random numbers. For one thread.</summary>
internal sealed class CyclePlayer(MaintenanceModel model, MaintenancePolicy policy, ulong seed, CancellationToken cancellationToken)
{
    /// <summary>A cycle with more decisions than this is taken never to end.</summary>
    private const int MostDecisions = 1_000_000;

    private readonly RunStages newUnit = model.StagesOfRun(0);
    private readonly double tickLength = policy.InspectionInterval / policy.ShorteningDivisor;
    private readonly double lastTick = (double?)policy.AgeLimitIntervals * policy.ShorteningDivisor ?? double.PositiveInfinity;
    private Xoshiro256 random = new(seed);

    // The cycle in play. Ticks are doubles, since a long cycle can skip more of them than an int holds.
    private double tick;
    private double runStart;
    private double? orderTick;
    private double inspections;
    private int repairs;
    private int decisions;
    private (double Minor, double Severe, double Failure) onsets;

    /// <summary>If set, receives everything that the unit's owner would see.</summary>
    public List<Observation>? Log { get; set; }

    private SpareOrder Order =>
        orderTick is null ? SpareOrder.None
        : orderTick > runStart ? SpareOrder.InLastRun
        : SpareOrder.InEarlierRun;

    /// <summary>Plays one cycle.</summary>
    /// <returns>Its renewal event, as a position in <see cref="EventTable"/>, and what it incurred.</returns>
    public (int Event, Tally Tally) Play()
    {
        (tick, orderTick, inspections, repairs, decisions) = (0, null, 0, 0, 0);
        StartRun();
        if (policy.IsRunToFailure)
        {
            return End(CycleEnding.Failure, onsets.Failure);
        }

        while (true)
        {
            if (++decisions > MostDecisions)
            {
                throw Guard.OutOfRange(
                    nameof(policy),
                    policy,
                    Guard.Text(
                        $"one whose cycles end within {MostDecisions} repairs or logged inspections (set AgeLimitIntervals or SevereDefectLimit)"
                    )
                );
            }

            cancellationToken.ThrowIfCancellationRequested();
            if (NextDecision() is { } ending)
            {
                return ending;
            }
        }
    }

    /// <summary>Moves to the next inspection that could change anything, or to the cycle's end if that comes first.</summary>
    private (int Event, Tally Tally)? NextDecision()
    {
        double spacing = orderTick is null ? policy.ShorteningDivisor : 1;
        double InspectionsToReach(double runTime) => Math.Max(1, Math.Ceiling(((runTime / tickLength) - (tick - runStart)) / spacing));

        bool everyInspectionCounts = Log is not null || model.AddedEvents.Count > 0;
        double due = everyInspectionCounts ? 1 : InspectionsToReach(orderTick is null ? onsets.Minor : onsets.Severe);
        due = Math.Min(due, (lastTick - tick) / spacing);
        inspections += due - 1;
        tick += due * spacing;

        double runTime = (tick - runStart) * tickLength;
        if (onsets.Failure <= runTime)
        {
            return End(CycleEnding.Failure, onsets.Failure);
        }

        UnitState state =
            runTime >= onsets.Severe ? UnitState.SevereDefect
            : runTime >= onsets.Minor ? UnitState.MinorDefect
            : UnitState.Normal;
        if (tick < lastTick)
        {
            return Inspect(state, runTime);
        }

        return End(
            state switch
            {
                UnitState.Normal => CycleEnding.AgeLimitNormal,
                UnitState.MinorDefect => CycleEnding.AgeLimitMinorDefect,
                _ => CycleEnding.AgeLimitSevereDefect,
            },
            runTime
        );
    }

    private (int Event, Tally Tally)? Inspect(UnitState state, double runTime)
    {
        inspections++;
        Log?.Add(
            new Observation(
                TimeOf(tick),
                state switch
                {
                    UnitState.Normal => ObservationKind.Normal,
                    UnitState.MinorDefect => ObservationKind.MinorDefect,
                    _ => ObservationKind.SevereDefect,
                }
            )
        );

        Inspection inspection = new()
        {
            Time = TimeOf(tick),
            State = state,
            Repairs = repairs,
            OrderTime = orderTick is { } ordered ? TimeOf(ordered) : null,
        };
        if (model.EventClaiming(inspection) is { } addedEvent)
        {
            return (EventTable.PaperEvents + addedEvent, Settle(inspection.Time, model.AddedEvents[addedEvent].Cost, extraCost: 0));
        }

        if (state == UnitState.MinorDefect)
        {
            orderTick ??= tick;
        }
        else if (state == UnitState.SevereDefect)
        {
            if (repairs + 1 == policy.SevereDefectLimit)
            {
                return End(CycleEnding.SevereDefectLimit, runTime);
            }

            repairs++;
            Log?.Add(new Observation(inspection.Time, ObservationKind.Repaired));
            StartRun();
        }

        return null;
    }

    private void StartRun()
    {
        runStart = tick;
        RunStages stages = tick == 0 ? newUnit : model.StagesOfRun(TimeOf(tick));
        double minor = stages.Normal.DurationAt(random.NextExponential());
        double severe = minor + stages.Minor.DurationAt(random.NextExponential());
        onsets = (minor, severe, severe + stages.Severe.DurationAt(random.NextExponential()));
    }

    private (int Event, Tally Tally) End(CycleEnding ending, double runTime)
    {
        LastRun run = new()
        {
            StartTime = TimeOf(runStart),
            NormalDuration = Math.Min(onsets.Minor, runTime),
            MinorDefectDuration = Math.Min(onsets.Severe, runTime) - Math.Min(onsets.Minor, runTime),
            SevereDefectDuration = runTime - Math.Min(onsets.Severe, runTime),
        };
        double extraCost = 0;
        for (int i = 0; i < model.ExtraCosts.Count; i++)
        {
            extraCost += model.ExtraCosts[i].AppliesTo(ending, Order) ? model.ExtraCosts[i].CheckedAmount(run) : 0;
        }

        double time = ending == CycleEnding.Failure ? run.StartTime + runTime : TimeOf(tick);
        if (ending != CycleEnding.SevereDefectLimit)
        {
            Log?.Add(new Observation(time, ending == CycleEnding.Failure ? ObservationKind.Failed : ObservationKind.NotFailed));
        }

        return (EventTable.IndexOf(ending, Order), Settle(time, model.Costs.Of(ending), extraCost));
    }

    private Tally Settle(double time, double endingCost, double extraCost)
    {
        double lateness = orderTick is { } ordered ? TimeOf(ordered) + model.LeadTime.ExceededWith(random.NextUniform()) - time : 0;
        double wait = Math.Max(0, lateness);
        return new(1, time + wait, inspections, repairs, wait, Math.Max(0, -lateness), endingCost, orderTick is null ? 1 : 0, extraCost);
    }

    private double TimeOf(double ticks) => ticks == 0 ? 0 : ticks / policy.ShorteningDivisor * policy.InspectionInterval;
}
