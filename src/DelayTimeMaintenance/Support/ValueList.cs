using System.Collections;

namespace DelayTimeMaintenance.Support;

/// <summary>An immutable list that compares by its items, so that the records which hold one keep value equality.</summary>
internal sealed class ValueList<T>(T[] items) : IReadOnlyList<T>
{
    public static ValueList<T> Empty { get; } = new([]);

    public int Count => items.Length;

    public T this[int index] => items[index];

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override bool Equals(object? obj) => obj is ValueList<T> other && items.SequenceEqual(other);

    public override int GetHashCode() => items.Aggregate(0, HashCode.Combine);

    public override string ToString() => Guard.Text($"[{Count} items]");
}
