using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.RenewalEvents;

namespace DelayTimeMaintenance.Tests.Evaluation;

public class ReferenceTests
{
    public static TheoryData<string> Names => [.. ReferenceCase.All.Select(reference => reference.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Evaluate_WithDefaultSettings_MatchesTheReference(string name)
    {
        (_, MaintenanceModel model, MaintenancePolicy policy, ReferenceCase.Figures expected) = ReferenceCase.Named(name);
        PolicyEvaluation result = new PolicyEvaluator(model).Evaluate(policy);

        result.Converged.Should().BeTrue();
        result.CostRate.ShouldBeNear(expected.CostRate, 1e-8);
        result
            .CostRateError.Should()
            .BeInRange(Math.Abs(result.CostRate - expected.CostRate) - (1e-10 * expected.CostRate), 1e-8 * expected.CostRate);
        result.CycleCost.ShouldBeNear(expected.CycleCost, 1e-7);
        result.CycleLength.ShouldBeNear(expected.CycleLength, 1e-7);
        result.ExpectedInspections.ShouldBeNear(expected.Inspections, 1e-7);
        result.ExpectedRepairs.ShouldBeNear(expected.Repairs, 1e-7);
        result.ExpectedWaitTime.ShouldBeNear(expected.WaitTime, 1e-7);
        result.ExpectedHoldTime.ShouldBeNear(expected.HoldTime, 1e-7);
        result.FailureRate.ShouldBeNear(expected.Events[..3].Sum() / expected.CycleLength, 1e-7);
        result.Events.Should().Equal(expected.Events, (renewal, probability) => Math.Abs(renewal.Probability - probability) < 1e-7);
    }

    [Fact]
    public void Evaluate_ChristersModel_MatchesTheReference()
    {
        MaintenanceModel model = MaintenanceModel.TwoStage(
            WeibullStage.FromScale(125, 1.3),
            ExponentialStage.FromRate(0.02),
            20,
            plannedCost: 400,
            failureCost: 6000
        );
        new PolicyEvaluator(model).Evaluate(new(27, 1, 6)).CostRate.ShouldBeNear(13.6935640339, 1e-9);
    }

    [Fact]
    public void Evaluate_StagesWithLocations_MatchesTheReference()
    {
        PolicyEvaluation result = new PolicyEvaluator(Examples.ChimneyWithLocations).Evaluate(new(27, 3, 8));
        result.Converged.Should().BeTrue();
        result.CostRate.Should().BeApproximately(10.3429, 0.0015);
        result.ShouldAccountForEveryCycle();
    }

    [Fact]
    public void Evaluate_Breakdowns_AddUpAndAreLabelled()
    {
        PolicyEvaluation result = new PolicyEvaluator(Examples.ChimneyWithDamage).Evaluate(new(40, 2, 12));
        CostBreakdown costs = result.Costs;
        double[] kinds =
        [
            costs.Inspections,
            costs.Repairs,
            costs.Failures,
            costs.Replacements,
            costs.Spares,
            costs.Holding,
            costs.Shortage,
            costs.Extra,
        ];
        kinds.Should().OnlyContain(cost => cost > 0);
        kinds.Sum().ShouldBeNear(result.CycleCost, 1e-13);
        costs.Failures.ShouldBeNear(6000 * result.ProbabilityOf(CycleEnding.Failure), 1e-13);
        result.Events.Select(renewal => renewal.Number).Should().Equal(Enumerable.Range(1, 14).Cast<int?>());
        result.Events.Select(renewal => renewal.Name).Should().OnlyHaveUniqueItems();
        result.Events[4].Should().BeEquivalentTo(new { Ending = CycleEnding.AgeLimitNormal, Order = SpareOrder.InEarlierRun });
        result.Events.Sum(renewal => renewal.CostShare).ShouldBeNear(1, 1e-13);
    }
}
