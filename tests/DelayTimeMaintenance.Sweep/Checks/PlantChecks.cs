using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Plants;

namespace DelayTimeMaintenance.Sweep;

/// <summary>Work that falls on shutdowns shares them however long the plant runs, and a constraint that does not bind changes no plant.</summary>
internal static class PlantChecks
{
    /// <summary>Enough ticks for rounding to have added up.</summary>
    private const double Ticks = 2e5;

    public static void OfShutdowns(Trial trial, Draws draws)
    {
        MaintenanceModel model = OnTicks(trial.Model);
        UnitGroup group = new("On ticks", model, RandomPolicies.Ready(model, trial.Scales, draws), 1);
        Plant plant = new([group]) { ShutdownInterval = trial.Scales.Tick, SetUpCost = trial.Scales.Money };
        if (Simulate(trial, plant, draws.Seed()) is { } figures)
        {
            trial.Require(
                figures.SetUpCostRate == 0,
                $"Under ({group.Policy}), set-ups cost {figures.SetUpCostRate:G4}, though all work falls on shutdowns."
            );
        }
    }

    /// <summary>Visits that are moved to shutdowns need no set-up of their own, and those that fall on them anyway are not moved.</summary>
    public static void OfInspectionsAtShutdowns(Trial trial, Draws draws)
    {
        MaintenanceModel model = OnTicks(trial.Model) with { FailureRepair = null, DiscountRate = 0 };
        MaintenancePolicy policy = RandomPolicies.Ready(model, trial.Scales, draws);
        Plant PlantUnder(MaintenancePolicy followed, bool isMoved) =>
            new([new("Tested", model, followed, 2) { InspectsAtShutdowns = isMoved }])
            {
                ShutdownInterval = trial.Scales.Tick,
                SetUpCost = trial.Scales.Money,
            };
        MaintenancePolicy between = policy with
        {
            InspectionInterval = draws.Between(0.6, 2) * policy.InspectionInterval,
            AgeLimitIntervals = null,
        };
        if (Simulate(trial, PlantUnder(between, isMoved: true), draws.Seed()) is { } figures)
        {
            trial.Require(figures.SetUpCostRate == 0, $"Under ({between}) at shutdowns, set-ups cost {figures.SetUpCostRate:G4}.");
        }

        // The two runs may start their units at other times, so they agree only within their errors.
        int seed = draws.Seed();
        if (
            Simulate(trial, PlantUnder(policy, isMoved: false), seed) is { } free
            && Simulate(trial, PlantUnder(policy, isMoved: true), seed) is { } moved
        )
        {
            trial.Require(
                Math.Abs(moved.CostRate - free.CostRate)
                    <= (3 * double.Hypot(free.CostRateError, moved.CostRateError)) + (1e-3 * free.CostRate),
                $"({policy}) keeps to the shutdowns and costs {free.CostRate:G6}, but {moved.CostRate:G6} with InspectsAtShutdowns."
            );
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

    /// <summary>With hidden failures, no waits and no downtimes, every cycle ends on a tick, and so on a shutdown.</summary>
    private static MaintenanceModel OnTicks(MaintenanceModel model) =>
        model with { HiddenFailures = model.HiddenFailures ?? new(), LeadTime = LeadTime.Fixed(0), Downtimes = new() };

    private static PlantEvaluation? Simulate(Trial trial, Plant plant, int seed) =>
        trial.Call(WorkLimit.Other, token =>
            new PlantSimulator(plant) { MaxDegreeOfParallelism = 1 }.Simulate(Ticks * trial.Scales.Tick, seed, null, token)
        );
}
