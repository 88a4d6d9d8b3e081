using System.Data;
using System.Globalization;
using System.Text;
using System.Text.Unicode;
using CsvHelper;
using CsvHelper.Configuration;
using DelayTimeMaintenance.Estimation;
using ExcelDataReader;
using Microsoft.Data.Sqlite;

namespace DelayTimeMaintenance.Samples;

/// <summary>Opens a CSV file, a workbook or a SQLite database as a data reader, and hands it to a layout. The content tells which it is.</summary>
internal static class LogFile
{
    /// <param name="path">The file.</param>
    /// <param name="layout">How its table holds the log.</param>
    /// <param name="table">A database's query, or the name of a workbook's sheet if it is not the first.</param>
    public static IReadOnlyList<LogEntry> Read(string path, LogLayout layout, string? table = null)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        byte[] start = new byte[16];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        if (start.AsSpan().StartsWith("SQLite format 3"u8))
        {
            using SqliteConnection database = new(
                $"{new SqliteConnectionStringBuilder { DataSource = path, Mode = SqliteOpenMode.ReadOnly, Pooling = false }}"
            );
            database.Open();
            using SqliteCommand query = new(
                table ?? throw new FormatException("A database needs a query. Give --query, or Query in the settings."),
                database
            );
            using SqliteDataReader rows = query.ExecuteReader();
            return layout.Read(rows);
        }

        if (start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            using IExcelDataReader sheet = ExcelReaderFactory.CreateReader(file);
            while (table is not null && sheet.Name != table)
            {
                _ = sheet.NextResult() ? 0 : throw new FormatException($"The workbook has no sheet called '{table}'.");
            }

            return layout.Read(sheet);
        }

        byte[] content = new byte[file.Length];
        file.ReadExactly(content);
        return ReadText(content, layout);
    }

    public static IReadOnlyList<LogEntry> ReadText(byte[] content, LogLayout layout)
    {
        // The delimiter is the one that gives most of the first rows the most cells.
        string text = Decode(content);
        (char delimiter, _) = ",;\t|"
            .Select(each =>
                (each, Widths: Rows(text, each, isStrict: false).Take(30).CountBy(row => row.Length).Where(width => width.Key > 1))
            )
            .MaxBy(each => each.Widths.Select(width => (width.Value, width.Key)).DefaultIfEmpty().Max());
        using DataTable table = new();
        foreach (string[] row in Rows(text, delimiter, isStrict: true))
        {
            while (table.Columns.Count < row.Length)
            {
                table.Columns.Add();
            }

            _ =
                table.Rows.Count <= layout.MaximumRows
                    ? table.Rows.Add([.. row])
                    : throw new FormatException($"The file has more than {layout.MaximumRows} rows.");
        }

        using DataTableReader rows = table.CreateDataReader();
        return layout.Read(rows);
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

    private static IEnumerable<string[]> Rows(string text, char delimiter, bool isStrict)
    {
        CsvConfiguration format = new(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{delimiter}",
            TrimOptions = TrimOptions.Trim,
            IgnoreBlankLines = false,
            BadDataFound = null,
        };
        using CsvParser parser = new(new StringReader(text), format);
        while (parser.Read())
        {
            string[] cells = parser.Record!;
            if (
                isStrict
                && cells[^1].Trim().Contains('\n', StringComparison.Ordinal)
                && parser.RawRecord.Count(letter => letter == '"') % 2 == 1
            )
            {
                throw new FormatException(
                    $"A quote on line {parser.RawRow - parser.RawRecord.Count(letter => letter == '\n')} is never closed."
                );
            }

            yield return cells;
        }
    }
}
