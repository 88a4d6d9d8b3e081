using System.Runtime.InteropServices;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.RenewalEvents;

namespace DelayTimeMaintenance.Evaluation;

/// <summary>Lays one policy's results out as the plain figures that an engine compares, and reads their errors back.</summary>
/// <remarks>The cost comes first, then the total tally, then each event's tally.</remarks>
internal static class PolicyFigures
{
    private const int Cost = 0;
    private const int Probability = 1;
    private const int Length = 2;
    private const int Inspections = 3;
    private const int Repairs = 4;
    private const int Wait = 5;
    private const int Hold = 6;
    private const int FirstEvent = 1 + Tally.Size;

    /// <summary>The relative error that rounding alone leaves.</summary>
    private const double Rounding = 2e-14;

    public static double[] From(Tally[] events, MaintenanceCosts costs)
    {
        Tally total = Tally.Sum(events);
        return [total.Cost(costs), .. MemoryMarshal.Cast<Tally, double>([total, .. events])];
    }

    public static ReadOnlySpan<Tally> Events(Estimate estimate) => MemoryMarshal.Cast<double, Tally>(estimate.Values.AsSpan(FirstEvent));

    public static double CostRateError(Estimate estimate) => CostRateError(estimate, Cost, Length, Probability);

    /// <summary>
    /// The error of a cost over a length. Two levels of quadrature could agree by chance, or both miss a narrow peak, so
    /// they also answer for the length alone and for any probability that is unaccounted for.
    /// </summary>
    public static double CostRateError(Estimate estimate, int cost, int length, int probability)
    {
        double[] values = estimate.Values;
        double rate = Math.Abs(values[cost] / values[length]);
        double doubt = estimate.SampleSize is null
            ? Math.Max(Math.Abs(1 - values[probability]), estimate.Error(length) / values[length])
            : 0;
        return Math.Max(estimate.ErrorOfRatio(cost, length), doubt * rate) + (Rounding * rate);
    }

    /// <summary>The measure that a tolerance applies to. Under quadrature, the other figures may err ten times as much as the rate.</summary>
    public static double RelativeError(Estimate estimate)
    {
        double[] values = estimate.Values;
        double error = Relative(CostRateError(estimate), values[Cost] / values[Length]);
        if (estimate.SampleSize is not null)
        {
            return error;
        }

        // A figure that is next to nothing is measured against a thousandth of its natural size instead.
        double others = Math.Abs(1 - values[Probability]);
        foreach (
            (int figure, double size) in (ReadOnlySpan<(int, double)>)
                [(Length, 0), (Inspections, 1), (Repairs, 1), (Wait, values[Length]), (Hold, values[Length])]
        )
        {
            others = Math.Max(others, estimate.Error(figure) / Math.Max(values[figure], 1e-3 * size));
        }

        for (int probability = FirstEvent; probability < values.Length; probability += Tally.Size)
        {
            others = Math.Max(others, estimate.Error(probability));
        }

        return Math.Max(error, others / 10);
    }

    /// <summary>An error over a value, which is 0 if both are.</summary>
    public static double Relative(double error, double value) => error == 0 ? 0 : error / Math.Abs(value);
}
