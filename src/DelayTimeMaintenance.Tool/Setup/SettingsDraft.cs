using System.Text.Json.Nodes;
using static DelayTimeMaintenance.Tool.ExportColumns;

namespace DelayTimeMaintenance.Tool;

/// <summary>The settings that an export's headings and codes suggest, with a line for each guess and for each thing that only the user can say.</summary>
internal sealed class SettingsDraft
{
    private const string SuddenPattern = @"electric|lightning|blockage|flood|vandal|impact|foreign|operator|surge|accident|external";

    /// <summary>A table is wide if this many of its headings are years.</summary>
    private const int FewestYears = 3;

    private static readonly (string Role, string Holds)[] LayoutRoles =
    [
        (Asset, "the asset"),
        (Date, "the date of the work"),
        (Kind, "the work code"),
        (Score, "a condition score"),
        (Cost, "the cost of the work"),
        (Mode, "the failure mode"),
        (Age, "the asset's running hours"),
    ];

    private readonly ExportColumns columns;
    private readonly JsonObject layout = [];

    public SettingsDraft(ExportColumns columns, string title, string? query)
    {
        (this.columns, Codes) = (columns, WorkCode.In(columns));
        Json = new()
        {
            ["$schema"] = $"./{SettingNames.SchemaFile}",
            [nameof(Settings.Title)] = title,
            [nameof(Settings.Currency)] = null,
            [nameof(Settings.Layout)] = layout,
        };
        if (query is not null)
        {
            Json[nameof(Settings.Query)] = query;
        }

        if (columns.Headings.Count(heading => int.TryParse(heading, out int year) && year is > 1800 and < 2200) >= FewestYears)
        {
            AddWideTable();
        }
        else
        {
            AddColumns();
            AddCodes();
            if (!AddGradesInWords())
            {
                AddGrades();
            }

            AddSuddenModes();
        }

        AddClasses();
        string[] optional = [.. new[] { Class, Score, Cost }.Where(role => columns[role] is null)];
        if (optional is [_, ..] && columns.Unused.Any())
        {
            Needs.Add(
                $"{Words.List(optional)}, if the export has such a column: none was recognised among {Words.List(columns.Unused)}."
                    + (columns[Class] is null ? $" Without a {Class}, all assets are fitted as one kind." : "")
            );
        }

        Needs.Add("Currency, for the report's sums. From and To, if the export holds every failure only between two dates.");
        Json[nameof(Settings.Guesses)] = Array(Guesses);
    }

    public JsonObject Json { get; }

    public IReadOnlyList<WorkCode> Codes { get; }

    public List<string> Guesses { get; } = [];

    public List<string> Needs { get; } = [];

    /// <summary>Whether the draft says enough for the export to be read by it.</summary>
    public bool IsReadable { get; private set; } = true;

    private static JsonArray Array(IEnumerable<string> texts) => [.. texts.Select(text => JsonValue.Create(text))];

    private void Lacks(string need)
    {
        Needs.Add(need);
        IsReadable = false;
    }

    private void AddWideTable()
    {
        (layout[Asset], layout["IsWide"]) = (columns[Asset], true);
        Guesses.Add(
            $"Each row is an asset{(columns[Asset] is { } name ? $", named in '{name}'" : "")}, and each column that is headed by a year holds its score then."
        );
        Lacks(
            "Grades in the Layout, for the scores at which a defect is minor and severe; and EventColumns, such as { \"Year built\": \"Installed\" }."
        );
    }

    private void AddColumns()
    {
        foreach ((string role, string holds) in LayoutRoles)
        {
            if (columns[role] is { } heading)
            {
                layout[role] = heading;
                Guesses.Add($"{role}: '{heading}' holds {holds}.");
            }
            else if (role is Asset || (role is Date && columns[Age] is null) || (role is Kind && columns[Score] is null))
            {
                layout[role] = null;
                Lacks(
                    $"{role} in the Layout: the column that holds {holds}. The headings are {string.Join(", ", columns.Headings.Where(each => each.Length > 0))}."
                );
            }
        }
    }

    private void AddCodes()
    {
        layout["Kinds"] = new JsonObject(
            Codes
                .Where(code => code.Kinds?.Length < 2)
                .Select(code => KeyValuePair.Create(code.Text, (JsonNode?)code.Kinds!.Select(kind => $"{kind}").FirstOrDefault()))
        );
        layout["CompoundKinds"] = new JsonObject(
            Codes
                .Where(code => code.Kinds?.Length > 1)
                .Select(code => KeyValuePair.Create(code.Text, (JsonNode?)Array(code.Kinds!.Select(kind => $"{kind}"))))
        );
        Guesses.AddRange(
            Codes
                .Where(code => code.Kinds is not null || code.IsScored)
                .Select(code => $"The code '{code.Text}' means {code.Meaning["guess: ".Length..]}.")
        );
        if (Codes.Where(code => code is { Kinds: null, IsScored: false }).Select(code => $"'{code.Text}'").ToArray() is [_, ..] unknown)
        {
            Lacks(
                $"A meaning for {Words.List(unknown)} in the Layout's Kinds: one of {string.Join(", ", Enum.GetNames<Estimation.LogEntryKind>())}, or null to skip those rows. A code for a failure with its repair goes in CompoundKinds, as [\"Failed\", \"Repaired\"]."
            );
        }
    }

