namespace DelayTimeMaintenance.Optimization;

/// <summary>The edges of the search that the best policy lies on. A better policy may lie beyond any of them.</summary>
/// <remarks>A range of one value has no edge, and neither is 1 an edge for M, N or k.</remarks>
[Flags]
public enum SearchEdges
{
    /// <summary>The policy lies inside every range.</summary>
    None = 0,

    /// <summary>T is the shortest searched.</summary>
    ShortestInterval = 1,

    /// <summary>T is the longest searched.</summary>
    LongestInterval = 2,

    /// <summary>M is the lowest searched.</summary>
    LowestSevereDefectLimit = 4,

    /// <summary>M is the highest searched.</summary>
    HighestSevereDefectLimit = 8,

    /// <summary>N is the lowest searched.</summary>
    LowestAgeLimit = 16,

    /// <summary>N is the highest searched.</summary>
    HighestAgeLimit = 32,

    /// <summary>k is the lowest searched.</summary>
    LowestShorteningDivisor = 64,

    /// <summary>k is the highest searched.</summary>
    HighestShorteningDivisor = 128,

    /// <summary>Policies that might be cheaper were left out for the work that they take: <see cref="OptimizationResult.Stop"/> says in which step.</summary>
    WorkLimit = 256,
}
