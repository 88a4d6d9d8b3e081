using DelayTimeMaintenance.Optimization;

namespace DelayTimeMaintenance.Tests.Optimization;

public class BruteForceTests
{
    private static readonly PolicySearch LowLimits = new()
    {
        SevereDefectLimit = CountRange.Between(1, 4),
        AgeLimitIntervals = CountRange.Between(1, 12),
    };

    [Fact]
    public void Optimize_OnRandomModels_IsNotBeatenByADenseGrid() =>
        RandomModels.Ordinary.ForEach(Sweep.Of(2, full: 5), scenario => ShouldNotBeBeaten(scenario.Model, new PolicySearch(), scenario.Unit));

    [Fact]
    public void Optimize_WithAnAddedEvent_IsConfirmedByPricingEachPolicyAlone()
    {
        PolicyEvaluator evaluator = new(Examples.ChimneyWithRelapse);
        PolicyEvaluation best = (
            from interval in Enumerable.Range(4, 5)
            from repairs in Enumerable.Range(2, 2)
            from age in Enumerable.Range(8, 9)
            select evaluator.Evaluate(new(5 * interval, repairs, age))
        ).MinBy(result => result.CostRate)!;
        PolicySearch search = new()
        {
            InspectionInterval = IntervalRange.Grid(20, 40, 5),
            SevereDefectLimit = CountRange.Between(2, 3),
            AgeLimitIntervals = CountRange.Between(8, 16),
        };
        new PolicyOptimizer(Examples.ChimneyWithRelapse).Optimize(search).Evaluation.Should().Be(best);
        ShouldNotBeBeaten(Examples.ChimneyWithRelapse, new PolicySearch(), unit: 1);
    }

    [Fact]
    public void Optimize_UnderConstraints_IsNotBeatenByADenseGrid()
    {
        OptimizationResult result = ShouldNotBeBeaten(
            Examples.Chimney,
            new PolicySearch { MaximumFailureRate = 4e-5, MaximumWaitShare = 0.015 },
            unit: 1
        );
        result.Evaluation.FailureRate.Should().BeLessThanOrEqualTo(4e-5);
        result.Evaluation.WaitShare.Should().BeLessThanOrEqualTo(0.015);
    }

    [Fact]
    public void Optimize_OnRandomModelsWithACapOnFailures_IsNotBeatenByADenseGrid() =>
        RandomModels.Ordinary.ForEach(Sweep.Of(3, full: 8), scenario =>
            ShouldNotBeBeaten(scenario.Model, LowLimits with { MaximumFailureRate = 2e-5 / scenario.Unit }, scenario.Unit)
        );

    [Fact]
    public void Optimize_OnExtremeModels_AgreesWithSimulationOrSaysWhyNot()
    {
        int agreed = 0;
        RandomModels.Extreme.ForEach(10, scenario =>
        {
            OptimizationResult result = new PolicyOptimizer(scenario.Model).Optimize(
                new() { AgeLimitIntervals = CountRange.Between(1, 4) }
            );
            result.Elasticities.Should().OnlyContain(elasticity => double.IsFinite(elasticity.Value));
            if (result.Converged)
            {
                result.Evaluation.ShouldAgreeWithSimulation(scenario.Model, cycles: 20_000);
                agreed++;
            }
        });
        agreed.Should().BeGreaterThan(7);
    }

    private static OptimizationResult ShouldNotBeBeaten(MaintenanceModel model, PolicySearch search, double unit)
    {
        OptimizationResult result = new PolicyOptimizer(model).Optimize(search);
        PolicySearch dense = search with
        {
            SevereDefectLimit = LowLimits.SevereDefectLimit,
            AgeLimitIntervals = LowLimits.AgeLimitIntervals,
        };
        foreach (
            IntervalRange intervals in new[]
            {
                IntervalRange.Grid(5 * unit, 60 * unit, unit),
                IntervalRange.Grid(60 * unit, 400 * unit, 8 * unit),
            }
        )
        {
            OptimizationResult rival = new PolicyOptimizer(model).Optimize(dense with { InspectionInterval = intervals });
            result.Evaluation.CostRate.Should().BeLessThan(rival.IsFeasible ? rival.Evaluation.CostRate * (1 + 1e-6) : double.MaxValue);
        }

        return result;
    }
}
