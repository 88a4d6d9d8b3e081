using System.Text.Json.Serialization;

namespace DelayTimeMaintenance.Planning;

/// <summary>What a <see cref="WorkPlan"/> comes to over one or more of its periods. No sum in it is discounted.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record WorkPeriod
{
    /// <summary>The time from today of its first date.</summary>
    public double Start { get; init; }

    /// <summary>The time from today at which it ends.</summary>
    public double End { get; init; }

    /// <summary>What comes out of the budget: repairs and planned replacements, with their spares.</summary>
    public required ForecastFigure Spent { get; init; }

    /// <summary>All the money that falls due, which also holds inspections, failures and the costs of defects.</summary>
    public required ForecastFigure Cost { get; init; }

    /// <summary>Failures, by wear or by a shock. A hidden one counts when it happens.</summary>
    public required ForecastFigure Failures { get; init; }

    /// <summary>Inspections.</summary>
    public required ForecastFigure Inspections { get; init; }

    /// <summary>Repairs.</summary>
    public required ForecastFigure Repairs { get; init; }

    /// <summary>Replacements of units that had not failed.</summary>
    public required ForecastFigure PlannedReplacements { get; init; }

    /// <summary>The price of the work that a plan with no limits would have done on its last date, on the units that got none.</summary>
    public required ForecastFigure Backlog { get; init; }

    /// <summary>The share of the units that are truly normal at its end, before the next date's work. One that is being replaced counts here.</summary>
    public required ForecastFigure NormalShare { get; init; }

    /// <summary>The share that have a minor defect then.</summary>
    public required ForecastFigure MinorDefectShare { get; init; }

    /// <summary>The share that have a severe defect then.</summary>
    public required ForecastFigure SevereDefectShare { get; init; }

    /// <summary>The share that lie failed then, unseen.</summary>
    public required ForecastFigure HiddenFailureShare { get; init; }
}
