using System.Text.Json.Serialization;

namespace DelayTimeMaintenance.Planning;

/// <summary>One thing that can be done today, priced.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record AdviceOption
{
    /// <summary>What is done.</summary>
    public UnitAction Action { get; init; }

    /// <summary>
    /// The expected cost from now to the cycle's end, less what that time costs at the policy's rate; discounted if the model is.
    /// The difference between two options is what the cheaper saves.
    /// </summary>
    public double RelativeCost { get; init; }

    /// <summary>The true figure lies within ± this, a 95% interval.</summary>
    public double Error { get; init; }
}
