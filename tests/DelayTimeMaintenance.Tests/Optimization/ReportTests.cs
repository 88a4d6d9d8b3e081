using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Optimization;

namespace DelayTimeMaintenance.Tests.Optimization;

public class ReportTests
{
    private static readonly PolicyEvaluator Evaluator = new(Examples.Chimney);
    private static readonly PolicyOptimizer Optimizer = new(Examples.Chimney);
    private static readonly OptimizationResult Free = Optimizer.Optimize();

    private static readonly PolicySearch Small = new()
    {
        InspectionInterval = IntervalRange.Grid(30, 70, 10),
        SevereDefectLimit = CountRange.Between(2, 4).OrNoLimit(),
        AgeLimitIntervals = CountRange.Between(3, 6).OrNoLimit(),
    };

    [Fact]
    public void Surface_HoldsEveryPolicyAtItsOwnPrice()
    {
        IReadOnlyList<PolicyPoint> surface = Optimizer.Optimize(Small).Surface;
        surface.Select(point => point.Policy).Should().HaveCount(5 * 4 * 5).And.OnlyHaveUniqueItems();
        foreach (PolicyPoint point in surface)
        {
            PolicyEvaluation alone = Evaluator.Evaluate(point.Policy);
            point.CostRate.ShouldBeNear(alone.CostRate, 1e-8);
            point.FailureRate.ShouldBeNear(alone.FailureRate, 1e-7);
            point.WaitShare.ShouldBeNear(alone.WaitShare, 1e-6);
        }
    }

    [Fact]
    public void Front_TradesCostForRiskAndIsNeverBeaten()
    {
        OptimizationResult result = Optimizer.Optimize(Small);
        result
            .Front.Should()
            .HaveCountGreaterThan(2)
            .And.BeInAscendingOrder(point => point.CostRate)
            .And.BeInDescendingOrder(point => point.FailureRate);
        result.Front[0].Policy.Should().Be(result.Policy);
        result
            .Surface.Should()
            .OnlyContain(point =>
                result.Front.Any(best => best.CostRate <= point.CostRate * 1.00001 && best.FailureRate <= point.FailureRate * 1.00001)
            );
    }

    [Fact]
    public void Edges_NameEachRangeThatHoldsThePolicyBack()
    {
        Free.Edges.Should().Be(SearchEdges.None);
        Optimizer
            .Optimize(
                new PolicySearch
                {
                    InspectionInterval = IntervalRange.Continuous(20, 30),
                    SevereDefectLimit = CountRange.Between(2, 4),
                    AgeLimitIntervals = CountRange.Between(1, 3),
                }
            )
            .Edges.Should()
            .Be(SearchEdges.LowestSevereDefectLimit | SearchEdges.HighestAgeLimit | SearchEdges.LongestInterval);
        new PolicyOptimizer(MaintenanceModel.AgeReplacement(WeibullStage.FromScale(1, 3), plannedCost: 0, failureCost: 1))
            .Optimize()
            .Edges.Should()
            .Be(SearchEdges.ShortestInterval);
    }

    [Fact]
    public void Limits_ThatMakeNoDifference_AreSaidNotTo()
    {
        OptimizationResult idle = Optimizer.Optimize(
            new PolicySearch { SevereDefectLimit = CountRange.Exactly(9), AgeLimitIntervals = CountRange.Exactly(6) }
        );
        (idle.SevereDefectLimitMatters, idle.AgeLimitMatters).Should().Be((false, true));
        (Free.SevereDefectLimitMatters, Free.AgeLimitMatters).Should().Be((true, false));
        idle.ToString().Should().Contain("M makes no difference");
    }

    [Fact]
    public void Optimize_AmongEqualPolicies_PicksTheSimplest()
    {
        MaintenanceModel christer = MaintenanceModel.TwoStage(
            WeibullStage.FromScale(125, 1),
            ExponentialStage.FromRate(0.02),
            20,
            400,
            6000
        );
        new PolicyOptimizer(christer)
            .Optimize()
            .Policy.Should()
            .BeEquivalentTo(new { SevereDefectLimit = 1, AgeLimitIntervals = (int?)null });
        new PolicyOptimizer(Examples.Chimney with { Costs = new() }).Optimize().Policy.IsRunToFailure.Should().BeTrue();
    }

    [Fact]
    public void Optimize_WhenNothingIsFeasible_GivesTheNearestMiss()
    {
        OptimizationResult result = Optimizer.Optimize(Small with { MaximumFailureRate = 1e-9 });
        result.IsFeasible.Should().BeFalse();
        result.Evaluation.FailureRate.ShouldBeNear(result.Surface.Min(point => point.FailureRate), 1e-6);
        result.ShortestGoodInterval.Should().BeNull();

        // No policy takes a constant hazard's failure rate below that hazard.
        OptimizationResult hopeless = new PolicyOptimizer(MaintenanceModel.AgeReplacement(ExponentialStage.FromRate(0.1), 1, 5)).Optimize(
            new() { MaximumFailureRate = 0.05 }
        );
        (hopeless.IsFeasible, hopeless.Policy.IsRunToFailure).Should().Be((false, true));
    }

    [Fact]
    public void GoodIntervals_EndWhereTheCostIsOnePercentHigher()
    {
        foreach (double interval in new[] { Free.ShortestGoodInterval!.Value, Free.LongestGoodInterval!.Value })
        {
            Evaluator
                .Evaluate(Free.Policy with { InspectionInterval = interval })
                .CostRate.ShouldBeNear(1.01 * Free.Evaluation.CostRate, 1e-5);
        }

        Free.Policy.InspectionInterval.Should().BeInRange(Free.ShortestGoodInterval.Value, Free.LongestGoodInterval.Value);
        Free.SavingAgainstRunToFailure!.Value.ShouldBeNear(
            1 - (5.3146501 / Evaluator.Evaluate(MaintenancePolicy.RunToFailure).CostRate),
            1e-7
        );
    }

    [Fact]
    public void Elasticities_MatchTheRatesResponse()
    {
        double Response(MaintenanceModel changed) =>
            Math.Log(new PolicyEvaluator(changed).Evaluate(Free.Policy).CostRate / Free.Evaluation.CostRate) / Math.Log(1.0001);

        Dictionary<string, double> elasticities = Free.Elasticities.ToDictionary(
            elasticity => elasticity.Parameter,
            elasticity => elasticity.Value
        );
        elasticities.Should().HaveCount(9 + 6);
        elasticities.Where(pair => pair.Key.StartsWith("Costs.", StringComparison.Ordinal)).Sum(pair => pair.Value).ShouldBeNear(1, 1e-9);
        elasticities["Costs.ExpeditedSpare"]
            .ShouldBeNear(Response(Examples.Chimney with { Costs = Examples.Chimney.Costs with { ExpeditedSpare = 600.06 } }), 1e-3);
        elasticities["MinorDefectStage.Shape"]
            .ShouldBeNear(Response(Examples.Chimney with { MinorDefectStage = WeibullStage.FromRate(0.013, 1.70017) }), 1e-3);
    }
}
