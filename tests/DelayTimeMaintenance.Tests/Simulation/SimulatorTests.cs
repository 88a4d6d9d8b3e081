using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Tests.Simulation;

public class SimulatorTests
{
    [Fact]
    public void Simulate_EveryFigure_AgreesWithQuadrature()
    {
        ReferenceCase reference = ReferenceCase.Named("all-fourteen-events");
        PolicyEvaluation exact = new PolicyEvaluator(reference.Model).Evaluate(reference.Policy);
        PolicyEvaluation simulated = new PolicySimulator(reference.Model).Simulate(reference.Policy, 2_000_000, seed: 1);

        simulated.ShouldCover(reference.Expected.CostRate);
        simulated.ExpectedInspections.ShouldBeNear(reference.Expected.Inspections, 0.002);
        simulated.ExpectedRepairs.ShouldBeNear(reference.Expected.Repairs, 0.002);
        simulated.ExpectedWaitTime.ShouldBeNear(reference.Expected.WaitTime, 0.03);
        simulated.ExpectedHoldTime.ShouldBeNear(reference.Expected.HoldTime, 0.003);
        simulated
            .Events.Should()
            .Equal(exact.Events, (x, y) =>
                Math.Abs(x.Probability - y.Probability) + Math.Abs(x.CostShare - y.CostShare) + Math.Abs(x.LengthShare - y.LengthShare)
                < 0.006 * Math.Sqrt(Math.Min(x.Probability + x.CostShare, y.Probability + y.CostShare) + 1e-6)
            );
    }

    [SlowFact]
    public void CostRateError_OverManySeeds_CoversAboutNineteenInTwenty()
    {
        PolicySimulator simulator = new(Examples.Chimney);
        Enumerable
            .Range(0, 400)
            .Select(seed => simulator.Simulate(Examples.PaperPolicy, 3000, seed))
            .Count(result => Math.Abs(result.CostRate - Examples.ChimneyRate) <= result.CostRateError)
            .Should()
            .BeInRange(366, 392);
    }

    [Fact]
    public void Simulate_WithOneSeed_GivesTheSameBitsOnAnyNumberOfThreads()
    {
        static PolicyEvaluation On(int threads) =>
            new PolicySimulator(Examples.Chimney) { MaxDegreeOfParallelism = threads }.Simulate(Examples.PaperPolicy, 50_000, seed: 3);

        On(4).Should().Be(On(1));
    }

    [Fact]
    public void Simulate_RunToFailure_AgreesWithQuadrature() =>
        new PolicyEvaluator(Examples.ChimneyWithDamage)
            .Evaluate(MaintenancePolicy.RunToFailure)
            .ShouldAgreeWithSimulation(Examples.ChimneyWithDamage);

    [Fact]
    public void Simulate_ACycleThatNeverEnds_IsRefused()
    {
        MaintenanceModel model = MaintenanceModel.TwoStage(
            ExponentialStage.FromRate(1),
            WeibullStage.FromScale(1, 2, location: 5),
            1,
            1,
            1
        );
        Assertions.ShouldRefuse(() => new PolicySimulator(model).Simulate(new(1, null, null), 100, 1), "policy", "set AgeLimitIntervals");
    }
}
