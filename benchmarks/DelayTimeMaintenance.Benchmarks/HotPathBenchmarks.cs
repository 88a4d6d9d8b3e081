using BenchmarkDotNet.Attributes;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Samples;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Benchmarks;

/// <summary>The integrand that sampling spends its time in, per point: the library's blocks against a plain loop with the same results.</summary>
[BenchmarkCategory("quick")]
public class HotPathBenchmarks
{
    private const int Count = Lanes.Chunk;
    private const int Rows = (int)CellIntegrand.Output.Fails + Tables.Measure.WaitTerms;
    private const double TickStart = 67.5;

    private static readonly MaintenanceModel Chimney = PaperExample.Chimney();
    private static readonly OnsetWindows Windows = new(
        OnsetFrom: 27,
        OnsetTo: 54,
        SevereFrom: 67.5,
        SevereTo: 81,
        End: 81,
        FailureFrom: TickStart
    );

    private readonly CellIntegrand integrand = new(
        Chimney.StagesOfRun(0),
        Windows,
        StageSampling.InverseHazard,
        new TickGrid(13.5, Chimney, Chimney.LeadTime),
        cells: 1,
        lags: 1
    );
    private readonly double[] points = new double[3 * Count];
    private readonly double[] values = new double[Rows * Count];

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
        if (!scalar.Zip(values).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-7 * Math.Abs(pair.First)))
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
        double reachesWindow = Math.Exp(-first);
        for (int i = 0; i < Count; i++)
        {
            double time = Duration(first - Math.Log(1 - (points[i] * inFirstWindow)), 0.008, 1.3);
            double second = Hazard(Windows.SevereFrom - time, 0.013, 1.7);
            double inSecondWindow = 1 - Math.Exp(second - Hazard(Windows.SevereTo - time, 0.013, 1.7));
            time += Duration(second - Math.Log(1 - (points[Count + i] * inSecondWindow)), 0.013, 1.7);
            double weight = reachesWindow * inFirstWindow * Math.Exp(-second) * inSecondWindow;
            values[i] = reachesWindow * inFirstWindow * Math.Exp(-second) * (1 - inSecondWindow);
            values[Count + i] = weight * (time - TickStart);
            double survives = Math.Exp(-Hazard(Windows.End - time, 0.021, 2.3));
            time += Duration(-Math.Log(1 - (points[(2 * Count) + i] * (1 - survives))), 0.021, 2.3);
            double fails = weight * (1 - survives);
            values[(2 * Count) + i] = weight * survives;
            values[(3 * Count) + i] = values[(4 * Count) + i] = fails * (time - TickStart);
            for (int row = (int)CellIntegrand.Output.Fails; row < Rows; row++, fails *= (2 * (time - TickStart) / 13.5) - 1)
            {
                values[(row * Count) + i] = fails;
            }
        }
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public void Vector() => integrand.Evaluate(points, values);
}
