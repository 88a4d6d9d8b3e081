namespace DelayTimeMaintenance.Planning;

/// <summary>What can be done to a unit today, before its policy takes over.</summary>
public enum UnitAction
{
    /// <summary>Nothing.</summary>
    CarryOn,

    /// <summary>Order the regular spare.</summary>
    OrderSpare,

    /// <summary>Repair it.</summary>
    Repair,

    /// <summary>Replace it.</summary>
    Replace,
}
