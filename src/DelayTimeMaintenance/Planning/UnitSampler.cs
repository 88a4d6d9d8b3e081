using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Planning;

/// <summary>Draws where a unit's cycle stands today, with its hidden state drawn from its weights. Safe to share between threads.</summary>
internal sealed class UnitSampler
{
    private readonly UnitInService unit;
    private readonly HiddenState state;
    private readonly double[] cumulativeWeights;
    private readonly double tick;
    private readonly double? orderTime;
    private readonly double stillOut;

    public UnitSampler(MaintenanceModel model, MaintenancePolicy policy, UnitInService unit, int position = 0)
    {
        (this.unit, state) = (unit, new(model, unit, isPrecise: false, position));
        double sum = 0;
        cumulativeWeights = [.. state.Points.Select(point => sum += point.Weight)];

        // A tick that falls on today, however the two times round, is today's.
        tick = Math.Floor(unit.Age / policy.InspectionInterval * policy.ShorteningDivisor * (1 + 1e-13));
        orderTime = unit.SpareOrderTime ?? (unit.SpareHasArrived ? 0 : null);
        stillOut = orderTime is { } ordered && !unit.SpareHasArrived ? model.LeadTime.Survival(unit.Age - ordered) : 0;
        IsPastAgeLimit = !policy.IsRunToFailure && tick >= (double?)policy.AgeLimitIntervals * policy.ShorteningDivisor;
        RepairsLeft = policy.SevereDefectLimit - 1 - state.Repairs ?? int.MaxValue;
    }

    public MaintenanceModel Model => state.Model;

    public bool HasOrdered => orderTime is not null;

    public bool IsPastAgeLimit { get; }

    /// <summary>The repairs that the policy still allows; negative if the unit has had more than it does.</summary>
    public int RepairsLeft { get; }

    /// <summary>What the policy's limit on repairs demands before anything else. The player sees to the age limit itself.</summary>
    public Decision? Overdue => RepairsLeft < 0 && !IsPastAgeLimit ? Decision.Replace("Past the limit on repairs") : null;

    public CycleState Draw(ref Xoshiro256 random)
    {
        int found = Array.BinarySearch(cumulativeWeights, random.NextUniform() * cumulativeWeights[^1]);
        (UnitState current, double exposure, double onset, _) = state.Points[
            Math.Min(found >= 0 ? found : ~found, cumulativeWeights.Length - 1)
        ];
        (RunStages stages, double now) = (state.Stages, unit.Age);

        // The stage that the unit is in goes on from its exposure, and later ones are drawn afresh.
        double minor =
            current == UnitState.Normal
                ? now + stages.Normal.After(exposure).DurationAt(random.NextExponential())
                : Math.Min(now, state.RunStart + onset);
        double severe = current switch
        {
            UnitState.Normal => minor + stages.Minor.DurationAt(random.NextExponential()),
            UnitState.MinorDefect => now + stages.Minor.After(exposure).DurationAt(random.NextExponential()),
            _ => Math.Min(now, now - exposure - stages.Severe.Delay),
        };
        double failure =
            current == UnitState.SevereDefect
                ? now + stages.Severe.After(exposure).DurationAt(random.NextExponential())
                : severe + stages.Severe.DurationAt(random.NextExponential());
        return new()
        {
            Now = now,
            Tick = tick,
            Course = new(state.RunStart, Math.Min(minor, severe), severe, failure),
            Memory = unit.RuleMemory,
            Repairs = state.Repairs,
            OrderTime = orderTime,
            Arrival =
                stillOut > 1e-290 ? Math.Max(now, orderTime!.Value + Model.LeadTime.ExceededWith(stillOut * random.NextUniform())) : now,
        };
    }
}
