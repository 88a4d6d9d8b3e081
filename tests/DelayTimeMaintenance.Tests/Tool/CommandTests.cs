using System.Text.Json;
using System.Text.Json.Nodes;
using ClosedXML.Excel;
using Microsoft.Data.Sqlite;

namespace DelayTimeMaintenance.Tests.Tool;

/// <summary>The commands, on files in a folder of their own.</summary>
public sealed class CommandTests : IDisposable
{
    private static readonly List<object?[]> Rows = Plans.Rows(Plans.Fans with { ReplacementAge = 1200, StandbyUse = 0.5 });

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public CommandTests()
    {
        JsonObject settings = SettingsFile.Parse(Resources.Read("example-settings.json"), "example");
        (settings["Classes"], settings["Years"]) = (null, 2);
        File.WriteAllText(At("settings.json"), settings.ToJsonString());
        File.WriteAllBytes(At("log.csv"), TableFile.Csv(Rows));
    }

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public async Task Plan_OfOneExportInAnyFormatOrOrder_GivesTheSameJson()
    {
        File.WriteAllBytes(At("backwards.csv"), TableFile.Csv([Rows[0], .. Rows.Skip(1).Reverse()]));
        File.WriteAllBytes(
            At("log.xlsx"),
            TableFile.Xlsx(
                [
                    Rows[0],
                    .. Rows.Skip(1)
                        .Select(row =>
                            (object?[])
                                [
                                    .. row[..6],
                                    DateTime.Parse((string)row[6]!, System.Globalization.CultureInfo.InvariantCulture),
                                    .. row[7..],
                                ]
                        ),
                ],
                "Orders"
            )
        );
        using (SqliteConnection database = new($"Data Source={At("log.db")};Pooling=false"))
        {
            database.Open();
            using SqliteCommand command = new(
                $"CREATE TABLE work AS SELECT {string.Join(", ", Rows[0].Select((name, i) => $"value->>{i} AS [{name}]"))} FROM json_each($rows)",
                database
            );
            command.Parameters.AddWithValue("$rows", JsonSerializer.Serialize(Rows.Skip(1)));
            command.ExecuteNonQuery();
        }

        List<string> plans = [];
        foreach (string file in (string[])["log.csv", "log.csv", "backwards.csv", "log.xlsx", "log.db"])
        {
            (await RunAsync("plan", At(file), At("settings.json"), "--out", At("out"))).Code.Should().Be(0);
            plans.Add(File.ReadAllText(At("out/plan.json")));
        }

        plans.Distinct().Should().ContainSingle();
        Directory
            .GetFiles(At("out"))
            .Select(Path.GetFileName)
            .Should()
            .BeEquivalentTo("report.html", "work-list.csv", "work-list.xlsx", "plan.json");

        // Each group opens in the library, by the calendar, and costs there what the plan says.
        JsonArray groups = JsonNode.Parse(plans[0])!["Groups"]!.AsArray();
        groups.Select(group => (string?)group!["Name"]).Should().Contain("Fans, full duty, criticality Low");
        foreach (JsonNode? group in groups)
        {
            PolicyEvaluator evaluator = new(group!["Model"].Deserialize<MaintenanceModel>()!);
            double yearly =
                365.25 * group["Assets"]!.AsArray().Count * evaluator.Evaluate(group["Policy"].Deserialize<MaintenancePolicy>()!).CostRate;
            yearly.ShouldBeNear((double)group["Cost"]!, 1e-4);
            group["Practice"].Deserialize<MaintenancePolicy>()!.InspectionInterval.ShouldBeNear(1200, 1e-9);
        }
    }

    [Fact]
    public void WorkList_DatesAReplacementByTheCalendar_AtAnyDuty()
    {
        PlantPlan plan = Plans.Of(Rows);
        WorkRow[] work = WorkRow.All(plan);
        work.Select(row => row.MoneyAtRisk).Should().BeInDescendingOrder().And.HaveCount(40);
        foreach ((WorkRow row, (_, WorkItem item)) in work.Zip(plan.Work))
        {
            DateTime installed = DateTime.Parse(
                (string)Rows.Last(each => Equals(each[0], row.Asset))[6]!,
                System.Globalization.CultureInfo.InvariantCulture
            );
            DateTime due = installed.AddDays(RuleOutline.Of(item.Group.Strategy.Policy, item.Group.Model).AgeLimit!.Value);
            row.Due.Should().BeCloseTo(due > plan.Today ? due : plan.Today!.Value, TimeSpan.FromDays(1));
        }
    }

    [Theory]
    [InlineData("""{ "LongestInspectionGap": 183 }""")]
    [InlineData("""{ "LongestInspectionGap": 183, "Costs": { "Inspection": 1500 } }""")]
    public void WorkList_CountsFromTheLastVisit_AndOverdueWorkIsDueAtOnce(string settings)
    {
        List<object?[]> rows = Plans.Rows(Plans.Pumps);
        PlantPlan plan = Plans.Of(rows, settings);
        RuleOutline rule = RuleOutline.Of(plan.Work[0].Item.Group.Strategy.Policy, plan.Work[0].Item.Group.Model);
        WorkRow[] inspections = Array.FindAll(WorkRow.All(plan), row => row.Work == "Inspect");
        inspections.Should().Contain(row => row.DueInDays == 0).And.Contain(row => row.DueInDays > 0);
        foreach (WorkRow row in inspections)
        {
            DateTime last = DateTime.Parse(
                (string)rows.Last(each => Equals(each[0], row.Asset))[6]!,
                System.Globalization.CultureInfo.InvariantCulture
            );
            double gap = (row.Due!.Value - last).TotalDays;
            rule.Intervals.Append(rule.First)
                .Should()
                .Contain(interval => row.DueInDays == 0 ? gap > interval - 1 : Math.Abs(gap - interval) < 1);
        }
    }

