using System.Text;

namespace DelayTimeMaintenance.Tool;

/// <summary>One part of the report below its first screen. report.liquid lays out each kind, and escapes all of its text.</summary>
internal sealed record Block(string Kind, string Text)
{
    /// <summary>A list's items, or a table's headings.</summary>
    public IReadOnlyList<string> Items { get; private init; } = [];

    public IReadOnlyList<string[]> Rows { get; private init; } = [];

    /// <summary>The anchor of a heading, or the image of a picture.</summary>
    public string Target { get; private init; } = "";

    public static Block Section(string title, string anchor) => new("section", title) { Target = anchor };

    public static Block Heading(string title) => new("heading", title);

    public static Block Paragraph(string text) => new("paragraph", text);

    public static Block Warning(string text) => new("warning", text);

    /// <summary>A card with a title, a line on why, and numbered steps.</summary>
    public static Block Card(string title, string reason, IEnumerable<string> steps) =>
        new("card", title) { Target = reason, Items = [.. steps] };

    /// <summary>A list. With a summary, it is folded away under that.</summary>
    public static Block List(IEnumerable<string> items, string summary = "") => new("list", summary) { Items = [.. items] };

    /// <summary>A table. With a summary, it is folded away under that.</summary>
    public static Block Table(string[] headings, IEnumerable<string[]> rows, string summary = "") =>
        new("table", summary) { Items = headings, Rows = [.. rows] };

    public static Block Picture(string description, Chart chart) =>
        new("picture", description) { Target = Convert.ToBase64String(Encoding.UTF8.GetBytes(chart.ToSvg())) };
}
