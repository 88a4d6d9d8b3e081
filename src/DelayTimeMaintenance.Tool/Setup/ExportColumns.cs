using System.Globalization;
using System.Text.RegularExpressions;

namespace DelayTimeMaintenance.Tool;

/// <summary>Guesses an export's header, and what each of its columns holds, from the words that maintenance systems use.</summary>
internal sealed partial class ExportColumns
{
    public const string Asset = "AssetColumn";
    public const string Date = "DateColumn";
    public const string Kind = "KindColumn";
    public const string Score = "ScoreColumn";
    public const string Cost = "CostColumn";
    public const string Mode = "ModeColumn";
    public const string Age = "AgeColumn";
    public const string Class = "ClassColumn";
    public const string Consequence = "Consequences";

    /// <summary>The header is looked for among this many first rows.</summary>
    private const int MostTitleRows = 100;

    /// <summary>A column of work codes has at most this many different ones.</summary>
    private const int MostCodes = 200;

    /// <summary>For each role, patterns for its heading, the likeliest first. A role is served before those after it.</summary>
    private static readonly (string Role, string[] Patterns)[] Roles =
    [
        (
            Class,
            [
                @"\b(asset|equip|equipment|object|machine|plant item) (class|type|category|group|family)\b",
                @"^(class|category|family|asset kind)$",
            ]
        ),
        (Consequence, ["critical", "consequence", @"\babc\b"]),
        (Mode, [@"failure (mode|code|cause|type)", @"\b(mode|damage code|cause)\b"]),
        (Age, [@"\b(run|running|operating|service|meter) ?(hours|hrs|time|reading)\b", "^(meter|hour meter|counter reading)$"]),
        (Cost, [@"\b(total|actual) costs?\b", @"\b(costs?|amount|spend)\b"]),
        (Date, [@"\b(actual ?finish|actfinish|complet|finish|closed|done)", @"\b(date|datum)\b", "date|start"]),
        (
            Asset,
            [
                @"^(asset|equipment|unit|plant item|machine|structure) ?(id|no|num|number|tag|code)?$",
                @"\b(tag|floc|func\w* loc\w*|asset|equipment|equip)\b",
                "^id$",
            ]
        ),
        (
            Kind,
            [
                @"\b(wo|work|order|job|activity|maintenance|task) ?(order )?(type|code|kind)\b",
                "^(entry|kind|event|finding|type|activity|action|code|work)$",
            ]
        ),
        (Score, [@"\b(condition|score|grade|rating|health|rag|result)\b"]),
    ];

    private readonly Dictionary<string, int> found = [];

    public ExportColumns(IReadOnlyList<object?[]> rows)
    {
        int RolesIn(object?[] row) =>
            Roles.Count(role => row.OfType<string>().Any(cell => role.Patterns.Any(pattern => Matches(cell, pattern))));
        int header =
            rows.Count > 1
                ? Enumerable
                    .Range(0, Math.Min(MostTitleRows, rows.Count - 1))
                    .MaxBy(row =>
                        (RolesIn(rows[row]) > 1 ? RolesIn(rows[row]) : 0, rows[row].OfType<string>().Count(cell => cell.Length > 0))
                    )
                : throw new FormatException("The export has no rows below a header.");
        Headings = [.. rows[header].Select((_, column) => LogFile.Text(rows[header], column))];
        Rows = [.. rows.Skip(header + 1).Where(row => !row.Select((_, column) => LogFile.Text(row, column)).SequenceEqual(Headings))];
        foreach ((string role, string[] patterns) in Roles)
        {
            IEnumerable<int> columns = patterns.SelectMany(pattern =>
                Enumerable.Range(0, Headings.Length).Where(column => Matches(Headings[column], pattern))
            );
            if (columns.FirstOrDefault(column => !found.ContainsValue(column) && Suits(role, column), -1) is >= 0 and int own)
            {
                found[role] = own;
            }
        }
    }

    public string[] Headings { get; }

    /// <summary>The rows below the header.</summary>
    public IReadOnlyList<object?[]> Rows { get; }

    /// <summary>The headings for which no role was found.</summary>
    public IEnumerable<string> Unused => Headings.Where((heading, column) => heading.Length > 0 && !found.ContainsValue(column));

    /// <summary>The heading that was found for a role, which is named as its setting is.</summary>
    public string? this[string role] => found.TryGetValue(role, out int column) ? Headings[column] : null;

    /// <summary>A row's text for a role; empty if no column was found for it.</summary>
    public string Text(object?[] row, string role) => found.TryGetValue(role, out int column) ? LogFile.Text(row, column) : "";

    public double? Number(object?[] row, string role) =>
        double.TryParse(Text(row, role).Replace(',', '.'), CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : null;

    /// <summary>The different texts for a role, the commonest first.</summary>
    public KeyValuePair<string, int>[] Counts(string role) =>
        [
            .. Rows.Select(row => Text(row, role))
                .Where(text => text.Length > 0)
                .CountBy(text => text, StringComparer.OrdinalIgnoreCase)
                .OrderByDescending(each => each.Value),
        ];

    /// <summary>Whether text matches a pattern, once it is in lower case with spaces between its words.</summary>
    public static bool Matches(string text, string pattern) =>
        Regex.IsMatch(Separators().Replace(text, " ").Trim().ToLowerInvariant(), pattern);

    [GeneratedRegex(@"[\W_]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex Separators();

    private bool Suits(string role, int column)
    {
        string[] texts = [.. Rows.Select(row => LogFile.Text(row, column)).Where(text => text.Length > 0)];
        return texts.Length > 0
            && role switch
            {
                Score when 2 * texts.Count(text => WorkCode.GradeOf(text) is not null) > texts.Length => true,
                Date or Cost or Age or Score => 2 * texts.Count(text => text.Any(char.IsDigit)) > texts.Length,
                Kind or Class or Consequence => texts.Distinct().Count() <= MostCodes,
                _ => true,
            };
    }
}
