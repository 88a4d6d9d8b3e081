using System.Text.Json.Serialization;

namespace DelayTimeMaintenance.Planning;

/// <summary>How a log's assets have been maintained, as far as one policy can say it. Times are on the assets' own clocks.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record ObservedPractice
{
    /// <summary>The policy that comes nearest. Hold it against the log with <see cref="MaintenanceLogExtensions.CompareWith"/> before you rely on it.</summary>
    public required MaintenancePolicy Policy { get; init; }

    /// <summary>The usual time between inspections while no defect is known; null if the assets are not inspected.</summary>
    public double? InspectionInterval { get; init; }

    /// <summary>The age at which a unit is replaced whatever its condition; null if there is none.</summary>
    public double? ReplacementAge { get; init; }

    /// <summary>Whether most failures were repaired, as under a model's <see cref="FailureRepair"/>.</summary>
    public bool RepairsFailures { get; init; }
}
