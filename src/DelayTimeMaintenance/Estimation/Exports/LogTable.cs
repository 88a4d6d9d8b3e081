using System.Collections;

namespace DelayTimeMaintenance.Estimation;

/// <summary>The entries that were read from a table, in its order, with all that was set aside or assumed on the way.</summary>
public sealed class LogTable : IReadOnlyList<LogEntry>
{
    private readonly List<LogEntry> entries;

    internal LogTable(List<LogEntry> entries, IReadOnlyList<TableFault> remarks) => (this.entries, Remarks) = (entries, remarks);

    /// <summary>By row: rows that are no records, dates that only hold a place, and the reading taken where a cell has two.</summary>
    public IReadOnlyList<TableFault> Remarks { get; }

    /// <inheritdoc/>
    public int Count => entries.Count;

    /// <inheritdoc/>
    public LogEntry this[int index] => entries[index];

    /// <inheritdoc/>
    public IEnumerator<LogEntry> GetEnumerator() => entries.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
