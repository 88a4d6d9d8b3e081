using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Simulation;
using DelayTimeMaintenance.Tests.Planning;
using MathNet.Numerics.Distributions;

namespace DelayTimeMaintenance.Tests.Distributions;

public class LocatedMixtureTests
{
    [Fact]
    public void Evaluate_WithALateSingularPart_MatchesTheReference() =>
        new PolicyEvaluator(Chimney(0.6)).Evaluate(new(50, 1, 4)).CostRate.ShouldBeNear(11.07532783, 1e-8);

    [Fact]
    public void Prognose_WithALateSingularPart_MatchesSimulation()
    {
        Prognosis prognosis = new UnitAdvisor(Chimney(0.9)).Prognose(Units.Of(0));
        prognosis.FailureProbability(100).Should().BeApproximately(0.227, 0.001);
        new UnitAdvisor(Chimney(0.9)).Prognose(Units.Of(40, (30, ObservationKind.MinorDefect))).Converged.Should().BeTrue();
    }

    [Fact]
    public void EvaluatorPrognosisAndSimulator_OnRandomMixtures_Agree()
    {
        Random random = new(7);
        for (int i = 0; i < CaseCount.Of(6, full: 30); i++)
        {
            MaintenanceModel model = Examples.Chimney.With(
                (WearStage)(i % 3),
                StageDistribution.Mixture(
                    (
                        0.4,
                        WeibullStage.FromScale(
                            5 + (40 * random.NextDouble()),
                            0.45 + (0.5 * random.NextDouble()),
                            location: 40 * random.NextDouble()
                        )
                    ),
                    (0.6, WeibullStage.FromScale(50, 0.7 + random.NextDouble(), location: 5 * random.Next(2)))
                )
            );
            PolicyEvaluation result = new PolicyEvaluator(model, new QuadratureEngine(1e-5)).Evaluate(new(50, 1 + random.Next(2), 3));
            result.ShouldAgreeWithSimulation(model, cycles: 100_000);
            double fails = new UnitAdvisor(model).Prognose(Units.Of(0)).FailureProbability(100);
            new PolicyEvaluator(model)
                .Evaluate(MaintenancePolicy.AgeReplacement(100))
                .ProbabilityOf(CycleEnding.Failure)
                .Should()
                .BeApproximately(fails, 1e-5);
            new PolicySimulator(model)
                .Simulate(MaintenancePolicy.AgeReplacement(100), 100_000, i)
                .ProbabilityOf(CycleEnding.Failure)
                .Should()
                .BeApproximately(fails, 0.007);
        }
    }

    [Fact]
    public void FromDistribution_ASharpInverseGaussian_HasItsMean() =>
        new PolicyEvaluator(MaintenanceModel.AgeReplacement(StageDistribution.FromDistribution(new InverseGaussian(100, 40000)), 1, 5))
            .Evaluate(MaintenancePolicy.RunToFailure)
            .CycleLength.ShouldBeNear(100, 1e-8);

    private static MaintenanceModel Chimney(double shape) =>
        Examples.Chimney with
        {
            NormalStage = StageDistribution.Mixture(
                (0.5, WeibullStage.FromScale(10, shape, location: 10)),
                (0.5, ExponentialStage.FromRate(0.02))
            ),
        };
}
