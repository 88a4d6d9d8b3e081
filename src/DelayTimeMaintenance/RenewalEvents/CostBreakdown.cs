using System.Text.Json.Serialization;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>The expected cost by kind: of one cycle for a unit, and of one unit of time for a plant.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record CostBreakdown
{
    /// <summary>Inspections, by any method.</summary>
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

    /// <summary>Lying failed unseen.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double HiddenFailures { get; init; }

    /// <summary>Failures that are repaired.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double RepairedFailures { get; init; }

    /// <summary>The model's <see cref="MaintenanceModel.ExtraCosts"/>.</summary>
    public double Extra { get; init; }

    internal static CostBreakdown Of(Tally total)
    {
        // Some figures come from differences, which rounding can take just below zero.
        double Of(Figure figure) => Math.Max(0, total.At(figure));
        return new()
        {
            Inspections = Of(Figure.InspectionCost) + Of(Figure.MethodCost),
            HiddenFailures = Of(Figure.UnseenCost),
            RepairedFailures = Of(Figure.FailureRepairCost),
            Repairs = Of(Figure.RepairCost),
            Failures = Of(Figure.FailureCost),
            Replacements = Of(Figure.InspectionReplacementCost) + Of(Figure.AgeReplacementCost) + Of(Figure.OwnReplacementCost),
            Spares = Of(Figure.RegularSpareCost) + Of(Figure.ExpeditedSpareCost),
            Holding = Of(Figure.HoldingCost),
            Shortage = Of(Figure.ShortageCost),
            MinorDefects = Of(Figure.MinorDefectCost),
            SevereDefects = Of(Figure.SevereDefectCost),
            Extra = total.At(Figure.ExtraCost),
        };
    }
}
