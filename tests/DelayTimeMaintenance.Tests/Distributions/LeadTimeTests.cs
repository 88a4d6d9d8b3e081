using DelayTimeMaintenance.Distributions;
using MathNet.Numerics.Distributions;

namespace DelayTimeMaintenance.Tests.Distributions;

public class LeadTimeTests
{
    /// <summary>The expected values are from mpmath at 50 digits.</summary>
    [Theory]
    [InlineData(0, 17.916787420336345, 21.758402396197078)]
    [InlineData(10, 9.5654475638605149, 11.815705662442914)]
    [InlineData(30, 1.6898725179744888, 1.2076650677667869)]
    [InlineData(60, 0.030038553682068405, 0.025476062413361688)]
    public void ExpectedWait_MatchesItsIntegral(double timeSinceOrder, double cutNormal, double logNormal)
    {
        LeadTime.Normal(5, 20).ExpectedWait(timeSinceOrder).ShouldBeNear(cutNormal, 1e-11);
        LeadTime.FromDistribution(new Normal(5, 20)).ExpectedWait(timeSinceOrder).ShouldBeNear(cutNormal, 1e-10);
        LeadTime.LogNormal(3, 0.4).ExpectedWait(timeSinceOrder).ShouldBeNear(logNormal, 1e-11);
        LeadTime.FromDistribution(new LogNormal(3, 0.4)).ExpectedWait(timeSinceOrder).ShouldBeNear(logNormal, 1e-10);
    }

    [Fact]
    public void ExpectedWait_OfPiecewiseLeadTimes_IsExact()
    {
        LeadTime.Fixed(31).ExpectedWait(10).Should().Be(21);
        LeadTime.Uniform(10, 50).ExpectedWait(30).Should().Be(5);
        LeadTime.FromDistribution(new ContinuousUniform(10, 50)).ExpectedWait(30).ShouldBeNear(5, 1e-12);
        LeadTime.FromObservations(40, 10, 20, 20).ExpectedWait(15).Should().Be(35 / 4.0);
    }

    [SlowFact]
    public void FromDistribution_WithNoFiniteMean_IsRefused() =>
        Assertions.ShouldRefuse(() => LeadTime.FromDistribution(new Pareto(1, 0.9)), "distribution", "Pareto");
}
