using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tests.Numerics;

public class KernelTests
{
    private static readonly double[] Arguments = [0, 1e-300, 1e-17, -1e-9, 0.029, -0.031, 0.5, -0.9, 7, 30];

    [Theory]
    [InlineData(1e-17, 1e-17, 1e-17)]
    [InlineData(1e-7, 1.00000005000000167e-7, 9.9999995000000333e-8)]
    [InlineData(-0.02, -0.019801326693244698, -0.020202707317519448)]
    [InlineData(0.5, 0.64872127070012815, 0.40546510810816438)]
    public void ExpM1AndLog1P_KeepRelativePrecision(double x, double expM1, double log1P)
    {
        Elementary.ExpM1(x).ShouldBeNear(expM1, 1e-15);
        Elementary.Log1P(x).ShouldBeNear(log1P, 1e-15);
    }

    [Fact]
    public void SpanForms_MatchScalarFormsAtEveryLength()
    {
        for (int length = 0; length <= 300; length++)
        {
            double[] x = [.. Enumerable.Range(length, length).Select(i => Arguments[i % Arguments.Length])];
            (double[] exponentials, double[] logarithms) = ([.. x], [.. x]);
            Elementary.ExpM1(exponentials);
            Elementary.Log1P(logarithms);
            exponentials.Should().Equal(x, (actual, argument) => Math.Abs(actual - Elementary.ExpM1(argument)) <= 2e-14 * Math.Abs(actual));
            logarithms.Should().Equal(x, (actual, argument) => Math.Abs(actual - Elementary.Log1P(argument)) <= 2e-14 * Math.Abs(actual));
        }
    }

    [Fact]
    public void WideMath_InEveryWidth_MatchesTheScalarFunctions()
    {
        ShouldMatchScalars<Doubles512>();
        ShouldMatchScalars<DoublesVector>();
        ShouldMatchScalars<OneDouble>();
    }

    [Fact]
    public void NormalTail_MatchesTheComplementaryErrorFunction()
    {
        double[] z = [.. Enumerable.Range(-900, 1801).Select(i => i / 100.0)];
        double[] tails = [.. z];
        StandardNormal.Tail(tails);
        tails.Should().Equal(z, (actual, argument) => Math.Abs(actual - StandardNormal.Tail(argument)) < 1e-14);
    }

    [Fact]
    public void PiecewiseChebyshev_FindsAJumpAndIntegratesAcrossIt()
    {
        PiecewiseChebyshev step = new(x => x < 1.3 ? x : 5, [1, 2], noise: 0);
        step.Total.ShouldBeNear(0.345 + 3.5, 1e-12);
        step.Derivative(1.1).ShouldBeNear(1, 1e-11);
        step.Kinks.Should().ContainSingle().Which.ShouldBeNear(1.3, 1e-12);
    }

    private static void ShouldMatchScalars<T>()
        where T : struct, IDoubles<T>
    {
        foreach (double x in Arguments.Concat(Enumerable.Range(-99, 400).Select(i => i / 100.0)))
        {
            T rest = WideMath.Exp<T>(x, out T power);
            (T.Fma(rest, power, power - 1.0).Sum / T.Count).ShouldBeNear(Elementary.ExpM1(x), 1e-12);
            (WideMath.Log1P<T>(x).Sum / T.Count).ShouldBeNear(Elementary.Log1P(x), 1e-12);
            (WideMath.Log<T>(Math.Exp(20 * x)).Sum / T.Count).Should().BeApproximately(20 * x, 1e-12);
        }
    }
}
