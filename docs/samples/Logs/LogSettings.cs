using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Samples;

/// <summary>All that the samples need to know beside the log itself, as a small JSON file gives it.</summary>
internal sealed record LogSettings
{
    private static readonly JsonSerializerOptions Format = new(JsonSerializerOptions.Strict)
    {
        PropertyNameCaseInsensitive = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        Converters = { new JsonStringEnumConverter(allowIntegerValues: false) },
    };

    public string Title { get; init; } = "Maintenance plan";

    /// <summary>Lines for the report, such as the data's credit and what is assumed.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public LogLayout Layout { get; init; } = new();

    /// <summary>The name of the layout's culture, such as de-DE.</summary>
    public string? Culture { get; init; }

    /// <summary>A database's query, or the name of a workbook's sheet.</summary>
    public string? Query { get; init; }

    public DateTime? From { get; init; }

    public DateTime? To { get; init; }

    /// <summary>Whether times, here and in the report, are in years and not in days.</summary>
    public bool InYears { get; init; }

    public bool SkipsFaultyAssets { get; init; }

    public bool ReadsImprovementAsRepair { get; init; }

    public bool FitsShockRate { get; init; }

    public MaintenanceCosts? Costs { get; init; }

    public double? LeadTime { get; init; }

    public StageDistribution? KnownNormalStage { get; init; }

    public StageDistribution? KnownMinorDefectStage { get; init; }

    public StageDistribution? KnownSevereDefectStage { get; init; }

    /// <summary>If set, failures are repaired at this cost, as a log of "failed, repaired" has it.</summary>
    public FailureRepair? FailureRepair { get; init; }

    public IReadOnlyList<InspectionMethod> InspectionMethods { get; init; } = [];

    /// <summary>Today's practice. If null, it is read from the log.</summary>
    public MaintenancePolicy? Practice { get; init; }

    public static LogSettings Read(string path)
    {
        LogSettings settings = JsonSerializer.Deserialize<LogSettings>(File.ReadAllText(path), Format)
            ?? throw new FormatException($"{path} is empty.");
        return settings.Culture is { } name
            ? settings with
            {
                Layout = settings.Layout with { Culture = CultureInfo.GetCultureInfo(name, predefinedOnly: true) },
            }
            : settings;
    }
}
