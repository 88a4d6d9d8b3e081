using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Sweep;

namespace DelayTimeMaintenance.Tests.Optimization;

public class SearchStopTests
{
    /// <summary>Whatever a bound rules out at a rate must cost at least that rate. Each rate is the highest that the bound still rules out.</summary>
    [Fact]
    public void Bounds_OnRandomModelsAndRules_AreNeverAboveAPrice()
    {
        List<double> shares = [];
        foreach (
            Case subject in Enumerable.Range(1, CaseCount.Of(60, full: 600)).Select(Case.Of).Where(each => each.Model.FailureRepair is null)
        )
        {
            Draws draws = subject.DrawsFor("bounds");
            MaintenancePolicy policy = RandomPolicies.Ready(subject.Model, subject.Scales, draws);
            policy = policy with
            {
                InspectionInterval = subject.Scales.Life * draws.Logarithmic(0.01, 0.5),
                AgeLimitIntervals = draws.Whole(1, 8),
            };
            if (new Trial(subject).Price(subject.Model, policy) is not { } exact)
            {
                continue;
            }

            (CostBounds bounds, double interval, int ages) = (
                new(subject.Model, policy.Rule),
                policy.InspectionInterval,
                policy.AgeLimitIntervals!.Value
            );
            shares.Add(
                Enumerable
                    .Range(0, 300)
                    .Select(percent => percent / 100.0)
                    .LastOrDefault(share =>
                        bounds.RulesOutAgesUpTo(ages * interval, share * exact.CostRate)
                        || (ages > 1 && bounds.RulesOutInspectingEvery(interval, share * exact.CostRate))
                    )
            );
        }

        shares.Max().Should().BeInRange(0.95, 1);
    }

    [Fact]
    public void HundredsOfRepairs_ArePricedAlongTheEdgesOfTheirSurface()
    {
        // A severe defect lasts so long that nearly all are found, and cycles reach every limit.
        MaintenanceModel model = Examples.Chimney with
        {
            Repair = new ProportionalAgeReduction(1),
            SevereDefectStage = WeibullStage.FromScale(200, 3),
        };
        PolicyEvaluator evaluator = new(model, new QuadratureEngine(1e-6));
        LimitSurface surface = new SearchContext(evaluator, new(), default).Precise.Price(
            new(60, null, null),
            CountRange.Between(3, 250),
            CountRange.Any,
            default
        );

        surface.MeritOf(new(120, 400)).Should().BeNull();
        foreach (Limits limits in (Limits[])[new(3, 5), new(120, null), new(250, 400), new(250, null)])
        {
            double alone = evaluator.Evaluate(new(60, limits.Repairs, limits.Age)).CostRate;
            surface.MeritOf(limits)!.Value.CostRate.ShouldBeNear(alone, 2e-6);
        }
    }

    [Fact]
    public void Stop_SaysWhatEndedTheSearch()
    {
        PolicyOptimizer chimney = new(Examples.Chimney);
        new PolicyOptimizer(MaintenanceModel.AgeReplacement(WeibullStage.FromScale(1000, 2.5), 1, 5))
            .Optimize()
            .Stop.Should()
            .Be(SearchStop.Bound);
        chimney.Optimize(new() { SevereDefectLimit = CountRange.Exactly(1) }).Stop.Should().Be(SearchStop.Bound);
        chimney.Optimize().Stop.Should().Be(SearchStop.BudgetAfterScan);

        OptimizationResult hurried = new PolicyOptimizer(PlannersModels.All[10].Model).Optimize(new() { Effort = 0.001 });
        (hurried.Stop, hurried.Edges).Should().Be((SearchStop.BudgetDuringScan, SearchEdges.WorkLimit));
        hurried.ToString().Should().Contain("budget of work ran out");
    }

