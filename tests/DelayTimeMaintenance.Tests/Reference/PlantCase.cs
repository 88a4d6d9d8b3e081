using System.Text.Json;
using DelayTimeMaintenance.Plants;

namespace DelayTimeMaintenance.Tests.Reference;

/// <summary>A plant, with figures and their 95% intervals from a simulation written apart from the library.</summary>
internal sealed record PlantCase(string Name, Plant Plant, Dictionary<string, Dictionary<string, double>> Expected)
{
    public static IReadOnlyList<PlantCase> All { get; } =
    [
        .. JsonElement
            .Parse(File.ReadAllText(ReferenceCase.PathOf("systems.json")))
            .EnumerateArray()
            .Select(json => new PlantCase(
                json.GetProperty("name").GetString()!,
                new(json.GetProperty("groups").EnumerateArray().Select(ReadGroup))
                {
                    SetUpCost = Number(json, "setUpCost") ?? 0,
                    OutageCostPerTime = Number(json, "outageCostPerTime") ?? 0,
                    ShutdownInterval = Number(json, "shutdownInterval"),
                },
                json.GetProperty("expected").Deserialize<Dictionary<string, Dictionary<string, double>>>()!
            )),
    ];

    public static Plant Named(string name) => All.Single(each => each.Name == name).Plant;

    private static double? Number(JsonElement json, string name) =>
        json.TryGetProperty(name, out JsonElement value) ? value.GetDouble() : null;

    private static UnitGroup ReadGroup(JsonElement json) =>
        new(
            json.GetProperty("name").GetString()!,
            ReferenceCase.ReadModel(json),
            RuleCase.ReadPolicy(json),
            json.GetProperty("count").GetInt32()
        )
        {
            BaseStock = (int)(Number(json, "baseStock") ?? 0),
            Needed = (int)(Number(json, "needed") ?? Number(json, "count")!),
            Expedites = json.GetProperty("expedites").GetBoolean(),
            OpportunityAge = Number(json, "opportunityAge"),
            OpportunityFinding = json.TryGetProperty("opportunityFinding", out JsonElement finding)
                ? Enum.Parse<UnitState>(finding.GetString()!)
                : null,
        };
}
