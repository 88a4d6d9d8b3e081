using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Optimization;
using MathNet.Numerics;

namespace DelayTimeMaintenance.Tests.Optimization;

/// <summary>Free searches that end on a constraint, against closed forms.</summary>
public class ConstrainedSearchTests
{
    /// <summary>Lying failed is cheap, so the unit is replaced as late as is allowed, long after it has surely failed.</summary>
    [Theory]
    [InlineData(10, 0.5)]
    [InlineData(3, 0.2)]
    [InlineData(3, 0.02)]
    public void Optimize_WithCheapHiddenFailures_GoesAsFarAsTheAvailabilityAllows(double shape, double availability)
    {
        PolicyOptimizer optimizer = new(MaintenanceModel.ProofTested(WeibullStage.FromScale(100, shape), 30, 2000, 5));
        double mean = 100 * SpecialFunctions.Gamma(1 + (1 / shape));
        double rate = (2000 * availability / mean) + (5 * (1 - availability));
        foreach (PolicySearch search in (PolicySearch[])[new() { MinimumAvailability = availability }, new() { MaximumHiddenFailureShare = 1 - availability }])
        {
            optimizer.Optimize(search).Evaluation.CostRate.Should().BeApproximately(rate, 1e-6 * rate);
        }
    }

    /// <summary>An outage of 10 is 2% of a cycle of 500, which is five times the cheapest.</summary>
    [Fact]
    public void Optimize_WithRepairedFailures_GoesOnUntilTheAvailabilityIsMet()
    {
        MaintenanceModel model = MaintenanceModel.MinimalRepair(WeibullStage.FromScale(100, 2), 100, 100) with
        {
            Downtimes = new() { PlannedReplacement = 10 },
        };

        OptimizationResult best = new PolicyOptimizer(model).Optimize(new() { MinimumAvailability = 0.98 });

        best.IsFeasible.Should().BeTrue();
        best.Policy.InspectionInterval.Should().BeApproximately(490, 1e-3);
    }

    [Fact]
    public void GoodIntervals_WhereAConstraintBinds_ReachAwayFromIt()
    {
        MaintenanceModel model = MaintenanceModel.AgeReplacement(WeibullStage.FromScale(100, 3), 100, 1000);

        OptimizationResult best = new PolicyOptimizer(model).Optimize(new() { MaximumFailureRate = 1e-3 });

        double atShortest = new PolicyEvaluator(model).Evaluate(MaintenancePolicy.AgeReplacement(best.ShortestGoodInterval!.Value)).CostRate;
        (atShortest / best.Evaluation.CostRate).Should().BeApproximately(1.01, 1e-4);
        best.LongestGoodInterval.Should().BeApproximately(best.Policy.InspectionInterval, 0.01);
    }
}
