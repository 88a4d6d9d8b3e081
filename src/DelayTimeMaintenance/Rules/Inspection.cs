using System.Text.Json.Serialization;

namespace DelayTimeMaintenance;

/// <summary>What is known at an inspection, before anything is done about it.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public readonly record struct Inspection
{
    private readonly VisitReads? reads;

    internal Inspection(VisitReads? reads) => this.reads = reads;

    /// <summary>The time since the cycle's start.</summary>
    public double Time
    {
        get => VisitReads.Note(reads, VisitFacts.Tick, field);
        init;
    }

    /// <summary>The state found, which is the true one unless inspections can be wrong.</summary>
    public UnitState State { get; init; }

    /// <summary>The repairs made so far in the cycle.</summary>
    public int Repairs
    {
        get => VisitReads.Note(reads, VisitFacts.Repairs, field);
        init;
    }

    /// <summary>When the regular spare was ordered, or null if it has not been.</summary>
    public double? OrderTime
    {
        get => VisitReads.Note(reads, VisitFacts.OrderTime, field);
        init;
    }

    /// <summary>Compares every fact of two inspections.</summary>
    /// <param name="other">The other inspection.</param>
    /// <returns>Whether all are the same.</returns>
    public bool Equals(Inspection other) =>
        (Time, State, Repairs, OrderTime).Equals((other.Time, other.State, other.Repairs, other.OrderTime));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Time, State, Repairs, OrderTime);
}
