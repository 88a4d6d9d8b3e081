using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance;

/// <summary>The log of one unit from new. It ends in a failure, or the unit was still running at its last entry.</summary>
public sealed record UnitHistory
{
    /// <summary>Creates a history.</summary>
    /// <param name="observations">
    /// In any order. Of entries at the same time, findings come first, then a repair, then a finding of normal that
    /// contradicts them, then a failure.
    /// </param>
    /// <exception cref="ArgumentNullException">The list is null.</exception>
    public UnitHistory(IReadOnlyList<Observation> observations) => Observations = Guard.Items(observations);

    /// <summary>The entries, as they were given.</summary>
    public IReadOnlyList<Observation> Observations { get; }

    /// <summary>How many units had exactly this history; at least 1, which is the default.</summary>
    public int Count
    {
        get;
        init => field = Guard.Count(value, name: nameof(Count));
    } = 1;

    /// <summary>What errors call the unit. Without a name they give its position among the histories.</summary>
    public string? Name { get; init; }
}
