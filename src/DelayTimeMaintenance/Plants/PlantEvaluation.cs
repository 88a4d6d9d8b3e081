using System.Text.Json.Serialization;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Plants;

/// <summary>What a plant comes to in the long run, by simulation.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record PlantEvaluation
{
    /// <summary>The cost per unit of time. With discounting, the steady rate of the same present value, from all units new and the shelves full.</summary>
    public double CostRate { get; init; }

    /// <summary>The true figure lies within ± this, a 95% interval.</summary>
    public double CostRateError { get; init; }

    /// <summary>The share of time for which every group has as many units running as it needs.</summary>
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

    /// <summary>The cost per unit of time by cause. With the next two it sums to the cost rate.</summary>
    public required CostBreakdown Costs { get; init; }

    /// <summary>What set-ups cost per unit of time.</summary>
    public double SetUpCostRate { get; init; }

    /// <summary>What time down costs per unit of time.</summary>
    public double OutageCostRate { get; init; }

    /// <summary>The same figures and more, group by group.</summary>
    public required IReadOnlyList<GroupEvaluation> Groups
    {
        get;
        init => field = Guard.Items(value, nameof(Groups));
    }

    /// <summary>The time that the figures are from.</summary>
    public double Horizon { get; init; }

    /// <summary>The time that was played first, and left out, so that the plant could forget its start.</summary>
    public double WarmUp { get; init; }

    /// <summary>False if the plant did not settle, if the horizon was too short for the intervals to hold, or if a precision asked for was not reached.</summary>
    public bool Converged { get; init; }

    /// <summary>A line for the plant and one for each group, the same in every culture.</summary>
    /// <returns>The lines.</returns>
    public override string ToString() =>
        Guard.Text(
            $"Cost rate {CostRate:G6} ± {CostRateError:G2}, availability {100 * Availability:F3}%, fill rate {100 * FillRate:F1}%, failures {FailureRate:G3} per unit of time"
        )
        + (Converged ? "" : " (NOT converged: the plant has not settled, or needs a longer horizon)")
        + string.Concat(Groups.Select(group => $"{Environment.NewLine}  {group}"));
}
