using System.Text.Json.Serialization;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Plants;

/// <summary>What one group of a plant comes to in the long run.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record GroupEvaluation
{
    /// <summary>The group's name.</summary>
    public required string Name { get; init; }

    /// <summary>Its cost per unit of time, without the plant's set-ups and outages.</summary>
    public double CostRate { get; init; }

    /// <summary>The true figure lies within ± this, a 95% interval.</summary>
    public double CostRateError { get; init; }

    /// <summary>The share of time for which it has as many units running as it needs.</summary>
    public double Availability { get; init; }

    /// <summary>The true figure lies within ± this, a 95% interval.</summary>
    public double AvailabilityError { get; init; }

    /// <summary>The share of cycles that end with a spare on the shelf.</summary>
    public double FillRate { get; init; }

    /// <summary>The true figure lies within ± this, a 95% interval.</summary>
    public double FillRateError { get; init; }

    /// <summary>Failures per unit of time.</summary>
    public double FailureRate { get; init; }

    /// <summary>The true figure lies within ± this, a 95% interval.</summary>
    public double FailureRateError { get; init; }

    /// <summary>The mean number of spares in stock.</summary>
    public double SparesOnShelf { get; init; }

    /// <summary>The mean number of units that wait for one.</summary>
    public double UnitsWaiting { get; init; }

    /// <summary>The cost per unit of time by cause.</summary>
    public required CostBreakdown Costs { get; init; }

    /// <summary>Its share of the plant's time down. Groups that are short together share that time equally.</summary>
    public double OutageShare { get; init; }

    /// <summary>One line, the same in every culture.</summary>
    /// <returns>Its main figures.</returns>
    public override string ToString() =>
        Guard.Text(
            $"{Name}: cost rate {CostRate:G5} ± {CostRateError:G2}, fill rate {100 * FillRate:F1}%, {SparesOnShelf:G3} on the shelf, {UnitsWaiting:G3} waiting, {100 * OutageShare:F0}% of the outages"
        );
}
