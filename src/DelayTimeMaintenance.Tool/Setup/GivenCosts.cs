namespace DelayTimeMaintenance.Tool;

/// <summary>The costs in the settings, named as in <see cref="MaintenanceCosts"/>. One that is left out is null, and not free.</summary>
internal sealed record GivenCosts(
    double? Inspection = null,
    double? Repair = null,
    double? Failure = null,
    double? InspectionReplacement = null,
    double? AgeReplacement = null,
    double? RegularSpare = null,
    double? ExpeditedSpare = null,
    double? ShortagePerTime = null,
    double? HoldingPerTime = null,
    double? MinorDefectPerTime = null,
    double? SevereDefectPerTime = null
)
{
    public IEnumerable<(string Name, double? Cost)> ByName() =>
        typeof(GivenCosts).GetProperties().Select(cost => (cost.Name, (double?)cost.GetValue(this)));
}

/// <summary>A column that ranks the assets, and for each of its values what a failure costs beyond its work order.</summary>
internal sealed record ConsequenceCosts(string Column, IReadOnlyDictionary<string, double?> Costs);
