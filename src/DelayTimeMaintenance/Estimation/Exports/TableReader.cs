using System.Data;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Turns one table's rows into log entries, and gathers every fault on the way. For one thread.</summary>
internal sealed class TableReader
{
    private readonly LogLayout layout;
    private readonly CellDates dates;
    private readonly WorkCodes codes;
    private readonly TableRows rows;
    private readonly TableHeader header;
    private readonly AssetKeys assets;
    private readonly AmountColumn ages;
    private readonly AmountColumn costs;
    private readonly FailureModes modes;
    private readonly AssetLabels labels;

    /// <summary>Dates wait for the last row, since any of them may settle the order of all.</summary>
    private readonly List<PendingEntry> pending = [];

    public TableReader(LogLayout layout, IDataReader reader)
    {
        (this.layout, dates, codes) = (layout, new(layout), new(layout));
        rows = new(layout, reader, dates);
        (header, assets) = (rows.Header, new(rows));
        ages = new(rows, header.Age, layout.Culture is not null, layout.AgeUnit);
        costs = new(rows, header.Cost, layout.Culture is not null, ageUnit: null);
        (modes, labels) = (new(rows, layout.SuddenModes), new(rows));
    }

    public LogTable Read(CancellationToken cancellationToken)
    {
        (StrayRows strays, int headerRow) = (new(rows, codes), rows.Row);
        while (rows.Next(pending.Count))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (
                !Array.TrueForAll(rows.Values, Cells.IsEmpty)
                && !header.IsRepeatedIn(rows.Values)
                && (Coded() is not null || !strays.Hold())
            )
            {
                strays.NoteRecord();
                ReadRow();
            }
        }

        strays.Release(assets, ReadRow);
        ages.Close();
        costs.Close();
        modes.Close(headerRow);
        if (header.IsUndated)
        {
            rows.Remarks.Add(
                new(headerRow, header.Names[header.Age], "gives the times in its own unit, since no column of dates was found.")
            );
        }

        List<LogEntry> entries = new EntryDating(rows, dates, layout.AgeUnit, labels).Finish(pending);
        labels.Close();
        return rows.Faults.Count > 0 ? throw new InvalidTableException([.. rows.Faults.Distinct().OrderBy(fault => fault.Row)])
            : entries.Count == 0 ? throw new FormatException("The table has no entries below its header.")
            : new(entries, [.. rows.Remarks.Distinct().OrderBy(remark => remark.Row)], labels);
    }

    private LogEntryKind[]? Coded() => header.Kind < 0 ? null : codes.Of(Cells.Text(rows[header.Kind]));

    private void ReadRow()
    {
        LogEntryKind[]? kinds = Coded();
        if (kinds is [])
        {
            return;
        }

        PendingEntry shared = ReadSubject();
        bool isScored = !Cells.IsEmpty(rows[header.Score]) && (kinds is null || Array.Exists(kinds, kind => kind.IsFinding()));
        bool hasOwnEntry =
            isScored
            || !Cells.IsEmpty(rows[header.Kind])
            || (header is { Kind: >= 0, Score: < 0 } && (header.Events.Length == 0 || !Cells.IsEmpty(rows[header.Date])));
        if (hasOwnEntry)
        {
            Add(
                shared with
                {
                    Age = ages.Read(),
                    Cost = costs.Read(),
                },
                header.When,
                rows[header.When],
                isScored ? Graded(kinds) : kinds ?? Coded(header.Kind)
            );
        }

        foreach ((int column, LogEntryKind happened) in header.Events)
        {
            Add(shared, column, rows[column], Cells.IsEmpty(rows[column]) ? [] : [happened]);
        }

        foreach (int column in header.Dated)
        {
            if (!Cells.IsEmpty(rows[column]))
            {
                bool isCoded = layout.Grades is null || codes.Of(Cells.Text(rows[column])) is not null;
                Add(shared, column, rows.Headings[column], isCoded ? Coded(column) : Graded(column));
            }
        }
    }

    /// <summary>Adds the entries of one cell. Its cost goes to the first of them alone.</summary>
    private void Add(PendingEntry entry, int column, object? when, LogEntryKind[] kinds)
    {
        if (header.IsUndated && Cells.IsEmpty(when))
        {
            rows.Fault(column, "but must be a number, since the table has no dates.");
        }

        foreach (LogEntryKind kind in kinds)
        {
            bool? isSudden = kind.IsFailure() ? modes.IsSudden() : null;
            pending.Add(
                entry with
                {
                    Column = column,
                    Date = header.IsUndated ? null : dates.Of(when ?? ""),
                    Kind = kind,
                    IsSudden = isSudden,
                }
            );
            entry = entry with { Cost = null };
        }
    }

    /// <summary>What all the entries of the present row share.</summary>
    private PendingEntry ReadSubject()
    {
        string asset = assets.Read();
        if (Array.FindLastIndex(rows.Values, cell => !Cells.IsEmpty(cell)) is var last && last >= header.Width)
        {
            string cause = $"has '{Cells.Text(rows[last])}' but no heading. A delimiter may have split a cell.";
            rows.Faults.Add(new(rows.Row, Guard.Text($"column {last + 1}"), cause));
        }

        Dictionary<string, double>? covariates = null;
        foreach ((int column, string name) in header.Covariates)
        {
            if (!Cells.IsEmpty(rows[column]))
            {
                (covariates ??= [])[name] = Cells.Key(Cells.Text(rows[column])) switch
                {
                    "YES" or "TRUE" => 1,
                    "NO" or "FALSE" => 0,
                    _ => rows.Number(column, "a number, yes, no or empty") ?? 0,
                };
            }
        }

        return new(
            rows.Row,
            asset,
            covariates is null ? NamedValues.Empty : NamedValues.Of(covariates, nameof(covariates)),
            rows.Text(header.Method),
            labels.Read()
        );
    }

    private LogEntryKind[] Coded(int column)
    {
        LogEntryKind[]? kinds = codes.Of(Cells.Text(rows[column]));
        if (kinds is null)
        {
            rows.Fault(column, $"but must be among the layout's Kinds, or one of {string.Join(", ", Enum.GetNames<LogEntryKind>())}.");
        }

        return kinds ?? [];
    }

    /// <summary>A score, or a word that the layout's codes give as a finding.</summary>
    private LogEntryKind[] Graded(int column)
    {
        string text = Cells.Text(rows[column]);
        if ((layout.Grades is null || text.Any(char.IsLetter)) && codes.Of(text) is [var finding] && finding.IsFinding())
        {
            return [finding];
        }

        if (layout.Grades is null)
        {
            rows.Fault(column, "but must be a finding among the layout's Kinds, or empty, since the layout has no Grades.");
            return [];
        }

        return rows.Number(column, "a number or empty") is { } score ? [layout.Grades.Grade(score)] : [];
    }

    /// <summary>The row's entries, with its score's grade in place of any finding. A code that is an error may have meant more than a finding.</summary>
    private LogEntryKind[] Graded(LogEntryKind[]? kinds) =>
        Cells.IsError(rows[header.Kind]) ? Coded(header.Kind)
        : Graded(header.Score) is var grade && kinds is null ? grade
        : [.. kinds.SelectMany(kind => kind.IsFinding() ? grade : [kind])];
}
