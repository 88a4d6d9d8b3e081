using System.Collections;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>The entries that were read from a table, in its order, with all that was set aside or assumed on the way.</summary>
public sealed class LogTable : IReadOnlyList<LogEntry>
{
    private readonly List<LogEntry> entries;
    private readonly AssetLabels labels;

    internal LogTable(List<LogEntry> entries, IReadOnlyList<TableFault> remarks, AssetLabels labels) =>
        (this.entries, Remarks, this.labels) = (entries, remarks, labels);

    /// <summary>By row: rows that are no records, dates that only hold a place, and the reading taken where a cell has two.</summary>
    public IReadOnlyList<TableFault> Remarks { get; }

    /// <inheritdoc/>
    public int Count => entries.Count;

    /// <inheritdoc/>
    public LogEntry this[int index] => entries[index];

    /// <summary>An asset's text in one of the layout's <see cref="LogLayout.LabelColumns"/>. If that changes, the latest counts, with a remark.</summary>
    /// <param name="asset">The asset, as the entries name it.</param>
    /// <param name="column">The heading, as the layout has it.</param>
    /// <returns>The text; null if the asset has none there.</returns>
    /// <exception cref="ArgumentException">An argument is null, or the column is not a label column.</exception>
    public string? LabelOf(string asset, string column) => labels.Of(Guard.NotNull(asset), Guard.NotNull(column));

    /// <inheritdoc/>
    public IEnumerator<LogEntry> GetEnumerator() => entries.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
