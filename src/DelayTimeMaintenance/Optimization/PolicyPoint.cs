using System.Text.Json.Serialization;

namespace DelayTimeMaintenance.Optimization;

/// <summary>One policy that a search priced.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record PolicyPoint
{
    /// <summary>The policy.</summary>
    public required MaintenancePolicy Policy { get; init; }

    /// <summary>Its cost per unit of time.</summary>
    public double CostRate { get; init; }

    /// <summary>The true rate lies within ± this. Policies far from the best may have been priced only roughly.</summary>
    public double CostRateError { get; init; }

    /// <summary>Its failures per unit of time.</summary>
    public double FailureRate { get; init; }

    /// <summary>Its share of time spent waiting for the spare.</summary>
    public double WaitShare { get; init; }
}
