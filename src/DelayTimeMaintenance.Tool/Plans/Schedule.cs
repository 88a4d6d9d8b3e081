using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tool;

/// <summary>When a strategy's next work on a unit is due, counted from the days of its real visits. All times are running time.</summary>
/// <remarks>The library moves each finding to the policy's nearest tick, and a tick may be months long. That would not do for a date.</remarks>
internal sealed class Schedule
{
    private readonly MaintenancePolicy policy;
    private readonly RuleOutline outline;
    private readonly double tick;
    private readonly CancellationToken cancellationToken;

    /// <param name="strategy">The policy.</param>
    /// <param name="model">The model, for its stages.</param>
    /// <param name="day">The running time of a day.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Schedule(MaintenancePolicy strategy, MaintenanceModel model, double day, CancellationToken cancellationToken)
    {
        // A calendar can be put on ticks of half a day, and then needs no more correction.
        int parts = strategy.Rule is CalendarRule ? (int)Math.Clamp(Math.Ceiling(2 * strategy.InspectionInterval / day), 1, 10_000) : 1;
        policy = strategy.Rule is CalendarRule calendar
            ? strategy with
            {
                ShorteningDivisor = parts * strategy.ShorteningDivisor,
                Rule = calendar.OnFinerTicks(parts),
            }
            : strategy;
        (outline, tick, this.cancellationToken) = (
            RuleOutline.Of(strategy, model),
            policy.InspectionInterval / policy.ShorteningDivisor,
            cancellationToken
        );
    }

    /// <summary>The ages of the steps up to the next inspection. One that is overdue lies before the unit's age.</summary>
    public PolicySteps StepsOf(UnitInService unit, UnitAdvisor advisor)
    {
        Observation[] visits = [.. unit.History.Observations.Where(entry => entry.Kind != ObservationKind.NotFailed)];
        double lastSeen = visits.LastOrDefault(entry => entry.Kind is <= ObservationKind.SevereDefect or >= ObservationKind.Defective).Time;

        // The policy is asked as of the last visit, since it would put off overdue work to its next tick.
        UnitInService then = new(new(visits) { Name = unit.History.Name }, visits.LastOrDefault().Time) { UseRate = unit.UseRate };
        PolicySteps steps = advisor.NextInspection(then, policy, cancellationToken).Before;

        // A ready rule counts its ticks from the last finding. Its age limit stays where it is.
        double shift = policy.Rule is CalendarRule || policy.IsRunToFailure ? 0 : lastSeen - (tick * Math.Round(lastSeen / tick));
        double? Moved(double? age) => age >= outline.AgeLimit * (1 - 1e-9) || age <= then.Age ? age : age + shift;
        double? inspection = Moved(steps.InspectionAge) is { } due ? Math.Min(due, then.Age + outline.LongestGap) : null;
        bool isPastLimit = Math.Max(unit.Age, inspection ?? 0) >= outline.AgeLimit;
        return new()
        {
            OrderAge = Moved(steps.OrderAge),
            RepairAge = unit.Age >= outline.AgeLimit ? null : Moved(steps.RepairAge),
            ReplacementAge = Moved(steps.ReplacementAge) ?? (isPastLimit ? outline.AgeLimit : null),
            InspectionAge = isPastLimit ? null : inspection,
        };
    }
}
