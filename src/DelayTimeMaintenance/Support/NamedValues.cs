using System.Collections.ObjectModel;

namespace DelayTimeMaintenance.Support;

/// <summary>An immutable dictionary of numbers that compares by its items, so that the records which hold one keep value equality.</summary>
internal sealed class NamedValues : ReadOnlyDictionary<string, double>
{
    private NamedValues(SortedDictionary<string, double> values)
        : base(values) { }

    public static new NamedValues Empty { get; } = new([]);

    /// <summary>Copies the values, and refuses any that is not finite. Null, as from JSON that has none, is empty.</summary>
    public static NamedValues Of(IEnumerable<KeyValuePair<string, double>>? values, string name)
    {
        SortedDictionary<string, double> copy = new(StringComparer.Ordinal);
        foreach ((string key, double value) in values ?? [])
        {
            copy[key] = Guard.Finite(value, $"{name}[{key}]");
        }

        return copy.Count == 0 ? Empty : new(copy);
    }

    public override bool Equals(object? obj) => obj is NamedValues other && this.SequenceEqual(other);

    public override int GetHashCode() => Values.Aggregate(0, HashCode.Combine);

    public override string ToString() => $"[{string.Join(", ", this.Select(pair => Guard.Text($"{pair.Key} = {pair.Value}")))}]";
}
