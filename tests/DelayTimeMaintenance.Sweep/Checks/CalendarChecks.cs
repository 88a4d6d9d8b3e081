namespace DelayTimeMaintenance.Sweep;

/// <summary>A calendar rule costs the same by every way, and by a technician who has nothing but its instructions.</summary>
internal static class CalendarChecks
{
    public static void OfARandomRule(Trial trial, Draws draws)
    {
        MaintenancePolicy policy = RandomPolicies.Calendar(trial.Model, trial.Scales, draws);
        if (trial.Price(trial.Model, policy) is not { } exact)
        {
            return;
        }

        PriceChecks.Compare(trial, exact, draws);
        HandoverChecks.Compare(trial, policy, draws);
        MaintenancePolicy finer = policy with { ShorteningDivisor = 2, Rule = ((CalendarRule)policy.Rule).OnFinerTicks(2) };
        if (draws.Chance(0.3) && trial.Price(trial.Model, finer) is { } same)
        {
            trial.Require(
                Math.Abs(same.CostRate - exact.CostRate) <= same.CostRateError + exact.CostRateError + (1e-5 * exact.CostRate),
                $"A calendar costs {exact.CostRate:G7}, but {same.CostRate:G7} on ticks of half the length."
            );
        }

        string text = exact.ToInstructions();
        if (trial.Price(trial.Model, new Technician(text, policy.InspectionInterval).Policy) is { } followed)
        {
            trial.Require(
                Math.Abs(followed.CostRate - exact.CostRate) <= followed.CostRateError + exact.CostRateError + (1e-6 * exact.CostRate),
                $"A calendar is priced at {exact.CostRate:G7}, but following its instructions costs {followed.CostRate:G7}: {text.ReplaceLineEndings(" ")}"
            );
        }
    }
}
