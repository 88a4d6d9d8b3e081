using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace DelayTimeMaintenance.Sweep;

/// <summary>The most work that a call may take on one thread, in units: scalar Weibull survival calls, timed in this process.</summary>
/// <param name="Call">What a report calls it.</param>
/// <param name="MillionUnits">The limit.</param>
/// <param name="IsPromised">False for a call that only makes a rival, and is given up without a fault.</param>
internal sealed record WorkLimit(string Call, double MillionUnits, bool IsPromised = true)
{
    public static WorkLimit Design { get; } = new("a design", 1500);

    /// <summary>A design under constraints that bind, which is sought many times over at rising penalties.</summary>
    public static WorkLimit ConstrainedDesign { get; } = new("a constrained design", 3000);

    public static WorkLimit Grid { get; } = new("a grid", 40, IsPromised: false);

    /// <summary>A search's budget, or a short rule's, and the prices for its report.</summary>
    public static WorkLimit Search { get; } = new("a search", 12_000);

    /// <summary>The evaluator's own limit of a minute or two, which serves for every other call too.</summary>
    public static WorkLimit Other { get; } = new("a price or a simulation", 8000);

    public static double SecondsPerUnit { get; } = Enumerable.Range(0, 50).Min(_ => TimeOneUnit());

    /// <summary>The same as things stand. Cores that share their hardware run much slower while both are busy.</summary>
    public static double SecondsPerUnitNow() => Math.Max(SecondsPerUnit, Enumerable.Range(0, 9).Select(_ => TimeOneUnit()).Order().ElementAt(4));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double TimeOneUnit()
    {
        const int Calls = 20_000;
        (long start, double sum) = (Stopwatch.GetTimestamp(), 0);
        for (int i = 1; i <= Calls; i++)
        {
            sum += Math.Exp(-Math.Pow(0.008 * (0.01 * i), 1.3));
        }

        return sum > 0 ? Stopwatch.GetElapsedTime(start).TotalSeconds / Calls : double.NaN;
    }
}
