using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Sweep;

/// <summary>A unit whose history the rule itself made is told what the simulator did next.</summary>
internal static class HandoverChecks
{
    private const int Histories = 12;

    public static void OfRandomPolicies(Trial trial, Draws draws)
    {
        Compare(trial, RandomPolicies.Ready(trial.Model, trial.Scales, draws), draws);
        Compare(trial, RandomPolicies.Arbitrary(trial.Model, trial.Scales, draws, isRandomised: false), draws);
    }

    /// <summary>Cuts simulated histories at random ages. The policy must make no choice by chance.</summary>
    public static void Compare(Trial trial, MaintenancePolicy policy, Draws draws)
    {
        // A record does not say when its spare came, so the lead time is fixed. Nor does a history hold the order, so the rule is watched.
        double lead = trial.Model.LeadTime.Mean;
        MaintenanceModel model = trial.Model with { LeadTime = LeadTime.Fixed(lead) };
        for (int i = 0; i < Histories && !policy.IsRunToFailure; i++)
        {
            (double? order, double lastVisit) = (null, 0);
            MaintenanceRule watched = MaintenanceRule.From("Watched", visit =>
            {
                (order, lastVisit) = (visit.OrderTime, visit.Time);
                return policy.Rule.Decide(visit);
            });
            int seed = draws.Seed();
            if (
                trial.Call(
                    WorkLimit.Other,
                    token => new PolicySimulator(model).SimulateHistories(policy with { Rule = watched }, 1, seed, null, token)
                )
                is not [{ } history]
            )
            {
                return;
            }

            // The rule sees an order only at its next visit, so a history is cut before its last one.
            Observation[] log = [.. history.Observations];
            double age = draws.Chance(0.3) ? draws.OneOf(log).Time : draws.Between(0, lastVisit);
            if (age < lastVisit)
            {
                UnitInService unit = new(new([.. log.Where(entry => entry.Time <= age)]), age)
                {
                    SpareOrderTime = order <= age ? order : null,
                    SpareHasArrived = order + lead <= age * (1 + 1e-13),
                };
                Compare(trial, model, policy, unit, [.. log.Where(entry => entry.Time > age)], order > age ? order : null, lastVisit);
            }
        }
    }

    private static void Compare(
        Trial trial,
        MaintenanceModel model,
        MaintenancePolicy policy,
        UnitInService unit,
        Observation[] future,
        double? order,
        double lastVisit
    )
    {
        Observation[] untilInspection = [.. future.TakeWhile(entry => entry.Kind >= ObservationKind.Repaired)];
        double? inspection = untilInspection.Length < future.Length ? future[untilInspection.Length].Time : null;
        if (untilInspection.Any(entry => entry.Kind is ObservationKind.Failed or ObservationKind.FoundFailed))
        {
            return;
        }

        PolicySteps done = new()
        {
            OrderAge = order < (inspection ?? double.PositiveInfinity) ? order : null,
            RepairAge = untilInspection is [{ Kind: ObservationKind.Repaired } repair, ..] ? repair.Time : null,
            ReplacementAge = inspection is null ? future[^1].Time : null,
            InspectionAge = inspection,
        };
        if (trial.Call(WorkLimit.Other, token => new UnitAdvisor(model).NextInspection(unit, policy, token).Before) is not { } told)
        {
            return;
        }
        bool Same(double? x, double? y) => x is null ? y is null : Math.Abs(x.Value - y ?? double.NaN) <= 1e-9 * future[^1].Time;
        trial.Require(
            Same(told.InspectionAge, done.InspectionAge)
                && Same(told.RepairAge, done.RepairAge)
                && Same(told.ReplacementAge, done.ReplacementAge)
                && (Same(told.OrderAge, done.OrderAge) || (done.OrderAge is null && Same(told.OrderAge, lastVisit))),
            $"Under ({policy}), a unit of age {unit.Age:G6} with [{string.Join(", ", unit.History.Observations.Select(entry => Invariant($"{entry.Kind} at {entry.Time:G6}")))}] and an order at {unit.SpareOrderTime:G6} (here: {unit.SpareHasArrived}) is told \"{told}\", but the simulator did \"{done}\"."
        );
    }
}
