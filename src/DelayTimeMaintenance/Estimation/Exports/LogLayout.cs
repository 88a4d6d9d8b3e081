using System.Collections.ObjectModel;
using System.Data;
using System.Globalization;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>How a table holds a maintenance log: its headings, its work codes and its scores. Immutable and safe to share between threads.</summary>
/// <remarks>
/// Headings, codes and assets are matched whatever their case and outer spaces. The header is the reader's own field names, or else the
/// first row that has every heading needed, so a title may stand above it. A year alone stands for its 1 July, and a time with an offset is taken in UTC.
/// </remarks>
[LogLayoutForm]
[JsonConverter(typeof(ValueJsonConverter<LogLayout>))]
public sealed record LogLayout
{
    /// <summary>The heading of the asset. If null, the first there is of Asset, Asset ID, Tag, Equipment and Unit.</summary>
    public string? AssetColumn { get; init; }

    /// <summary>The heading of each row's date. If null, Date; a wide table needs none.</summary>
    public string? DateColumn { get; init; }

    /// <summary>The heading of the work code. If null, the first there is of Entry, Kind, Event and Finding; a table of scores needs none.</summary>
    public string? KindColumn { get; init; }

    /// <summary>What each code means; null skips its rows. The names of <see cref="LogEntryKind"/> need no entry, nor do minor, severe, repair, failure and replaced.</summary>
    public IReadOnlyDictionary<string, LogEntryKind?> Kinds
    {
        get;
        init => field = Guard.NotNull(value, nameof(Kinds)).ToDictionary().AsReadOnly();
    } = ReadOnlyDictionary<string, LogEntryKind?>.Empty;

    /// <summary>The heading of a condition score, which needs <see cref="Grades"/>. It grades a row whose code is a finding, is empty or is not known.</summary>
    public string? ScoreColumn { get; init; }

    /// <summary>Turns scores into findings.</summary>
    public ScoreGrades? Grades { get; init; }

    /// <summary>Whether each heading that is a year or a date heads the scores, or the codes, of that time.</summary>
    public bool IsWide { get; init; }

    /// <summary>The headings of columns that hold the date or year of an event, such as the year built, with what each event is.</summary>
    public IReadOnlyDictionary<string, LogEntryKind> EventColumns
    {
        get;
        init => field = Guard.NotNull(value, nameof(EventColumns)).ToDictionary().AsReadOnly();
    } = ReadOnlyDictionary<string, LogEntryKind>.Empty;

    /// <summary>The heading of a finding's <see cref="LogEntry.Method"/>, which is empty for the usual one.</summary>
    public string? MethodColumn { get; init; }

    /// <summary>The headings of columns of numbers, or of yes and no, that describe the unit.</summary>
    public IReadOnlyList<string> CovariateColumns
    {
        get;
        init => field = new ValueList<string>([.. Guard.Items(value, nameof(CovariateColumns)).Distinct()]);
    } = ValueList<string>.Empty;

    /// <summary>The culture of dates and numbers written as text. If null, only what has one reading is taken.</summary>
    public CultureInfo? Culture { get; init; }

    /// <summary>The order of a date's parts, in place of the culture's. If neither is set, the one order that suits all the dates.</summary>
    public DateOrder? DateOrder
    {
        get;
        init => field = value is { } order ? Guard.Defined(order, nameof(DateOrder)) : null;
    }

    /// <summary>The most rows to read, and entries to make; at least 1, and five million by default.</summary>
    public int MaximumRows
    {
        get;
        init => field = Guard.Count(value, name: nameof(MaximumRows));
    } = 5_000_000;

    /// <summary>Reads a table to its end. Empty rows, and the header where it is repeated, are passed over.</summary>
    /// <param name="reader">Any table: a CSV file, a sheet or a query. It is left open.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The entries, in the table's order, for a <see cref="MaintenanceLog"/>.</returns>
    /// <exception cref="ArgumentException">The reader is null, or there is a <see cref="ScoreColumn"/> without <see cref="Grades"/>.</exception>
    /// <exception cref="InvalidTableException">Some cells cannot be read; it lists them all.</exception>
    /// <exception cref="FormatException">A heading is missing or stands twice, there are no entries, or there are too many rows.</exception>
    public IReadOnlyList<LogEntry> Read(IDataReader reader, CancellationToken cancellationToken = default) =>
        ScoreColumn is not null && Grades is null
            ? throw Guard.OutOfRange(nameof(Grades), "null", $"set, for the {nameof(ScoreColumn)} to be read")
            : new TableReader(this).Read(Guard.NotNull(reader), cancellationToken);

    /// <inheritdoc/>
    public bool Equals(LogLayout? other) =>
        other is not null
        && Scalars.Equals(other.Scalars)
        && Kinds.ToHashSet().SetEquals(other.Kinds)
        && EventColumns.ToHashSet().SetEquals(other.EventColumns);

    /// <inheritdoc/>
    public override int GetHashCode() => Scalars.GetHashCode();

    private object Scalars =>
        (AssetColumn, DateColumn, KindColumn, ScoreColumn, Grades, IsWide, MethodColumn, CovariateColumns, Culture, DateOrder, MaximumRows);
}
