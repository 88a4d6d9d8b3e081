using System.Globalization;
using System.Text.Json;
using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Samples;

/// <summary>The command line of the samples that start from a log. Its options overrule the settings file.</summary>
internal sealed class LogOptions
{
    public const string Usage = """
        Arguments: [log.csv | log.xlsx | log.db] [settings.json] [options]. With no log, one is simulated.
          --query "SELECT …"                         A database's query, or the name of a workbook's sheet
          --day-first, --month-first, --year-first   How to read dates such as 03/04/19
          --from 2015-01-01, --to 2025-12-31         The time in which the log has every failure
          --covariate coastal                        A column that may speed the wear up; give it once for each
          --skip-faulty                              Leave out assets with entries that belong to no unit
          --costs costs.json                         Your costs, as { "Inspection": 400, "Failure": 60000, … }
          --lead-time 90                             The time that a spare takes to come
          --out folder                               Where to save the report, the work list and the charts
        """;

    public LogOptions(string[] args)
    {
        int file = Enumerable
            .Range(0, args.Length)
            .FirstOrDefault(i => args[i].EndsWith(".json", StringComparison.OrdinalIgnoreCase) && (i == 0 || args[i - 1] != "--costs"), -1);
        Settings = file < 0 ? new() : LogSettings.Read(args[file]);
        for (Queue<string> rest = new(args.Where((_, i) => i != file)); rest.TryDequeue(out string? option);)
        {
            Settings = With(option, () =>
                rest.TryDequeue(out string? value) ? value : throw new FormatException($"{option} needs a value.\n{Usage}")
            );
        }
    }

    public string? Path { get; private set; }

    public LogSettings Settings { get; }

    public string Folder { get; private set; } = System.IO.Path.Combine("artifacts", "report");

    private static DateTime Date(string option, string value) =>
        DateTime.TryParseExact(value, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date)
            ? date
            : throw new FormatException($"{option} is '{value}', but must be like 2019-03-24.");

    private LogSettings With(string option, Func<string> value)
    {
        LogLayout layout = Settings.Layout;
        switch (option)
        {
            case "--day-first" or "--month-first" or "--year-first":
                return Settings with
                {
                    Layout = layout with
                    {
                        DateOrder = Enum.Parse<DateOrder>(option.Replace("-", "", StringComparison.Ordinal), ignoreCase: true),
                    },
                };
            case "--query":
                return Settings with { Query = value() };
            case "--from":
                return Settings with { From = Date(option, value()) };
            case "--to":
                return Settings with { To = Date(option, value()) };
            case "--covariate":
                return Settings with { Layout = layout with { CovariateColumns = [.. layout.CovariateColumns, value()] } };
            case "--skip-faulty":
                return Settings with { SkipsFaultyAssets = true };
            case "--costs":
                return Settings with
                {
                    Costs = JsonSerializer.Deserialize<MaintenanceCosts>(File.ReadAllText(value()), JsonSerializerOptions.Strict),
                };
            case "--lead-time":
                return Settings with { LeadTime = double.Parse(value(), NumberStyles.Float, CultureInfo.InvariantCulture) };
            case "--out" or "--charts":
                Folder = value();
                return Settings;
            default:
                Path =
                    Path is null && !option.StartsWith('-') ? option : throw new FormatException($"'{option}' is not an option.\n{Usage}");
                return Settings;
        }
    }
}
