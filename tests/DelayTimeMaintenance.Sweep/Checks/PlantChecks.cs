using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Plants;

namespace DelayTimeMaintenance.Sweep;

/// <summary>Work that falls on shutdowns shares them however long the plant runs, and a constraint that does not bind changes no plant.</summary>
internal static class PlantChecks
{
    /// <summary>Enough ticks for rounding to have added up.</summary>
    private const double Ticks = 2e5;

    /// <summary>With hidden failures, no waits and no downtimes, every cycle ends on a tick, and so on a shutdown.</summary>
    public static void OfShutdowns(Trial trial, Draws draws)
    {
        MaintenanceModel model = trial.Model with
        {
            HiddenFailures = trial.Model.HiddenFailures ?? new(),
            LeadTime = LeadTime.Fixed(0),
            Downtimes = new(),
        };
        UnitGroup group = new("On ticks", model, RandomPolicies.Ready(model, trial.Scales, draws), 1);
        Plant plant = new([group]) { ShutdownInterval = trial.Scales.Tick, SetUpCost = trial.Scales.Money };
        if (Simulate(trial, plant, draws) is { } figures)
        {
            trial.Require(figures.SetUpCostRate == 0, $"Under ({group.Policy}), set-ups cost {figures.SetUpCostRate:G4}, though all work falls on shutdowns.");
        }
    }

    public static void OfASlackConstraint(Trial trial, Draws draws)
    {
        UnitGroup group = new("Group", trial.Model, RandomPolicies.Ready(trial.Model, trial.Scales, draws), draws.Whole(3, 8));
        (Plant plant, int seed) = (new([group]) { OutageCostPerTime = trial.Scales.Rate }, draws.Seed());
        PlantOptimum? Optimize(double? fillRate, double? availability) =>
            trial.Call(WorkLimit.Other, token =>
                new PlantOptimizer(plant)
                {
                    Held = GroupSettings.InspectionInterval | GroupSettings.SevereDefectLimit | GroupSettings.AgeLimitIntervals,
                    MinimumFillRate = fillRate,
                    MinimumAvailability = availability,
                    MaxDegreeOfParallelism = 1,
                }.Optimize(seed, null, token)
            );
        static double Below(double figure, double error) => Math.Max(0, (0.9 * figure) - (10 * error));
        if (
            Optimize(null, null) is { Evaluation: var figures } free
            && Optimize(Below(figures.FillRate, figures.FillRateError), Below(figures.Availability, figures.AvailabilityError)) is { } slack
        )
        {
            trial.Require(slack.Plant == free.Plant, $"Constraints that do not bind change a plant from {free} to {slack}");
            JsonChecks.RequireWhole(trial, free, draws);
        }
    }

    private static PlantEvaluation? Simulate(Trial trial, Plant plant, Draws draws) =>
        trial.Call(WorkLimit.Other, token =>
            new PlantSimulator(plant) { MaxDegreeOfParallelism = 1 }.Simulate(Ticks * trial.Scales.Tick, draws.Seed(), null, token)
        );
}
