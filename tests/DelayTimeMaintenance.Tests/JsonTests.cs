using System.Text.Json;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Planning;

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
    [InlineData(typeof(MaintenancePolicy), """{"InspectionInterval":5,"AgeLimitInterval":3}""", "*no member 'AgeLimitInterval'*")]
    [InlineData(typeof(MaintenancePolicy), """{"InspectionInterval":5,"InspectionInterval":6}""", "*'InspectionInterval' more than once*")]
    [InlineData(typeof(MaintenancePolicy), """{"InspectionInterval":-5}""", "*InspectionInterval must be*-5*")]
    [InlineData(typeof(MaintenancePolicy), """{"InspectionInterval":1e999}""", "*InspectionInterval must be a number*")]
    [InlineData(typeof(MaintenancePolicy), """{"InspectionInterval":5,"Rule":{"MinorStreak":9}}""", "*MinorStreak must be*9*")]
    [InlineData(typeof(MaintenanceCosts), """{"Failure":null}""", "*Failure must be a number*null*")]
    [InlineData(typeof(MaintenanceCosts), """{"Failure":-1}""", "*Failure must be*-1*")]
    [InlineData(typeof(Downtimes), """{"Fail":1}""", "*no member 'Fail'*")]
    [InlineData(typeof(InspectionErrors), """{"MinorAsNormal":2}""", "*MinorAsNormal must be*2*")]
    [InlineData(typeof(Observation), """{"Time":5,"Kind":99}""", "*Kind must be one of*99*")]
    [InlineData(typeof(Observation), """{"Kind":2}""", "*needs the member 'Time'*")]
    [InlineData(typeof(UnitInService), """{"History":{"Observations":[]}}""", "*needs the member 'Age'*")]
    [InlineData(typeof(UnitHistory), """{"Observations":[],"Covariates":{"a":1,"a":2}}""", "*'a' more than once*")]
    [InlineData(typeof(PolicySearch), """{"SevereDefectLimit":{}}""", "*SevereDefectLimit needs the member 'Minimum'*")]
    public void Value_WithAMistake_IsRefusedByNameUnderAnyOptions(Type type, string json, string message)
    {
        foreach (JsonSerializerOptions options in AllOptions[..3])
        {
            FluentActions
                .Invoking(() => JsonSerializer.Deserialize(json, type, options))
                .Should()
                .Throw<JsonException>()
                .WithMessage(message);
        }
    }

    [Fact]
    public void LetterCase_MattersOnlyUnderStrictOptions()
    {
        const string Policy = """{"inspectionInterval":5}""";
        FluentActions
            .Invoking(() => JsonSerializer.Deserialize<MaintenancePolicy>(Policy, JsonSerializerOptions.Strict))
            .Should()
            .Throw<JsonException>()
            .WithMessage("*needs the member 'InspectionInterval'*");
        JsonSerializer.Deserialize<MaintenancePolicy>(Policy)!.InspectionInterval.Should().Be(5);
        JsonSerializer
            .Deserialize<UnitInService>("""{"history":{"observations":[{"time":5,"kind":2}]},"age":50}""")
            .Should()
            .Be(new UnitInService(new([new(5, ObservationKind.SevereDefect)]), 50));
    }

    [Fact]
    public void ValuesWrittenByFormat2_StillOpen()
    {
        JsonSerializer
            .Deserialize<UnitInService>(
                """{"History":{"Observations":[],"Count":1,"Name":null,"Covariates":{}},"Age":9,"SpareOrderTime":null,"SpareHasArrived":false,"RuleMemory":0,"Model":null}"""
            )
            .Should()
            .Be(new UnitInService(new([]), 9));
        JsonSerializer
            .Deserialize<StandardRule>(
                $$"""{"Ordering":2,"TightensAfterMinorFinding":true,"OnMinorStreak":0,"MinorStreak":1,"OnSevereFinding":0,"Name":"{{new StandardRule { Ordering = SpareOrdering.AtStart }}}"}"""
            )
            .Should()
            .Be(new StandardRule { Ordering = SpareOrdering.AtStart });
        JsonSerializer
            .Deserialize<WeibullStage>("""{"Scale":4,"Shape":2,"Location":0,"Rate":0.25}""")
            .Should()
            .Be(WeibullStage.FromScale(4, 2));
        ForecastFigure figure = JsonSerializer.Deserialize<ForecastFigure>("""{"Mean":3,"Error":0.5}""")!;
        (figure.Mean, figure.Error).Should().Be((3, 0.5));
        figure.Invoking(stored => stored.Quantile(0.9)).Should().Throw<InvalidOperationException>().WithMessage("*mean and error alone*");
    }

    [Fact]
    public void EveryValue_OnRandomModels_ReadsBackEqual() => RandomModels.Ordinary.ForEach(6, scenario =>
        {
            (MaintenanceModel model, MaintenancePolicy policy) = (
                RandomRules.WithEverything(scenario.Model, scenario.Unit, new(1)),
                scenario.Policy
            );
            UnitInService unit = new(new([new(scenario.Unit, ObservationKind.Normal)]), 2 * scenario.Unit)
            {
                Model = model,
                RuleMemory = 0,
            };
            PolicySearch search = new()
            {
                Rules = MaintenanceRule.Catalogue,
                InspectionInterval = IntervalRange.Grid(scenario.Unit, 9 * scenario.Unit, scenario.Unit),
                SevereDefectLimit = CountRange.Between(2, 5).OrNoLimit(),
                AgeLimitIntervals = CountRange.NoLimit,
            };
            ShouldReadBack(model);
            ShouldReadBack(model.NormalStage);
            ShouldReadBack(model.LeadTime);
            ShouldReadBack(model.Repair);
            ShouldReadBack(unit);
            ShouldReadBack(search);
            ShouldReadBack(IntervalRange.Continuous(1, 2));
            ShouldReadBack(new SampleBudget(0.01, 99));
            ShouldReadBack(new LogEntry("=A", new(2020, 3, 4, 5, 6, 7), LogEntryKind.Installed));
            ShouldReadBack(
                Decision
                    .Either(
                        0.3,
                        Decision.Replace("x", 4),
                        Decision.IfSpareArrived(Decision.ReturnIn(2).Repairing(), Decision.InspectIn(1).OrderingSpare())
                    )
                    .Remembering(0)
            );
            ShouldReadBack(
                new Visit
                {
                    Tick = 3,
                    Time = 4.5,
                    TicksPerInterval = 2,
                    Finding = UnitState.Normal,
                }
            );
            ShouldReadBack(new FleetForecaster(model, policy) { Futures = 20 }.Forecast([unit], 100 * scenario.Unit, 2));
            ShouldReadBack(new UnitAdvisor(model) { Futures = 20 }.Advise(unit, policy));
        });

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
    public void Layout_WithAMisspeltGrade_IsRefusedByName() =>
        FluentActions
            .Invoking(() =>
                JsonSerializer.Deserialize<LogLayout>("""{ "ScoreColumn": "Score", "Grades": { "MinorDefect": 2, "SeverDefect": 4 } }""")
            )
            .Should()
            .Throw<JsonException>()
            .WithMessage("*Grades*'SeverDefect'*");

    [Fact]
    public void Prognosis_IsWrittenWithItsProbabilities()
    {
        Prognosis prognosis = new UnitAdvisor(Examples.Chimney).Prognose(Planning.Units.A);
        JsonElement json = JsonSerializer.SerializeToElement(prognosis);
        Enum.GetValues<UnitState>()
            .Should()
            .AllSatisfy(state => json.GetProperty($"{state}Probability").GetDouble().Should().Be(prognosis.ProbabilityOf(state)));
    }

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

    private static void ShouldReadBack<T>(T value)
    {
        foreach (JsonSerializerOptions options in AllOptions.Where(options => options.TypeInfoResolver is not WithoutReflection))
        {
            JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value, options), options).Should().Be(value);
        }
    }

    [JsonSerializable(typeof(OptimizationResult))]
    [JsonSerializable(typeof(StageFit))]
    [JsonSerializable(typeof(UnitHistory))]
    [JsonSerializable(typeof(MaintenanceModel))]
    private sealed partial class WithoutReflection : JsonSerializerContext;
}
