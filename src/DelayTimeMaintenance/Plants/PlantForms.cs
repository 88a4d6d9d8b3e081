using DelayTimeMaintenance.Json;

namespace DelayTimeMaintenance.Plants;

/// <summary>The JSON of a plant.</summary>
internal sealed class PlantForm : JsonForm<Plant>
{
    protected override Plant Map(JsonMap json, Plant? x) =>
        new(json.Values(nameof(x.Groups), x?.Groups) ?? throw json.Missing(nameof(x.Groups)))
        {
            SetUpCost = json.Scalar(nameof(x.SetUpCost), x?.SetUpCost, 0),
            OutageCostPerTime = json.Scalar(nameof(x.OutageCostPerTime), x?.OutageCostPerTime, 0),
            ShutdownInterval = json.ScalarOrNull(nameof(x.ShutdownInterval), x?.ShutdownInterval),
        };
}

/// <summary>The JSON of a group.</summary>
internal sealed class GroupForm : JsonForm<UnitGroup>
{
    protected override UnitGroup Map(JsonMap json, UnitGroup? x)
    {
        UnitGroup group = new(
            json.Text(nameof(x.Name), x?.Name) ?? throw json.Missing(nameof(x.Name)),
            json.Value(nameof(x.Model), x?.Model),
            json.Value(nameof(x.Policy), x?.Policy),
            json.Scalar(nameof(x.Count), x?.Count)
        );
        return group with
        {
            BaseStock = json.Scalar(nameof(x.BaseStock), x?.BaseStock, 0),
            Expedites = json.Scalar(nameof(x.Expedites), x?.Expedites, true),
            Needed = json.Scalar(nameof(x.Needed), x?.Needed, group.Count),
            OpportunityAge = json.ScalarOrNull(nameof(x.OpportunityAge), x?.OpportunityAge),
            OpportunityFinding = json.ScalarOrNull(nameof(x.OpportunityFinding), x?.OpportunityFinding, byName: true),
            InspectsAtShutdowns = json.Scalar(nameof(x.InspectsAtShutdowns), x?.InspectsAtShutdowns, false, sparse: true),
        };
    }
}

/// <summary>The JSON of a group as it stands today.</summary>
internal sealed class GroupTodayForm : JsonForm<GroupToday>
{
    protected override GroupToday Map(JsonMap json, GroupToday? x) =>
        new(
            json.Text(nameof(x.Name), x?.Name) ?? throw json.Missing(nameof(x.Name)),
            json.Values(nameof(x.Units), x?.Units) ?? throw json.Missing(nameof(x.Units))
        )
        {
            SparesOnShelf = json.ScalarOrNull(nameof(x.SparesOnShelf), x?.SparesOnShelf),
            OpenOrders = json.Scalars(nameof(x.OpenOrders), x?.OpenOrders) ?? [],
            UnitsWaiting = json.Scalar(nameof(x.UnitsWaiting), x?.UnitsWaiting, 0),
        };
}
