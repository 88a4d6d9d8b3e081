using System.Text.Json.Serialization;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>One rule's line in a search's league table.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record RuleResult
{
    /// <summary>The best policy found under the rule; if none is feasible, the nearest miss.</summary>
    public MaintenancePolicy Policy => Evaluation.Policy;

    /// <summary>That policy's figures.</summary>
    public required PolicyEvaluation Evaluation { get; init; }

    /// <summary>Whether the policy meets the search's constraints.</summary>
    public bool IsFeasible { get; init; }

    /// <summary>
    /// False for a rule that was clearly beaten, and so left rough: its policy is priced to four digits, and the rule's best may be
    /// cheaper.
    /// </summary>
    public bool IsRefined { get; init; }

    /// <summary>One line, the same in every culture.</summary>
    /// <returns>The cost rate and the policy, with any warning.</returns>
    public override string ToString() =>
        Guard.Text($"{Evaluation.CostRate:G6} at {Policy}{(IsRefined ? "" : " (rough)")}{(IsFeasible ? "" : " (infeasible)")}");
}
