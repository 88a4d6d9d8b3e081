using System.Text.Json.Serialization;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>What to do with a unit today.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record Advice
{
    /// <summary>Everything that can be done, best first. A unit past its policy's limits can only be replaced.</summary>
    public required IReadOnlyList<AdviceOption> Options
    {
        get;
        init => field = Guard.Items(value, nameof(Options));
    }

    /// <summary>False if the best two cannot be told apart: their difference, on the same futures, is within its 95% interval.</summary>
    public bool IsDecisive { get; init; }

    /// <summary>One line, the same in every culture.</summary>
    /// <returns>Each option with its cost, and a warning if the best two are level.</returns>
    public override string ToString() =>
        string.Join("; ", Options.Select(option => Guard.Text($"{option.Action} {option.RelativeCost:G5} ± {option.Error:G2}")))
        + (IsDecisive ? "" : " (the best two cannot be told apart)");
}
