using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Planning;

/// <summary>One count or cost of a fleet over a period, as it came out in all the futures played.</summary>
public sealed class ForecastFigure : IEquatable<ForecastFigure>
{
    private readonly double[] sorted;

    internal ForecastFigure(double[] futures)
    {
        (Mean, Error) = SampleMean.Of(futures);
        Array.Sort(sorted = futures);
    }

    /// <summary>Its expected value.</summary>
    public double Mean { get; }

    /// <summary>The true mean lies within ± this, a 95% interval. It is 0 if no future differed from the others.</summary>
    public double Error { get; }

    /// <summary>The least value that is not exceeded with a given chance: 0.9 gives a budget that holds nine times in ten.</summary>
    /// <param name="probability">From 0 to 1.</param>
    /// <returns>One of the futures' values.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The probability is outside its range.</exception>
    public double Quantile(double probability) =>
        sorted[Math.Max(0, (int)Math.Ceiling((Guard.Between(probability, 0, 1) * sorted.Length) - 1e-9) - 1)];

    /// <inheritdoc/>
    public bool Equals(ForecastFigure? other) => other is not null && sorted.AsSpan().SequenceEqual(other.sorted);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as ForecastFigure);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(sorted.Length, sorted[0], sorted[^1]);

    /// <summary>One line, the same in every culture.</summary>
    /// <returns>The mean with its error, and the range that holds eight futures in ten.</returns>
    public override string ToString() => Guard.Text($"{Mean:G5} ± {Error:G2} (10% to 90%: {Quantile(0.1):G5} to {Quantile(0.9):G5})");
}
