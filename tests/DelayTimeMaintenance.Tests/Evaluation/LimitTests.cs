using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using MathNet.Numerics;

namespace DelayTimeMaintenance.Tests.Evaluation;

public class LimitTests
{
    private static readonly PolicyEvaluator Chimney = new(Examples.Chimney);

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(null)]
    public void Evaluate_WithNoAgeLimit_IsTheLimitOfLongOnes(int? severeDefectLimit)
    {
        PolicyEvaluation unlimited = Chimney.Evaluate(new(50, severeDefectLimit, null));
        unlimited.CostRate.ShouldBeNear(Chimney.Evaluate(new(50, severeDefectLimit ?? 100, 50)).CostRate, 1e-8);
        unlimited.CostRate.ShouldBeNear(Chimney.Evaluate(new(50, severeDefectLimit ?? int.MaxValue, int.MaxValue)).CostRate, 1e-12);
        unlimited.ShouldAgreeWithSimulation(Examples.Chimney);
    }

    [Fact]
    public void Evaluate_RunToFailure_IsTheCostOfAFailureOverTheMeanLife()
    {
        double meanLife =
            (SpecialFunctions.Gamma(1 + (1 / 1.3)) / 0.008)
            + (SpecialFunctions.Gamma(1 + (1 / 1.7)) / 0.013)
            + (SpecialFunctions.Gamma(1 + (1 / 2.3)) / 0.021);
        Chimney.Evaluate(MaintenancePolicy.RunToFailure).CostRate.ShouldBeNear(6600 / meanLife, 1e-9);
        new PolicyEvaluator(MaintenanceModel.AgeReplacement(new LogNormalStage(0, 3), 1, 5))
            .Evaluate(MaintenancePolicy.RunToFailure)
            .CostRate.ShouldBeNear(5 / Math.Exp(4.5), 1e-8);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e6)]
    public void Evaluate_StageAMillionTimesShorterOrLongerThanT_AgreesWithSimulation(double stretch)
    {
        foreach (WearStage stage in Enum.GetValues<WearStage>())
        {
            MaintenanceModel model = Examples.Chimney.With(stage, WeibullStage.FromScale(27 * stretch, 2.5));
            PolicyEvaluation result = new PolicyEvaluator(model).Evaluate(Examples.PaperPolicy);
            result.Converged.Should().BeTrue();
            result.ShouldAgreeWithSimulation(model, cycles: 50_000);
        }
    }

    [Theory]
    [InlineData(1e9)]
    [InlineData(1e15)]
    [InlineData(1e30)]
    public void Evaluate_AnIntervalThatDwarfsEveryStage_IsRunningToFailure(double interval) =>
        Chimney.Evaluate(new(interval, 2, 3)).CostRate.ShouldBeNear(Chimney.Evaluate(MaintenancePolicy.RunToFailure).CostRate, 1e-8);

    [Fact]
    public void Evaluate_WithNothingToPay_CostsNothing() =>
        new PolicyEvaluator(Examples.Chimney with { Costs = new() })
            .Evaluate(Examples.PaperPolicy)
            .Should()
            .BeEquivalentTo(
                new
                {
                    CostRate = 0,
                    CostRateError = 0,
                    Converged = true,
                }
            );

    [Fact]
    public void Evaluate_WeeklyInspectionsForTenYears_Converges()
    {
        PolicyEvaluation result = Chimney.Evaluate(new(7, 9, 520));
        result.Converged.Should().BeTrue();
        result.ShouldAgreeWithSimulation(Examples.Chimney, cycles: 50_000);
    }

    [SlowFact]
    public void Evaluate_CyclesThatPracticallyNeverEnd_AreRefusedWithAdvice()
    {
        MaintenanceModel everlasting = Examples.Chimney with { Repair = new ProportionalAgeReduction(1) };
        foreach (
            MaintenancePolicy policy in new MaintenancePolicy[]
            {
                new(1e-4, 1, null),
                new(27, 9, 6) { ShorteningDivisor = int.MaxValue },
            }
        )
        {
            Assertions.ShouldRefuse(() => new PolicyEvaluator(everlasting).Evaluate(policy), "policy", "Set or lower AgeLimitIntervals");
        }

        // Perfect repairs with no limits are summed in closed form. Nearly perfect ones have to be followed.
        everlasting = everlasting with
        {
            Repair = new ProportionalAgeReduction(1 - 1e-9),
            SevereDefectStage = WeibullStage.FromScale(1e4, 2.3),
        };
        Assertions.ShouldRefuse(
            () => new PolicyEvaluator(everlasting).Evaluate(new(27, null, null)),
            "policy",
            "Set or lower AgeLimitIntervals"
        );
    }
}