    [Fact]
    public void TextFromTheLog_StaysText()
    {
        const string Name = "=1+1<script>";
        PlantPlan plan = Plans.Of(
            [Rows[0], .. Rows.Skip(1).Select(row => (object?[])[$"{Name}{row[0]}", Name, .. row[2..]])],
            $$"""{ "Title": "{{Name}}", "Currency": "<b>" }"""
        );
        ReportPage.Of(plan).Should().NotContain("<script>").And.NotMatchRegex(@"<b>\d").And.Contain("&lt;script&gt;");
        System.Text.Encoding.UTF8.GetString(TableFile.Csv(TableFile.WorkList(plan))).Split('\n')[1].Should().StartWith($"\"'{Name}");
        using XLWorkbook book = new(new MemoryStream(TableFile.Xlsx(TableFile.WorkList(plan), "Work")));
        IXLWorksheet sheet = book.Worksheet(1);
        (sheet.Cell(2, 2).HasFormula, sheet.Cell(2, 2).GetText(), sheet.Cell(2, 5).DataType)
            .Should()
            .Be((false, Name, XLDataType.DateTime));
    }

    [Fact]
    public async Task Init_DraftsSettingsThatReadTheExportAsTheRightOnesDo()
    {
        (int code, string output, _) = await RunAsync("init", ReferenceCase.PathOf("utility.csv"), "--out", At("draft.json"));
        code.Should().Be(0);
        output
            .Should()
            .MatchRegex("224 +EM +guess: a failure, then a new unit")
            .And.Match("*Still needed:*Consequences*VALVE: what a day of lying failed costs*");
        JsonObject draft = SettingsFile.Parse(File.ReadAllText(At("draft.json")), "draft");
        SettingsTests.IsValid(draft).Should().BeTrue();
        Settings settings = new SettingsFile(draft).Plant;
        (settings.ClassColumn, settings.Guesses.Count).Should().Be(("Asset Class", 16));
        Logs.Read(ReferenceCase.PathOf("utility.csv"), settings.Layout)
            .Should()
            .Equal(Logs.Read(ReferenceCase.PathOf("utility.csv"), Estimation.UtilityTests.Layout));
        (await RunAsync("init", At("log.csv"), "--out", At("draft.json"))).Error.Should().Contain("--force");
    }

    [Fact]
    public async Task Optimize_PrintsTheBestPolicy_AndTakesNoMissingCostAsFree()
    {
        File.WriteAllText(At("model.json"), JsonSerializer.Serialize(Examples.Chimney));
        (await RunAsync("optimize", At("model.json"))).Output.Should().Contain("Inspect every 26.11");
        JsonNode model = JsonSerializer.SerializeToNode(Examples.Chimney)!;
        model["Costs"]!.AsObject().Remove("Repair");
        File.WriteAllText(At("model.json"), model.ToJsonString());
        (_, string output, string error) = await RunAsync("optimize", At("model.json"), "--json");
        JsonNode.Parse(output)!["Policy"].Deserialize<MaintenancePolicy>()!.SevereDefectLimit.Should().Be(1);
        error.Should().Contain("no Costs.Repair");
    }

    [Theory]
    [InlineData(0, "--help", "")]
    [InlineData(2, "", "command")]
    [InlineData(2, "plan --outt", "Did you mean --out?")]
    [InlineData(2, "plan --from 1.2.2020", "like 2019-03-24")]
    [InlineData(2, "plan a.csv b.csv", "one export")]
    [InlineData(2, "optimize", "argument")]
    [InlineData(1, "plan no-such-file.csv", "no-such-file.csv")]
    public async Task ExitCodes_TellAWrongCallFromUnusableInput(int expected, string call, string message)
    {
        (int code, string output, string error) = await RunAsync(call.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        (code, output.Length > 0).Should().Be((expected, expected == 0));
        error.Should().Match($"*{message}*");
    }

    [SlowFact]
    public async Task Plan_ThatIsStoppedOrCannotSave_LeavesTheOldFilesWhole()
    {
        string[] call = ["plan", At("log.csv"), At("settings.json"), "--out", At("out")];
        Directory.CreateDirectory(At("out/plan.json"));
        File.WriteAllText(At("out/report.html"), "old");
        (await Dtm.RunAsync(call, TextWriter.Null, TextWriter.Null, new(canceled: true))).Should().Be(Dtm.Interrupted);
        (await RunAsync(call)).Code.Should().Be(Dtm.UnusableInput);
        Directory.GetFiles(At("out")).Select(File.ReadAllText).Should().Equal("old");
    }

    [Fact]
    public void AnExportPastTheLimit_IsRefused() =>
        FluentActions
            .Invoking(() => LogFile.Rows(At("log.csv"), null, mostRows: 100))
            .Should()
            .Throw<FormatException>()
            .WithMessage("*more than 100 rows*MaximumRows*");

    private static async Task<(int Code, string Output, string Error)> RunAsync(params string[] args)
    {
        using StringWriter output = new();
        using StringWriter error = new();
        return (await Dtm.RunAsync(args, output, error), $"{output}", $"{error}");
    }

    private string At(string name) => Path.Combine(folder.FullName, name);
}
