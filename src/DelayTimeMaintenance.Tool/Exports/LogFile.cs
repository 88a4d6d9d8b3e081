using System.Data;
using System.Text;
using DelayTimeMaintenance.Estimation;
using Microsoft.Data.Sqlite;

namespace DelayTimeMaintenance.Tool;

/// <summary>Opens a CSV file, a workbook or a SQLite database as rows, and hands rows to a layout. The content tells which kind of file it is.</summary>
internal static class LogFile
{
    /// <summary>A CSV file is held in memory as one text, which cannot be much longer than this.</summary>
    private const long MostBytes = 1_000_000_000;

    /// <param name="path">The file.</param>
    /// <param name="query">A database's query, or the name of a workbook's sheet if it is not the first that shows.</param>
    /// <param name="mostRows">A file with more is refused.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static List<object?[]> Rows(string path, string? query, int mostRows, CancellationToken cancellationToken = default)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        byte[] start = new byte[16];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        IEnumerable<object?[]> source =
            start.AsSpan().StartsWith("SQLite format 3"u8) ? DatabaseRows(path, query)
            : start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] ? Workbook.Rows(file, query)
            : TextRows(file, mostRows);
        List<object?[]> rows = [];
        foreach (object?[] row in source)
        {
            cancellationToken.ThrowIfCancellationRequested();
            rows.Add(rows.Count <= mostRows ? row : throw TooLong(mostRows));
        }

        return rows.Count > 1 ? rows : throw new FormatException($"{Path.GetFileName(path)} has no rows below a header.");
    }

    public static LogTable Read(IEnumerable<object?[]> rows, LogLayout layout, CancellationToken cancellationToken = default)
    {
        using DataTable table = new();
        foreach (object?[] row in rows)
        {
            while (table.Columns.Count < row.Length)
            {
                table.Columns.Add(null, typeof(object));
            }

            table.Rows.Add(row);
        }

        using DataTableReader reader = table.CreateDataReader();
        return layout.ReadTable(reader, cancellationToken);
    }

    /// <summary>A cell as plain text.</summary>
    public static string Text(object?[] row, int column) =>
        Convert.ToString(row.ElementAtOrDefault(column), System.Globalization.CultureInfo.InvariantCulture)?.Trim() ?? "";

    private static FormatException TooLong(int mostRows) =>
        new($"The file has more than {mostRows:N0} rows. Export fewer classes or years, or raise MaximumRows in the Layout.");

    /// <summary>The lines are counted first, which takes a small part of the time that parsing them would.</summary>
    private static IEnumerable<object?[]> TextRows(FileStream file, int mostRows)
    {
        byte[] content = new byte[
            file.Length <= MostBytes
                ? file.Length
                : throw new FormatException(
                    $"The file has {file.Length:N0} bytes, but may have {MostBytes:N0}. Export fewer columns, classes or years."
                )
        ];
        file.ReadExactly(content);
        return content.AsSpan().Count((byte)'\n') - 1 <= mostRows ? DelimitedText.Rows(content) : throw TooLong(mostRows);
    }

    /// <summary>The query's column names, and then its rows. A database of one table needs no query.</summary>
    private static IEnumerable<object?[]> DatabaseRows(string path, string? query)
    {
        using SqliteConnection database = new(
            $"{new SqliteConnectionStringBuilder { DataSource = path, Mode = SqliteOpenMode.ReadOnly, Pooling = false }}"
        );
        database.Open();
        using SqliteCommand command = new(query ?? WholeTable(database), database);
        using SqliteDataReader rows = command.ExecuteReader();
        yield return [.. Enumerable.Range(0, rows.FieldCount).Select(rows.GetName)];
        while (rows.Read())
        {
            yield return [.. Enumerable.Range(0, rows.FieldCount).Select(rows.GetValue)];
        }
    }

    private static string WholeTable(SqliteConnection database)
    {
        using SqliteCommand command = new("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_*'", database);
        using SqliteDataReader rows = command.ExecuteReader();
        string[] tables = [.. rows.Cast<IDataRecord>().Select(row => row.GetString(0))];
        return tables is [string only]
            ? $"SELECT * FROM \"{only.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : throw new FormatException(
                $"The database has {Words.Count(tables.Length, "table")} ({string.Join(", ", tables)}), so it needs a query. Give --query, or Query in the settings."
            );
    }
}
