using System.Text.Json.Serialization;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>The expected cost of one cycle, by kind. The parts sum to the cycle cost.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record CostBreakdown
{
    /// <summary>Inspections, at C_I each.</summary>
    public double Inspections { get; init; }

    /// <summary>Imperfect repairs, at C_P each.</summary>
    public double Repairs { get; init; }

    /// <summary>Failures, at C_F.</summary>
    public double Failures { get; init; }

    /// <summary>Planned replacements: C_age, C_PM and the costs of added events and of a rule's own endings.</summary>
    public double Replacements { get; init; }

    /// <summary>The spare itself: C_R or C_ER.</summary>
    public double Spares { get; init; }

    /// <summary>Holding a spare that came early, at C_h.</summary>
    public double Holding { get; init; }

    /// <summary>Waiting for a spare that came late, at C_s.</summary>
    public double Shortage { get; init; }

    /// <summary>Running with a minor defect.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double MinorDefects { get; init; }

    /// <summary>Running with a severe defect.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double SevereDefects { get; init; }

    /// <summary>The model's <see cref="MaintenanceModel.ExtraCosts"/>.</summary>
    public double Extra { get; init; }
}
