using System.Data;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Turns one table's rows into log entries, and gathers every fault on the way.</summary>
internal sealed class TableReader(LogLayout layout)
{
    /// <summary>The header must be among this many first rows.</summary>
    private const int MostTitleRows = 100;

    private readonly CellDates dates = new(layout);
    private readonly Dictionary<string, LogEntryKind?> kinds = Codes(layout);
    private readonly HashSet<string> assets = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<TableFault> faults = [];

    /// <summary>Dates wait for the last row, since any of them may settle the order of all.</summary>
    private readonly List<(int Row, int Column, CellDates.Readings Date, LogEntryKind Kind, Subject Of)> pending = [];
    private TableHeader header = null!;
    private object?[] headings = [];
    private object?[] cells = [];
    private int row;

    public List<LogEntry> Read(IDataReader reader, CancellationToken cancellationToken)
    {
        FindHeader(reader);
        while (Next(reader))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (!Array.TrueForAll(cells, Cells.IsEmpty) && !header.IsRepeatedIn(cells))
            {
                ReadRow();
            }
        }

        (DateOrder order, CellDates.Readings? doubtful, string choices) = dates.Settle();
        List<LogEntry> entries = new(pending.Count);
        foreach ((int at, int column, CellDates.Readings date, LogEntryKind kind, Subject of) in pending)
        {
            if (ReferenceEquals(date, doubtful))
            {
                Fault(at, column, date.Cell, $"and all the dates can be read either way. Set the Culture, or the DateOrder: {choices}.");
                doubtful = null;
            }
            else if (date.Dates[(int)order] is not { } when)
            {
                Fault(at, column, date.Cell, $"but must be a date that exists, like 2019-03-24 or with the order {order}.");
            }
            else if (faults.Count == 0)
            {
                entries.Add(new(of.Asset, when, kind) { Covariates = of.Covariates, Method = kind.IsFinding() ? of.Method : null });
            }
        }