    /// <returns>Whether the conditions are in words.</returns>
    private bool AddGradesInWords()
    {
        string[] grades = [.. columns.Counts(Score).Select(each => each.Key).Where(word => WorkCode.GradeOf(word) is not null)];
        foreach (string word in grades)
        {
            layout["Kinds"]![word] = $"{WorkCode.GradeOf(word)}";
            Guesses.Add($"The condition '{word}' means {WorkCode.Describe(WorkCode.GradeOf(word)!.Value)}.");
        }

        return grades.Length > 0;
    }

    /// <summary>A score is taken as severe if work mostly follows it on the same day, and the next milder one as minor.</summary>
    private void AddGrades()
    {
        HashSet<string> restoring = new(Codes.Where(code => code.Restores).Select(code => code.Text), StringComparer.OrdinalIgnoreCase);
        (string, string) Visit(object?[] row) => (columns.Text(row, Asset), columns.Text(row, Date));
        HashSet<(string, string)> worked = [.. columns.Rows.Where(row => restoring.Contains(columns.Text(row, Kind))).Select(Visit)];
        (double Score, bool IsWorked)[] scores =
        [
            .. columns
                .Rows.Where(row => columns.Number(row, Score) is not null && !restoring.Contains(columns.Text(row, Kind)))
                .Select(row => (columns.Number(row, Score)!.Value, worked.Contains(Visit(row)))),
        ];
        double[] levels = [.. scores.Select(each => each.Score).Distinct().Order()];
        if (columns[Score] is null || levels.Length < 3)
        {
            if (columns[Score] is not null)
            {
                Lacks("Grades in the Layout: the scores at which a defect is minor and severe.");
            }

            return;
        }

        // Without work to go by, a short scale is taken to rise with the damage, and a long one to fall.
        double[] severe =
        [
            .. scores
                .GroupBy(each => each.Score)
                .Where(level => 2 * level.Count(each => each.IsWorked) > level.Count())
                .Select(level => level.Key),
        ];
        bool rises = severe is [] ? levels[^1] <= 10 : severe.Average() > scores.Average(each => each.Score);
        double[] worsening = rises ? levels : [.. levels.Reverse()];
        int first = Math.Max(2, severe is [] ? levels.Length * 7 / 10 : System.Array.FindIndex(worsening, severe.Contains));
        int minor = Math.Clamp(first * 7 / 10, 1, first - 1);

        // Each band includes its lower end, so on a falling scale a threshold is the last score of the milder band.
        (double minorAt, double severeAt) = rises ? (worsening[minor], worsening[first]) : (worsening[minor - 1], worsening[first - 1]);
        layout["Grades"] = new JsonObject { ["MinorDefect"] = minorAt, ["SevereDefect"] = severeAt };
        Guesses.Add(
            $"Grades: scores run from {levels[0]} to {levels[^1]}. A defect is minor {(rises ? "from" : "below")} {minorAt}, and severe {(rises ? "from" : "below")} {severeAt}."
        );
    }

    private void AddSuddenModes()
    {
        if (columns.Counts(Mode) is [_, ..] modes)
        {
            ILookup<bool, string> isSudden = modes.ToLookup(mode => Matches(mode.Key, SuddenPattern), mode => mode.Key);
            layout["SuddenModes"] = Array(isSudden[true]);
            string Named(bool sudden) => Words.List(isSudden[sudden].Take(20).DefaultIfEmpty("none"));
            Guesses.Add(
                $"SuddenModes: the failures that have nothing to do with wear are {Named(true)}. Those from wear are {Named(false)}."
            );
        }
    }

    private void AddClasses()
    {
        if (columns[Class] is { } heading)
        {
            Json[Class] = heading;
            Json["Classes"] = new JsonObject();
            Guesses.Add($"{Class}: '{heading}' splits the assets into {Words.List(columns.Counts(Class).Select(each => each.Key))}.");
        }

        if (columns[Consequence] is { } ranking)
        {
            string[] ranks = [.. columns.Counts(Consequence).Select(each => each.Key).Order(StringComparer.OrdinalIgnoreCase)];
            Json[Consequence] = new JsonObject
            {
                ["Column"] = ranking,
                ["Costs"] = new JsonObject(ranks.Select(rank => KeyValuePair.Create(rank, (JsonNode?)null))),
            };
            Needs.Add(
                $"Consequences: what a failure costs beyond its work order, for {ranking} {Words.List(ranks)}. Until then it costs its work order alone."
            );
        }
    }
}
