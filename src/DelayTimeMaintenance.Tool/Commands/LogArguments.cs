using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Tool;

/// <summary>The arguments of a command that starts from an export. Its options overrule the settings file.</summary>
internal sealed class LogArguments
{
    private readonly Argument<string[]> files = new Argument<string[]>("files")
    {
        Description = "The export (CSV, XLSX, XLS or SQLite), and the settings (.json). With no export, a simulated example is used.",
        Arity = new(0, 2),
    }.RefusingOptions();
    private readonly Option<string> query = QueryOption();
    private readonly Option<DateTime?> from = DateOption("--from", "The date from which the export has every failure");
    private readonly Option<DateTime?> to = DateOption("--to", "The date up to which it has them, on which the plan starts");
    private readonly Option<string[]> covariates = new("--covariate")
    {
        Description = "A column of numbers that may speed the wear up; give it once for each",
        HelpName = "column",
    };
    private readonly Option<bool> skipFaulty = new("--skip-faulty")
    {
        Description = "Leave out assets whose records cannot be put in order",
    };
    private readonly Option<string> costs = new("--costs")
    {
        Description = "A file of costs, such as { \"Inspection\": 400, \"Failure\": 60000 }",
        HelpName = "costs.json",
    };
    private readonly Option<double?> leadTime = new("--lead-time")
    {
        Description = "The days that a spare takes to come, or the years with InYears",
        HelpName = "time",
    };
    private readonly Option<string> folder;
    private readonly Dictionary<DateOrder, Option<bool>> orders = Enum.GetValues<DateOrder>().ToDictionary(order => order, OrderOption);

    /// <summary>Adds the arguments to a command.</summary>
    public LogArguments(Command command, string usualFolder)
    {
        folder = new("--out", "--charts")
        {
            Description = "The folder to save the files in",
            HelpName = "folder",
            DefaultValueFactory = _ => usualFolder,
        };
        files.Validators.Add(result =>
        {
            if (result.Tokens is [var one, var other] && IsSettings(one.Value) == IsSettings(other.Value) && !result.Errors.Any())
            {
                result.AddError(
                    $"Give one export and one settings file that ends in .json, but not both '{one.Value}' and '{other.Value}'."
                );
            }
        });
        command.Add(files);
        Array.ForEach((Option[])[folder, query, from, to, .. orders.Values, covariates, skipFaulty, costs, leadTime], command.Add);
    }

    public static Option<string> QueryOption() => new("--query") { Description = "A database's query, or the name of a workbook's sheet" };

    public string Folder(ParseResult call) => call.GetRequiredValue(folder);

    /// <summary>The export's path; null if none was given.</summary>
    public string? ExportPath(ParseResult call) => call.GetValue(files)?.FirstOrDefault(file => !IsSettings(file));

    /// <summary>The settings file's content, laid over some usual settings, and then the options.</summary>
    /// <param name="call">The command line.</param>
    /// <param name="usual">The settings of a made-up export, whose layout nothing may change; null for the user's own export.</param>
    public SettingsFile Settings(ParseResult call, JsonObject? usual = null)
    {
        JsonObject given = call.GetValue(files)?.FirstOrDefault(IsSettings) is { } path ? Json(path) : [];
        GivenCosts? ownCosts = null;
        if (call.GetValue(costs) is { } costsPath)
        {
            ownCosts = new SettingsFile(new() { [nameof(Tool.Settings.Costs)] = Json(costsPath) }).Plant.Costs;
        }

        LogLayout? fixedLayout = usual is null ? null : new SettingsFile(usual).Plant.Layout;
        return new(usual is null ? given : SettingsFile.Overlay(usual, given), settings =>
            settings with
            {
                Layout = fixedLayout
                    ?? settings.Layout with
                    {
                        DateOrder = orders.Where(each => call.GetValue(each.Value)).Select(each => (DateOrder?)each.Key).FirstOrDefault()
                            ?? settings.Layout.DateOrder,
                        CovariateColumns = [.. settings.Layout.CovariateColumns, .. call.GetValue(covariates) ?? []],
                    },
                Query = call.GetValue(query) ?? settings.Query,
                From = call.GetValue(from) ?? settings.From,
                To = call.GetValue(to) ?? settings.To,
                SkipsFaultyAssets = call.GetValue(skipFaulty) || settings.SkipsFaultyAssets,
                Costs = ownCosts ?? settings.Costs,
                LeadTime = call.GetValue(leadTime) ?? settings.LeadTime,
            }
        );
    }

    /// <summary>Reads the export that was given.</summary>
    public Export Open(ParseResult call, CancellationToken cancellationToken)
    {
        (string path, SettingsFile settings) = (ExportPath(call)!, Settings(call));
        return new(
            Path.GetFileName(path),
            LogFile.Rows(path, settings.Plant.Query, settings.Plant.Layout.MaximumRows, cancellationToken),
            settings,
            cancellationToken
        );
    }

    private static bool IsSettings(string file) => file.EndsWith(".json", StringComparison.OrdinalIgnoreCase);

    private static JsonObject Json(string path) => SettingsFile.Parse(File.ReadAllText(path), path);

    private static Option<bool> OrderOption(DateOrder order)
    {
        string part = $"{order}".Replace("First", "", StringComparison.Ordinal).ToLowerInvariant();
        return new($"--{part}-first") { Description = $"Read dates such as 03/04/05 with the {part} first" };
    }

    private static Option<DateTime?> DateOption(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "yyyy-mm-dd",
            CustomParser = result =>
            {
                if (
                    !DateTime.TryParseExact(
                        result.Tokens[0].Value,
                        "yyyy-MM-dd",
                        CultureInfo.InvariantCulture,
                        DateTimeStyles.None,
                        out DateTime date
                    )
                )
                {
                    result.AddError($"{name} is '{result.Tokens[0].Value}', but must be like 2019-03-24.");
                }

                return date;
            },
        };
}