        return faults.Count > 0 ? throw new InvalidTableException([.. faults.Distinct().OrderBy(fault => fault.Row)])
            : entries.Count == 0 ? throw new FormatException("The table has no entries below its header.")
            : entries;
    }

    private static Dictionary<string, LogEntryKind?> Codes(LogLayout layout)
    {
        Dictionary<string, LogEntryKind?> codes = new(StringComparer.OrdinalIgnoreCase)
        {
            ["minor"] = LogEntryKind.MinorDefect,
            ["severe"] = LogEntryKind.SevereDefect,
            ["repair"] = LogEntryKind.Repaired,
            ["failure"] = LogEntryKind.Failed,
            ["replaced"] = LogEntryKind.Installed,
        };
        Array.ForEach(Enum.GetValues<LogEntryKind>(), kind => codes[$"{kind}"] = kind);
        foreach ((string code, LogEntryKind? kind) in layout.Kinds)
        {
            codes[code.Trim()] = kind;
        }

        return codes;
    }

    private bool Next(IDataReader reader)
    {
        if (!reader.Read())
        {
            return false;
        }

        if (Math.Max(++row, pending.Count) > layout.MaximumRows)
        {
            throw new FormatException(
                Guard.Text(
                    $"The table has more than {layout.MaximumRows} rows or entries. Read less of it, or raise {nameof(layout.MaximumRows)}."
                )
            );
        }

        int width = reader.FieldCount;
        cells = cells.Length >= width ? cells : new object?[width];
        for (int column = 0; column < cells.Length; column++)
        {
            cells[column] = column < width ? reader.GetValue(column) : null;
        }

        return true;
    }

    private void FindHeader(IDataReader reader)
    {
        try
        {
            cells = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
        }
        catch (NotSupportedException)
        {
            // The readers of sheets have rows alone.
        }

        TableHeader? nearest = null;
        do
        {
            (header, headings) = (new(layout, cells, dates), [.. cells]);
            nearest = header.Missing.Count < (nearest?.Missing.Count ?? int.MaxValue) ? header : nearest;
        } while (header.Missing.Count > 0 && row < MostTitleRows && Next(reader));

        if (header.Missing.Count > 0)
        {
            string found = string.Join(", ", nearest!.Names.Where(name => name.Length > 0).Take(50));
            throw new FormatException(
                $"No header has {string.Join(" and ", nearest.Missing)}. Name the columns in the layout. The nearest has: {found}."
            );
        }

        if (header.Doubled is { } twice)
        {
            throw new FormatException($"The header has two columns called '{twice}'. Rename the one that is not meant.");
        }
    }

    private void ReadRow()
    {
        string code = header.Kind < 0 ? "" : Cells.Text(cells[header.Kind]);
        bool isCoded = TryCode(code, out LogEntryKind? kind);
        if (isCoded && kind is null)
        {
            return;
        }

        Subject subject = ReadSubject();
        void Add(int column, object? date, LogEntryKind? what)
        {
            if (what is { } known)
            {
                pending.Add((row, column, dates.Of(date ?? ""), known, subject));
            }
        }

        bool isScored = header.Score >= 0 && !Cells.IsEmpty(cells[header.Score]) && kind?.IsFinding() != false;
        if (
            isScored
            || code.Length > 0
            || (header is { Kind: >= 0, Score: < 0 } && (header.Events.Length == 0 || !Cells.IsEmpty(cells[header.Date])))
        )
        {
            Add(header.Date, cells[header.Date], isScored ? Graded(header.Score) : kind ?? Coded(header.Kind));
        }

        foreach ((int column, LogEntryKind happened) in header.Events)
        {
            Add(column, cells[column], Cells.IsEmpty(cells[column]) ? null : happened);
        }

        foreach (int column in header.Dated.Where(column => !Cells.IsEmpty(cells[column])))
        {
            Add(
                column,
                headings[column],
                layout.Grades is null || TryCode(Cells.Text(cells[column]), out _) ? Coded(column) : Graded(column)
            );
        }
    }

    private Subject ReadSubject()
    {
        string asset = Cells.Text(cells[header.Asset]);
        if (asset.Length == 0)
        {
            faults.Add(new(row, header.Names[header.Asset], "is empty."));
        }

        if (Array.FindLastIndex(cells, cell => !Cells.IsEmpty(cell)) is var last && last >= header.Width)
        {
            faults.Add(
                new(
                    row,
                    Guard.Text($"column {last + 1}"),
                    $"has '{Cells.Text(cells[last])}' but no heading. A delimiter may have split a cell."
                )
            );
        }

        Dictionary<string, double>? covariates = null;
        foreach ((int column, string name) in header.Covariates)
        {
            if (!Cells.IsEmpty(cells[column]))
            {
                (covariates ??= [])[name] = Cells.Key(Cells.Text(cells[column])) switch
                {
                    "YES" or "TRUE" => 1,
                    "NO" or "FALSE" => 0,
                    _ => Number(column, "a number, yes, no or empty") ?? 0,
                };
            }
        }

        assets.Add(asset);
        assets.TryGetValue(asset, out string? firstSpelling);
        string? method = header.Method < 0 || Cells.IsEmpty(cells[header.Method]) ? null : Cells.Text(cells[header.Method]);
        return new(firstSpelling!, covariates is null ? NamedValues.Empty : NamedValues.Of(covariates, nameof(covariates)), method);
    }

    /// <summary>The user's own codes must match as they are, since punctuation may tell them apart. Ours may be spelt freely.</summary>
    private bool TryCode(string code, out LogEntryKind? kind) =>
        kinds.TryGetValue(code, out kind)
        || (
            code.All(letter => char.IsLetter(letter) || letter is ' ' or '_' or '-')
            && code.Length > 2
            && kinds.TryGetValue(Cells.Key(code), out kind)
        );

    private LogEntryKind? Coded(int column)
    {
        if (!TryCode(Cells.Text(cells[column]), out LogEntryKind? kind))
        {
            Fault(
                row,
                column,
                cells[column],
                $"but must be among the layout's Kinds, or one of {string.Join(", ", Enum.GetNames<LogEntryKind>())}."
            );
        }

        return kind;
    }

    private LogEntryKind? Graded(int column) => Number(column, "a number or empty") is { } score ? layout.Grades!.Grade(score) : null;

    private double? Number(int column, string allowed)
    {
        double? number = Cells.Number(cells[column], layout.Culture);
        if (number is null)
        {
            bool isAmbiguous = Cells.IsAmbiguous(cells[column], layout.Culture);
            Fault(
                row,
                column,
                cells[column],
                isAmbiguous ? "whose comma may mark thousands or decimals. Set the Culture." : $"but must be {allowed}."
            );
        }

        return number;
    }

    private void Fault(int at, int column, object? cell, string why) =>
        faults.Add(new(at, header.Names[column], $"is '{Cells.Text(cell)}', {why}"));

    /// <summary>What all the entries of one row share.</summary>
    private readonly record struct Subject(string Asset, NamedValues Covariates, string? Method);
}
