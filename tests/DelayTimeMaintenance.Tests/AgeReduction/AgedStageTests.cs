using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using MathNet.Numerics.Integration;

namespace DelayTimeMaintenance.Tests.AgeReduction;

public class AgedStageTests
{
    [Fact]
    public void Gain_WhereSurvivalUnderflows_KeepsItsDigits()
    {
        // H(v) is 1e18, so (v + x)^3 − v^3 has no digits left in a double.
        AgedStage stage = new(WeibullStage.FromScale(1, 3), virtualAge: 1e6);
        double[] batch = [1e-12];
        stage.ToGain(batch);
        batch[0].ShouldBeNear(3, 1e-12);
        stage.Gain(1e-12).ShouldBeNear(3, 1e-12);
        stage.ExposureAt(3).ShouldBeNear(1e-12, 1e-12);
    }

    /// <summary>The hazard is integrated over the duration, which needs neither a subtraction nor the vector forms.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(0.4)]
    [InlineData(3)]
    [InlineData(40)]
    [InlineData(3000)]
    public void VectorForms_AtAnyWear_MatchTheIntegralOfTheHazard(double virtualAge)
    {
        StageDistribution[] stages =
        [
            GammaStage.FromRate(4, 4),
            GammaStage.FromRate(1500, 1500),
            new LogNormalStage(0, 0.1),
            new LogNormalStage(0, 0.6),
            StageDistribution.Piecewise([0, 0.5, 0.9], [0.8, 0.3, 4]),
            StageDistribution.Mixture((0.15, WeibullStage.FromScale(0.2, 3)), (0.85, GammaStage.FromRate(4, 4))),
            StageDistribution.Mixture((0.5, WeibullStage.FromScale(1, 2)), (0.5, WeibullStage.FromScale(0.7, 2, location: 0.6))),
        ];
        foreach (StageDistribution baseline in stages)
        {
            AgedStage stage = new(baseline, virtualAge);
            double[] durations = Array.ConvertAll([0.001, 0.01, 0.1, 0.7, 2, 9, 0.3], stage.ExposureAt);
            (double[] gains, double[] densities) = ([.. durations], [.. durations]);
            stage.ToGain(gains);
            stage.ToDensity(densities);
            foreach ((int i, double duration) in durations.Index())
            {
                double[] ends = [0, .. stage.KinksBefore(duration).Order(), duration];
                double gain = ends.Zip(ends.Skip(1), (from, to) =>
                    GaussLegendreRule.Integrate(time => baseline.Hazard(virtualAge + time), from, to, 256)
                ).Sum();
                gains[i].ShouldBeNear(gain, 1e-8);
                densities[i].ShouldBeNear(baseline.Hazard(virtualAge + duration) * Math.Exp(-gain), 1e-8);
            }
        }
    }

    [Fact]
    public void VirtualAge_UsesUpTheFailureFreePeriodFirst()
    {
        WeibullStage baseline = WeibullStage.FromScale(10, 2, location: 5);
        new AgedStage(baseline, 2).DurationAt(1).ShouldBeNear(13, 1e-14);
        new AgedStage(baseline, 15).DurationAt(3).ShouldBeNear(10, 1e-14);
    }

    [Fact]
    public void ProportionalAgeReduction_KeepsTheShareThatIsNotImproved() =>
        new ProportionalAgeReduction(0.75).VirtualAge(80, WearStage.MinorDefect).Should().Be(20);
}
