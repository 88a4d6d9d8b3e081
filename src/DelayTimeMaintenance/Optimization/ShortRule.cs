using System.Text.Json.Serialization;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>A policy of a few lines to follow in place of a designed table, and what that costs.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record ShortRule
{
    /// <summary>The policy, under a <see cref="CalendarRule"/> or one of the ready rules.</summary>
    public MaintenancePolicy Policy => Evaluation.Policy;

    /// <summary>Its figures.</summary>
    public required PolicyEvaluation Evaluation { get; init; }

    /// <summary>By how much its cost rate exceeds the design's.</summary>
    public double ExtraCostRate { get; init; }

    /// <summary>Whether it meets the designer's constraints.</summary>
    public bool IsFeasible { get; init; }

    /// <summary>The steps, then their price, the same in every culture.</summary>
    /// <returns>A few lines.</returns>
    public override string ToString()
    {
        string against =
            Math.Abs(ExtraCostRate) < 1e-5 * Evaluation.CostRate
                ? "the same as"
                : Guard.Text($"{Math.Abs(ExtraCostRate):G3} {(ExtraCostRate > 0 ? "more" : "less")} than");
        return Guard.Text(
            $"{Evaluation.ToInstructions()}{Environment.NewLine}This costs {Evaluation.CostRate:G5} per unit of time, {against} the table{(IsFeasible ? "" : ", and misses the constraints")}."
        );
    }
}
