using System.Globalization;
using System.Text.Json;
using DelayTimeMaintenance.Distributions;

namespace DelayTimeMaintenance.Samples;

/// <summary>The command line of the samples that start from a log.</summary>
internal sealed class LogOptions
{
    public const string Usage = """
        Arguments: [log.csv] [options]. With no file, a log is simulated.
          --day-first, --month-first, --year-first   How to read dates such as 03/04/19
          --from 2015-01-01, --to 2025-12-31         The time in which the log has every failure
          --covariate coastal                        A column that may speed the wear up; give it once for each
          --skip-faulty                              Leave out assets with entries that belong to no unit
          --costs costs.json                         Your costs, as { "Inspection": 400, "Failure": 60000, … }
          --lead-time 90                             The days that a spare takes to come
          --charts folder                            Where to save the chart
        """;

    public LogOptions(string[] args)
    {
        for (Queue<string> rest = new(args); rest.TryDequeue(out string? option);)
        {
            Set(option, () => rest.TryDequeue(out string? value) ? value : throw new FormatException($"{option} needs a value.\n{Usage}"));
        }
    }

    public string? Path { get; private set; }

    public DateOrder? DateOrder { get; private set; }

    public DateTime? From { get; private set; }

    public DateTime? To { get; private set; }

    public List<string> Covariates { get; } = [];

    public bool SkipsFaultyAssets { get; private set; }

    public MaintenanceCosts? Costs { get; private set; }

    public LeadTime? LeadTime { get; private set; }

    public string ChartFolder { get; private set; } = Chart.DefaultFolder;

    private static DateTime Date(string option, string value) =>
        LogDates.Parse(value, Samples.DateOrder.YearFirst)
        ?? throw new FormatException($"{option} is '{value}', but must be like 2019-03-24.");

    private void Set(string option, Func<string> value)
    {
        switch (option)
        {
            case "--day-first" or "--month-first" or "--year-first":
                DateOrder = Enum.GetValues<DateOrder>().Single(order => LogDates.Flag(order) == option);
                break;
            case "--from":
                From = Date(option, value());
                break;
            case "--to":
                To = Date(option, value());
                break;
            case "--covariate":
                Covariates.Add(value());
                break;
            case "--skip-faulty":
                SkipsFaultyAssets = true;
                break;
            case "--costs":
                Costs = JsonSerializer.Deserialize<MaintenanceCosts>(File.ReadAllText(value()), JsonSerializerOptions.Strict);
                break;
            case "--lead-time":
                LeadTime = LeadTime.Fixed(double.Parse(value(), NumberStyles.Float, CultureInfo.InvariantCulture));
                break;
            case "--charts":
                ChartFolder = value();
                break;
            default:
                Path =
                    Path is null && !option.StartsWith('-') ? option : throw new FormatException($"'{option}' is not an option.\n{Usage}");
                break;
        }
    }
}
