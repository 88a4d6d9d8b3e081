using System.Text.Json;
using System.Text.Json.Nodes;
using DelayTimeMaintenance.Estimation;
using JsonSchema = global::Json.Schema.JsonSchema;

namespace DelayTimeMaintenance.Tests.Tool;

public class SettingsTests
{
    private static readonly string SchemaText = Resources.Read(SettingNames.SchemaFile);
    private static readonly JsonSchema Schema = JsonSchema.FromText(SchemaText);

    public static bool IsValid(JsonObject settings) => Schema.Evaluate(JsonSerializer.SerializeToElement(settings)).IsValid;

    [Fact]
    public void Schema_AcceptsTheExamples_AndNoWrongValue()
    {
        IsValid(Parse(Resources.Read("example-settings.json"))).Should().BeTrue();
        IsValid(Parse(File.ReadAllText(ReferenceCase.PathOf("utility-settings.json")))).Should().BeTrue();
        IsValid(Parse("""{ "Classes": { "A": { "Costs": { "Repair": -1 } } } }""")).Should().BeFalse();
    }

    [Fact]
    public void Schema_NamesEverySetting()
    {
        static IEnumerable<string> Settable<T>() => typeof(T).GetProperties().Where(each => each.CanWrite).Select(each => each.Name);
        static IEnumerable<string> Named(JsonNode? schema) => schema!["properties"]!.AsObject().Select(each => each.Key);
        JsonNode schema = JsonNode.Parse(SchemaText)!;
        Named(schema).Should().BeEquivalentTo([.. Settable<Settings>(), "$schema", "Classes"]);
        Named(schema["properties"]!["Layout"]).Should().BeEquivalentTo(Settable<LogLayout>());
        Named(schema["properties"]!["Costs"])
            .Should()
            .BeEquivalentTo(Settable<MaintenanceCosts>())
            .And.BeEquivalentTo(Settable<GivenCosts>());
    }

    [Theory]
    [InlineData("""{ "Curency": "GBP" }""", "There is no setting Curency. Did you mean Currency?")]
    [InlineData("""{ "Layout": { "Grades": { "MinorDefect": 3, "SeverDefect": 4 } } }""", "*Did you mean Layout.Grades.SevereDefect?")]
    [InlineData("""{ "ClassColumn": "C", "Classes": { "A": { "Costs": { "Failur": 1 } } } }""", "*Did you mean Classes.A.Costs.Failure?")]
    [InlineData("""{ "ClassColumn": "C", "Classes": { "A": { "InYears": true } } }""", "*InYears cannot stand in Classes.A*")]
    [InlineData("""{ "Costs": { "Failure": "£900" } }""", "The setting Costs.Failure*as a plain number*")]
    [InlineData("""{ "Costs": { "Failure": -1 } }""", "Costs.Failure must be*at least 0, but was -1.")]
    [InlineData("""{ "Step": "Day" }""", "The setting Step*Week, Month*")]
    [InlineData("""{ "DiscountRate": 0.05 }""", "DiscountRate must be*5% a year is*")]
    [InlineData("""{ "LongestInspectionGap": 2 }""", "LongestInspectionGap must be at least one Step*")]
    [InlineData("{\n \"Title\": \"a\"\n \"Step\": 1 }", "test is not valid JSON on line 3*")]
    public void AWrongSetting_IsNamed(string json, string message) =>
        FluentActions.Invoking(() => new SettingsFile(Parse(json))).Should().Throw<FormatException>().WithMessage(message);

    [Fact]
    public void AClass_KeepsWhatItDoesNotChange()
    {
        SettingsFile file = new(
            Parse(
                """{ "ClassColumn": "C", "LeadTime": 9, "Costs": { "Repair": 1, "Failure": 2 }, "Classes": { "A": { "costs": { "failure": 3 } } } }"""
            )
        );
        (file.Classes["a"].LeadTime, file.Classes["a"].Costs).Should().Be((9, new GivenCosts(Repair: 1, Failure: 3)));
        file.Plant.Costs!.Failure.Should().Be(2);
    }

    [Fact]
    public void AClassWithItsOwnLayout_IsReadByIt()
    {
        List<object?[]> rows =
        [
            ["Asset", "Class", "Date", "Entry"],
            ["A", "x", "2020-01-01", "PM"],
            ["B", "y", "2020-01-01", "PM"],
            ["Total", "", "", ""],
        ];
        string json =
            """{ "ClassColumn": "class", "Layout": { "Kinds": { "PM": "Installed" } }, "Classes": { "Y": { "Layout": { "Kinds": { "PM": "Repaired" } } } } }""";
        Export export = new("test", rows, new(Parse(json)));
        export.Classes.Select(each => each.Entries.Single().Kind).Should().Equal(LogEntryKind.Installed, LogEntryKind.Repaired);
        export.Remarks.Single().Row.Should().Be(4);
        FluentActions
            .Invoking(() => new Export("test", rows, new(Parse(json.Replace("\"Y\"", "\"yy\"", StringComparison.Ordinal)))))
            .Should()
            .Throw<FormatException>()
            .WithMessage("*class yy*Did you mean y?");
    }

    private static JsonObject Parse(string json) => SettingsFile.Parse(json, "test");
}
