using System.Text.Json.Serialization;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>A policy of a few lines to follow in place of a designed table, and what that costs.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record ShortRule
{
    /// <summary>The policy, under one of the ready rules.</summary>
    public MaintenancePolicy Policy => Evaluation.Policy;

    /// <summary>Its figures.</summary>
    public required PolicyEvaluation Evaluation { get; init; }

    /// <summary>By how much its cost rate exceeds the design's.</summary>
    public double ExtraCostRate { get; init; }

    /// <summary>Whether it meets the designer's constraints.</summary>
    public bool IsFeasible { get; init; }

    /// <summary>The steps, then their price, the same in every culture.</summary>
    /// <returns>A few lines.</returns>
    public override string ToString() =>
        Guard.Text(
            $"{Evaluation.ToInstructions()}{Environment.NewLine}This costs {Evaluation.CostRate:G5} per unit of time, {ExtraCostRate:G3} more than the table{(IsFeasible ? "" : ", and misses the constraints")}."
        );
}
