using System.Text.Json;

namespace DelayTimeMaintenance.Tests.Reference;

/// <summary>Twelve models drawn from the ranges that planners meet, each with a cost rate that a search must reach.</summary>
internal static class PlannersModels
{
    private static readonly double[] Rates =
    [
        661.40297555,
        128.36819716,
        0.016881866414,
        241.36901476,
        0.70129595003,
        749.24813642,
        1038.8828718,
        878.68871647,
        1.8550312625,
        31.193220418,
        1.9941306145,
        0.049901518174,
    ];

    public static (MaintenanceModel Model, double RateToBeat)[] All { get; } =
    [
        .. JsonElement
            .Parse(File.ReadAllText(ReferenceCase.PathOf("planners-models.json")))
            .EnumerateArray()
            .Select(ReferenceCase.ReadModel)
            .Zip(Rates),
    ];
}
