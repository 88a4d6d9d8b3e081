using System.Text.Json.Serialization;

namespace DelayTimeMaintenance.Planning;

/// <summary>A count or a sum of money in a log, beside what a model expects of it.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record ComparedFigure
{
    /// <summary>The log's own figure.</summary>
    public double Observed { get; init; }

    /// <summary>The mean over simulated logs of the same assets and times.</summary>
    public double Expected { get; init; }

    /// <summary>The difference that is put down to chance and to small irregularities: three standard deviations, 5% of the mean, and one event.</summary>
    public double Allowance { get; init; }

    /// <summary>Whether the two differ by more than that.</summary>
    [JsonIgnore]
    public bool Differs => Math.Abs(Observed - Expected) > Allowance;
}
