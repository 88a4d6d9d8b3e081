using System.Text.Json.Serialization;

namespace DelayTimeMaintenance.Evaluation;

/// <summary>How an engine does at one sample size, over several seeds.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record SampleSizeResult
{
    /// <summary>The points actually spent on each integral, after the engine's rounding.</summary>
    public int SampleSize { get; init; }

    /// <summary>The root mean square of the cost rate's distance from a reference found by quadrature to 1e-11.</summary>
    public double RootMeanSquareError { get; init; }

    /// <summary>The mean of the <see cref="PolicyEvaluation.CostRateError"/> that the engine reported.</summary>
    public double MeanReportedError { get; init; }

    /// <summary>The fraction of seeds whose interval held the reference.</summary>
    public double Coverage { get; init; }

    /// <summary>The median time of one evaluation, by the clock.</summary>
    public TimeSpan Time { get; init; }
}
