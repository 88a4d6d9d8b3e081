using BenchmarkDotNet.Attributes;
using DelayTimeMaintenance.Tables;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Samples;

namespace DelayTimeMaintenance.Benchmarks;

/// <summary>The integrand that sampling spends its time in, per point: the library's blocks against a plain loop with the same results.</summary>
[BenchmarkCategory("quick")]
public class HotPathBenchmarks
{
    private const int Count = Lanes.Chunk;
    private const double OrderTime = 67.5;

    private static readonly MaintenanceModel Chimney = PaperExample.Chimney();
    private static readonly OnsetWindows Windows = new(
        OnsetFrom: 27,
        OnsetTo: 54,
        SevereFrom: 67.5,
        SevereTo: 81,
        End: 81,
        FailureFrom: OrderTime
    );

    private readonly CellIntegrand integrand = new(
        Chimney.StagesOfRun(0),
        Windows,
        StageSampling.InverseHazard,
        new TickGrid(13.5, Chimney, Chimney.LeadTime),
        lags: 1
    );
    private readonly double[] points = new double[3 * Count];
    private readonly double[] values = new double[6 * Count];

    [GlobalSetup]
    public void CheckThatBothAgree()
    {
        Xoshiro256 random = new(seed: 1);
        foreach (ref double coordinate in points.AsSpan())
        {
            coordinate = random.NextUniform();
        }

        Scalar();
        double[] scalar = [.. values];
        Vector();
        if (!scalar.Zip(values).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-7 * pair.First))
        {
            throw new InvalidOperationException("The scalar loop no longer computes the library's integrand.");
        }
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public void Scalar()
    {
        static double Hazard(double time, double rate, double shape) => Math.Pow(rate * time, shape);
        static double Duration(double hazard, double rate, double shape) => Math.Pow(hazard, 1 / shape) / rate;

        double first = Hazard(Windows.OnsetFrom, 0.008, 1.3);
        double inFirstWindow = 1 - Math.Exp(first - Hazard(Windows.OnsetTo, 0.008, 1.3));
        (double reachesWindow, double aboveZero) = (Math.Exp(-first), StandardNormal.Tail(-30.0 / 7));
        for (int i = 0; i < Count; i++)
        {
            double time = Duration(first - Math.Log(1 - (points[i] * inFirstWindow)), 0.008, 1.3);
            double second = Hazard(Windows.SevereFrom - time, 0.013, 1.7);
            double inSecondWindow = 1 - Math.Exp(second - Hazard(Windows.SevereTo - time, 0.013, 1.7));
            time += Duration(second - Math.Log(1 - (points[Count + i] * inSecondWindow)), 0.013, 1.7);
            double weight = reachesWindow * inFirstWindow * Math.Exp(-second) * inSecondWindow;
            values[(4 * Count) + i] = weight * (time - OrderTime);
            double survives = Math.Exp(-Hazard(Windows.End - time, 0.021, 2.3));
            time += Duration(-Math.Log(1 - (points[(2 * Count) + i] * (1 - survives))), 0.021, 2.3);
            double z = (time - OrderTime - 30) / 7;
            double wait = 7 * (Math.Exp((-z * z / 2) - StandardNormal.LogRootTwoPi) - (z * StandardNormal.Tail(z))) / aboveZero;
            double fails = weight * (1 - survives);
            (values[i], values[Count + i], values[(5 * Count) + i]) = (weight * survives, fails, fails * wait);
            values[(2 * Count) + i] = values[(3 * Count) + i] = fails * (time - OrderTime);
        }
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public void Vector() => integrand.Evaluate(points, values);
}
