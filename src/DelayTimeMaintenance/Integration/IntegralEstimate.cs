using System.Text.Json.Serialization;

namespace DelayTimeMaintenance.Integration;

/// <summary>An integral with its error.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record IntegralEstimate
{
    /// <summary>The estimate of the integral.</summary>
    public double Value { get; init; }

    /// <summary>The true value lies within ± this: a 95% interval for a sampling engine, an error estimate otherwise.</summary>
    public double Error { get; init; }

    /// <summary>False if the engine had a tolerance and stopped at its limit without meeting it.</summary>
    public bool Converged { get; init; }
}
