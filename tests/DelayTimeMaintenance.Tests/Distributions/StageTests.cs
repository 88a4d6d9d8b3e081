using DelayTimeMaintenance.Distributions;
using MathNet.Numerics.Distributions;

namespace DelayTimeMaintenance.Tests.Distributions;

/// <summary>The expected values are from mpmath at 50 digits.</summary>
public class StageTests
{
    private static readonly StageDistribution[] Stages =
    [
        WeibullStage.FromRate(0.02, 2.3),
        WeibullStage.FromScale(30, 0.6, location: 4),
        ExponentialStage.FromRate(0.05),
        new LogNormalStage(3, 0.5),
        GammaStage.FromRate(0.1, 2.5),
        StageDistribution.FromHazard(age => 0.01 + (0.001 * age)),
        StageDistribution.FromCumulativeHazard(age => Math.Sqrt(age / 9)),
        StageDistribution.FromDistribution(new Rayleigh(20)),
    ];

    [Theory]
    [InlineData(0.1, 1.40975101270797e-26, 3.0162629619519135e-24)]
    [InlineData(20, 0.68636004199204315, 0.079245867619665181)]
    [InlineData(150, 10.450198325200661, 0.056611853309391912)]
    [InlineData(1e5, 148.69689176054997, 0.00034168373461319076)]
    [InlineData(1e12, 1218.1909064602047, 9.8564650282738131e-11)]
    public void LogNormal_IsAccurateInBothTails(double age, double cumulativeHazard, double hazard) =>
        ShouldMatch(new LogNormalStage(3, 0.5), age, cumulativeHazard, hazard);

    [Theory]
    [InlineData(2.5, 1e-6, 9.5153279398151424e-19, 2.3788319169871579e-12)]
    [InlineData(2.5, 30, 1.1834550131691672, 0.06355214574166791)]
    [InlineData(2.5, 400, 34.714103456537936, 0.09634253878724449)]
    [InlineData(2.5, 1e5, 9986.469022316259, 0.099985001499924989)]
    [InlineData(0.4, 1e-20, 4.4869086690245053e-9, 179476347163.6272)]
    [InlineData(0.4, 50, 6.8607565582901189, 0.11034217054946601)]
    [InlineData(200, 1900, 0.27885108347243922, 0.0030287251958240305)]
    [InlineData(200, 4000, 64.948885412184915, 0.050492794695467679)]
    public void Gamma_IsAccurateInBothTails(double shape, double age, double cumulativeHazard, double hazard) =>
        ShouldMatch(GammaStage.FromRate(0.1, shape), age, cumulativeHazard, hazard);

    [Fact]
    public void Weibull_StartsAfterItsLocation()
    {
        WeibullStage stage = WeibullStage.FromScale(10, 2, location: 5);
        ShouldMatch(stage, 25, cumulativeHazard: 4, hazard: 0.4);
        (stage.Hazard(3), stage.Survival(5)).Should().Be((0, 1));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(37)]
    [InlineData(400)]
    public void StagesFromOneFunction_SupplyTheOther(double age)
    {
        (double cumulativeHazard, double hazard) = (age * age / 800, age / 400);
        ShouldMatch(StageDistribution.FromHazard(t => t / 400), age, cumulativeHazard, hazard);
        ShouldMatch(StageDistribution.FromCumulativeHazard(t => t * t / 800), age, cumulativeHazard, hazard);
        ShouldMatch(StageDistribution.FromDistribution(new Rayleigh(20)), age, cumulativeHazard, hazard);
    }

    [Fact]
    public void BatchForms_MatchScalarFormsAtEveryLength()
    {
        foreach (StageDistribution stage in Stages)
        {
            for (int length = 0; length <= 40; length++)
            {
                double[] x = [.. Enumerable.Range(0, length).Select(i => i * i * 0.11)];
                double[] batch = new double[length];
                void ShouldBe(Func<double, double> scalar) =>
                    batch.Should().Equal(x, (actual, at) => actual == scalar(at) || Math.Abs((actual / scalar(at)) - 1) < 1e-12);

                stage.Hazard(x, batch);
                ShouldBe(stage.Hazard);
                stage.CumulativeHazard(x, batch);
                ShouldBe(stage.CumulativeHazard);
                stage.Survival(x, batch);
                ShouldBe(stage.Survival);
                stage.InverseCumulativeHazard(x, batch);
                ShouldBe(stage.InverseCumulativeHazard);
            }
        }
    }

    private static void ShouldMatch(StageDistribution stage, double age, double cumulativeHazard, double hazard)
    {
        stage.CumulativeHazard(age).ShouldBeNear(cumulativeHazard, 1e-11);
        stage.Hazard(age).ShouldBeNear(hazard, 1e-11);
        stage.InverseCumulativeHazard(cumulativeHazard).ShouldBeNear(age, 1e-11);
    }
}
