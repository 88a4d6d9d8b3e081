using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Optimization;

namespace DelayTimeMaintenance.Tests.Optimization;

public class BruteForceTests
{
    private static readonly PolicySearch LowLimits = new()
    {
        SevereDefectLimit = CountRange.Between(1, 4),
        AgeLimitIntervals = CountRange.Between(1, 12),
    };

    [SlowFact]
    public void Optimize_OnRandomModels_IsNotBeatenByADenseGrid() =>
        RandomModels.Ordinary.ForEach(CaseCount.Of(3, full: 8), scenario =>
            ShouldNotBeBeaten(scenario.Model, new PolicySearch(), scenario.Unit)
        );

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
        RandomModels.Ordinary.ForEach(CaseCount.Of(3, full: 8), scenario =>
            ShouldNotBeBeaten(scenario.Model, LowLimits with { MaximumFailureRate = 2e-5 / scenario.Unit }, scenario.Unit)
        );

    /// <summary>The constraints are cut to fit a policy drawn at random, so there is always one to find.</summary>
    [Fact]
    public void Optimize_UnderConstraintsThatSomePolicyMeets_FindsOneAsCheap()
    {
        Random random = new(1);
        RandomModels.Ordinary.ForEach(CaseCount.Of(10, full: 200), scenario =>
        {
            MaintenancePolicy drawn = new(
                3 * scenario.Unit * Math.Exp(3.5 * random.NextDouble()),
                random.Next(1, 3),
                Math.Max(1, random.Next(-3, 11))
            );
            PolicyEvaluation witness = new PolicyEvaluator(scenario.Model).Evaluate(drawn);
            int caps = random.Next(3);
            OptimizationResult result = new PolicyOptimizer(scenario.Model).Optimize(
                LowLimits with
                {
                    MaximumFailureRate = caps == 0 ? null : Math.Max(1.05 * witness.FailureRate, 1e-9 / scenario.Unit),
                    MaximumWaitShare = caps == 1 ? null : Math.Clamp(1.05 * witness.WaitShare, 1e-7, 1),
                }
            );
            result.IsFeasible.Should().BeTrue();
            result.Evaluation.CostRate.Should().BeLessThan(witness.CostRate * (1 + 1e-6));
        });
    }

    [Fact]
    public void Optimize_OverRulesThatStopInspecting_EndsAndFindsTheBestOfThem()
    {
        MaintenanceModel model = MaintenanceModel.TwoStage(
            StageDistribution.Mixture((0.1, WeibullStage.FromScale(2, 3)), (0.9, WeibullStage.FromScale(18, 5))),
            ExponentialStage.FromRate(2),
            0.04,
            1,
            10
        );
        static MaintenanceRule Inspecting(int times) => MaintenanceRule.From($"{times} inspections", visit => visit.Finding
                > UnitState.Normal
                    ? Decision.Replace("Defect")
                : visit.Tick < times * visit.TicksPerInterval ? Decision.InspectIn(visit.TicksPerInterval)
                : Decision.ReturnIn(100_000));
        OptimizationResult family = new PolicyOptimizer(model).Optimize(new() { Rules = [.. Enumerable.Range(0, 13).Select(Inspecting)] });
        double alone = Enumerable
            .Range(1, 12)
            .Min(times => new PolicyOptimizer(model).Optimize(new() { Rules = [Inspecting(times)] }).Evaluation.CostRate);
        family.Evaluation.CostRate.ShouldBeNear(alone, 1e-7);
        family.ByRule.Should().OnlyContain(line => line.Policy.InspectionInterval > 0.01);
    }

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
            SevereDefectLimit = search.SevereDefectLimit ?? CountRange.Between(1, 5),
            AgeLimitIntervals = search.AgeLimitIntervals ?? CountRange.Between(1, 30),
        };
        IntervalRange[] grids =
        [
            IntervalRange.Grid(0.5 * unit, 5 * unit, 0.5 * unit),
            IntervalRange.Grid(5 * unit, 60 * unit, unit),
            IntervalRange.Grid(60 * unit, 400 * unit, 8 * unit),
        ];
        OptimizationResult[] rivals =
        [
            .. grids
                .Select(grid => new PolicyOptimizer(model).Optimize(dense with { InspectionInterval = grid }))
                .Where(rival => rival.IsFeasible),
        ];
        rivals.Should().NotBeEmpty("a comparison needs a feasible rival");
        result.IsFeasible.Should().BeTrue();
        result.Evaluation.CostRate.Should().BeLessThan(rivals.Min(rival => rival.Evaluation.CostRate) * (1 + 1e-6));
        return result;
    }
}
