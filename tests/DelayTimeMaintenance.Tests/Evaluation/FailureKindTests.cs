using System.Text.Json;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Plants;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Tests.Evaluation;

/// <summary>Failures that hide or are repaired, and further ways to inspect.</summary>
public class FailureKindTests
{
    private static readonly MaintenancePolicy Policy = new(40, 3, 8);

    private static readonly MaintenanceModel Blurred = Examples.Chimney with
    {
        InspectionErrors = InspectionErrors.From([0.04, 0.01, 0.2, 0.03, 0.05, 0.1]),
    };

    private static readonly MaintenanceRule Confirm = MaintenanceRule.From("Confirm", visit => (visit.Memory, visit.Finding) switch
        {
            (0, > UnitState.Normal) => Decision.InspectIn(1).Using("Ultrasound").Remembering(1),
            (1, UnitState.MinorDefect) => Decision.InspectIn(1).Using("Ultrasound").OrderingSpare(),
            (1, UnitState.SevereDefect) => Decision.InspectIn(visit.TicksPerInterval).Repairing().Remembering(0),
            _ => Decision.InspectIn(visit.TicksPerInterval).Remembering(0),
        });

    private static readonly MaintenanceModel TwoMethods = Blurred with
    {
        Costs = Blurred.Costs with { Inspection = 5 },
        InspectionMethods = [new("Ultrasound", 60)],
    };

    [Fact]
    public void ProofTests_HaveTheExactUnavailability()
    {
        static PolicyEvaluation Yearly(StageDistribution life) =>
            new PolicyEvaluator(MaintenanceModel.ProofTested(life, 1, 10, 0.1)).Evaluate(new(8760, 1, null));
        Yearly(ExponentialStage.FromRate(2e-6)).HiddenFailureShare.ShouldBeNear(0.00870906489, 1e-8);
        (1 - Yearly(WeibullStage.FromScale(150000, 2.5)).Availability).ShouldBeNear(0.03186116296, 1e-8);

        OptimizationResult capped = new PolicyOptimizer(MaintenanceModel.ProofTested(ExponentialStage.FromRate(2e-5), 1, 10, 0)).Optimize(
            new() { MaximumHiddenFailureShare = 0.05 }
        );
        capped.Evaluation.HiddenFailureShare.Should().BeInRange(0.0499, 0.05);
    }

    [Theory]
    [InlineData(201, 0)]
    [InlineData(1e6, 0)]
    [InlineData(50, 0.99)]
    public void AHiddenFailure_MayLieThroughAnyNumberOfShocks(double interval, double missChance)
    {
        MaintenanceModel model = MaintenanceModel.ProofTested(ExponentialStage.FromRate(1), 0, 10, 5) with
        {
            ShockRate = 1,
            HiddenFailures = new() { CostPerTime = 5, MissChance = missChance },
        };

        // The unit works for 0.5 on average, and then lies failed until a test finds it.
        double cycle = interval / (1 - missChance);
        PolicyEvaluation result = new PolicyEvaluator(model).Evaluate(new(interval, 1, null));
        result.CostRate.ShouldBeNear((10 + (5 * (cycle - 0.5))) / cycle, 1e-8);
        result.Availability.ShouldBeNear(0.5 / cycle, 1e-7);
    }

