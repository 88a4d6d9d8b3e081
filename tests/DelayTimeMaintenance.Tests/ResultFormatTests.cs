using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Optimization;

namespace DelayTimeMaintenance.Tests;

public partial class ResultFormatTests
{
    private static readonly PolicyEvaluation Unlimited = new PolicyEvaluator(Examples.ChimneyWithRelapse).Evaluate(
        new(60.5, null, null) { ShorteningDivisor = 3 }
    );
    private static readonly OptimizationResult Never = new PolicyOptimizer(
        MaintenanceModel.AgeReplacement(WeibullStage.FromScale(1000, 0.8), 1, 5)
    ).Optimize();
    private static readonly OptimizationResult Ageing = new PolicyOptimizer(
        MaintenanceModel.AgeReplacement(WeibullStage.FromScale(1000, 2.5), 1, 5)
    ).Optimize();
    private static readonly StageFit Partial = new StageEstimator().Fit(Records.TurbineParts(ObservationKind.Defective));

    private static object[] Results => [Unlimited, Never, Ageing, Partial, Records.Chimney[0]];

    [Fact]
    public void Results_RoundTripThroughJson()
    {
        foreach (
            JsonSerializerOptions options in new[] { JsonSerializerOptions.Default, JsonSerializerOptions.Web, Generated.Default.Options }
        )
        {
            Results
                .Should()
                .AllSatisfy(result =>
                    JsonSerializer
                        .Deserialize(JsonSerializer.Serialize(result, result.GetType(), options), result.GetType(), options)
                        .Should()
                        .Be(result)
                );
        }
    }

    /// <summary>What users have stored must open in every later version, so these files are never regenerated.</summary>
    [Fact]
    public void ResultsStoredByVersion1_StillOpenWhole()
    {
        foreach (Type type in Results.Select(result => result.GetType()).Distinct())
        {
            string stored = File.ReadAllText(ReferenceCase.PathOf($"stored-1-{type.Name}.json"));
            JsonElement reopened = JsonSerializer.SerializeToElement(JsonSerializer.Deserialize(stored, type), type);
            JsonElement
                .Parse(stored)
                .EnumerateObject()
                .Should()
                .OnlyContain(member => JsonElement.DeepEquals(member.Value, reopened.GetProperty(member.Name)));
        }
    }

    [Fact]
    public void RunToFailure_IsWrittenWithANullInterval() =>
        JsonSerializer
            .Serialize(MaintenancePolicy.RunToFailure)
            .Should()
            .Be("""{"InspectionInterval":null,"SevereDefectLimit":null,"AgeLimitIntervals":null,"ShorteningDivisor":2}""");

    [Fact]
    public void Summaries_AreTheSameInEveryCulture()
    {
        static string PrintedIn(string culture)
        {
            CultureInfo before = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = new CultureInfo(culture);
            try
            {
                return string.Join('\n', [.. Results, Examples.Chimney.NormalStage, Examples.Chimney.Repair, LeadTime.Normal(1.5, 0.5)]);
            }
            finally
            {
                CultureInfo.CurrentCulture = before;
            }
        }

        PrintedIn("de-DE")
            .Should()
            .Be(PrintedIn(""))
            .And.Contain("T = 60.5, no limit on repairs, no age limit, k = 3")
            .And.Contain("run to failure: cost rate 0.00441305061");
    }

    [JsonSerializable(typeof(OptimizationResult))]
    [JsonSerializable(typeof(StageFit))]
    [JsonSerializable(typeof(UnitHistory))]
    private sealed partial class Generated : JsonSerializerContext;
}
