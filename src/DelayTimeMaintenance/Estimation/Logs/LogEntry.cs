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
    public DateTime Date { get; internal init; }

    /// <summary>What was seen or done.</summary>
    public LogEntryKind Kind { get; }

    /// <summary>For a finding, the name of the further <see cref="InspectionMethod"/> that made it; null, the default, for the usual one.</summary>
    public string? Method { get; init; }

    /// <summary>The reading of the asset's own clock, such as its running hours; finite and at least 0. Null, the default, if none was taken.</summary>
    /// <remarks>In a log without dates, every entry has one, and its <see cref="Date"/> is the default.</remarks>
    public double? Age
    {
        get;
        init => field = value is { } age ? Guard.NonNegative(age, nameof(Age)) : null;
    }

    /// <summary>The time that one on that clock stands for; longer than 0, and an hour by default. A log without dates keeps the clock's own unit.</summary>
    public TimeSpan AgeUnit
    {
        get;
        init => field = UsableAgeUnit(value);
    } = UsualAgeUnit;

    /// <summary>What the work cost; finite. Null, the default, if that is not known.</summary>
    public double? Cost
    {
        get;
        init => field = value is { } cost ? Guard.Finite(cost, nameof(Cost)) : null;
    }

    /// <inheritdoc cref="Observation.IsSudden"/>
    public bool? IsSudden { get; init; }

    /// <summary>Finite numbers that describe the unit. One of its entries is enough, and the asset's later units keep them unless they have their own.</summary>
    public IReadOnlyDictionary<string, double> Covariates
    {
        get;
        init => field = NamedValues.Of(value, nameof(Covariates));
    } = NamedValues.Empty;

    internal static TimeSpan UsualAgeUnit => TimeSpan.FromHours(1);

    internal bool IsUndated => Date == default && Age is not null;

    internal static TimeSpan UsableAgeUnit(TimeSpan unit) =>
        unit > TimeSpan.Zero ? unit : throw Guard.OutOfRange(nameof(AgeUnit), unit, "longer than 0");
}