    /// <summary>Only a false alarm orders the spare here, so the cost falls again once inspections are frequent enough to raise one.</summary>
    [SlowFact]
    public void Optimize_WhereFalseAlarmsPay_ScansOnToThem()
    {
        MaintenanceModel model = FarApart(430032, "no severe stage", "imperfect repair", "spares", "wrong findings");
        double rival = new PolicyEvaluator(model).Evaluate(new(0.51134, 2, 16)).CostRate;
        new PolicyOptimizer(model).Optimize(new() { Effort = 0.03 }).Evaluation.CostRate.Should().BeLessThan(rival);
    }

    /// <summary>Twenty quick inspections are all but sure to order the spare, and the unit then waits for it at next to no cost.</summary>
    [SlowFact]
    public void Optimize_WhereAFalseAlarmCanSupplyAShortCycle_FindsThatDip()
    {
        MaintenanceModel model = FarApart(340059, "other families", "no minor stage", "imperfect repair", "spares", "wrong findings", "shocks");
        double rival = new PolicyEvaluator(model).Evaluate(new(2.2, 2, 18)).CostRate;
        new PolicyOptimizer(model).Optimize().Evaluation.CostRate.Should().BeLessThan(rival);
    }

    /// <summary>A replacement for age is so dear that the first age limits priced hide the gain of a limit on repairs.</summary>
    [SlowFact]
    public void Optimize_WhereALimitOnRepairsBeatsRepairingForEver_FindsIt()
    {
        MaintenanceModel model = FarApart(340115, "spares", "discounting", "repaired failures");
        double rival = new PolicyEvaluator(model).Evaluate(new(505.44, 4, 40)).CostRate;
        new PolicyOptimizer(model).Optimize().Evaluation.CostRate.Should().BeLessThan(rival);
    }

    /// <summary>A second failure costs hundreds of times the first, and a low level misplaces the first within so long an interval.</summary>
    [Fact]
    public void Optimize_WithOneFailureRepairedInALongInterval_IsNotMisledByRoughPrices()
    {
        MaintenanceModel model = FarApart(360065, "spares", "costs of defects", "repaired failures");
        PolicyEvaluator evaluator = new(model);
        OptimizationResult best = new PolicyOptimizer(model).Optimize(new() { AgeLimitIntervals = CountRange.Exactly(1) });
        best.Evaluation.CostRate.Should().BeLessThan(evaluator.Evaluate(new(0.91, 1, 1)).CostRate);
        foreach (double? good in (double?[])[best.ShortestGoodInterval, best.LongestGoodInterval])
        {
            (evaluator.Evaluate(new(good!.Value, 1, 1)).CostRate / best.Evaluation.CostRate).Should().BeApproximately(1.01, 1e-3);
        }
    }

    /// <summary>Each false alarm ends the cycle, so no interval is short enough for a cycle to hold two.</summary>
    [Fact]
    public void Optimize_WhereFalseAlarmsEndTheCycle_DoesNotScanOnForMore()
    {
        MaintenanceModel model = FarApart(250191, "no severe stage", "imperfect repair", "spares", "wrong findings");
        new PolicyOptimizer(model).Optimize(new() { Effort = 0.01 }).Stop.Should().Be(SearchStop.BudgetAfterScan);
    }

    /// <summary>Under short intervals this unit cannot fail, so the cost there falls as 1/M without end, but stays above the best.</summary>
    [SlowFact]
    public void Optimize_WithTooLittleBudgetForSmallGains_CompletesItsScanAndWarns()
    {
        MaintenanceModel model = FarApart(240226, "other families", "heavy tail", "spares", "downtimes");
        OptimizationResult best = new PolicyOptimizer(model).Optimize(new() { Effort = 0.02 });
        (best.Stop, best.Edges).Should().Be((SearchStop.BudgetDuringRefinement, SearchEdges.WorkLimit));
        best.Evaluation.CostRate.Should().BeLessThan(new PolicyEvaluator(model).Evaluate(new(5.487, 10_000, null)).CostRate);
    }

    /// <summary>The cost dips by a third where the slowest delivery just fits into one shortened interval.</summary>
    [Fact]
    public void Optimize_WhereWaitingIsCostly_LandsOnTheSlowestDelivery()
    {
        MaintenanceModel model = FarApart(290282, "other families", "imperfect repair", "spares", "downtimes");
        double rival = new PolicyEvaluator(model).Evaluate(new(0.0984, 1, null)).CostRate;
        new PolicyOptimizer(model).Optimize().Evaluation.CostRate.Should().BeLessThanOrEqualTo(rival);
    }

