using System.Text.Json;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;

namespace DelayTimeMaintenance.Tests.Reference;

/// <summary>A model and a policy with figures computed apart from the library, by nested tanh-sinh quadrature to 1e-10.</summary>
internal sealed record ReferenceCase(string Name, MaintenanceModel Model, MaintenancePolicy Policy, ReferenceCase.Figures Expected)
{
    public static IReadOnlyList<ReferenceCase> All { get; } =
    [.. JsonElement.Parse(File.ReadAllText(PathOf("policies.json"))).EnumerateArray().Select(Read)];

    public static ReferenceCase Named(string name) => All.Single(reference => reference.Name == name);

    public static string PathOf(string file) => Path.Combine(AppContext.BaseDirectory, "Reference", file);

    public static MaintenanceModel ReadModel(JsonElement json)
    {
        T Optional<T>(string name, T otherwise) =>
            json.TryGetProperty(name, out JsonElement value) ? value.Deserialize<T>(JsonSerializerOptions.Web)! : otherwise;
        return new()
        {
            NormalStage = ReadStage(json.GetProperty("normalStage")),
            MinorDefectStage = ReadStage(json.GetProperty("minorDefectStage")),
            SevereDefectStage = ReadStage(json.GetProperty("severeDefectStage")),
            Repair = new ProportionalAgeReduction(Number(json, "improvementFactor")),
            LeadTime = ReadLeadTime(json.GetProperty("leadTime")),
            Costs = Optional("costs", new MaintenanceCosts()),
            InspectionErrors = Optional("inspectionErrors", new InspectionErrors()),
            ShockRate = Optional("shockRate", 0.0),
            DiscountRate = Optional("discountRate", 0.0),
            Downtimes = Optional("downtimes", new Downtimes()),
        };
    }

    private static ReferenceCase Read(JsonElement json) =>
        new(
            json.GetProperty("name").GetString()!,
            ReadModel(json),
            json.GetProperty("policy").Deserialize<MaintenancePolicy>(JsonSerializerOptions.Web)!,
            json.GetProperty("expected").Deserialize<Figures>(JsonSerializerOptions.Web)!
        );

    private static StageDistribution ReadStage(JsonElement json) =>
        json.GetProperty("family").GetString() switch
        {
            "weibull" => WeibullStage.FromRate(Number(json, "rate"), Number(json, "shape")),
            "none" => StageDistribution.None,
            "mixture" => StageDistribution.Mixture(
                (Number(json, "share"), ReadStage(json.GetProperty("first"))),
                (1 - Number(json, "share"), ReadStage(json.GetProperty("second")))
            ),
            "gamma" => GammaStage.FromRate(Number(json, "rate"), Number(json, "shape")),
            _ => new LogNormalStage(Number(json, "mu"), Number(json, "sigma")),
        };

    private static LeadTime ReadLeadTime(JsonElement json) =>
        json.GetProperty("family").GetString() switch
        {
            "normal" => LeadTime.Normal(Number(json, "mean"), Number(json, "standardDeviation")),
            "lognormal" => LeadTime.LogNormal(Number(json, "mu"), Number(json, "sigma")),
            "uniform" => LeadTime.Uniform(Number(json, "minimum"), Number(json, "maximum")),
            _ => LeadTime.Fixed(Number(json, "value")),
        };

    private static double Number(JsonElement json, string name) => json.GetProperty(name).GetDouble();

    internal sealed record Figures(
        double CostRate,
        double CycleCost,
        double CycleLength,
        double Inspections,
        double Repairs,
        double WaitTime,
        double HoldTime,
        double[] Events
    );
}
