using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;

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
