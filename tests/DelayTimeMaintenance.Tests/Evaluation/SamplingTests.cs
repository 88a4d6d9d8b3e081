using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Tests.Evaluation;

public class SamplingTests
{
    [Theory]
    [InlineData("chimney-27-9-6", false)]
    [InlineData("chimney-27-9-6", true)]
    [InlineData("falling-hazards", false)]
    [InlineData("falling-hazards", true)]
    public void CostRateError_OverManySeeds_CoversAboutNineteenInTwenty(string name, bool sobol)
    {
        ReferenceCase reference = ReferenceCase.Named(name);
        SampleSizeStudy study = new(reference.Model, (size, seed) => sobol ? new SobolEngine(size, seed) : new MonteCarloEngine(size, seed))
        {
            Seeds = 60,
        };
        SampleSizeResult result = study.Run(reference.Policy, [256]).Single();
        result.Coverage.Should().BeGreaterThan(0.85);
        (result.MeanReportedError / result.RootMeanSquareError).Should().BeInRange(1.6, 2.8);
    }

    [Fact]
    public void Sobol_AtTheSameSampleSize_BeatsThePapersMethodThirtyfold()
    {
        SampleSizeStudy paper = new(Examples.Chimney, (size, seed) => new MonteCarloEngine(size, seed))
        {
            StageSampling = StageSampling.Linear,
            Seeds = 12,
        };
        SampleSizeStudy sobol = new(Examples.Chimney, (size, seed) => new SobolEngine(size, seed)) { Seeds = 12 };
        SampleSizeResult baseline = paper.Run(Examples.PaperPolicy, [4096]).Single();
        baseline.Coverage.Should().BeGreaterThan(0.7);
        baseline.MeanReportedError.Should().BeLessThan(4 * baseline.RootMeanSquareError);
        baseline.RootMeanSquareError.Should().BeGreaterThan(30 * sobol.Run(Examples.PaperPolicy, [4096]).Single().RootMeanSquareError);
    }

    [Fact]
    public void Evaluate_BySampling_AgreesWithQuadratureOnRandomModels() =>
        RandomModels.Ordinary.ForEach(CaseCount.Of(6, full: 25), scenario =>
        {
            double exact = new PolicyEvaluator(scenario.Model).Evaluate(scenario.Policy).CostRate;
            PolicyEvaluation sampled = new PolicyEvaluator(scenario.Model, new SobolEngine(512, seed: 1)).Evaluate(scenario.Policy);
            sampled.CostRate.Should().BeApproximately(exact, (3 * sampled.CostRateError) + (1e-8 * exact));
        });

    [Fact]
    public void Evaluate_WithOneSeed_GivesTheSameBitsOnAnyNumberOfThreads()
    {
        PolicyEvaluation On(int threads, int seed) =>
            new PolicyEvaluator(Examples.Chimney, new SobolEngine(8192, seed) { MaxDegreeOfParallelism = threads }).Evaluate(
                Examples.PaperPolicy
            );

        On(threads: 5, seed: 7).Should().Be(On(threads: 1, seed: 7)).And.NotBe(On(threads: 1, seed: 8));
    }

    [Fact]
    public void SampleSize_IsRoundedAsDocumented()
    {
        static int? Spent(IntegrationEngine engine) => new PolicyEvaluator(Examples.Chimney, engine).Evaluate(new(27, 1, 2)).SampleSize;

        Spent(new SobolEngine(1000, 1)).Should().Be(1024);
        Spent(new MonteCarloEngine(1000, 1)).Should().Be(1008);
        Spent(new MonteCarloEngine(2, 1)).Should().Be(2);
        Spent(new SobolEngine(new SampleBudget(1e-13, 3000), 1)).Should().Be(2048);
    }

    [Fact]
    public void Evaluate_WithABudget_MeetsTheToleranceOrSaysThatItRanOut()
    {
        PolicyEvaluation met = new PolicyEvaluator(Examples.Chimney, new SobolEngine(new SampleBudget(1e-5, 1 << 20), seed: 1)).Evaluate(
            Examples.PaperPolicy
        );
        met.Converged.Should().BeTrue();
        met.SampleSize.Should().BeInRange(1024, 1 << 15);
        met.CostRateError.Should().BeLessThan(1e-5 * met.CostRate);
        met.ShouldCover(Examples.ChimneyRate);

        PolicyEvaluation spent = new PolicyEvaluator(
            Examples.Chimney,
            new MonteCarloEngine(new SampleBudget(1e-7, 2048), seed: 1)
        ).Evaluate(Examples.PaperPolicy);
        spent.Converged.Should().BeFalse();
        spent.ToString().Should().Contain("NOT converged");
    }
}
