using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.RenewalEvents;

namespace DelayTimeMaintenance.Evaluation;

/// <summary>Reads the errors of one policy's results off the plain figures that an engine compares: see <see cref="CycleAccount.ToFigures"/>.</summary>
internal static class PolicyFigures
{
    /// <summary>The relative error that rounding alone leaves.</summary>
    private const double Rounding = 5e-14;

    /// <summary>
    /// The error of the cost rate whose tally starts at a position. Two levels of quadrature could agree by chance, or both miss a
    /// narrow peak, so they also answer for the length alone and for any probability that is unaccounted for.
    /// </summary>
    public static double CostRateError(Estimate estimate, int tally = 0)
    {
        (double[] values, int cost, int length) = (estimate.Values, tally + (int)Figure.Cost, tally + (int)Figure.Annuity);
        double rate = Math.Abs(values[cost] / values[length]);
        double unaccounted = Math.Abs(1 - values[tally + (int)Figure.Probability]);
        double doubt = estimate.SampleSize is null ? Math.Max(unaccounted, estimate.Error(length) / values[length]) : 0;
        return Math.Max(estimate.ErrorOfRatio(cost, length), Math.Max(doubt, estimate.SharedError) * rate) + (Rounding * rate);
    }

    /// <summary>The measure that a tolerance applies to. Under quadrature, the other figures may err ten times as much as the rate.</summary>
    public static double RelativeError(Estimate estimate)
    {
        double[] values = estimate.Values;
        double error = Relative(CostRateError(estimate), values[(int)Figure.Cost] / values[(int)Figure.Annuity]);
        if (estimate.SampleSize is not null || !(values[(int)Figure.Annuity] > 0))
        {
            return values[(int)Figure.Annuity] > 0 ? error : 0;
        }

        // A figure that is next to nothing is measured against a thousandth of its natural size instead.
        (double others, double length) = (Math.Abs(1 - values[(int)Figure.Probability]), values[(int)Figure.Length]);
        foreach (
            (Figure figure, double size) in (ReadOnlySpan<(Figure, double)>)
                [
                    (Figure.Length, 0),
                    (Figure.Inspections, 1),
                    (Figure.Repairs, 1),
                    (Figure.Wait, length),
                    (Figure.Hold, length),
                    (Figure.Unseen, 1e-3 * length),
                    (Figure.FailureRepairs, 1),
                ]
        )
        {
            others = Math.Max(others, estimate.Error((int)figure) / Math.Max(values[(int)figure], 1e-3 * size));
        }

        for (int probability = Tally.Size; probability < values.Length; probability += EventTally.Size)
        {
            others = Math.Max(others, estimate.Error(probability));
        }

        return Math.Max(error, others / 10);
    }

    /// <summary>An error over a value, which is 0 if both are.</summary>
    public static double Relative(double error, double value) => error == 0 ? 0 : error / Math.Abs(value);
}
