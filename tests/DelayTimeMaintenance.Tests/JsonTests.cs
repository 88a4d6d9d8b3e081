using System.Text.Json;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Optimization;

namespace DelayTimeMaintenance.Tests;

public partial class JsonTests
{
    private static readonly JsonSerializerOptions[] AllOptions =
    [
        JsonSerializerOptions.Default,
        JsonSerializerOptions.Web,
        JsonSerializerOptions.Strict,
        WithoutReflection.Default.Options,
        new(JsonSerializerOptions.Strict) { TypeInfoResolver = WithoutReflection.Default },
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            NumberHandling = JsonNumberHandling.WriteAsString | JsonNumberHandling.AllowReadingFromString,
        },
    ];

    private static readonly MaintenancePolicy Strategy = new(30, 2, null)
    {
        Rule = new StandardRule { OnMinorStreak = MinorResponse.ReplaceOnceSpareArrives, MinorStreak = 3 },
    };
    private static readonly MaintenanceModel Everything = RandomRules.WithEverything(Examples.Chimney, 1, new(1));
    private static readonly UnitHistory Late = new([new(40, ObservationKind.FoundFailed)])
    {
        EntryAge = 33,
        Count = 2,
        Covariates = new Dictionary<string, double> { ["Coastal"] = 1 },
    };

    [Fact]
    public void StoredTypes_RoundTripUnderEveryKindOfOptions()
    {
        PolicySearch two = new()
        {
            Rules = [MaintenanceRule.Paper, Strategy.Rule],
            InspectionInterval = IntervalRange.Exactly(30),
            AgeLimitIntervals = CountRange.Exactly(4),
        };
        UnitHistory[] lives =
        [
            .. Records.Handbook.Select((history, i) => history with { Covariates = new Dictionary<string, double> { ["load"] = i % 3 } }),
        ];
        StageFit fit = new StageEstimator
        {
            MinorDefectFamily = StageFamily.None,
            SevereDefectFamily = StageFamily.None,
            Covariates = ["load"],
        }.Fit(lives);
        object[] values = [Strategy, MaintenancePolicy.RunToFailure, Late, fit, new PolicyOptimizer(Everything).Optimize(two)];
        foreach (
            (JsonSerializerOptions options, object value) in AllOptions.SelectMany(options => values.Select(value => (options, value)))
        )
        {
            JsonSerializer
                .Deserialize(JsonSerializer.Serialize(value, value.GetType(), options), value.GetType(), options)
                .Should()
                .Be(value);
        }
    }

    [Fact]
    public void StoredExamples_OpenUnderEveryKindOfOptions()
    {
        foreach (JsonSerializerOptions options in AllOptions[..^1])
        {
            T Open<T>(string name) => JsonSerializer.Deserialize<T>(File.ReadAllText(ReferenceCase.PathOf($"{name}.json")), options)!;
            Open<OptimizationResult>("stored-1-OptimizationResult").ByRule.Should().BeEmpty();
            Open<StageFit>("stored-1-StageFit").InspectionErrors.Should().Be(new InspectionErrors());
            Open<UnitHistory>("stored-1-UnitHistory").Covariates.Should().BeEmpty();
            Open<PolicyEvaluation>("stored-1-PolicyEvaluation").Availability.Should().BeInRange(0.9, 1);
            Open<UnitHistory>("stored-2-UnitHistory").Should().Be(Late);
            Open<MaintenancePolicy>("stored-2-MaintenancePolicy").Should().Be(Strategy);
            RuleCase everything = RuleCase.Named("everything");
            new PolicyEvaluator(Open<MaintenanceModel>("stored-2-MaintenanceModel"))
                .Evaluate(everything.Policy)
                .CostRate.ShouldBeNear(everything.Expected["costRate"], 1e-9);
            JsonSerializer.Deserialize<UnitHistory>("""{"Observations":[]}""", options).Should().Be(new UnitHistory([]));
        }
    }

    [Theory]
    [InlineData("""{"InspectionInterval":5,"AgeLimit":3}""", "*no member 'AgeLimit'*")]
    [InlineData("""{"InspectionInterval":5,"InspectionInterval":6}""", "*more than once*")]
    [InlineData("""{"inspectionInterval":5}""", "*needs the member 'InspectionInterval'*")]
    public void Policy_IsReadStrictlyOnlyUnderStrictOptions(string json, string message)
    {
        FluentActions
            .Invoking(() => JsonSerializer.Deserialize<MaintenancePolicy>(json, JsonSerializerOptions.Strict))
            .Should()
            .Throw<JsonException>()
            .WithMessage(message);
        JsonSerializer.Deserialize<MaintenancePolicy>(json)!.InspectionInterval.Should().BeInRange(5, 6);
    }

    [Fact]
    public void Policy_TakesQuotedNumbersOnlyUnderWebOptions()
    {
        const string Quoted = """{"inspectionInterval":"27.5","severeDefectLimit":"3"}""";
        JsonSerializer.Deserialize<MaintenancePolicy>(Quoted, JsonSerializerOptions.Web).Should().Be(new MaintenancePolicy(27.5, 3, null));
        FluentActions
            .Invoking(() => JsonSerializer.Deserialize<MaintenancePolicy>(Quoted))
            .Should()
            .Throw<JsonException>()
            .WithMessage("*must be a number*");
    }

    [Fact]
    public void Models_WithEveryBuiltInPart_KeepTheirPrice()
    {
        MaintenanceModel[] models =
        [
            Everything,
            Examples.ChimneyWithLocations with
            {
                LeadTime = LeadTime.Uniform(10, 50),
            },
            Examples.Chimney with
            {
                NormalStage = GammaStage.FromRate(0.03, 3),
                MinorDefectStage = StageDistribution.None,
                LeadTime = LeadTime.Fixed(7),
            },
            Examples.Chimney with
            {
                NormalStage = new LogNormalStage(4, 0.5),
                MinorDefectStage = ExponentialStage.FromRate(0.02),
                LeadTime = LeadTime.LogNormal(3, 0.4),
            },
            Examples.Chimney with
            {
                NormalStage = StageDistribution.Piecewise([0, 20, 50], [0, 0.01, 0.03]),
                LeadTime = LeadTime.FromObservations(9, 40, 22),
            },
            Examples.Chimney with
            {
                LeadTime = LeadTime.FromDistribution(new MathNet.Numerics.Distributions.Gamma(4, 0.15)),
            },
        ];
        foreach (
            (JsonSerializerOptions options, MaintenanceModel model) in AllOptions.SelectMany(options =>
                models.Select(model => (options, model))
            )
        )
        {
            MaintenanceModel read = JsonSerializer.Deserialize<MaintenanceModel>(JsonSerializer.Serialize(model, options), options)!;
            new PolicyEvaluator(read).Evaluate(new(40, 2, 3)).Should().Be(new PolicyEvaluator(model).Evaluate(new(40, 2, 3)));
        }

        JsonElement written = JsonSerializer.SerializeToElement(Everything);
        written
            .GetProperty("Costs")
            .EnumerateObject()
            .Select(member => member.Name)
            .Should()
            .BeEquivalentTo(typeof(MaintenanceCosts).GetProperties().Select(cost => cost.Name));
    }

    [Theory]
    [InlineData("\"Failure\": 6000", "\"Falure\": 6000", "Model.Costs has no member 'Falure'*")]
    [InlineData("\"ShockRate\"", "\"Shocks\"", "Model has no member 'Shocks'*")]
    [InlineData("\"Shape\": 1.7", "\"Shap\": 1.7", "Model.MinorDefectStage needs the member 'Shape'*'Shap'*")]
    [InlineData("\"Shape\": 1.7", "\"Shape\": -1", "In Model.MinorDefectStage, shape must be*-1*")]
    [InlineData("\"Normal\"", "\"Gauss\"", "Model.LeadTime.Family must be one of*\"Gauss\"*")]
    public void Model_WithAMistake_IsRefusedByName(string right, string wrong, string message) =>
        FluentActions
            .Invoking(() =>
                JsonSerializer.Deserialize<MaintenanceModel>(
                    File.ReadAllText(ReferenceCase.PathOf("stored-2-MaintenanceModel.json")).Replace(right, wrong, StringComparison.Ordinal)
                )
            )
            .Should()
            .Throw<JsonException>()
            .WithMessage(message);

    [Fact]
    public void PartsThatAreCode_AreRefusedByName()
    {
        (object Value, string Message)[] cases =
        [
            (Strategy with { Rule = Rules.Stock }, "*'Stock'*"),
            (Examples.ChimneyWithRelapse, "*AddedEvents*'Relapse'*"),
            (Examples.ChimneyWithDamage, "*ExtraCosts*'Damage'*"),
            (Examples.Chimney with { MinorDefectStage = StageDistribution.FromHazard(_ => 1, "rust") }, "*MinorDefectStage*'rust'*"),
            (Examples.Chimney with { Repair = RepairEffect.FromVirtualAge((_, _) => 0, "paint") }, "*Repair*'paint'*"),
        ];
        cases
            .Should()
            .AllSatisfy(each =>
                FluentActions
                    .Invoking(() => JsonSerializer.Serialize(each.Value))
                    .Should()
                    .Throw<NotSupportedException>()
                    .WithMessage(each.Message)
            );
    }

    [JsonSerializable(typeof(OptimizationResult))]
    [JsonSerializable(typeof(StageFit))]
    [JsonSerializable(typeof(UnitHistory))]
    [JsonSerializable(typeof(MaintenanceModel))]
    private sealed partial class WithoutReflection : JsonSerializerContext;
}
