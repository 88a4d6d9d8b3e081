using System.Text.Json.Serialization;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>One way in which a cycle can end, and how much it weighs under a policy.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record RenewalEvent
{
    /// <summary>A readable name.</summary>
    public string Name
    {
        get;
        init => field = value ?? "";
    } = "";

    /// <summary>The paper's h, from 1 to 14, as in EC_h; null for any other event.</summary>
    public int? Number { get; init; }

    /// <summary>How the cycle ends; null for an added event or a rule's own ending.</summary>
    public CycleEnding? Ending { get; init; }

    /// <summary>Whether and when the spare was ordered; null for those too, which cover all three cases.</summary>
    public SpareOrder? Order { get; init; }

    /// <summary>The probability that a cycle ends this way.</summary>
    public double Probability { get; init; }

    /// <summary>The fraction of the expected cycle cost that such cycles incur from start to end: EC_h/ΣEC. It is 0 if nothing costs anything.</summary>
    /// <remarks>The cost of running defective is shared out by <see cref="LengthShare"/>.</remarks>
    public double CostShare { get; init; }

    /// <summary>The fraction of the expected cycle length that such cycles take: EL_h/ΣEL.</summary>
    public double LengthShare { get; init; }
}
