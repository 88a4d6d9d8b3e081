namespace DelayTimeMaintenance;

/// <summary>When a <see cref="StandardRule"/> orders the regular spare. A finding that ends the cycle at once orders nothing.</summary>
public enum SpareOrdering
{
    /// <summary>At the first minor finding.</summary>
    AtMinorFinding,

    /// <summary>At the first finding of a defect of either grade.</summary>
    AtAnyDefect,

    /// <summary>As the cycle starts, so that one is kept in stock.</summary>
    AtStart,

    /// <summary>Never: every spare is expedited, so no replacement waits for one.</summary>
    Never,
}
