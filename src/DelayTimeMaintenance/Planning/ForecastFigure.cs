using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>One count or cost of a fleet over a period, as it came out in all the futures played.</summary>
[ForecastFigureForm]
[JsonConverter(typeof(ValueJsonConverter<ForecastFigure>))]
public sealed class ForecastFigure : IEquatable<ForecastFigure>
{
    private readonly double[] sorted;

    internal ForecastFigure(double[] futures)
    {
        (Mean, Error) = SampleMean.Of(futures);
        Array.Sort(sorted = futures);
    }

    internal ForecastFigure(double mean, double error, double[] futures)
    {
        (Mean, Error) = (mean, error);
        Array.Sort(sorted = futures);
    }

    /// <summary>Its expected value.</summary>
    public double Mean { get; }

    /// <summary>The true mean lies within ± this, a 95% interval. It is 0 if no future differed from the others.</summary>
    public double Error { get; }

    internal IReadOnlyList<double> Futures => sorted;

    /// <summary>The least value that is not exceeded with a given chance: 0.9 gives a budget that holds nine times in ten.</summary>
    /// <param name="probability">From 0 to 1.</param>
    /// <returns>One of the futures' values.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The probability is outside its range.</exception>
    /// <exception cref="InvalidOperationException">The figure was stored in format 2, which kept only its mean and error.</exception>
    public double Quantile(double probability) =>
        sorted.Length == 0
            ? throw new InvalidOperationException("This figure was stored with its mean and error alone. Forecast again for its quantiles.")
            : sorted[Math.Max(0, (int)Math.Ceiling((Guard.Between(probability, 0, 1) * sorted.Length) - 1e-9) - 1)];

    /// <inheritdoc/>
    public bool Equals(ForecastFigure? other) =>
        other is not null && (Mean, Error) == (other.Mean, other.Error) && sorted.AsSpan().SequenceEqual(other.sorted);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as ForecastFigure);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Mean, Error);

    /// <summary>One line, the same in every culture.</summary>
    /// <returns>The mean with its error, and the range that holds eight futures in ten.</returns>
    public override string ToString() =>
        Guard.Text($"{Mean:G5} ± {Error:G2}")
        + (sorted.Length == 0 ? "" : Guard.Text($" (10% to 90%: {Quantile(0.1):G5} to {Quantile(0.9):G5})"));
}
