using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Plants;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Sweep;

/// <summary>A policy costs the same by the evaluator, the simulator, a plant of one unit, a long forecast and the advice for a new unit.</summary>
internal static class PriceChecks
{
    /// <summary>The ticks that a first comparison simulates, roughly.</summary>
    private const double FirstTicks = 1e5;

    /// <summary>A few hundred cycles of more ticks than this would take minutes.</summary>
    private const double LongestCycle = 1e4;

    /// <summary>A comparison that misses is made again with fresh random numbers, and this many times the work.</summary>
    private const int Growth = 16;

    /// <summary>
    /// The standard errors allowed at each try. A fault must miss all three, which chance does less than once in ten billion comparisons if
    /// the errors are normal. That leaves a wide margin for skewed costs in a sweep of a hundred thousand.
    /// </summary>
    private static readonly double[] StandardErrors = [2.5, 3, 4.5];

    public static void OfRandomPolicies(Trial trial, Draws draws)
    {
        MaintenancePolicy[] policies =
        [
            RandomPolicies.Ready(trial.Model, trial.Scales, draws),
            RandomPolicies.Arbitrary(trial.Model, trial.Scales, draws, isRandomised: true),
        ];
        foreach (MaintenancePolicy policy in policies)
        {
            Compare(trial, trial.Price(trial.Model, policy), draws);
        }
    }

    /// <summary>Holds a price against every way of simulating its policy, which goes through JSON first if it can be stored.</summary>
    public static void Compare(Trial trial, PolicyEvaluation? exact, Draws draws)
    {
        if (exact is null)
        {
            return;
        }

        (MaintenanceModel model, MaintenancePolicy policy) = (JsonChecks.Reopened(trial.Model), JsonChecks.Reopened(exact.Policy));
        double ticks = 4 + exact.ExpectedRepairedFailures + (exact.CycleLength / policy.InspectionInterval * policy.ShorteningDivisor);
        if (ticks > LongestCycle)
        {
            trial.Note("prices whose cycles are too long to simulate", 1);
            return;
        }

        int cycles = (int)Math.Max(200, FirstTicks / ticks);
        Hold(trial, "the simulator", exact, cycles, (count, token) =>
        {
            PolicySimulator simulator = new(model) { MaxDegreeOfParallelism = 1 };
            PolicyEvaluation simulated = simulator.Simulate(policy, count, draws.Seed(), null, token);
            return new(simulated.CostRate, simulated.CostRateError);
        });
        Hold(trial, "a plant of one unit", exact, cycles, (count, token) =>
        {
            PlantSimulator simulator = new(new([new("Alone", model, policy, 1)])) { MaxDegreeOfParallelism = 1 };
            PlantEvaluation simulated = simulator.Simulate(count * exact.CycleLength, draws.Seed(), null, token);

            // A discounted rate comes mostly from the first cycles after each of the plant's starts.
            double weighty = Math.Min(1, 1 / (model.DiscountRate * simulated.WarmUp));
            return simulated.Converged ? new(simulated.CostRate, simulated.CostRateError, weighty) : null;
        });
        UnitInService fresh = new(new([]), 0);
        Hold(
            trial,
            "the advice for a new unit",
            exact,
            cycles / 4,
            (count, token) =>
            {
                UnitAdvisor advisor = new(model) { Futures = count, MaxDegreeOfParallelism = 1 };
                AdviceOption carryOn = advisor
                    .Advise(fresh, policy, draws.Seed(), null, token)
                    .Options.Single(each => each.Action == UnitAction.CarryOn);
                double perCost = exact.CycleCost > 0 ? exact.CostRate / exact.CycleCost : 0;
                return new(exact.CostRate + (perCost * carryOn.RelativeCost), perCost * carryOn.Error);
            }
        );

        // A forecast is never discounted. Its first period is left out, since all its futures start in step.
        PolicyEvaluation? undiscounted = model.DiscountRate == 0 ? exact : trial.Price(model with { DiscountRate = 0 }, policy);
        Hold(
            trial,
            "a long forecast",
            undiscounted,
            cycles,
            (count, token) =>
            {
                const int Futures = 12;
                const int Periods = 5;
                double length = count * exact.CycleLength / Futures / (Periods - 1);
                FleetForecaster forecaster = new(model, policy) { Futures = Futures, MaxDegreeOfParallelism = 1 };
                ForecastFigure[] costs =
                [
                    .. forecaster.Forecast([fresh], length, Periods, draws.Seed(), null, token).Periods.Skip(1).Select(each => each.Cost),
                ];
                return new(
                    costs.Average(cost => cost.Mean) / length,
                    Math.Sqrt(costs.Average(cost => cost.Error * cost.Error) / costs.Length) / length
                );
            }
        );
    }