    /// <summary>Inspections are nearly free, so the best cycle has thousands. With every age limit priced, this budget ends at 1.46.</summary>
    [SlowFact]
    public void Optimize_WhereAgeLimitsHaveNotPaid_ScansOnWithoutThem()
    {
        MaintenanceModel model = FarApart(240093, "no minor stage", "imperfect repair", "shocks");
        OptimizationResult best = new PolicyOptimizer(model).Optimize(new() { Effort = 0.04 });
        best.Stop.Should().NotBe(SearchStop.BudgetDuringScan);
        best.Evaluation.CostRate.Should().BeLessThan(new PolicyEvaluator(model).Evaluate(new(0.03, 30, null)).CostRate);
    }

    /// <summary>The best cycle has about sixty repairs. Pricing every M up to that, each with every N, takes several times this budget.</summary>
    [SlowFact]
    public void Optimize_WhereLimitsOnRepairsHaveNotPaid_ScansOnWithoutThem()
    {
        MaintenanceModel model = FarApart(300357, "no minor stage", "imperfect repair", "spares");
        OptimizationResult best = new PolicyOptimizer(model).Optimize(new() { Effort = 0.025 });
        best.Stop.Should().NotBe(SearchStop.BudgetDuringScan);
        best.Evaluation.CostRate.Should().BeLessThan(new PolicyEvaluator(model).Evaluate(new(2000, 120, null)).CostRate);
    }

    /// <summary>The valley is so flat that precise prices all along it would take many times the budget.</summary>
    [SlowFact]
    public void Optimize_WithTooLittleBudgetForAFlatValley_RefinesItsLowestPart()
    {
        MaintenanceModel model = FarApart(290078, "other families", "imperfect repair", "spares", "costs of defects", "shocks", "discounting");
        double rival = new PolicyEvaluator(model).Evaluate(new(1.11899, 1, 111)).CostRate;
        new PolicyOptimizer(model).Optimize(new() { Effort = 0.1 }).Evaluation.CostRate.Should().BeLessThan(rival);
    }

    [Fact]
    public void Effort_OnceHighEnough_LetsTheBoundsEndTheSearch()
    {
        OptimizationResult best = new PolicyOptimizer(Examples.Chimney with { Costs = Examples.Chimney.Costs with { Inspection = 200 } })
            .Optimize(new() { Effort = 100 });
        best.Stop.Should().Be(SearchStop.Bound);
    }

    /// <summary>A perfect repair renews the unit, so its failures cost the repair over the mean life.</summary>
    [Fact]
    public void Optimize_WhereAPerfectRepairIsCheaperThanAnyReplacement_SaysToRepairForEver()
    {
        MaintenanceModel model = MaintenanceModel.AgeReplacement(WeibullStage.FromScale(100, 2), 500, 900) with
        {
            Repair = new ProportionalAgeReduction(1),
            FailureRepair = new() { Cost = 50 },
        };

        OptimizationResult best = new PolicyOptimizer(model).Optimize();

        (best.IsNeverReplaced, best.Policy.IsRunToFailure, best.Edges).Should().Be((true, true, SearchEdges.None));
        best.Evaluation.CostRate.ShouldBeNear(50 / (50 * Math.Sqrt(Math.PI)), 1e-4);
        best.Evaluation.FailureRate.ShouldBeNear(1 / (50 * Math.Sqrt(Math.PI)), 1e-4);
        best.ToString().Should().Contain("repaired for ever");
        best.ToInstructions().Should().Contain("Repair the unit whenever it fails").And.NotContain("Replace");
    }

