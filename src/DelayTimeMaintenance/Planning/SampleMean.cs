using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Planning;

/// <summary>The mean of independent draws, with the half-width of its 95% interval.</summary>
internal static class SampleMean
{
    public static (double Mean, double Error) Of(ReadOnlySpan<double> draws)
    {
        // Taken from the first draw, so that draws which are all the same give it exactly.
        (double sum, double squares) = (0, 0);
        foreach (double draw in draws)
        {
            (sum, squares) = (sum + (draw - draws[0]), squares + ((draw - draws[0]) * (draw - draws[0])));
        }

        double variance = Math.Max(0, squares - (sum * sum / draws.Length)) / (draws.Length - 1);
        return (draws[0] + (sum / draws.Length), CycleSample.Quantile95(draws.Length) * Math.Sqrt(variance / draws.Length));
    }
}
