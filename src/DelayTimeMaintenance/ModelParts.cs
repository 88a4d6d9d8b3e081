namespace DelayTimeMaintenance;

/// <summary>The parts of the full model that a simpler one may lack. Instructions leave them out.</summary>
[Flags]
public enum ModelParts
{
    /// <summary>None of them.</summary>
    None = 0,

    /// <summary>Inspections that can report a minor defect.</summary>
    MinorFindings = 1,

    /// <summary>Inspections that can report a severe defect.</summary>
    SevereFindings = 2,

    /// <summary>A spare that costs money or takes time to come.</summary>
    Spares = 4,
}
