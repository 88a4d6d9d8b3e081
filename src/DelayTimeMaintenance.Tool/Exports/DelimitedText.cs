using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using CsvHelper;
using CsvHelper.Configuration;

namespace DelayTimeMaintenance.Tool;

/// <summary>The rows of a CSV file, whatever its encoding, delimiter and quotes.</summary>
internal static partial class DelimitedText
{
    /// <summary>The rows that show how the file is written.</summary>
    private const int FirstRows = 30;

    public static IEnumerable<object?[]> Rows(byte[] content)
    {
        // The delimiter is the one that gives most of the first rows the most cells.
        string text = Decode(content);
        char quote = QuotedCells()
            .Matches(text)
            .CountBy(cell => cell.Groups["quote"].Value[0])
            .DefaultIfEmpty(new('"', 0))
            .MaxBy(each => (each.Value, each.Key == '"'))
            .Key;
        (char delimiter, (_, int width)) = ",;\t|"
            .Select(each =>
                (
                    each,
                    Usual: Parse(text, each, quote)
                        .Take(FirstRows)
                        .CountBy(row => row.Cells.Length)
                        .Where(width => width.Key > 1)
                        .Select(width => (width.Value, width.Key))
                        .DefaultIfEmpty()
                        .Max()
                )
            )
            .MaxBy(each => each.Usual);
        int line = 1;
        foreach ((string[] cells, string raw) in Parse(text, delimiter, quote))
        {
            if (raw.TrimEnd().Contains('\n', StringComparison.Ordinal))
            {
                RequireOneRecord(raw.TrimEnd().Split('\n'), line, delimiter, quote, width);
            }

            line += raw.Count(letter => letter == '\n');
            yield return [.. cells];
        }
    }

    /// <summary>A quote at the start of a cell swallows all up to the next one. If that takes in whole records, it was not meant as a quote.</summary>
    private static void RequireOneRecord(string[] lines, int firstLine, char delimiter, char quote, int width)
    {
        int lastLine = firstLine + lines.Length - 1;
        if (lines.Sum(line => line.Count(letter => letter == quote)) % 2 == 1 && !lines[^1].Contains(quote, StringComparison.Ordinal))
        {
            throw new FormatException($"A quote on line {firstLine} is never closed.");
        }

        bool IsRecord(string line) =>
            line.Split(delimiter) is var cells && cells.Length >= width && Array.Exists(cells, DateOrNumber().IsMatch);
        if (IsRecord(lines[0]) && lines.Skip(1).Any(IsRecord))
        {
            throw new FormatException(
                $"A stray quote on line {firstLine} takes the records down to line {lastLine} into one cell. Delete the quote, or close it on its own line."
            );
        }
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

    private static IEnumerable<(string[] Cells, string Raw)> Parse(string text, char delimiter, char quote)
    {
        CsvConfiguration format = new(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{delimiter}",
            Quote = quote,
            Escape = quote,
            TrimOptions = TrimOptions.Trim,
            IgnoreBlankLines = false,
            BadDataFound = null,
        };
        using CsvParser parser = new(new StringReader(text), format);
        while (parser.Read())
        {
            yield return (parser.Record!, parser.RawRecord);
        }
    }

    [GeneratedRegex("""(?<=^|[,;\t|]) *(?<quote>["'])[^"'\n]*\k<quote> *(?=[,;\t|\r]|$)""", RegexOptions.Multiline)]
    private static partial Regex QuotedCells();

    [GeneratedRegex(@"^\W*(\d{1,4}[-/. ]\w+[-/. ]\d{2,4}|\d[\d.]*\W*$)")]
    private static partial Regex DateOrNumber();
}
