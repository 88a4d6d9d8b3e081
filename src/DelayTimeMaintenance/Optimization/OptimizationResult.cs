using System.Text.Json.Serialization;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The best policy that a search found, and what a planner should know before trusting it.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record OptimizationResult
{
    /// <summary>A limit that ends fewer cycles than this makes no difference.</summary>
    private const double Idle = 1e-6;

    /// <summary>The best policy; if none is feasible, the one that misses the constraints by the smallest factor.</summary>
    public MaintenancePolicy Policy => Evaluation.Policy;

    /// <summary>That policy's figures.</summary>
    public required PolicyEvaluation Evaluation { get; init; }

    /// <summary>Whether the policy meets the search's constraints.</summary>
    public bool IsFeasible { get; init; }

    /// <summary>Whether the policy and those that it was finally compared with were all priced to the engine's tolerance.</summary>
    public bool Converged { get; init; }

    /// <summary>The edges of the search that the policy lies on.</summary>
    public SearchEdges Edges { get; init; }

    /// <summary>Whether a bound or a budget of work ended the search, and whether its scan was complete by then. Null in a result stored in format 3 or before.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SearchStop? Stop { get; init; }

    /// <summary>Whether the unit is best never replaced: it is repaired for ever or, if its failures hide and cost little, left failed.</summary>
    /// <remarks>
    /// Such a policy has no cycle, so the evaluator and the simulator refuse it. <see cref="Evaluation"/> holds its rates in the long run,
    /// and its figures per cycle are for one long stretch of time. Only the costs have <see cref="Elasticities"/>.
    /// </remarks>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsNeverReplaced { get; init; }

    /// <summary>Whether M makes a difference: the policy has one, and it ends at least one cycle in a million.</summary>
    public bool SevereDefectLimitMatters => Evaluation.ProbabilityOf(CycleEnding.SevereDefectLimit) >= Idle;

    /// <summary>Whether N makes a difference: the policy has one, and it ends at least one cycle in a million.</summary>
    public bool AgeLimitMatters => Evaluation.AgeLimitProbability >= Idle;

    /// <summary>
    /// How far T can be shortened within the search, with M, N and k held, while the policy stays feasible and within 1% of
    /// the best cost. Null if the policy is infeasible, runs to failure or never replaces, or if finding out was too much work.
    /// </summary>
    public double? ShortestGoodInterval { get; init; }

    /// <summary>How far T can be lengthened likewise. Also null if every longer interval is within 1%.</summary>
    public double? LongestGoodInterval { get; init; }

    /// <summary>The cost rate of running to failure, or null if a cycle would then have no end, or too long a tail to follow through repaired failures.</summary>
    public double? RunToFailureCostRate { get; init; }

    /// <summary>The fraction of <see cref="RunToFailureCostRate"/> that the policy saves; negative if it is dearer, null if that rate is null or 0.</summary>
    public double? SavingAgainstRunToFailure => RunToFailureCostRate > 0 ? 1 - (Evaluation.CostRate / RunToFailureCostRate) : null;

    /// <summary>
    /// The policies priced under the winning rule, by k, T, M and N. With a grid for T and ranges for M and N, that is every one. A limit left free
    /// appears only at its best value, and a continuous T at the values tried.
    /// </summary>
    public required IReadOnlyList<PolicyPoint> Surface
    {
        get;
        init => field = Guard.Items(value, nameof(Surface));
    }

    /// <summary>The priced policies that no other beats in both cost and failure rate, cheapest first. It ignores the constraints.</summary>
    public required IReadOnlyList<PolicyPoint> Front
    {
        get;
        init => field = Guard.Items(value, nameof(Front));
    }

    /// <summary>The elasticity of the policy's cost rate to each cost, to each parameter of a built-in stage, and to the shocks, discounting, replacement times and wrong findings in use.</summary>
    /// <remarks>If <see cref="Stop"/> says that the budget ran out, and the rest would take about a minute more, only the costs are listed.</remarks>
    public required IReadOnlyList<Elasticity> Elasticities
    {
        get;
        init => field = Guard.Items(value, nameof(Elasticities));
    }

    /// <summary>The league table: each rule's best policy, cheapest first and the infeasible last. The first is this result's.</summary>
    /// <remarks>
    /// Of rules that tie within the engine's tolerance, the one listed first in the search wins. No other shows a lower rate than it: the
    /// difference is added to that one's error instead. A rule with no policy that can be priced is left out. The table is empty in a result
    /// stored before there were rules.
    /// </remarks>
    public IReadOnlyList<RuleResult> ByRule
    {
        get;
        init => field = Guard.Items(value ?? [], nameof(ByRule));
    } = ValueList<RuleResult>.Empty;

    /// <inheritdoc cref="MaintenancePolicy.ToInstructions()"/>
    public string ToInstructions() => Evaluation.ToInstructions();

    /// <summary>A summary of a few lines, the same in every culture.</summary>
    /// <returns>The policy's figures, then the warnings that apply.</returns>
    public override string ToString()
    {
        string?[] lines =
        [
            IsFeasible ? null : "No policy meets the constraints. The nearest miss:",
            !IsNeverReplaced ? null
            : Evaluation.HiddenFailures is not null && Policy.IsRunToFailure
                ? "The unit is best left alone, even once it has failed. It has no cycle, so the figures are for one long stretch of time."
            : "The unit is best repaired for ever. It has no cycle, so the figures are for one long stretch of time.",
            IsNeverReplaced ? Evaluation.ToString("stretch") : Evaluation.ToString(),
            SavingAgainstRunToFailure is { } saving && !Policy.IsRunToFailure
                ? Guard.Text($"  It saves {100 * saving:F1}% against running to failure.")
                : null,
            ShortestGoodInterval is null
                ? null
                : Guard.Text(
                    $"  T from {ShortestGoodInterval:G4} {(LongestGoodInterval is null ? "upwards" : Guard.Text($"to {LongestGoodInterval:G4}"))} is within 1% of this cost."
                ),
            Policy.SevereDefectLimit is null || SevereDefectLimitMatters ? null : "  M makes no difference.",
            Policy.AgeLimitIntervals is null || AgeLimitMatters ? null : "  N makes no difference.",
            Edges == SearchEdges.None ? null : $"  It lies on an edge of the search: {Edges}.",
            Stop switch
            {
                SearchStop.BudgetDuringScan => "  The budget of work ran out before the scan was complete, so a cheaper policy may exist.",
                SearchStop.BudgetDuringRefinement =>
                    "  The budget of work ran out after the scan, so a nearby policy may be a little cheaper.",
                SearchStop.GreatestAge => "  An age limit beyond those scanned may be cheaper. Give a longer range for T to look there.",
                _ => null,
            },
            Converged ? null : "  Some policies could not be priced or compared to the tolerance.",
        ];
        return string.Join(Environment.NewLine, lines.OfType<string>());
    }
}
