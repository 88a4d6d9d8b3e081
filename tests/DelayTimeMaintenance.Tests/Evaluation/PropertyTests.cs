using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Tests.Evaluation;

public class PropertyTests
{
    [Fact]
    public void Evaluate_RandomModels_AccountForEveryCycleAndAgreeWithSimulation() => RandomModels.Ordinary.ForEach(120, scenario =>
        {
            PolicyEvaluation result = new PolicyEvaluator(scenario.Model).Evaluate(scenario.Policy);
            result.Converged.Should().BeTrue();
            result.ShouldAccountForEveryCycle();
            result.ShouldAgreeWithSimulation(scenario.Model, cycles: 20_000);
        });

    [Fact]
    public void Evaluate_InAnotherUnitOfTime_ChangesNothingElse() => RandomModels.Ordinary.ForEach(80, scenario =>
        {
            PolicyEvaluation scaled = new PolicyEvaluator(scenario.Model).Evaluate(scenario.Policy);
            PolicyEvaluation plain = new PolicyEvaluator(scenario.ModelIn(1)).Evaluate(scenario.PolicyIn(1));
            (scaled.CostRate * scenario.Unit).ShouldBeNear(plain.CostRate, 1e-8);
            (scaled.CycleLength / scenario.Unit).ShouldBeNear(plain.CycleLength, 1e-8);
            scaled.Events.Should().Equal(plain.Events, (x, y) => Math.Abs(x.Probability - y.Probability) < 1e-8);
        });

    [SlowFact]
    public void Evaluate_RandomModels_ReportAnErrorThatHoldsTheTruth() => RandomModels.Ordinary.ForEach(50, scenario =>
        {
            PolicyEvaluation fine = new PolicyEvaluator(scenario.Model, new QuadratureEngine(1e-11)).Evaluate(scenario.Policy);
            foreach (double tolerance in (double[])[1e-4, 1e-8])
            {
                PolicyEvaluation result = new PolicyEvaluator(scenario.Model, new QuadratureEngine(tolerance)).Evaluate(scenario.Policy);
                result.CostRate.Should().BeApproximately(fine.CostRate, result.CostRateError + fine.CostRateError);
            }
        });

    [Fact]
    public void Evaluate_ExtremeModels_AgreeWithSimulationOrSayWhyNot()
    {
        int agreed = 0;
        int count = CaseCount.Of(36, full: 120);
        RandomModels.Extreme.ForEach(count, scenario =>
        {
            try
            {
                PolicyEvaluation result = new PolicyEvaluator(scenario.Model).Evaluate(scenario.Policy);
                double.IsFinite(result.CostRate + result.CostRateError).Should().BeTrue();
                if (result.Converged)
                {
                    result.ShouldAccountForEveryCycle();
                    result.ShouldAgreeWithSimulation(scenario.Model, cycles: result.ExpectedRepairs > 20 ? 1000 : 20_000);
                    agreed++;
                }
            }
            catch (ArgumentOutOfRangeException refusal)
            {
                refusal.Message.Should().Contain("limits on work");
            }
        });
        agreed.Should().BeGreaterThan(count * 5 / 6);
    }
}
