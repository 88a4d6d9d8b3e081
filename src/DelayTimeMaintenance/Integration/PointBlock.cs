namespace DelayTimeMaintenance.Integration;

/// <summary>Which points a <see cref="SamplingEngine"/> is asked for: a stretch of one randomised sequence.</summary>
public readonly record struct PointBlock
{
    /// <summary>Names the sequence. Different seeds must give independent sequences; they come well hashed.</summary>
    public ulong Seed { get; init; }

    /// <summary>The index in the sequence, from 0, of the first point wanted.</summary>
    public int FirstIndex { get; init; }

    /// <summary>The number of points wanted.</summary>
    public int Count { get; init; }

    /// <summary>The number of coordinates of a point. Policies need at most 3.</summary>
    public int Dimensions { get; init; }
}
