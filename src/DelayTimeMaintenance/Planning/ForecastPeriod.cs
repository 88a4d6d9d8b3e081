using System.Text.Json.Serialization;

namespace DelayTimeMaintenance.Planning;

/// <summary>What a whole fleet comes to over one stretch of time, which includes its end.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record ForecastPeriod
{
    /// <summary>The time from today at which it starts.</summary>
    public double Start { get; init; }

    /// <summary>The time from today at which it ends.</summary>
    public double End { get; init; }

    /// <summary>Failures, by wear or by a shock.</summary>
    public required ForecastFigure Failures { get; init; }

    /// <summary>Every other replacement.</summary>
    public required ForecastFigure PlannedReplacements { get; init; }

    /// <summary>Imperfect repairs.</summary>
    public required ForecastFigure Repairs { get; init; }

    /// <summary>Inspections.</summary>
    public required ForecastFigure Inspections { get; init; }

    /// <summary>Regular spares ordered.</summary>
    public required ForecastFigure SparesOrdered { get; init; }

    /// <summary>Spares expedited, for replacements with none ordered.</summary>
    public required ForecastFigure SparesExpedited { get; init; }

    /// <summary>All the money that falls due, never discounted.</summary>
    public required ForecastFigure Cost { get; init; }
}
