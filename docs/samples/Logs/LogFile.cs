using System.Data;
using System.Text;
using DelayTimeMaintenance.Estimation;
using Microsoft.Data.Sqlite;

namespace DelayTimeMaintenance.Samples;

/// <summary>Opens a CSV file, a workbook or a SQLite database as a data reader, and hands it to a layout. The content tells which it is.</summary>
internal static class LogFile
{
    /// <param name="path">The file.</param>
    /// <param name="layout">How its table holds the log.</param>
    /// <param name="table">A database's query, or the name of a workbook's sheet if it is not the first that shows.</param>
    public static LogTable Read(string path, LogLayout layout, string? table = null)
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
            return layout.ReadTable(rows);
        }

        if (start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            return Read(Workbook.Rows(file, table), layout);
        }

        byte[] content = new byte[file.Length];
        file.ReadExactly(content);
        return ReadText(content, layout);
    }

    public static LogTable ReadText(byte[] content, LogLayout layout) => Read(DelimitedText.Rows(content), layout);

    private static LogTable Read(IEnumerable<object?[]> rows, LogLayout layout)
    {
        using DataTable table = new();
        foreach (object?[] row in rows)
        {
            while (table.Columns.Count < row.Length)
            {
                table.Columns.Add(null, typeof(object));
            }

            _ =
                table.Rows.Count <= layout.MaximumRows
                    ? table.Rows.Add(row)
                    : throw new FormatException($"The file has more than {layout.MaximumRows} rows.");
        }

        using DataTableReader reader = table.CreateDataReader();
        return layout.ReadTable(reader);
    }
}
