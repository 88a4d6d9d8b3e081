namespace DelayTimeMaintenance.Plants;

/// <summary>The settings of a group that a <see cref="PlantOptimizer"/> can change.</summary>
[Flags]
public enum GroupSettings
{
    /// <summary>None of them.</summary>
    None = 0,

    /// <summary>The stock.</summary>
    BaseStock = 1,

    /// <summary>The policy's T.</summary>
    InspectionInterval = 2,

    /// <summary>The policy's M.</summary>
    SevereDefectLimit = 4,

    /// <summary>The policy's N.</summary>
    AgeLimitIntervals = 8,

    /// <summary>Whether spares are expedited.</summary>
    Expedites = 16,

    /// <summary>The age for opportunities.</summary>
    OpportunityAge = 32,

    /// <summary>The finding for opportunities.</summary>
    OpportunityFinding = 64,
}
