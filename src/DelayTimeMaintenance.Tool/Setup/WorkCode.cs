using DelayTimeMaintenance.Estimation;
using static DelayTimeMaintenance.Estimation.LogEntryKind;

namespace DelayTimeMaintenance.Tool;

/// <summary>One of an export's work codes, with a guess at what it means.</summary>
/// <param name="Text">The code.</param>
/// <param name="Count">The rows that have it.</param>
/// <param name="Kinds">The entries that it is guessed to stand for: none to skip its rows, and null if there is no guess.</param>
/// <param name="IsScored">Whether its rows have a condition score, which grades them.</param>
internal sealed record WorkCode(string Text, int Count, LogEntryKind[]? Kinds, bool IsScored)
{
    /// <summary>A failure's code stands for the failure alone if this share of its rows have their own row for the repair or replacement.</summary>
    private const double RestoredShare = 0.7;

    /// <summary>The first pattern that a code matches gives the guess.</summary>
    private static readonly (string Pattern, LogEntryKind[] Kinds)[] Meanings =
    [
        (@"^ftf$|found fail|fail\w* (on |at |to )?(test|demand|function)|\b(test|pt|ft|proof) fail", [FoundFailed]),
        (@"^(em|emg|bd|cm)$|fail|break|\bbrk|emerg|corrective", [Failed]),
        (@"^(new|ovh|ohl|rpl|repl)$|install|commission\w*$(?<!decommission\w*)|overhaul|replac|renew", [Installed]),
        (@"^(rpr|fix)$|repair|refurb|rehab", [Repaired]),
        ("remov|decommission|retire|scrap", [Removed]),
        ("severe", [SevereDefect]),
        ("minor", [MinorDefect]),
        ("^defect", [Defective]),
        (@"^(ok|good|normal|pdm|cbm)$|\bpass|insp|survey|check|test", [Normal]),
        (@"^oil$|lub|greas|clean|paint|calib|admin", []),
    ];

    public string Meaning =>
        Kinds switch
        {
            _ when IsScored && Kinds is null or [Normal] => "guess: an inspection, graded by its score",
            null => "no guess: give it a meaning in Kinds, or null to skip its rows",
            [] => "guess: no bearing on wear, so skipped",
            _ => $"guess: {string.Join(", then ", Kinds.Select(Describe))}",
        };

    public bool Restores => Kinds is [Installed or Repaired];

    /// <summary>The finding that a condition in words stands for; null if it is no such word.</summary>
    public static LogEntryKind? GradeOf(string word) =>
        ExportColumns.Matches(word, "^(green|(very )?good|ok|normal|sound)$") ? Normal
        : ExportColumns.Matches(word, "^(amber|yellow|orange|fair|minor|alert)$") ? MinorDefect
        : ExportColumns.Matches(word, "^(red|(very )?poor|bad|severe|major|alarm)$") ? SevereDefect
        : null;

    /// <summary>The codes of an export, the commonest first.</summary>
    public static WorkCode[] In(ExportColumns columns)
    {
        ILookup<string, object?[]> rows = columns.Rows.ToLookup(
            row => columns.Text(row, ExportColumns.Kind),
            StringComparer.OrdinalIgnoreCase
        );
        WorkCode[] codes =
        [
            .. from code in columns.Counts(ExportColumns.Kind)
            let kinds = Meanings.FirstOrDefault(meaning => ExportColumns.Matches(code.Key, meaning.Pattern)).Kinds
            select new WorkCode(
                code.Key,
                code.Value,
                kinds,
                2 * rows[code.Key].Count(row => columns.Text(row, ExportColumns.Score).Length > 0) > code.Value
            ),
        ];

        // The rows run backwards in time if an asset's installation tends to come last.
        HashSet<string> restoring = new(codes.Where(code => code.Restores).Select(code => code.Text), StringComparer.OrdinalIgnoreCase);
        (string First, string Second)[] pairs =
        [
            .. columns
                .Rows.GroupBy(row => columns.Text(row, ExportColumns.Asset), row => columns.Text(row, ExportColumns.Kind))
                .SelectMany(asset => asset.Zip(asset.Skip(1))),
        ];
        bool isBackwards =
            pairs.Length > 0
            && columns
                .Rows.GroupBy(
                    row => columns.Text(row, ExportColumns.Asset),
                    row => restoring.Contains(columns.Text(row, ExportColumns.Kind))
                )
                .Sum(asset => (asset.Last() ? 1 : 0) - (asset.First() ? 1 : 0)) > 0;
        bool IsRestoredApart(WorkCode code) =>
            pairs
                .Select(pair => isBackwards ? (First: pair.Second, Second: pair.First) : pair)
                .Where(pair => pair.First.Equals(code.Text, StringComparison.OrdinalIgnoreCase))
                .ToArray()
                is var own
            && own.Count(pair => restoring.Contains(pair.Second)) >= RestoredShare * own.Length;
        return Array.ConvertAll(codes, code =>
            code.Kinds is [Failed or FoundFailed] && !IsRestoredApart(code) ? code with { Kinds = [code.Kinds[0], Installed] } : code
        );
    }

    public static string Describe(LogEntryKind kind) =>
        kind switch
        {
            Installed => "a new unit",
            Normal => "an inspection that found nothing",
            MinorDefect => "a minor defect found",
            SevereDefect => "a severe defect found",
            Defective => "a defect found",
            Repaired => "a repair",
            Failed => "a failure",
            FoundFailed => "a failure found by a test",
            _ => "a removal",
        };
}
