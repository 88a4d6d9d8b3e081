using System.Text.Json;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tests.Reference;

/// <summary>A fleet under a budget until it closes, with costs and their 95% intervals from a planner written apart from the library.</summary>
internal sealed record FleetCase(
    string Name,
    FleetCase.Stage[] Stages,
    double ImprovementFactor,
    double DiscountRate,
    JsonElement Costs,
    int Periods,
    double Budget,
    FleetCase.Figure WorstFirst,
    FleetCase.Figure Planned,
    FleetCase.Figure Unlimited,
    int[][] Units
)
{
    public static IReadOnlyList<FleetCase> All { get; } =
        JsonSerializer.Deserialize<FleetCase[]>(File.ReadAllText(ReferenceCase.PathOf("work-plans.json")), JsonSerializerOptions.Web)!;

    public MaintenanceModel Model() =>
        new()
        {
            NormalStage = WeibullStage.FromScale(Stages[0].Scale, Stages[0].Shape),
            MinorDefectStage = WeibullStage.FromScale(Stages[1].Scale, Stages[1].Shape),
            SevereDefectStage = WeibullStage.FromScale(Stages[2].Scale, Stages[2].Shape),
            Repair = new ProportionalAgeReduction(ImprovementFactor),
            DiscountRate = DiscountRate,
            Costs = Costs.Deserialize<MaintenanceCosts>(JsonSerializerOptions.Web)!,
        };

    /// <summary>Each unit is its age and the ages of its first minor and severe findings, or 0. It was inspected at every whole age.</summary>
    public UnitInService[] InService() =>
        Array.ConvertAll(
            Units,
            unit =>
            {
                ObservationKind At(int age) =>
                    unit[2] > 0 && age >= unit[2] ? ObservationKind.SevereDefect
                    : unit[1] > 0 && age >= unit[1] ? ObservationKind.MinorDefect
                    : ObservationKind.Normal;
                return new UnitInService(new([.. Enumerable.Range(1, unit[0]).Select(age => new Observation(age, At(age)))]), unit[0]);
            }
        );

    internal sealed record Stage(double Scale, double Shape);

    internal sealed record Figure(double Cost, double Error);
}
