using System.Text.Json.Serialization;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Plants;

/// <summary>What a plant, or one of its groups, comes to over one stretch of time, which includes its end.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record PlantPeriod
{
    /// <summary>The group's name; null for the whole plant.</summary>
    public string? Group { get; init; }

    /// <summary>The time from today at which it starts.</summary>
    public double Start { get; init; }

    /// <summary>The time from today at which it ends.</summary>
    public double End { get; init; }

    /// <summary>All the money that falls due, never discounted. Only the whole plant's has set-ups and outages.</summary>
    public required ForecastFigure Cost { get; init; }

    /// <summary>Failures.</summary>
    public required ForecastFigure Failures { get; init; }

    /// <summary>Spares ordered or expedited.</summary>
    public required ForecastFigure SparesBought { get; init; }

    /// <summary>1 if some cycle ends with the shelf empty, and otherwise 0. Its mean is the chance of running out.</summary>
    public required ForecastFigure RunsOut { get; init; }
}

/// <summary>What a plant will need and cost, period by period from today.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record PlantForecast
{
    /// <summary>The whole plant's periods, in order.</summary>
    public required IReadOnlyList<PlantPeriod> Periods
    {
        get;
        init => field = Guard.Items(value, nameof(Periods));
    }

    /// <summary>All of them together.</summary>
    public required PlantPeriod Total { get; init; }

    /// <summary>Each group's periods, by group and then in order.</summary>
    public required IReadOnlyList<PlantPeriod> ByGroup
    {
        get;
        init => field = Guard.Items(value, nameof(ByGroup));
    }
}
