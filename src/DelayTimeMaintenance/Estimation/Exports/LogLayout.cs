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
/// first row that has every heading needed, so a title may stand above it. A year alone stands for its 1 July.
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

    /// <summary>The codes that stand for several entries, such as an emergency order for a failure and then an installation. None may be among the <see cref="Kinds"/>.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<LogEntryKind>> CompoundKinds
    {
        get;
        init =>
            field = Guard
                .NotNull(value, nameof(CompoundKinds))
                .ToDictionary(
                    code => code.Key,
                    IReadOnlyList<LogEntryKind> (code) => Compound(code.Value, $"{nameof(CompoundKinds)}[{code.Key}]")
                )
                .AsReadOnly();
    } = ReadOnlyDictionary<string, IReadOnlyList<LogEntryKind>>.Empty;

    /// <summary>The heading of the asset's own clock, such as its running hours. With it, a table needs no dates.</summary>
    public string? AgeColumn { get; init; }

    /// <summary>The time that one on that clock stands for; longer than 0, and an hour by default. A table without dates keeps its own unit.</summary>
    public TimeSpan AgeUnit
    {
        get;
        init => field = LogEntry.UsableAgeUnit(value);
    } = LogEntry.UsualAgeUnit;

    /// <summary>The heading of what each row's work cost, for <see cref="MaintenanceLog.WorkCosts"/>. A cell may be empty.</summary>
    public string? CostColumn { get; init; }

    /// <summary>The heading of a failure's mode. A mode among the <see cref="SuddenModes"/> marks it as sudden, any other as wear, and an empty cell as neither.</summary>
    public string? ModeColumn { get; init; }

    /// <summary>The modes of failure that have nothing to do with wear. They need a <see cref="ModeColumn"/>.</summary>
    public IReadOnlyList<string> SuddenModes
    {
        get;
        init =>
            field = new ValueList<string>([
                .. Guard.Items(value, nameof(SuddenModes)).Select(mode => Guard.NotBlank(mode, nameof(SuddenModes))),
            ]);
    } = ValueList<string>.Empty;

    /// <summary>The heading of a condition score, which needs <see cref="Grades"/>, or <see cref="Kinds"/> for its words. It grades a row whose code is a finding, is empty or is not known.</summary>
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

    /// <summary>The headings of columns of text that describe the asset, such as its class, for <see cref="LogTable.LabelOf"/>.</summary>
    public IReadOnlyList<string> LabelColumns
    {
        get;
        init => field = new ValueList<string>([.. Guard.Items(value, nameof(LabelColumns)).Distinct()]);
    } = ValueList<string>.Empty;

    /// <summary>The culture of dates and numbers written as text. If null, only what has one reading is taken.</summary>
    public CultureInfo? Culture { get; init; }

    /// <summary>The order of a date's parts, in place of the culture's. If neither is set, the one order that suits all the dates.</summary>
    public DateOrder? DateOrder
    {
        get;
        init => field = value is { } order ? Guard.Defined(order, nameof(DateOrder)) : null;
    }

    /// <summary>The latest year that two digits can stand for, from 1100 to 9999. If null, the default, it is the year after the present one.</summary>
    public int? LatestYear
    {
        get;
        init => field = value is { } year ? Guard.Count(year, 1100, 9999, nameof(LatestYear)) : null;
    }

    /// <summary>The most rows to read, and entries to make; at least 1, and five million by default.</summary>
    public int MaximumRows
    {
        get;
        init => field = Guard.Count(value, name: nameof(MaximumRows));
    } = 5_000_000;

    /// <summary>Reads a table to its end, as <see cref="ReadTable"/> does.</summary>
    /// <inheritdoc cref="ReadTable"/>
    public IReadOnlyList<LogEntry> Read(IDataReader reader, CancellationToken cancellationToken = default) =>
        ReadTable(reader, cancellationToken);

    /// <summary>Reads a table to its end, and says what it set aside. Empty rows, and the header where it is repeated, are passed over.</summary>
    /// <param name="reader">Any table: a CSV file, a sheet or a query. It is left open.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The entries, in the table's order. A <see cref="MaintenanceLog"/> that is given them whole has the table's remarks among its warnings.</returns>
    /// <exception cref="ArgumentException">The reader is null, or the layout lacks a member that another needs, or gives a code two meanings.</exception>
    /// <exception cref="InvalidTableException">Some cells cannot be read; it lists them all.</exception>
    /// <exception cref="FormatException">A heading is missing or stands twice, there are no entries, or there are too many rows.</exception>
    public LogTable ReadTable(IDataReader reader, CancellationToken cancellationToken = default) =>
        ScoreColumn is not null
        && Grades is null
        && !Kinds.Values.Any(kind => kind is >= LogEntryKind.MinorDefect and <= LogEntryKind.Defective)
            ? throw Guard.OutOfRange(nameof(Grades), "null", $"set, for the {nameof(ScoreColumn)} to be read")
        : SuddenModes.Count > 0 && ModeColumn is null
            ? throw Guard.OutOfRange(nameof(ModeColumn), "null", $"set, for the {nameof(SuddenModes)} to be found")
        : new TableReader(this, Guard.NotNull(reader)).Read(cancellationToken);

    /// <inheritdoc/>
    public bool Equals(LogLayout? other) =>
        other is not null
        && Scalars.Equals(other.Scalars)
        && Kinds.ToHashSet().SetEquals(other.Kinds)
        && CompoundKinds.ToHashSet().SetEquals(other.CompoundKinds)
        && EventColumns.ToHashSet().SetEquals(other.EventColumns);

    /// <inheritdoc/>
    public override int GetHashCode() => Scalars.GetHashCode();

    private static ValueList<LogEntryKind> Compound(IReadOnlyList<LogEntryKind> kinds, string name) =>
        Guard.Items(kinds, name) is { Count: > 0 } items && items.All(Enum.IsDefined) && items.Distinct().Count() == items.Count
            ? items
            : throw Guard.OutOfRange(name, $"[{string.Join(", ", kinds)}]", "one or more different kinds of entry");

    private object Scalars =>
        (
            (AssetColumn, DateColumn, KindColumn, ScoreColumn, Grades, IsWide, MethodColumn, CovariateColumns, LabelColumns),
            (AgeColumn, AgeUnit, CostColumn, ModeColumn, SuddenModes, Culture, DateOrder, LatestYear, MaximumRows)
        );
}
