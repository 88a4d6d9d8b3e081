using System.Text.Json.Serialization;
using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Planning;

/// <summary>The next work that a <see cref="WorkPlan"/> is likely to fund on one of today's units.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record ExpectedWork
{
    /// <inheritdoc cref="PlannedWork.Unit"/>
    public int Unit { get; init; }

    /// <inheritdoc cref="PlannedWork.Name"/>
    public string? Name { get; init; }

    /// <inheritdoc cref="PlannedWork.Kind"/>
    public WorkKind Kind { get; init; }

    /// <summary>The calendar time from today to its date, in the median future.</summary>
    public double Time { get; init; }
}