    [Fact]
    public void Optimize_WithDiscountingAndAConstantHazard_GivesThePresentValueOfEndlessRepairs()
    {
        MaintenanceModel model = MaintenanceModel.MinimalRepair(ExponentialStage.FromRate(0.1), 30, 500) with { DiscountRate = 0.001 };
        OptimizationResult best = new PolicyOptimizer(model).Optimize();
        best.IsNeverReplaced.Should().BeTrue();
        best.Evaluation.PresentValue!.Value.ShouldBeNear(0.1 * 30 / 0.001, 1e-6);
    }

    [Fact]
    public void Optimize_WhereTheHazardFalls_SaysToRepairForEverAndThatTheRateIsNotSettled()
    {
        OptimizationResult best = new PolicyOptimizer(MaintenanceModel.MinimalRepair(WeibullStage.FromScale(100, 0.8), 30, 500)).Optimize();
        (best.IsNeverReplaced, best.Converged).Should().Be((true, false));
        best.Evaluation.CostRateError.Should().BeGreaterThanOrEqualTo(best.Evaluation.CostRate, "the rate tends to 0");
    }

    [Fact]
    public void Optimize_WhereTheHazardLevelsOffOrFallsLate_SaysToRepairForEver()
    {
        (StageDistribution Life, double Rate)[] cases =
        [
            (GammaStage.FromRate(0.01, 3), 1),
            (WeibullStage.FromScale(100, 1, location: 50), 1),
            (new LogNormalStage(4, 0.5), 0),
        ];
        foreach ((StageDistribution life, double rate) in cases)
        {
            OptimizationResult best = new PolicyOptimizer(MaintenanceModel.MinimalRepair(life, 100, 1e5)).Optimize();
            best.IsNeverReplaced.Should().BeTrue("{0} never wears out", life);
            best.Evaluation.CostRateError.Should().BeLessThan(0.01);
            best.Evaluation.CostRate.Should().BeApproximately(rate, best.Evaluation.CostRateError);
        }
    }

    [SlowFact]
    public void Optimize_WhereTheHazardStepsUpAfterSixtyFailures_ReplacesBeforeThat() =>
        Optimize_WhereTheHazardStepsUpLate_ReplacesBeforeThat(3000, 0.5, 5766);

    /// <summary>Failures come at 0.01 until repairs leave the unit near the step.</summary>
    [Theory]
    [InlineData(2000, 0.1, 2100)]
    public void Optimize_WhereTheHazardStepsUpLate_ReplacesBeforeThat(double step, double improvement, double goodAge)
    {
        MaintenanceModel model = Repaired(StageDistribution.Piecewise([0, step], [0.01, 0.2]), 1000, improvement);
        OptimizationResult best = new PolicyOptimizer(model, new QuadratureEngine(1e-4)).Optimize();
        PolicyEvaluation rival = new PolicyEvaluator(model, new QuadratureEngine(1e-4)).Evaluate(MaintenancePolicy.AgeReplacement(goodAge));
        best.IsNeverReplaced.Should().BeFalse();
        best.Evaluation.CostRate.Should().BeInRange(1, 1.0002 * rival.CostRate);
    }

    [SlowFact]
    public void Optimize_WhereTheHazardStepsDownLate_RepairsForEverAtTheLastRate()
    {
        MaintenanceModel[] models =
        [
            Repaired(StageDistribution.Piecewise([0, 3000], [0.01, 0.001]), 1000, 0.5),
            Repaired(StageDistribution.Piecewise([0, 50, 500], [0.001, 0.05, 0.001]), 100, 0.5),
        ];
        foreach (MaintenanceModel model in models)
        {
            OptimizationResult best = new PolicyOptimizer(model, new QuadratureEngine(1e-4)).Optimize();
            best.IsNeverReplaced.Should().BeTrue();
            best.Evaluation.CostRate.Should().BeApproximately(0.1, best.Evaluation.CostRateError);
            best.Evaluation.CostRate.ShouldBeNear(0.1, 0.05);
        }
    }

