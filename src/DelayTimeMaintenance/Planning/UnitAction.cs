namespace DelayTimeMaintenance.Planning;

/// <summary>What can be done to a unit today, before its policy takes over.</summary>
public enum UnitAction
{
    /// <summary>Nothing but what the policy does, which may be the work that the last finding calls for.</summary>
    CarryOn,

    /// <summary>Order the regular spare.</summary>
    OrderSpare,

    /// <summary>Repair it.</summary>
    Repair,

    /// <summary>Replace it.</summary>
    Replace,
}
