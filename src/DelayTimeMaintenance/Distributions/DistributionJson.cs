using System.Text.Json;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Distributions;

/// <summary>The JSON of the built-in stages and lead times: an object with a Family, and that family's parameters.</summary>
internal static class DistributionJson
{
    private const string Family = "Family";

    private enum StageKind
    {
        None,
        Weibull,
        Exponential,
        LogNormal,
        Gamma,
        Piecewise,
        Mixture,
    }

    private enum LeadTimeKind
    {
        Fixed,
        Normal,
        LogNormal,
        Uniform,
        Observed,
        LikeStage,
    }

    public static StageDistribution ReadStage(JsonMembers json) =>
        (json.Choice<StageKind>(Family) ?? throw json.Missing(Family)) switch
        {
            StageKind.None => StageDistribution.None,
            StageKind.Weibull => WeibullStage.FromScale(
                json.Number("Scale") ?? 1 / Guard.Positive(json.Number("Rate") ?? throw json.Missing("Scale"), "Rate"),
                json.Required("Shape"),
                json.Number("Location") ?? 0
            ),
            StageKind.Exponential => ExponentialStage.FromRate(json.Required("Rate")),
            StageKind.LogNormal => new LogNormalStage(json.Required("Mu"), json.Required("Sigma")),
            StageKind.Gamma => GammaStage.FromRate(json.Required("Rate"), json.Required("Shape")),
            StageKind.Piecewise => StageDistribution.Piecewise(json.Numbers("Ages"), json.Numbers("Hazards")),
            _ => StageDistribution.Mixture(
                json.Objects("Components").Select(component => component.ReadWhole(part => (part.Required("Weight"), ReadInnerStage(part))))
            ),
        };

    public static LeadTime ReadLeadTime(JsonMembers json) =>
        (json.Choice<LeadTimeKind>(Family) ?? throw json.Missing(Family)) switch
        {
            LeadTimeKind.Fixed => LeadTime.Fixed(json.Required("Value")),
            LeadTimeKind.Normal => LeadTime.Normal(json.Required("Mean"), json.Required("StandardDeviation")),
            LeadTimeKind.LogNormal => LeadTime.LogNormal(json.Required("Mu"), json.Required("Sigma")),
            LeadTimeKind.Uniform => LeadTime.Uniform(json.Required("Minimum"), json.Required("Maximum")),
            LeadTimeKind.Observed => LeadTime.FromObservations(json.Numbers("Deliveries")),
            _ => ReadInnerStage(json) is var stage and not AbsentStage ? new TabulatedLeadTime(stage) : LeadTime.Fixed(0),
        };

    /// <param name="json">Where to write.</param>
    /// <param name="member">The member that the stage is.</param>
    /// <param name="stage">The stage.</param>
    /// <param name="path">What an error calls it.</param>
    public static void WriteStage(JsonOutput json, string member, StageDistribution stage, string path)
    {
        (StageKind kind, (string, double)[] numbers) = stage switch
        {
            AbsentStage => (StageKind.None, []),
            WeibullStage => (StageKind.Weibull, [.. stage.Parameters.Where(parameter => parameter.Value != 0)]),
            ExponentialStage => (StageKind.Exponential, stage.Parameters),
            LogNormalStage own => (StageKind.LogNormal, [("Mu", own.Mu), ("Sigma", own.Sigma)]),
            GammaStage => (StageKind.Gamma, stage.Parameters),
            PiecewiseStage => (StageKind.Piecewise, []),
            MixtureStage => (StageKind.Mixture, Array.Empty<(string, double)>()),
            _ => throw NotStorable($"{path} is '{stage}'"),
        };
        Utf8JsonWriter writer = Begin(json, member, kind.ToString(), numbers);
        if (stage is PiecewiseStage pieces)
        {
            json.Numbers("Ages", pieces.Ages);
            json.Numbers("Hazards", pieces.Hazards);
        }

        if (stage is MixtureStage mixture)
        {
            json.Member("Components").WriteStartArray();
            foreach ((int i, (double weight, StageDistribution component)) in mixture.Components.Index())
            {
                writer.WriteStartObject();
                json.Number("Weight", weight);
                WriteStage(json, "Stage", component, Guard.Text($"{path}.Components[{i}]"));
                writer.WriteEndObject();
            }

            writer.WriteEndArray();
        }

        writer.WriteEndObject();
    }

    public static void WriteLeadTime(JsonOutput json, LeadTime leadTime)
    {
        (LeadTimeKind kind, (string, double)[] numbers) = leadTime switch
        {
            ObservedLeadTime { Deliveries: [double only] } => (LeadTimeKind.Fixed, [("Value", only)]),
            NormalLeadTime own => (LeadTimeKind.Normal, [("Mean", own.Centre), ("StandardDeviation", own.Spread)]),
            LogNormalLeadTime own => (LeadTimeKind.LogNormal, [("Mu", own.Mu), ("Sigma", own.Sigma)]),
            UniformLeadTime own => (LeadTimeKind.Uniform, [("Minimum", own.Minimum), ("Maximum", own.Longest)]),
            ObservedLeadTime => (LeadTimeKind.Observed, []),
            _ => (LeadTimeKind.LikeStage, Array.Empty<(string, double)>()),
        };
        Utf8JsonWriter writer = Begin(json, nameof(LeadTime), kind.ToString(), numbers);
        if (kind == LeadTimeKind.Observed)
        {
            json.Numbers("Deliveries", ((ObservedLeadTime)leadTime).Deliveries);
        }

        if (leadTime is TabulatedLeadTime tabulated)
        {
            WriteStage(json, "Stage", tabulated.Distribution, nameof(LeadTime));
        }

        writer.WriteEndObject();
    }

    public static NotSupportedException NotStorable(string part) =>
        new(
            $"The model cannot be stored: its {part}, which is code. Store it with a built-in part there, and set that again after reading."
        );

    private static StageDistribution ReadInnerStage(JsonMembers json) =>
        (json.Object("Stage") ?? throw json.Missing("Stage")).ReadWhole(ReadStage);

    private static Utf8JsonWriter Begin(JsonOutput json, string member, string family, (string Name, double Value)[] numbers)
    {
        Utf8JsonWriter writer = json.Member(member);
        writer.WriteStartObject();
        json.Member(Family).WriteStringValue(family);
        Array.ForEach(numbers, number => json.Number(number.Name, number.Value));
        return writer;
    }
}
