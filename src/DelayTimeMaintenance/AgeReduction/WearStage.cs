namespace DelayTimeMaintenance.AgeReduction;

/// <summary>One of the three stages that a unit passes through before it fails.</summary>
public enum WearStage
{
    /// <summary>No defect; its duration is the paper's X1.</summary>
    Normal,

    /// <summary>A minor defect; its duration is X2.</summary>
    MinorDefect,

    /// <summary>A severe defect; its duration is X3.</summary>
    SevereDefect,
}
