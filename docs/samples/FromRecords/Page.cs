using System.Globalization;
using System.Net;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace DelayTimeMaintenance.Samples;

/// <summary>One self-contained HTML page. Everything that is added to it stays text.</summary>
internal sealed class Page(string title)
{
    private const string Style = """
        body { font: 16px/1.5 system-ui, sans-serif; color: #1c2530; max-width: 56rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
        h2 { margin-top: 2.2rem; border-bottom: 1px solid #c9d1da }
        table { border-collapse: collapse; width: 100%; margin: 1rem 0; font-size: .92rem; font-variant-numeric: tabular-nums; overflow-wrap: break-word }
        th, td { padding: .3rem .6rem; border-bottom: 1px solid #e3e8ee; text-align: left; vertical-align: top }
        th { background: #f1f4f8 }
        img { max-width: 100% }
        .box { background: #eef5fc; border-left: 4px solid #2a6fb0; padding: .7rem 1rem; white-space: pre-line }
        .warning { background: #fff6e5; border-color: #c77700 }
        """;

    private readonly StringBuilder body = new();

    /// <summary>Rows as a CSV file in which no cell can be taken for a formula.</summary>
    public static string Csv(IEnumerable<string[]> rows)
    {
        using StringWriter text = new();
        using CsvWriter csv = new(text, new CsvConfiguration(CultureInfo.InvariantCulture) { InjectionOptions = InjectionOptions.Escape });
        foreach (string[] row in rows)
        {
            Array.ForEach(row, csv.WriteField);
            csv.NextRecord();
        }

        csv.Flush();
        return $"{text}";
    }

    public void Heading(string text) => body.AppendLine(Tag("h2", text));

    public void Text(string text) => body.AppendLine(Tag("p", text));

    public void Box(string text, bool isWarning = false) =>
        body.AppendLine(Tag("p", text, isWarning ? " class=\"box warning\"" : " class=\"box\""));

    public void Table(string[] headings, IEnumerable<string[]> rows)
    {
        IEnumerable<string> lines = rows.Select(row => row.Select(cell => Tag("td", cell)))
            .Prepend(headings.Select(cell => Tag("th", cell)))
            .Select(cells => $"<tr>{string.Concat(cells)}</tr>");
        body.AppendLine("<table>").AppendJoin('\n', lines).AppendLine("</table>");
    }

    /// <summary>A list that is folded away.</summary>
    public void Details(string summary, IEnumerable<string> lines) =>
        body.Append("<details>")
            .Append(Tag("summary", summary))
            .Append("<ul>")
            .AppendJoin('\n', lines.Select(line => Tag("li", line)))
            .AppendLine("</ul></details>");

    public void Picture(string description, byte[] svg) =>
        body.AppendLine(
            CultureInfo.InvariantCulture,
            $"<img alt=\"{WebUtility.HtmlEncode(description)}\" src=\"data:image/svg+xml;base64,{Convert.ToBase64String(svg)}\">"
        );

    public override string ToString() =>
        $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            {Tag("title", title)}<style>{Style}</style></head>
            <body>{Tag("h1", title)}
            {body}</body></html>
            """;

    private static string Tag(string name, string text, string attributes = "") =>
        $"<{name}{attributes}>{WebUtility.HtmlEncode(text)}</{name}>";
}
