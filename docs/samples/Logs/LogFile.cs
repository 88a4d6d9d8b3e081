using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using CsvHelper;
using CsvHelper.Configuration;
using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Samples;

/// <summary>A maintenance log in a CSV file, as people and spreadsheets save one. What cannot be read throws a <see cref="FormatException"/>.</summary>
internal sealed class LogFile
{
    /// <summary>The names that each of the three columns may have, the likeliest first.</summary>
    private static readonly string[][] Headings =
    [
        ["asset", "assetid", "tag", "equipment", "unit"],
        ["date"],
        ["entry", "kind", "event", "finding"],
    ];

    private static readonly Dictionary<string, LogEntryKind> Kinds = new(
        Enum.GetValues<LogEntryKind>().ToDictionary(kind => Key($"{kind}"))
    )
    {
        ["minor"] = LogEntryKind.MinorDefect,
        ["severe"] = LogEntryKind.SevereDefect,
        ["repair"] = LogEntryKind.Repaired,
        ["failure"] = LogEntryKind.Failed,
        ["replaced"] = LogEntryKind.Installed,
    };

    private readonly string[] header;
    private readonly int[] columns;
    private readonly (int Line, string[] Cells)[] rows;

    public LogFile(byte[] content)
    {
        string text = Decode(content);
        (int Line, string[] Cells)[] table = ",;\t|"
            .Select(delimiter => Split(text, delimiter).SkipWhile(row => ColumnsOf(row.Cells).Contains(-1)).ToArray())
            .FirstOrDefault(found => found.Length > 0)
            ?? throw new FormatException("No row names the columns asset, date and entry. Add such a header above the entries.");
        (header, columns) = (table[0].Cells, ColumnsOf(table[0].Cells));
        rows = [.. table.Where(row => !ColumnsOf(row.Cells).SequenceEqual(columns))];
        if (rows.Length == 0)
        {
            throw new FormatException($"There are no entries below the header on line {table[0].Line}.");
        }
    }

    /// <summary>The headings of the columns beyond the three.</summary>
    public IEnumerable<string> OtherColumns => header.Where((name, column) => name.Length > 0 && !columns.Contains(column));

    /// <summary>Reads every row, or reports those that it cannot.</summary>
    /// <param name="order">How to read dates such as 03/04/2019; if null, the one way that suits them all.</param>
    /// <param name="covariates">The other columns to read.</param>
    public List<LogEntry> Entries(DateOrder? order, IReadOnlyList<string> covariates)
    {
        Dictionary<string, int> covariateColumns = covariates.ToDictionary(name => name, ColumnOf);
        DateOrder reading = order ?? LogDates.OrderOf([.. rows.Select(row => (row.Line, Cell(row.Cells, columns[1])))]);
        (List<LogEntry> entries, List<string> faults) = ([], []);
        foreach ((int line, string[] cells) in rows)
        {
            try
            {
                entries.Add(Entry(cells, reading, covariateColumns));
            }
            catch (FormatException fault)
            {
                faults.Add($"\n  Line {line}: {fault.Message}");
            }
        }

        return faults.Count == 0
            ? entries
            : throw new FormatException($"{faults.Count} of {rows.Length} rows cannot be read.{string.Concat(faults.Take(5))}");
    }

    private static string Decode(byte[] content)
    {
        // A byte-order mark overrules this guess. Without one, UTF-16 shows in the zero bytes of its digits and letters.
        int zero = Array.IndexOf(content, (byte)0);
        Encoding guess =
            content.Count(each => each == 0) > content.Length / 4 ? (zero % 2 == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode)
            : Utf8.IsValid(content) ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        using StreamReader reader = new(new MemoryStream(content), guess);
        return reader.ReadToEnd().TrimEnd('\0', '\u001A');
    }

    private static IEnumerable<(int Line, string[] Cells)> Split(string text, char delimiter)
    {
        CsvConfiguration format = new(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{delimiter}",
            TrimOptions = TrimOptions.Trim,
            BadDataFound = null,
        };
        using CsvParser parser = new(new StringReader(text), format);
        while (parser.Read())
        {
            string[] cells = Array.ConvertAll(parser.Record!, cell => cell.Trim());
            if (parser.RawRecord.Count(letter => letter == '"') % 2 == 1 && cells[^1].Contains('\n', StringComparison.Ordinal))
            {
                throw new FormatException($"A quote on line {parser.RawRow - parser.RawRecord.Count(letter => letter == '\n')} is never closed.");
            }

            if (cells.Any(cell => cell.Length > 0))
            {
                yield return (parser.RawRow, cells);
            }
        }
    }

    private static int[] ColumnsOf(string[] cells) =>
        Array.ConvertAll(Headings, names =>
            names.Select(name => Array.FindIndex(cells, cell => Key(cell) == name)).FirstOrDefault(column => column >= 0, -1)
        );

    private static string Key(string word) => string.Concat(word.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static string Cell(string[] cells, int column) => cells.ElementAtOrDefault(column) ?? "";

    private static double Number(string name, string cell) =>
        Key(cell) switch
        {
            "yes" or "true" => 1,
            "no" or "false" => 0,
            _ when Regex.IsMatch(cell, @"^[-+]?[1-9]\d{0,2},\d{3}$") => throw new FormatException(
                $"{name} is '{cell}', whose comma may mark thousands or decimals. Save the numbers without separators."
            ),
            _ when double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                    && double.IsFinite(value) => value,
            _ => throw new FormatException($"{name} is '{cell}', but must be a number, yes, no or empty."),
        };

    private int ColumnOf(string name) =>
        Array.FindIndex(header, cell => Key(cell) == Key(name)) is >= 0 and int column
            ? column
            : throw new FormatException($"There is no column '{name}'. The header has: {string.Join(", ", header)}.");

    private LogEntry Entry(string[] cells, DateOrder order, Dictionary<string, int> covariates)
    {
        (string asset, string date, string entry) = (Cell(cells, columns[0]), Cell(cells, columns[1]), Cell(cells, columns[2]));
        return new(
            asset.Length > 0 ? asset.ToUpperInvariant() : throw new FormatException("the asset is empty."),
            LogDates.Parse(date, order)
                ?? throw new FormatException($"the date is '{date}', but must be like 2019-03-24{LogDates.Example(order)}."),
            Kinds.TryGetValue(Key(entry), out LogEntryKind kind)
                ? kind
                : throw new FormatException(
                    $"the entry is '{entry}', but must be one of {string.Join(", ", Enum.GetNames<LogEntryKind>())}."
                )
        )
        {
            Covariates = covariates
                .Where(covariate => Cell(cells, covariate.Value).Length > 0)
                .ToDictionary(covariate => covariate.Key, covariate => Number(covariate.Key, Cell(cells, covariate.Value))),
        };
    }
}
