using System.Text.Json;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Plants;
using DelayTimeMaintenance.Tests.Planning;

namespace DelayTimeMaintenance.Tests.Plants;

public class PlantTests
{
    private static readonly UnitGroup Chimneys = new("Chimneys", Examples.Chimney, new(27, 3, 8), 3);

    [Fact]
    public void Simulate_MatchesTheReference()
    {
        foreach ((string name, Plant plant, Dictionary<string, Dictionary<string, double>> expected) in PlantCase.All)
        {
            PlantEvaluation found = new PlantSimulator(plant).Simulate(
                CaseCount.Of(1, full: 30) * 1e7 / plant.Groups.Sum(group => group.Count),
                seed: 1
            );
            void ShouldMatch(string figure, double value, double error) =>
                value
                    .Should()
                    .BeApproximately(
                        expected[figure]["value"],
                        (1.5 * double.Hypot(error, expected[figure]["error"])) + 1e-12,
                        $"{name}'s {figure}"
                    );
            ShouldMatch("costRate", found.CostRate, found.CostRateError);
            ShouldMatch("availability", found.Availability, found.AvailabilityError);
            ShouldMatch("fillRate", found.FillRate, found.FillRateError);
            ShouldMatch("failureRate", found.FailureRate, found.FailureRateError);
            found.Converged.Should().BeTrue(name);
            (found.Groups.Sum(group => group.CostRate) + found.SetUpCostRate + found.OutageCostRate).ShouldBeNear(found.CostRate, 1e-9);
            found.Groups.Sum(group => group.OutageShare).Should().BeApproximately(found.Availability < 1 ? 1 : 0, 1e-6);
        }
    }

    [Fact]
    public void Simulate_OneUnitWithNoStock_IsTheEvaluatorUnderEveryFeature()
    {
        Random random = new(21);
        RandomModels.Ordinary.ForEach(CaseCount.Of(6, full: 30), scenario =>
        {
            MaintenanceModel model = RandomRules.WithEverything(scenario.Model, scenario.Unit, random);
            model = random.Next(2) == 0 ? model : model with { DiscountRate = 0 };
            MaintenancePolicy policy = scenario.Policy with
            {
                Rule = MaintenanceRule.Catalogue[random.Next(MaintenanceRule.Catalogue.Count)],
            };
            PolicyEvaluation exact = new PolicyEvaluator(model, new QuadratureEngine(1e-5)).Evaluate(policy);
            PlantEvaluation found = new PlantSimulator(new([new("One", model, policy, 1)])).Simulate(6e4 * exact.CycleLength, seed: 1);
            found.CostRate.Should().BeApproximately(exact.CostRate, Assertions.Wide * found.CostRateError);
            found.Availability.Should().BeApproximately(exact.Availability, Assertions.Wide * found.AvailabilityError);
            found.FailureRate.Should().BeApproximately(exact.FailureRate, Assertions.Wide * found.FailureRateError);
        });
    }

    [Fact]
    public void Simulate_ConstantFailuresWithExpediting_HasErlangsFillRate()
    {
        MaintenanceModel model = MaintenanceModel.AgeReplacement(ExponentialStage.FromRate(0.01), 0, 1) with
        {
            LeadTime = LeadTime.Uniform(10, 30),
        };
        PlantEvaluation found = new PlantSimulator(
            new([new("Lamps", model, MaintenancePolicy.RunToFailure, 10) { BaseStock = 3 }])
        ).SimulateToPrecision(0.005, seed: 1);

        // The load is 10 × 0.01 × 20 = 2, and Erlang's loss with three servers is (8/6)/(1 + 2 + 2 + 8/6).
        found.FillRate.Should().BeApproximately(15.0 / 19, Assertions.Wide * found.FillRateError);
        found.CostRateError.Should().BeLessThanOrEqualTo(0.005 * found.CostRate);
    }

    [Fact]
    public void Simulate_IndependentGroups_AddUpWithIntervalsThatHold()
    {
        Plant plant = new([Chimneys with { Count = 1 }, new("Fans", Examples.DearSpare, new(13, 7, 17), 1)]);
        PolicyEvaluation[] alone = [.. plant.Groups.Select(group => new PolicyEvaluator(group.Model).Evaluate(group.Policy))];
        PlantEvaluation[] runs = [.. Enumerable.Range(0, 200).Select(seed => new PlantSimulator(plant).Simulate(2e5, seed))];
        runs.Count(run => Math.Abs(run.CostRate - alone.Sum(each => each.CostRate)) <= run.CostRateError).Should().BeInRange(180, 198);
        runs.Count(run => Math.Abs(run.Availability - (alone[0].Availability * alone[1].Availability)) <= run.AvailabilityError)
            .Should()
            .BeInRange(180, 198);
        runs.Count(run => Math.Abs(run.FailureRate - alone.Sum(each => each.FailureRate)) <= run.FailureRateError)
            .Should()
            .BeInRange(180, 198);
    }

    [Fact]
    public void Simulate_WithOneSeed_GivesTheSameBitsOnAnyNumberOfThreads()
    {
        static PlantEvaluation On(int threads) =>
            new PlantSimulator(PlantCase.Named("shutdowns")) { MaxDegreeOfParallelism = threads }.Simulate(1e6, seed: 3);
        On(1).Should().Be(On(4));
        JsonSerializer.Deserialize<PlantEvaluation>(JsonSerializer.Serialize(On(1))).Should().Be(On(1));
    }

    [Fact]
    public void Plant_SurvivesJson()
    {
        Plant plant = new([
            Chimneys with
            {
                Needed = 2,
                BaseStock = 1,
                Expedites = false,
                OpportunityAge = 99,
                OpportunityFinding = UnitState.MinorDefect,
            },
        ])
        {
            ShutdownInterval = 365,
        };
        JsonSerializer.Deserialize<Plant>(JsonSerializer.Serialize(plant)).Should().Be(plant);
    }

