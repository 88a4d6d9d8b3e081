using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tool;

/// <summary>dtm init: drafts the settings for an export, tries them on it, and says what is still needed.</summary>
internal sealed class InitCommand : Command
{
    /// <summary>The most codes that are listed, and the most lines of a message on the table's faults.</summary>
    private const int MostCodes = 60;
    private const int MostFaultLines = 6;

    private static readonly JsonSerializerOptions Format = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly Argument<string> file = new Argument<string>("export")
    {
        Description = "The export: CSV, XLSX, XLS or SQLite",
    }.RefusingOptions();
    private readonly Option<string> target = new("--out")
    {
        Description = "The settings file to write",
        HelpName = "file",
        DefaultValueFactory = _ => "settings.json",
    };
    private readonly Option<string> query = LogArguments.QueryOption();
    private readonly Option<bool> force = new("--force") { Description = "Overwrite the settings file if it exists" };

    public InitCommand()
        : base("init", "Drafts the settings for an export, and lists what it guessed and what it still needs.")
    {
        Add(file);
        Array.ForEach((Option[])[target, query, force], Add);
        this.SetWork(Run);
    }

    private void Run(ParseResult call, Terminal terminal, CancellationToken cancellationToken)
    {
        (string path, string settings) = (call.GetRequiredValue(file), call.GetRequiredValue(target));
        if (!settings.EndsWith(".json", StringComparison.OrdinalIgnoreCase) || (File.Exists(settings) && !call.GetValue(force)))
        {
            throw new FormatException(
                File.Exists(settings) && settings.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
                    ? $"{settings} exists already. Give --force to overwrite it, or another name with --out."
                    : $"--out must name a file that ends in .json, but was '{settings}'."
            );
        }

        List<object?[]> rows = LogFile.Rows(path, call.GetValue(query), new LogLayout().MaximumRows, cancellationToken);
        SettingsDraft draft = new(new ExportColumns(rows), Path.GetFileNameWithoutExtension(path), call.GetValue(query));
        string[] needs = [.. draft.Needs, .. draft.IsReadable ? Tried(path, rows, draft, cancellationToken) : []];
        OutputFiles files = new();
        files.Add(Path.GetFileName(settings), draft.Json.ToJsonString(Format) + Environment.NewLine);
        files.Add(SettingNames.SchemaFile, Resources.Read(SettingNames.SchemaFile));
        files.Save(Path.GetDirectoryName(Path.GetFullPath(settings))!, cancellationToken);

        void List(string title, IEnumerable<string> lines) =>
            terminal.Print(string.Join(Environment.NewLine, [title, .. lines.DefaultIfEmpty("None.").Select(line => $"  {line}"), ""]));
        List(
            "The work codes, with their counts:",
            draft
                .Codes.Take(MostCodes)
                .Select(code => $"{code.Count,7:N0}  {code.Text,-16} {code.Meaning}")
                .Concat(draft.Codes.Count > MostCodes ? [$"… and {draft.Codes.Count - MostCodes:N0} more"] : [])
        );
        List("Guesses. Check each in the settings, and then delete its line from Guesses:", draft.Guesses);
        List("Still needed:", needs);
        terminal.Print($"Wrote {settings}, and {SettingNames.SchemaFile} for your editor. Next: dtm plan \"{path}\" \"{settings}\"");
    }

    /// <summary>What reading the export by the draft shows to be missing.</summary>
    private static IEnumerable<string> Tried(string path, List<object?[]> rows, SettingsDraft draft, CancellationToken cancellationToken)
    {
        try
        {
            return
            [
                .. new Export(path, rows, new(draft.Json), cancellationToken).Classes.SelectMany(NeedsOf, (assets, need) =>
                    $"{assets.Name}: {need}"
                ),
            ];
        }
        catch (Exception fault) when (BadInput.Is(fault))
        {
            return BadInput.Describe(fault).Split(Environment.NewLine).Take(MostFaultLines);
        }
    }

    private static IEnumerable<string> NeedsOf(AssetClass assets)
    {
        try
        {
            PriceList prices = new(assets, assets.Log.ReadPractice().RepairsFailures);
            bool Has(LogEntryKind kind) => assets.Entries.Any(entry => entry.Kind == kind);
            string[] missing =
            [
                .. prices
                    .All.Where(price => !price.IsKnown && price != prices.DefectReplacement)
                    .Where(price =>
                        (price != prices.Repair || Has(LogEntryKind.Repaired)) && (price != prices.Inspection || Has(LogEntryKind.Normal))
                    )
                    .Select(price => price.Setting),
            ];
            string?[] needs =
            [
                missing is []
                    ? null
                    : $"{Words.List(missing)} among its Costs, as no work order shows {(missing.Length == 1 ? "it" : "them")}. Work of unknown cost is not planned.",
                prices.LacksCostOfLyingFailed
                    ? "what a day of lying failed costs, as \"HiddenFailures\": { \"CostPerTime\": … }. Until then its tests stay as they are."
                    : null,
            ];
            return needs.OfType<string>();
        }
        catch (InvalidLogException fault)
        {
            return [BadInput.Describe(fault)];
        }
    }
}
