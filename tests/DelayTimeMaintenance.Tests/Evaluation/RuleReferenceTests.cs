using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Tests.Evaluation;

public class RuleReferenceTests
{
    public static TheoryData<string> Names => [.. RuleCase.All.Select(reference => reference.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Evaluate_UnderAnyRule_MatchesTheReference(string name)
    {
        (_, MaintenanceModel model, MaintenancePolicy policy, Dictionary<string, double> expected) = RuleCase.Named(name);
        PolicyEvaluation result = new PolicyEvaluator(model).Evaluate(policy);

        double rate = expected["costRate"];
        result.Converged.Should().BeTrue();
        result.CostRate.ShouldBeNear(rate, 1e-8);
        result.CostRateError.Should().BeInRange(Math.Abs(result.CostRate - rate) - (1e-10 * rate), 1e-8 * rate);
        result.ShouldAccountForEveryCycle();
        Dictionary<string, double> figures = new()
        {
            ["costRate"] = result.CostRate,
            ["cycleCost"] = result.CycleCost,
            ["cycleLength"] = result.CycleLength,
            ["failureProbability"] = result.ProbabilityOf(CycleEnding.Failure),
            ["shockProbability"] = result.ProbabilityOf(CycleEnding.Failure) * result.ShockShare,
            ["inspections"] = result.ExpectedInspections,
            ["repairs"] = result.ExpectedRepairs,
            ["waitTime"] = result.ExpectedWaitTime,
            ["holdTime"] = result.ExpectedHoldTime,
            ["availability"] = result.Availability,
        };
        expected
            .Should()
            .AllSatisfy(figure => figures[figure.Key].Should().BeApproximately(figure.Value, (1e-7 * figure.Value) + 1e-10, figure.Key));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void SobolAndTheSimulator_UnderAnyRule_CoverTheReferenceAndShareItOutAlike(string name)
    {
        (_, MaintenanceModel model, MaintenancePolicy policy, Dictionary<string, double> expected) = RuleCase.Named(name);
        new PolicyEvaluator(model, new SobolEngine(256, seed: 1)).Evaluate(policy).ShouldCover(expected["costRate"]);

        PolicyEvaluation simulated = new PolicySimulator(model).Simulate(policy, 200_000, seed: 1);
        simulated.ShouldCover(expected["costRate"]);
        simulated.ShouldShareOutLike(new PolicyEvaluator(model).Evaluate(policy), tolerance: 0.02);
    }

    /// <summary>The figures are those of ReLife.</summary>
    [Theory]
    [InlineData(150, 0.005, 87.649395, 0.0309728878782)]
    [InlineData(10, 0.05, 5.739812, 0.493018006983)]
    public void Optimize_DiscountedAgeReplacement_MatchesTheReference(double scale, double discountRate, double age, double rate)
    {
        MaintenanceModel model = MaintenanceModel.AgeReplacement(WeibullStage.FromScale(scale, 3), 2, 8) with
        {
            DiscountRate = discountRate,
        };
        OptimizationResult best = new PolicyOptimizer(model).Optimize();
        best.Policy.InspectionInterval.ShouldBeNear(age, 1e-6);
        best.Evaluation.CostRate.ShouldBeNear(rate, 1e-9);
        best.Evaluation.PresentValue!.Value.ShouldBeNear(rate / discountRate, 1e-9);
    }

    [Fact]
    public void Evaluate_PlantsFeatures_MatchTheReference()
    {
        new PolicyEvaluator(MaintenanceModel.AgeReplacement(WeibullStage.FromScale(10, 3), 2, 8) with { DiscountRate = 0.05 })
            .Evaluate(MaintenancePolicy.AgeReplacement(5.75))
            .CostRate.ShouldBeNear(0.493019396799, 1e-9);

        (_, MaintenanceModel model, MaintenancePolicy policy, _) = RuleCase.Named("hypairs-mixture");
        new PolicyEvaluator(model with { Costs = model.Costs with { MinorDefectPerTime = 0.3, SevereDefectPerTime = 0.3 } })
            .Evaluate(policy)
            .CostRate.ShouldBeNear(0.196424002562, 1e-9);

        foreach (
            MaintenanceRule rule in new[]
            {
                Rules.Streak(3, 400),
                new StandardRule { OnMinorStreak = MinorResponse.Replace, MinorStreak = 3 },
            }
        )
        {
            new PolicyEvaluator(Examples.Chimney).Evaluate(new(30, 1, 40) { Rule = rule }).CostRate.ShouldBeNear(4.944220713, 1e-9);
        }
    }
}
