using DelayTimeMaintenance.Distributions;

namespace DelayTimeMaintenance.Tests.Distributions;

public class NarrowFeatureTests
{
    private static readonly StageDistribution Shutdown = StageDistribution.Piecewise([0, 365, 372], [0.001, 0.001 + (0.5 / 7), 0.001]);

    [Theory]
    [InlineData(365, 14, 10)]
    [InlineData(365, 1, 20)]
    [InlineData(7, 2, 500)]
    [InlineData(1, 0.02, 30)]
    public void FromHazard_WithASeason_CountsEveryOne(double period, double season, int periods) =>
        StageDistribution
            .FromHazard(x => x % period < season ? 0.01 : 0.0002)
            .CumulativeHazard(periods * period)
            .ShouldBeNear(periods * ((0.01 * season) + (0.0002 * (period - season))), 1e-11);

    [Fact]
    public void FromHazard_WithASmoothSpike_FindsIt() =>
        StageDistribution
            .FromHazard(x => 0.001 + Math.Exp(-Math.Pow((x - 1000) / 0.1, 2)))
            .CumulativeHazard(2000)
            .ShouldBeNear(2 + (0.1 * Math.Sqrt(Math.PI)), 1e-10);

    [Fact]
    public void FromHazard_WithBreakPoints_FindsWhatIsTooNarrowToFindUnaided() =>
        StageDistribution
            .FromHazard(x => x is > 1000 and <= 1000.001 ? 500 : 0.001, breakPoints: [1000.001, 1000])
            .CumulativeHazard(2000)
            .ShouldBeNear(2.5 - 1e-6, 1e-9);

    [Fact]
    public void FromHazard_TooRoughToFollow_SaysSo() =>
        FluentActions
            .Invoking(() => StageDistribution.FromHazard(x => x < 1 ? 1 : 1 + Math.Sin(1e7 * x), "hum").CumulativeHazard(2))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*'hum'*too rough*");

    [Fact]
    public void AgeReplacement_AcrossAShutdown_IsRightHoweverTheHazardIsWritten()
    {
        StageDistribution[] lives =
        [
            Shutdown,
            StageDistribution.FromHazard(x => 0.001 + (x >= 365 && x < 372 ? 0.5 / 7 : 0)),
            StageDistribution.FromCumulativeHazard(x => (0.001 * x) + (0.5 * Math.Clamp((x - 365) / 7, 0, 1))),
        ];
        foreach (MaintenanceModel model in lives.Select(life => MaintenanceModel.AgeReplacement(life, 1, 5)))
        {
            PolicyEvaluation result = new PolicyEvaluator(model).Evaluate(MaintenancePolicy.AgeReplacement(730));
            result.Converged.Should().BeTrue();
            result.CostRate.ShouldBeNear(0.00879766610, 1e-8);
            result.ShouldAgreeWithSimulation(model, cycles: 50_000);
        }
    }

    [Fact]
    public void Piecewise_WithStretchesOfNoHazard_InvertsExactly()
    {
        StageDistribution stage = StageDistribution.Piecewise([0, 10, 20, 30], [0, 0.1, 0, 0.5]);
        (stage.CumulativeHazard(10), stage.CumulativeHazard(25), stage.CumulativeHazard(32)).Should().Be((0, 1, 2));
        (stage.InverseCumulativeHazard(0.5), stage.InverseCumulativeHazard(2), stage.Hazard(30)).Should().Be((15, 32, 0.5));
    }

    [Fact]
    public void Mixture_IsTheWeightedSumOfSurvivalsInBothTails()
    {
        StageDistribution mixture = StageDistribution.Mixture(
            (0.1, WeibullStage.FromScale(1, 2)),
            (0.9, WeibullStage.FromScale(10, 3, location: 2))
        );
        mixture.Survival(5).ShouldBeNear((0.1 * Math.Exp(-25)) + (0.9 * Math.Exp(-0.027)), 1e-14);
        mixture.CumulativeHazard(1e-10).ShouldBeNear(1e-21, 1e-12);
        mixture.CumulativeHazard(202).ShouldBeNear(8000 - Math.Log(0.9), 1e-14);
        mixture.Hazard(202).ShouldBeNear(120, 1e-10);
        mixture.InverseCumulativeHazard(mixture.CumulativeHazard(7)).ShouldBeNear(7, 1e-12);
    }

    [Fact]
    public void ACumulativeHazardWithAStep_IsRefusedByItsAgeAndHeight()
    {
        StageDistribution stepped = StageDistribution.FromCumulativeHazard(
            age => Math.Pow(age / 125, 1.3) + (age < 50 ? 0 : 0.4),
            "lining"
        );
        FluentActions
            .Invoking(() => new PolicyEvaluator(Examples.Chimney with { NormalStage = stepped }).Evaluate(new(27, 1, 8)))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*'lining'*step of 0.4 at age 50;*");
    }

    [Fact]
    public void BadPiecesAndWeights_AreRefusedByName()
    {
        Assertions.ShouldRefuse(() => StageDistribution.Piecewise([1, 2], [1, 1]), "ages[0]", "was 1");
        Assertions.ShouldRefuse(() => StageDistribution.Piecewise([0, 2, 2], [1, 1, 1]), "ages[2]", "greater than 2");
        Assertions.ShouldRefuse(() => StageDistribution.Piecewise([0, 2], [1]), "hazards.Count", "was 1");
        Assertions.ShouldRefuse(() => StageDistribution.Piecewise([0, 2], [1, 0]), "hazards[1]", "must end");
        Assertions.ShouldRefuse(() => StageDistribution.FromHazard(_ => 1, [double.NaN]), "breakPoints[0]", "NaN");
        Assertions.ShouldRefuse(() => StageDistribution.Mixture((0.5, Shutdown), (0.25, Shutdown)), "components", "0.75");
        Assertions.ShouldRefuse(() => StageDistribution.Mixture((1, StageDistribution.None)), "components[0].Stage", "None");
    }
}