    [Fact]
    public void RepairedFailures_HaveTheExactRates()
    {
        OptimizationResult best = new PolicyOptimizer(
            MaintenanceModel.MinimalRepair(WeibullStage.FromScale(1500, 1.5), 100, 10_000)
        ).Optimize();
        best.Evaluation.CostRate.ShouldBeNear(0.58480355, 1e-5);
        best.Policy.InspectionInterval.ShouldBeNear(51299.2784, 1e-5);

        MaintenanceModel partly = MaintenanceModel.MinimalRepair(WeibullStage.FromScale(1500, 2), 100, 1000) with
        {
            Repair = new ProportionalAgeReduction(0.6),
        };
        PolicyEvaluation result = new PolicyEvaluator(partly).Evaluate(MaintenancePolicy.AgeReplacement(7810));
        result.ExpectedRepairedFailures.ShouldBeNear(13.078818, 1e-5);
        result.CostRate.Should().BeApproximately(0.2955034, result.CostRateError + 5e-8);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(2)]
    public void Optimize_WithRepairedFailuresAndNoRanges_BeatsAGrid(int? limit)
    {
        MaintenanceModel model = Examples.Chimney with
        {
            FailureRepair = new() { Cost = 900, Limit = limit },
        };
        PolicyEvaluator evaluator = new(model);

        OptimizationResult best = new PolicyOptimizer(model).Optimize();

        IEnumerable<MaintenancePolicy> grid =
            from interval in (double[])[25, 60, 150, 400]
            from repairs in (int[])[1, 3]
            from age in (double[])[200, 400]
            select new MaintenancePolicy(interval, repairs, (int)Math.Ceiling(age / interval));
        grid.Min(policy => evaluator.Evaluate(policy).CostRate).Should().BeGreaterThan(best.Evaluation.CostRate);
        best.Evaluation.ShouldAgreeWithSimulation(model, cycles: 50_000);
    }

    /// <summary>A run that starts between ticks idles in its first stage until then, and neither shocks nor costs may count that time.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void RepairedFailures_WithShocksAndCostsOfWear_AgreeWithTheSimulator(int absentStages)
    {
        MaintenanceModel model = Examples.ChimneyWithDamage with
        {
            NormalStage = absentStages > 0 ? StageDistribution.None : Examples.Chimney.NormalStage,
            MinorDefectStage = absentStages > 1 ? StageDistribution.None : Examples.Chimney.MinorDefectStage,
            Costs = Examples.Chimney.Costs with { MinorDefectPerTime = 10, SevereDefectPerTime = 40 },
            ShockRate = 0.01,
            DiscountRate = 0.004,
            FailureRepair = new() { Cost = 900, Limit = 2 },
        };

        new PolicyEvaluator(model, new QuadratureEngine(1e-4)).Evaluate(new(40, 3, 3)).ShouldAgreeWithSimulation(model);
    }

    [Fact]
    public void Evaluate_MatchesTheSimulatedReference()
    {
        (MaintenanceModel Model, MaintenancePolicy Policy, double[] Figures)[] cases =
        [
            (
                Examples.Chimney with
                {
                    HiddenFailures = new() { CostPerTime = 30 },
                },
                Policy,
                [13.4764, 0.0045, 0.989699, 8e-6, 1.3147, 0.0008]
            ),
            (
                Blurred with
                {
                    HiddenFailures = new() { CostPerTime = 30, MissChance = 0.3 },
                },
                Policy,
                [14.9819, 0.0049, 0.974466, 2.2e-5, 1.5203, 0.0008]
            ),
            (Examples.Chimney with { FailureRepair = new() { Cost = 900 } }, Policy, [7.8053, 0.0011, 0.9999425, 6e-7, 1.5530, 0.0010]),
            (
                Blurred with
                {
                    FailureRepair = new() { Cost = 900, Limit = 1 },
                },
                Policy,
                [9.6367, 0.0029, 0.9996266, 2.1e-6, 1.7964, 0.0010]
            ),
            (TwoMethods, new(30, 2, 10) { Rule = Confirm }, [13.1389, 0.0047, 0.997104, 6e-6, 1.2608, 0.0009]),
        ];
        foreach ((MaintenanceModel model, MaintenancePolicy policy, double[] figures) in cases)
        {
            PolicyEvaluation result = new PolicyEvaluator(model).Evaluate(policy);
            result.Converged.Should().BeTrue();
            result.CostRate.Should().BeApproximately(figures[0], Assertions.Wide * figures[1]);
            result.Availability.Should().BeApproximately(figures[2], Assertions.Wide * figures[3]);
            (1000 * result.FailureRate).Should().BeApproximately(figures[4], Assertions.Wide * figures[5]);
            new PolicyEvaluator(model, new SobolEngine(256, 1)).Evaluate(policy).ShouldCover(result.CostRate);
        }
    }

