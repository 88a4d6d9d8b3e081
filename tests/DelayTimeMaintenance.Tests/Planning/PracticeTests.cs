using System.Text.Json;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Simulation;
using DelayTimeMaintenance.Tests.Estimation;

namespace DelayTimeMaintenance.Tests.Planning;

public class PracticeTests
{
    private static readonly DateTime Start = new(2000, 1, 1);
    private static readonly MaintenanceModel Model = Examples.Chimney with
    {
        LeadTime = LeadTime.Fixed(0),
        Costs = Examples.Chimney.Costs with { RegularSpare = 0, ExpeditedSpare = 0, HoldingPerTime = 0 },
    };

    public static TheoryData<string> Policies =>
        [
            .. (
                (MaintenancePolicy[])
                    [
                        MaintenancePolicy.RunToFailure,
                        MaintenancePolicy.AgeReplacement(120),
                        new(30, 1, null),
                        new(20, null, null)
                        {
                            ShorteningDivisor = 1,
                            Rule = new CalendarRule
                            {
                                FirstInspection = 2,
                                Interval = 2,
                                RepairsBeforeAge = null,
                                ReplacesSevereDefects = true,
                                SevereDelay = 1,
                            },
                        },
                        new(24, 3, 8) { ShorteningDivisor = 1 },
                        new(30, 1, null)
                        {
                            ShorteningDivisor = 1,
                            Rule = new StandardRule { OnMinorStreak = MinorResponse.Replace },
                        },
                        new(40, null, 5)
                        {
                            ShorteningDivisor = 1,
                            Rule = new CalendarRule { RepairsWithoutInspecting = true },
                        },
                        new(10, null, 20)
                        {
                            ShorteningDivisor = 1,
                            Rule = new CalendarRule
                            {
                                FirstInspection = 8,
                                Interval = 3,
                                ReplacementDelay = 1000,
                                WatchInterval = 3,
                                SevereDelay = 1,
                            },
                        },
                    ]
            ).Select(policy => JsonSerializer.Serialize(policy)),
        ];

    [Theory]
    [MemberData(nameof(Policies))]
    public void ReadPractice_CostsWhatThePolicyThatMadeTheLogDoes(string json)
    {
        MaintenancePolicy policy = JsonSerializer.Deserialize<MaintenancePolicy>(json)!;
        MaintenanceLog log = LogOf(policy);
        MaintenancePolicy read = log.ReadPractice().Policy;
        new PolicyEvaluator(Model).Evaluate(read).CostRate.ShouldBeNear(new PolicyEvaluator(Model).Evaluate(policy).CostRate, 0.01);
        log.CompareWith(Model, read).Agrees.Should().BeTrue();
    }

    [Fact]
    public void CompareWith_AnotherPolicy_Disagrees()
    {
        LogComparison comparison = LogOf(MaintenancePolicy.AgeReplacement(120)).CompareWith(Model, MaintenancePolicy.AgeReplacement(160));
        (comparison.Failures.Differs, comparison.PlannedReplacements.Differs, comparison.Repairs.Differs).Should().Be((true, true, false));
    }

    [Fact]
    public void SplitByDuty_PartsClustersOfUse_AndKeepsASmallScatterTogether()
    {
        double[] rates = [1, 0.95, 0.9, 0.26, 0.24];
        MaintenanceLog log = new(
            rates.SelectMany(
                (rate, i) =>
                    (LogEntry[])
                        [
                            new($"{i}", Start, LogEntryKind.Installed) { Age = 0 },
                            new($"{i}", Start.AddDays(100), LogEntryKind.Normal) { Age = 2400 * rate },
                        ]
            )
        );
        log.SplitByDuty()
            .Select(group => (string.Concat(group.Assets), Math.Round(group.UseRate, 9)))
            .Should()
            .Equal(("012", 0.95), ("34", 0.25));
        log.OfAssets(["3", "none"]).ToHistories().Should().Equal(log.ToHistories()[3]);
    }

    [Fact]
    public void KaplanMeier_AllowsForCensoringAndLateEntry() =>
        KaplanMeier
            .Estimate([(0, 1, true), (0, 2, false), (0, 3, true), (0, 4, false), (1, 3, true), (3, 5, true), (2, 2, true)])
            .Select(step => (step.Age, Math.Round(step.Survival, 12)))
            .Should()
            .Equal((1, 0.75), (3, 0.25), (5, 0));

    [Fact]
    public void ScoreColumn_OfWords_IsGradedByTheKinds()
    {
        LogLayout layout = new()
        {
            ScoreColumn = "RAG",
            Kinds = new Dictionary<string, LogEntryKind?>
            {
                ["CBM"] = LogEntryKind.Normal,
                ["Amber"] = LogEntryKind.MinorDefect,
                ["Red"] = LogEntryKind.SevereDefect,
            },
        };
        layout
            .Table("Asset,Date,Entry,RAG|A,2020-01-01,CBM,|A,2021-01-01,CBM,amber|A,2022-01-01,CBM,Red")
            .Select(entry => entry.Kind)
            .Should()
            .Equal(LogEntryKind.Normal, LogEntryKind.MinorDefect, LogEntryKind.SevereDefect);
        layout
            .Invoking(each => each.Table("Asset,Date,Entry,RAG|A,2020-01-01,CBM,Green"))
            .Should()
            .Throw<InvalidTableException>()
            .WithMessage("*'Green'*Kinds*");
    }

    [Fact]
    public void LabelOf_IsTheLatest_InItsFirstSpelling()
    {
        LogTable table = new LogLayout { LabelColumns = ["Rank"] }.Table(
            "Asset,Date,Entry,Rank|A,2021-01-01,failed,High|A,2020-01-01,installed,Low|B,2020-01-01,installed,HIGH|C,2020-01-01,installed,"
        );
        "ABC".Select(asset => table.LabelOf($"{asset}", "rank")).Should().Equal("High", "High", null);
        $"{table.Remarks.Single()}".Should().Match("Row 2: Rank is 'High'*also has 'Low'.");
        table.Invoking(each => each.LabelOf("A", "Class")).Should().Throw<ArgumentException>().WithMessage("*LabelColumns*");
    }

    private static MaintenanceLog LogOf(MaintenancePolicy policy)
    {
        (List<LogEntry> entries, DateTime end) = ([], Start.AddDays(1000));
        foreach (int asset in Enumerable.Range(0, 60))
        {
            DateTime installed = Start;
            foreach (UnitHistory life in new PolicySimulator(Model).SimulateHistories(policy, 20, asset))
            {
                entries.Add(new($"{asset}", installed, LogEntryKind.Installed));
                entries.AddRange(
                    life.Observations.Where(entry => entry.Kind != ObservationKind.NotFailed)
                        .Select(entry => new LogEntry($"{asset}", installed.AddDays(entry.Time), Enum.Parse<LogEntryKind>($"{entry.Kind}")))
                );
                installed = installed.AddDays(life.Observations[^1].Time);
            }
        }

        return new(entries.Where(entry => entry.Date <= end)) { From = Start.AddDays(100), To = end };
    }
}
