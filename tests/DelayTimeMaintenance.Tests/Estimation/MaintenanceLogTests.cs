using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Planning;
using static DelayTimeMaintenance.Estimation.LogEntryKind;

namespace DelayTimeMaintenance.Tests.Estimation;

public class MaintenanceLogTests
{
    private static readonly DateTime Day0 = new(2020, 1, 1);

    [Fact]
    public void ToHistories_SplitsAtInstallationsInAnyOrderAndWarnsOfWhatItLeavesOut()
    {
        LogEntry[] entries =
        [
            Row("A", -300, Installed),
            Row("A", -200, Failed),
            Row("A", -200, Installed) with
            {
                Covariates = new Dictionary<string, double> { ["load"] = 2 },
            },
            Row("A", 10, MinorDefect),
            Row("A", 10, MinorDefect),
            Row("A", 30, Repaired),
            Row("A", 30, SevereDefect),
            Row("A", 50, Installed),
            Row("A", 50, Failed),
            Row("A", 50, Normal),
            Row("A", 70, Normal),
            Row("A", 200, Failed),
            Row("B", 20, Installed),
            Row("B", 60, Removed),
        ];
        foreach (LogEntry[] order in new[] { entries, [.. entries.Reverse()] })
        {
            MaintenanceLog log = new(order)
            {
                From = Day0,
                To = Day0.AddDays(100),
                TimeUnit = TimeSpan.FromDays(10),
            };
            log.ToHistories()
                .Select(history =>
                    $"{history.Name} from {history.EntryAge} {history.Covariates}: {string.Join(", ", history.Observations.Select(entry => $"{entry.Kind} {entry.Time}"))}"
                )
                .Should()
                .Equal(
                    "A from 20 [load = 2]: MinorDefect 21, SevereDefect 23, Repaired 23, Failed 25",
                    "A from 0 [load = 2]: Normal 2, NotFailed 5",
                    "B from 0 []: NotFailed 4"
                );
            log.Warnings.Select(warning => warning.ToString())
                .Should()
                .Equal(
                    "A, 2019-06-15: The unit's life was over before the log's start, so it is left out.",
                    "A, 2020-01-11: MinorDefect is entered twice, and counts once.",
                    "A, 2020-02-20: Normal is on the day of a failure, and is left out.",
                    "A, 2020-07-19: Failed comes after the log's end, and is left out."
                );
            log.UnitsInService().Select(unit => (unit.History.Name, unit.Age)).Should().Equal(("A", 5));
        }
    }

    [Fact]
    public void ToHistories_EntriesOfNoUnit_AreReportedForAllAssetsOrLeftOut()
    {
        LogEntry[] entries =
        [
            Row("A", 5, Normal),
            Row("B", 0, Installed),
            Row("B", 5, Failed),
            Row("B", 9, Normal),
            Row("C", 0, Installed),
        ];
        FluentActions
            .Invoking(() => new MaintenanceLog(entries).ToHistories())
            .Should()
            .Throw<InvalidLogException>()
            .WithMessage("*A, 2020-01-06*before any installation*B, 2020-01-10*after Failed*SkipsFaultyAssets*");

        MaintenanceLog lenient = new(entries) { SkipsFaultyAssets = true };
        lenient.ToHistories().Select(history => (history.Name, history.Observations[^1].Time)).Should().Equal(("C", 9));
        lenient.Warnings.Select(warning => warning.Asset).Should().Equal("A", "B");
        Assertions.ShouldRefuse(() => new MaintenanceLog(entries) { From = Day0, To = Day0.AddDays(-1) }.ToHistories(), "To", "2019-12-31");
    }

    private static LogEntry Row(string asset, int day, LogEntryKind kind) => new(asset, Day0.AddDays(day), kind);
}
