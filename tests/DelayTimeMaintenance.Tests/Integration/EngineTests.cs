using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Tests.Integration;

public class EngineTests
{
    /// <summary>x·y·e^−z over 0 &lt; y &lt; x &lt; 2 and z &gt; y, which is 13·e^−2 − 1.</summary>
    private static readonly NestedIntegral Nested = new(
        v => v[0] * v[1] * Math.Exp(-v[2]),
        _ => (0, 2),
        v => (0, v[0]),
        v => (v[1], double.PositiveInfinity)
    );

    private static readonly double NestedValue = (13 * Math.Exp(-2)) - 1;

    [Fact]
    public void Integrate_NestedIntegralWithAnInfiniteLimit_IsWithinEachEnginesError()
    {
        foreach (
            (IntegrationEngine engine, double largestError) in new (IntegrationEngine, double)[]
            {
                (new QuadratureEngine(), 1e-8),
                (new MonteCarloEngine(100_000, seed: 1), 0.02),
                (new SobolEngine(16_384, seed: 1), 1e-3),
                (new HaltonEngine(16_384, seed: 1), 0.01),
            }
        )
        {
            IntegralEstimate estimate = engine.Integrate(Nested).Single();
            estimate.Converged.Should().BeTrue();
            estimate.Error.Should().BeInRange(0, largestError);
            estimate.Value.Should().BeApproximately(NestedValue, Assertions.Wide * estimate.Error);
        }
    }

    [Fact]
    public void Integrate_KinkInsideTheCube_IsFlaggedAsNotConverged() =>
        new QuadratureEngine().Integrate(new NestedIntegral(v => Math.Abs(v[0] - 0.3), _ => (0, 1))).Single().Converged.Should().BeFalse();

    [Fact]
    public void Integrate_WithABudget_StopsAtTheToleranceOrSaysThatItRanOut()
    {
        IntegralEstimate met = new SobolEngine(new SampleBudget(1e-3, 1 << 22), seed: 1).Integrate(Nested).Single();
        met.Converged.Should().BeTrue();
        met.Error.Should().BeInRange(1e-5, 1e-3 * met.Value);
        met.Value.Should().BeApproximately(NestedValue, Assertions.Wide * met.Error);
        new MonteCarloEngine(new SampleBudget(1e-6, 5000), seed: 1).Integrate(Nested).Single().Converged.Should().BeFalse();
    }

    [Fact]
    public void Sobol_PutsOnePointInEachStratumOfEveryCoordinate()
    {
        for (int dimension = 0; dimension < SobolEngine.MaximumDimensions; dimension++)
        {
            int chosen = dimension;
            NestedIntegral staircase = new(v => Math.Pow(Math.Floor(512 * v[chosen]), 2), Cube(SobolEngine.MaximumDimensions));
            new SobolEngine(2 * 512, seed: dimension) { Replicates = 2 }
                .Integrate(staircase)
                .Single()
                .Value.ShouldBeNear(511 * 1023 / 6.0, 1e-13);
        }
    }

    [Fact]
    public void Sobol_BalancesTheFirstTwoCoordinatesTogether()
    {
        NestedIntegral box = new(v => v[0] < 3 / 16.0 && v[1] < 5 / 16.0 ? 1 : 0, Cube(2));
        new SobolEngine(4096, seed: 3).Integrate(box).Single().Value.ShouldBeNear(15 / 256.0, 1e-14);
    }

    [Fact]
    public void Integrate_Misuse_IsRefusedByName()
    {
        Assertions.ShouldRefuse(() => new SobolEngine(64, 1).Integrate(new NestedIntegral(_ => 1, Cube(17))), "integrand.Dimensions", "17");
        Assertions.ShouldRefuse(() => new QuadratureEngine().Integrate(new NestedIntegral(_ => 1, Cube(5))), "integrand.Dimensions", "5");
        FluentActions
            .Invoking(() => new MonteCarloEngine(64, 1).Integrate(new NestedIntegral(_ => double.NaN, Cube(1))))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*NaN*NestedIntegral*");
        FluentActions
            .Invoking(() => new MonteCarloEngine(64, 1).Integrate(new NestedIntegral(_ => 1, _ => (double.NaN, 1))))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("limits[0]*NaN*");
        FluentActions
            .Invoking(() => new StrayEngine().Integrate(Nested))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("StrayEngine*1.5*");
    }

    private static IEnumerable<Func<ReadOnlySpan<double>, (double, double)>> Cube(int dimensions) =>
        Enumerable.Repeat<Func<ReadOnlySpan<double>, (double, double)>>(_ => (0, 1), dimensions);

    private sealed class StrayEngine() : SamplingEngine(64, seed: 1)
    {
        protected override void Fill(PointBlock block, Span<double> points) => points.Fill(1.5);
    }
}
