using System.Text.Json.Serialization;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Plants;

/// <summary>The cost of a plant with one group's stock changed, and all else as in its optimum.</summary>
/// <param name="Group">The group's name.</param>
/// <param name="BaseStock">Its stock.</param>
/// <param name="CostRate">The whole plant's cost rate.</param>
/// <param name="CostRateError">The true rate lies within ± this, a 95% interval.</param>
/// <param name="FillRate">The group's fill rate.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record StockPoint(string Group, int BaseStock, double CostRate, double CostRateError, double FillRate);

/// <summary>The best settings that a search found for a plant. Every figure is from random numbers that the search did not use.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record PlantOptimum
{
    /// <summary>The plant with those settings.</summary>
    public required Plant Plant { get; init; }

    /// <summary>Its figures.</summary>
    public required PlantEvaluation Evaluation { get; init; }

    /// <summary>The figures of the plant as it was given.</summary>
    public required PlantEvaluation AsGiven { get; init; }

    /// <summary>The share of the given plant's cost rate that is saved; negative if meeting the constraints costs more.</summary>
    public double Saving => AsGiven.CostRate > 0 ? 1 - (Evaluation.CostRate / AsGiven.CostRate) : 0;

    /// <summary>Whether the plant meets the constraints, to within the intervals of its figures.</summary>
    public bool IsFeasible { get; init; }

    /// <summary>The cost against each group's stock, around the best.</summary>
    public required IReadOnlyList<StockPoint> StockCurve
    {
        get;
        init => field = Guard.Items(value, nameof(StockCurve));
    }

    /// <summary>A summary of a few lines, the same in every culture.</summary>
    /// <returns>The figures, the saving, and each group's settings.</returns>
    public override string ToString() =>
        string.Join(
            Environment.NewLine,
            [
                $"{(IsFeasible ? "" : "No settings were found that meet the constraints. The nearest miss: ")}{Evaluation}",
                Guard.Text($"It saves {100 * Saving:F1}% against the plant as given, with:"),
                .. Plant.Groups.Select(group =>
                    Guard.Text($"  {group.Name}: {group.Policy}; stock {group.BaseStock}{(group.Expedites ? "" : ", never expedited")}")
                    + (group.OpportunityAge is null ? "" : Guard.Text($"; at a stop, replace from age {group.OpportunityAge:G4}"))
                    + (group.OpportunityFinding is null ? "" : $"; at a stop, replace on {group.OpportunityFinding}")
                ),
            ]
        );
}
