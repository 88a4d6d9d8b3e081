using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>One dated row of a <see cref="MaintenanceLog"/>.</summary>
[LogEntryForm]
[JsonConverter(typeof(ValueJsonConverter<LogEntry>))]
public sealed record LogEntry
{
    /// <summary>Creates an entry.</summary>
    /// <param name="asset">The place that units are installed in, such as a tag number; not blank.</param>
    /// <param name="date">When, on the one clock that the whole log uses. Midnight stands for a date with no time of day.</param>
    /// <param name="kind">What was seen or done.</param>
    /// <exception cref="ArgumentException">An argument is null or outside its range.</exception>
    public LogEntry(string asset, DateTime date, LogEntryKind kind) =>
        (Asset, Date, Kind) = (Guard.NotBlank(asset), date, Guard.Defined(kind));

    /// <summary>The place that units are installed in.</summary>
    public string Asset { get; }

    /// <summary>When.</summary>
    public DateTime Date { get; }

    /// <summary>What was seen or done.</summary>
    public LogEntryKind Kind { get; }

    /// <summary>For a finding, the name of the further <see cref="InspectionMethod"/> that made it; null, the default, for the usual one.</summary>
    public string? Method { get; init; }

    /// <summary>Finite numbers that describe the unit. One of its entries is enough, and the asset's later units keep them unless they have their own.</summary>
    public IReadOnlyDictionary<string, double> Covariates
    {
        get;
        init => field = NamedValues.Of(value, nameof(Covariates));
    } = NamedValues.Empty;
}