    [SlowFact]
    public void EvaluatorSimulatorAndPlant_WithAllFeaturesAtOnce_Agree()
    {
        Random random = new(22);
        RandomModels.Ordinary.ForEach(CaseCount.Of(3, full: 24), scenario =>
        {
            int kinds = random.Next(1, 4);
            MaintenanceModel model = RandomRules.WithEverything(scenario.Model, scenario.Unit, random) with
            {
                HiddenFailures = kinds % 2 == 1 ? new() { CostPerTime = 30 / scenario.Unit, MissChance = 0.4 * random.Next(2) } : null,
                FailureRepair = kinds > 1 ? new() { Cost = 900, Limit = random.Next(3) is > 0 and int limit ? limit : null } : null,
                InspectionMethods = [new("Ultrasound", 60) { Errors = RandomRules.Errors(random), Downtime = 0.3 * scenario.Unit }],
            };
            MaintenanceRule[] rules =
            [
                MaintenanceRule.CatalogueFor(model)[^random.Next(1, 21)],
                MaintenanceRule.Catalogue[random.Next(241)],
                RandomRules.Rule(random),
            ];
            MaintenancePolicy policy = new(
                Math.Min(scenario.Policy.InspectionInterval, 50 * scenario.Unit),
                scenario.Policy.SevereDefectLimit,
                random.Next(2, 6)
            )
            {
                Rule = rules[random.Next(3)],
            };
            PolicyEvaluation exact = new PolicyEvaluator(model, new QuadratureEngine(1e-4)).Evaluate(policy);
            exact.ShouldAgreeWithSimulation(model, cycles: 100_000);
            PolicyEvaluation simulated = new PolicySimulator(model).Simulate(policy, 100_000, seed: 2);
            simulated.ShouldShareOutLike(exact, 0.04);
            simulated.HiddenFailureShare.Should().BeApproximately(exact.HiddenFailureShare, 0.004);
            simulated
                .ExpectedRepairedFailures.Should()
                .BeApproximately(exact.ExpectedRepairedFailures, 0.01 + (0.02 * exact.ExpectedRepairedFailures));
            simulated.InspectionsByMethod["Ultrasound"].Should().BeApproximately(exact.InspectionsByMethod["Ultrasound"], 0.02);
            PlantEvaluation plant = new PlantSimulator(new([new("One", model, policy, 1)])).Simulate(3e4 * exact.CycleLength, seed: 1);
            plant.Availability.Should().BeApproximately(exact.Availability, (Assertions.Wide * plant.AvailabilityError) + 1e-4);
            JsonSerializer.Deserialize<MaintenanceModel>(JsonSerializer.Serialize(model)).Should().Be(model);
        });
    }

    [Fact]
    public void ASecondMethodLikeTheFirst_OrALimitOfNoRepairs_ChangesNothing() => RandomModels.Ordinary.ForEach(4, scenario =>
        {
            MaintenanceModel model = RandomRules.WithEverything(scenario.Model, scenario.Unit, new(3));
            PolicyEvaluation plain = new PolicyEvaluator(model).Evaluate(scenario.Policy);
            new PolicyEvaluator(
                model with
                {
                    FailureRepair = new() { Cost = 1, Limit = 0 },
                }
            ).Evaluate(scenario.Policy).Should().Be(plain);
            MaintenanceModel twice = model with
            {
                InspectionMethods =
                [
                    new("Same", model.Costs.Inspection) { Errors = model.InspectionErrors, Downtime = model.Downtimes.Inspection },
                ],
            };
            MaintenanceRule rule = MaintenanceRule.From("By the other", visit => MaintenanceRule.Paper.Decide(visit).Using("Same"));
            PolicyEvaluation other = new PolicyEvaluator(twice).Evaluate(scenario.Policy with { Rule = rule });
            other.CostRate.ShouldBeNear(plain.CostRate, 1e-8);
            other.InspectionsByMethod["Same"].Should().BeApproximately(plain.ExpectedInspections, 1e-7);
        });

    [Theory]
    [InlineData(null, "Repair the unit whenever it fails.*Replace the unit at age 500.")]
    [InlineData(2, "Repair the unit the first 2 times that it fails.*at age 500, or when it fails for the 3rd time.")]
    public void Instructions_ForRepairedFailures_SayThatTheyAreRepaired(int? limit, string ending)
    {
        MaintenanceModel model = MaintenanceModel.MinimalRepair(WeibullStage.FromScale(300, 2), 10, 100);
        model = model with { FailureRepair = model.FailureRepair! with { Limit = limit } };
        MaintenancePolicy policy = MaintenancePolicy.AgeReplacement(500);
        policy.ToInstructions(model).Should().Match($"*{ending}");
        new PolicyEvaluator(model).Evaluate(policy).ToInstructions().Should().Be(policy.ToInstructions(model));
    }

