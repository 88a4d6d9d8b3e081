using System.Text.Json.Serialization;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The best rule that was found for a unit, and how much could at most be left to gain.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record RuleDesign
{
    /// <summary>The policy. Its rule is a <see cref="TableRule"/>, unless a ready rule was cheaper, as may be with wrong findings or a coarse tick.</summary>
    public MaintenancePolicy Policy => Evaluation.Policy;

    /// <summary>That policy, priced by the evaluator.</summary>
    public required PolicyEvaluation Evaluation { get; init; }

    /// <summary>The length of the ticks that the floor is for. The policy acts only on these ticks.</summary>
    public double Tick { get; init; }

    /// <summary>A cost rate that no rule on those ticks can beat while it meets the constraints, numerical error included.</summary>
    /// <remarks>It holds for rules that pay C_PM only after a defect was found, and C_age otherwise, and order a spare only while the unit runs on. It is 0 where no closer bound can be shown.</remarks>
    public double Floor { get; init; }

    /// <summary>The share of the policy's cost rate that lies above the floor.</summary>
    public double Gap => Evaluation.CostRate > 0 ? 1 - (Floor / Evaluation.CostRate) : 0;

    /// <summary>Whether the policy meets the constraints. If not, it is the nearest miss that was found.</summary>
    public bool IsFeasible { get; init; }

    /// <summary>Whether the limits on work and memory kept the tick coarser than was asked for, or than would have paid.</summary>
    public bool IsTickCoarsened { get; init; }

    /// <inheritdoc cref="MaintenancePolicy.ToInstructions()"/>
    public string ToInstructions() => Evaluation.ToInstructions();

    /// <summary>A summary of a few lines, the same in every culture.</summary>
    /// <returns>The policy's figures, the floor, and the warnings that apply.</returns>
    public override string ToString() =>
        string.Join(
            Environment.NewLine,
            (
                (string?[])
                    [
                        IsFeasible ? null : "No rule was found that meets the constraints. The nearest miss:",
                        Evaluation.ToString(),
                        Guard.Text($"  No rule on ticks of {Tick:G4} costs less than {Floor:G5}, which is {100 * Gap:F1}% lower."),
                        IsTickCoarsened ? "  A finer tick might pay, but is beyond the limits on work." : null,
                    ]
            ).OfType<string>()
        );
}