    [SlowFact]
    public void AnOpportunity_PaysTheExtraCostsOfItsPrice()
    {
        static double RateOf(MaintenanceModel model) =>
            new PlantSimulator(new([Chimneys with { Model = model, BaseStock = 2, OpportunityFinding = UnitState.MinorDefect }]))
                .Simulate(1e5, seed: 1)
                .CostRate;
        MaintenanceCosts costs = Examples.Chimney.Costs;
        RateOf(Examples.Chimney with { ExtraCosts = [new("Resale", CycleEnding.SevereDefectLimit, _ => -300)] })
            .ShouldBeNear(RateOf(Examples.Chimney with { Costs = costs with { InspectionReplacement = costs.InspectionReplacement - 300 } }), 1e-9);
    }

    [Fact]
    public void BadPlants_AreRefusedOrSaySo()
    {
        Assertions.ShouldRefuse(() => Chimneys with { Needed = 4 }, "Needed", "4");
        Assertions.ShouldRefuse(() => new Plant([Chimneys with { Needed = 2, Count = 1 }]), "Needed", "2");
        Assertions.ShouldRefuse(() => Chimneys with { BaseStock = -1 }, "BaseStock", "-1");
        Assertions.ShouldRefuse(() => new Plant([Chimneys, Chimneys]), "groups", "'Chimneys'");
        Assertions.ShouldRefuse(
            () => new Plant([Chimneys, Chimneys with { Name = "B", Model = Examples.Chimney with { DiscountRate = 0.1 } }]),
            "groups",
            "DiscountRate"
        );
        Assertions.ShouldRefuse(() => new PlantSimulator(new([Chimneys])).Simulate(1e15, 1), "horizon", "1000000000000000");
        MaintenanceModel endless = MaintenanceModel.AgeReplacement(
            StageDistribution.FromDistribution(new MathNet.Numerics.Distributions.Pareto(1, 0.8)),
            1,
            5
        );
        new PlantSimulator(new([new("Heavy", endless, MaintenancePolicy.RunToFailure, 2)])).Simulate(1e4, 1).Converged.Should().BeFalse();
    }

    [SlowFact]
    public void Optimize_ReachesTheReference()
    {
        (string Name, double Rate, double Error)[] cases =
        [
            ("twelve-from-stock", 63.069, 0.077),
            ("shutdowns", 15.517, 0.031),
            ("opportunities", 56.117, 0.087),
        ];
        foreach ((string name, double rate, double error) in cases.Take(CaseCount.Of(1, full: 3)))
        {
            PlantOptimum best = new PlantOptimizer(PlantCase.Named(name)).Optimize(seed: 1);
            best.Evaluation.CostRate.Should().BeLessThan((rate + error) * 1.005, name);
            best.Saving.Should().BePositive();
            best.StockCurve.Should().Contain(point => point.BaseStock == best.Plant.Groups[0].BaseStock);
        }
    }

    [SlowFact]
    public void Optimize_UnderAFillRate_ChangesOnlyWhatIsFree()
    {
        PlantOptimum best = new PlantOptimizer(new([Chimneys])) { Held = ~GroupSettings.BaseStock, MinimumFillRate = 0.97 }.Optimize(
            seed: 1
        );
        best.Evaluation.FillRate.Should().BeGreaterThan(0.97);
        best.Plant.Groups[0].Should().Be(Chimneys with { BaseStock = best.Plant.Groups[0].BaseStock });
        best.StockCurve.Single(point => point.BaseStock == best.Plant.Groups[0].BaseStock - 1).FillRate.Should().BeLessThan(0.97);
    }

    [SlowFact]
    public void Optimize_UnderAConstraintThatDoesNotBind_FindsWhatItDoesWithout()
    {
        PlantOptimum best = new PlantOptimizer(Faults.Open<Plant>("slack-constraint")) { MinimumFillRate = 0.9 }.Optimize(seed: 1);
        best.Evaluation.CostRate.ShouldBeNear(43.98, 0.005);
        best.Evaluation.FillRate.Should().BeGreaterThan(0.98);
    }

    [Fact]
    public void Forecast_OneUnitWithNoStock_IsTheFleets()
    {
        IReadOnlyList<ForecastPeriod> fleet = new FleetForecaster(Chimneys.Model, Chimneys.Policy) { Futures = 40_000 }
            .Forecast([Units.A], 100, 3)
            .Periods;
        new PlantForecaster(new([Chimneys with { Count = 1 }])) { Futures = 40_000 }
            .Forecast([new("Chimneys", [Units.A])], 100, 3)
            .Periods.Should()
            .Equal(fleet, (found, alone) =>
                Math.Abs(found.Cost.Mean - alone.Cost.Mean) < Assertions.Wide * double.Hypot(found.Cost.Error, alone.Cost.Error)
            );
    }

    [Fact]
    public void Forecast_FromAnEmptyShelf_RestocksAndMayRunOut()
    {
        PlantForecaster forecaster = new(new([Chimneys with { BaseStock = 2 }])) { Futures = 500 };
        GroupToday today = new("Chimneys", [Units.Of(210), Units.Of(5)]) { UnitsWaiting = 1, OpenOrders = [10] };
        PlantPeriod first = forecaster.Forecast([today], 8, 1).Total;
        first.SparesBought.Quantile(0).Should().Be(3, "the stock is ordered, and the oldest unit's spare is expedited");
        first.RunsOut.Mean.Should().BeGreaterThan(0.95);
        Assertions.ShouldRefuse(() => forecaster.Forecast([today with { UnitsWaiting = 0 }], 8, 1), "today", "3 units");
    }
}
