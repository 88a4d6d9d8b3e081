using System.Text.Json.Serialization;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>What a policy has in store for a unit in service, if the unit does not fail first.</summary>
/// <remarks>A spare that is out is taken to come at its median time, and a choice by chance to fall the likelier way.</remarks>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record NextInspection
{
    /// <summary>The unit's age at its next inspection; null if the policy replaces it before one, or makes no more.</summary>
    public double? Age => Before.InspectionAge;

    /// <summary>What the policy does from today until then.</summary>
    public required PolicySteps Before { get; init; }

    /// <summary>What it would do on each finding that the inspection can report, mildest first.</summary>
    public required IReadOnlyList<PolicySteps> OnFinding
    {
        get;
        init => field = Guard.Items(value, nameof(OnFinding));
    }

    /// <summary>A line for today and one for each finding, the same in every culture.</summary>
    /// <returns>The lines.</returns>
    public override string ToString() => string.Join(Environment.NewLine, OnFinding.Prepend(Before));
}