    private static void Hold(Trial trial, string way, PolicyEvaluation? exact, int cycles, Func<int, CancellationToken, Estimate?> simulate)
    {
        for (int round = 0; exact is not null && round < StandardErrors.Length; round++, cycles *= Growth)
        {
            if (trial.Call(WorkLimit.Other, token => simulate(cycles, token)) is not { } estimate)
            {
                trial.Note($"prices refused or left unconverged by {way}", 1);
                return;
            }

            // An event too rare to have been drawn is missing from the interval. At the last try, that is allowed for by its size.
            bool isLast = round == StandardErrors.Length - 1;
            double allowed =
                (StandardErrors[round] * estimate.Error / 1.96)
                + exact.CostRateError
                + (1e-4 * exact.CostRate)
                + (isLast ? RareEvents(trial.Model, exact, estimate.Rate, estimate.ShareThatCounts * cycles) : 0);
            bool agrees =
                Math.Abs(estimate.Rate - exact.CostRate) <= allowed || (isLast && Math.Abs(estimate.Rate - WithinASample(exact, cycles)) <= allowed);
            if (agrees || isLast)
            {
                trial.Note($"tolerance in % against {way}", 100 * allowed / exact.CostRate);
                trial.Require(
                    agrees,
                    $"({exact.Policy}) is priced at {exact.CostRate:G6}, but costs {estimate.Rate:G6} ± {estimate.Error:G2} by {way}."
                );
                return;
            }
        }
    }

    /// <summary>The rate without the endings that a sample is not expected to hold even once, if they take a tenth of all time.</summary>
    /// <remarks>They can when a few very old units are repaired for ages.</remarks>
    private static double WithinASample(PolicyEvaluation exact, double cycles)
    {
        RenewalEvent[] unseen = [.. exact.Events.Where(each => each.Probability * cycles < 1)];
        double time = unseen.Sum(each => each.LengthShare);
        return time > 0.1 ? exact.CostRate * (1 - unseen.Sum(each => each.CostShare)) / (1 - time) : exact.CostRate;
    }

    /// <summary>What ten of the costliest or longest cycles that can be expected would add to the rate of a sample.</summary>
    private static double RareEvents(MaintenanceModel model, PolicyEvaluation exact, double simulatedRate, double cycles)
    {
        (MaintenanceCosts costs, MaintenancePolicy policy) = (model.Costs, exact.Policy);
        double Rarely(Distributions.StageDistribution stage) => stage.InverseCumulativeHazard(Math.Log(1 + cycles));
        double longest = Math.Min(
            Rarely(model.NormalStage) + Rarely(model.MinorDefectStage) + Rarely(model.SevereDefectStage),
            policy.AgeLimitIntervals * policy.InspectionInterval ?? double.PositiveInfinity
        );
        double perTime =
            Math.Min(exact.CostRate, simulatedRate)
            + costs.MinorDefectPerTime
            + costs.SevereDefectPerTime
            + (model.HiddenFailures?.CostPerTime ?? 0);
        double costliest =
            costs.Failure + costs.AgeReplacement + costs.InspectionReplacement + costs.Repair + costs.RegularSpare + costs.ExpeditedSpare
            + (model.FailureRepair?.Cost ?? 0)
            + (costs.ShortagePerTime * model.LeadTime.Mean)
            + ((perTime + costs.HoldingPerTime) * longest);
        return 10 * costliest / cycles * exact.CostRate / exact.CycleCost;
    }

    /// <summary>A simulated cost rate, with the half-width of its 95% interval and the share of the simulated cycles that weigh in it.</summary>
    private sealed record Estimate(double Rate, double Error, double ShareThatCounts = 1);
}