    [Fact]
    public void Instructions_ForHiddenFailuresThatNothingLooksFor_AskForNoRepair() =>
        MaintenancePolicy
            .AgeReplacement(500)
            .ToInstructions(MaintenanceModel.MinimalRepair(WeibullStage.FromScale(300, 2), 10, 100) with { HiddenFailures = new() })
            .Should()
            .EndWith("Replace the unit at age 500, whether or not it has failed.")
            .And.NotContain("Repair");

    [Fact]
    public void Catalogue_WithASecondMethod_GainsRulesThatConfirm() =>
        new PolicyOptimizer(TwoMethods)
            .Optimize(
                new()
                {
                    Rules = MaintenanceRule.Catalogue,
                    InspectionInterval = IntervalRange.Exactly(20),
                    SevereDefectLimit = CountRange.Exactly(1),
                    AgeLimitIntervals = CountRange.Exactly(12),
                }
            )
            .ByRule.Should()
            .Contain(line => line.Evaluation.InspectionsByMethod["Ultrasound"] > 0.5);

    [Fact]
    public void Designer_ChoosesTheBetterMethod_AndKeepsItsFloorUnderHiddenFailures()
    {
        MaintenanceModel plain = MaintenanceModel.TwoStage(WeibullStage.FromScale(100, 2), WeibullStage.FromScale(40, 2), 2, 100, 1000);
        MaintenanceModel both = plain with { Costs = plain.Costs with { Inspection = 50 }, InspectionMethods = [new("Cheap", 2)] };
        RuleDesign design = new RuleDesigner(both) { Tick = 20 }.Design();
        design.Evaluation.CostRate.ShouldBeNear(
            new RuleDesigner(plain) { Tick = 20 }
                .Design()
                .Evaluation.CostRate,
            1e-6
        );
        design.Gap.Should().BeLessThan(0.05);

        MaintenanceModel hidden = plain with { HiddenFailures = new() { CostPerTime = 50 } };
        RuleDesign unseen = new RuleDesigner(hidden) { Tick = 20 }.Design();
        unseen.Evaluation.ShouldAgreeWithSimulation(hidden, cycles: 50_000);
        unseen.Gap.Should().BeInRange(1e-4, 0.01);
    }

    [Fact]
    public void WhatCannotBe_IsRefused()
    {
        Assertions.ShouldRefuse(() => new RuleDesigner(Blurred with { FailureRepair = new() { Cost = 1 } }), "model", "FailureRepair");
        new PolicyEvaluator(Blurred)
            .Invoking(each => each.Evaluate(Policy with { Rule = Confirm }))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*'Ultrasound'*");
        new PolicySimulator(Blurred)
            .Invoking(each => each.Simulate(Policy with { Rule = Confirm }, 99, 1))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*'Ultrasound'*");
        Assertions.ShouldRefuse(() => new HiddenFailures { MissChance = 1.5 }, "MissChance", "1.5");
        MaintenanceModel mended = MaintenanceModel.MinimalRepair(WeibullStage.FromScale(1500, 2), 100, 1000);
        Assertions.ShouldRefuse(() => new PolicyEvaluator(mended).Evaluate(MaintenancePolicy.RunToFailure), "policy", "pile up");
        Assertions.ShouldRefuse(
            () => new PolicyEvaluator(mended with { ShockRate = 1e-6 }).Evaluate(MaintenancePolicy.AgeReplacement(1e9)),
            "policy",
            "pile up"
        );
        Assertions.ShouldRefuse(() => new PolicySimulator(mended).Simulate(new(50, 1, null), 9, 1), "policy", "pile up");
        Assertions.ShouldRefuse(
            () => new PolicyEvaluator(Blurred with { HiddenFailures = new() }).Evaluate(MaintenancePolicy.RunToFailure),
            "policy",
            "HiddenFailures"
        );
    }
}