    [SlowFact]
    public void Optimize_WhereTheHazardChangesAfterMoreFailuresThanItFollows_SaysSo()
    {
        static OptimizationResult Best(double[] ages, double[] hazards, double replacement) =>
            new PolicyOptimizer(Repaired(StageDistribution.Piecewise(ages, hazards), replacement, 0.5), new QuadratureEngine(1e-4)).Optimize();

        OptimizationResult rising = Best([0, 1e6], [0.01, 0.2], 1000);
        (rising.IsNeverReplaced, rising.Stop).Should().Be((false, SearchStop.GreatestAge));
        rising.ToString().Should().Contain("longer range for T");
        PolicyEvaluation falling = Best([0, 1e6], [0.01, 0.001], 1000).Evaluation;
        falling.Converged.Should().BeFalse();
        falling.CostRate.Should().BeApproximately(0.1, falling.CostRateError);
        Best([0, 50, 1e6], [0.001, 0.05, 0.001], 100).Stop.Should().Be(SearchStop.GreatestAge);
    }

    /// <summary>Money has no weight by the time of the step, but the failures after it break the cap all the same.</summary>
    [Fact]
    public void Optimize_WithDiscountingAndACapOnFailures_SeesALateStepInTheHazard()
    {
        MaintenanceModel model = Repaired(StageDistribution.Piecewise([0, 1e5], [0.01, 0.2]), 1000, 0.5) with { DiscountRate = 0.01 };
        OptimizationResult best = new PolicyOptimizer(model, new QuadratureEngine(1e-4)).Optimize(new() { MaximumFailureRate = 0.02 });
        (best.IsNeverReplaced, best.IsFeasible).Should().Be((false, true));
    }

    [Fact]
    public void Optimize_WithDiscountingAndACapOnFailures_ReplacesAUnitThatWearsOut()
    {
        MaintenanceModel model = MaintenanceModel.MinimalRepair(WeibullStage.FromScale(100, 2), 10, 1e5) with { DiscountRate = 0.01 };
        OptimizationResult best = new PolicyOptimizer(model).Optimize(new() { MaximumFailureRate = 0.5 });
        best.IsNeverReplaced.Should().BeFalse();
        best.Policy.InspectionInterval.Should().BeLessThanOrEqualTo(5000);
    }

    [Fact]
    public void Optimize_WithAGridForTAndAConstantHazard_StillNeverReplaces()
    {
        OptimizationResult best = new PolicyOptimizer(MaintenanceModel.MinimalRepair(ExponentialStage.FromRate(0.01), 100, 1000))
            .Optimize(new() { InspectionInterval = IntervalRange.Grid(20, 100, 20) });
        best.IsNeverReplaced.Should().BeTrue();
        best.Evaluation.CostRate.ShouldBeNear(1, 1e-4);
    }

    [SlowFact]
    public void Optimize_WhereInspectionsPayButReplacementsNever_InspectsAndRepairsForEver()
    {
        MaintenanceModel model = Examples.Chimney with
        {
            Repair = new ProportionalAgeReduction(1),
            Costs = Examples.Chimney.Costs with { HoldingPerTime = 0 },
            FailureRepair = new() { Cost = 3000 },
        };

        OptimizationResult best = new PolicyOptimizer(model).Optimize();

        (best.IsNeverReplaced, best.Policy.IsRunToFailure).Should().Be((true, false));
        PolicyEvaluator evaluator = new(model, new QuadratureEngine(1e-5));
        (PolicyEvaluation early, PolicyEvaluation late) = (
            evaluator.Evaluate(best.Policy with { AgeLimitIntervals = 100 }),
            evaluator.Evaluate(best.Policy with { AgeLimitIntervals = 200 })
        );
        best.Evaluation.CostRate.ShouldBeNear((late.CycleCost - early.CycleCost) / (late.CycleLength - early.CycleLength), 1e-3);
    }

    private static MaintenanceModel FarApart(int seed, params string[] features) =>
        new Sweep.Case(seed, [.. features, "costs far apart"]).Model;

    private static MaintenanceModel Repaired(StageDistribution life, double replacementCost, double improvement) =>
        MaintenanceModel.MinimalRepair(life, 100, replacementCost) with
        {
            Repair = new ProportionalAgeReduction(improvement),
        };
}
