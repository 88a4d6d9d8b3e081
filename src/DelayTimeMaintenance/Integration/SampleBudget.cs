using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Integration;

/// <summary>A stopping rule for sampling: double the points until the 95% interval is narrow enough or the budget is spent.</summary>
[SampleBudgetForm]
[JsonConverter(typeof(ValueJsonConverter<SampleBudget>))]
public sealed record SampleBudget
{
    /// <summary>Creates the rule.</summary>
    /// <param name="tolerance">The half-width of the 95% interval to reach, relative to the result, from 1e-13 to 0.1.</param>
    /// <param name="maximumSampleSize">The most points to spend on each integral, from 2 to 2^30.</param>
    /// <exception cref="ArgumentOutOfRangeException">An argument is outside its range.</exception>
    public SampleBudget(double tolerance, int maximumSampleSize)
    {
        Tolerance = Guard.Between(tolerance, 1e-13, 0.1);
        MaximumSampleSize = Guard.Count(maximumSampleSize, 2, SamplingEngine.LargestSample);
    }

    /// <summary>The half-width of the 95% interval to reach, relative to the result.</summary>
    public double Tolerance { get; }

    /// <summary>The most points to spend on each integral.</summary>
    public int MaximumSampleSize { get; }
}
