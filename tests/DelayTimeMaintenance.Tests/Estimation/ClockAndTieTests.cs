using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tests.Estimation;

public class ClockAndTieTests
{
    private static readonly LogLayout Layout = new() { AgeColumn = "Hours" };

    [Fact]
    public void Readings_AgeTheUnit_EvenlyBetweenThemAndAtTheMeanRateBeyond()
    {
        MaintenanceLog log = Log("01-01,installed,1000|01-11,normal,1048|01-16,normal,|01-21,failed,1240|01-21,installed,1240");
        log.Told().Should().Equal("Normal 2, Normal 6, Failed 10", "NotFailed 5");
        log.UnitsInService().Single().UseRate.Should().Be(0.5);
    }

    [Fact]
    public void AnInstallationThatReadsZero_StartsTheClockAnew() =>
        Log("01-01,installed,0|01-11,failed,120|01-11,installed,0|01-21,normal,120")
            .Told()
            .Should()
            .Equal("Failed 5", "Normal 5, NotFailed 10");

    [Fact]
    public void ACheckOnTheDayOfANewStart_DoesNotSetTheOldClockBack() =>
        Log("01-01,installed,1000|01-11,failed,1120|01-11,installed,0|01-11,normal,0").Told().Should().Equal("Failed 5", "NotFailed 10");

    [Fact]
    public void AssetsWhoseReadingsShowNoRate_AreWarnedOf()
    {
        LogTable table = Layout.Table(
            "Asset,Date,Entry,Hours|A,2020-01-01,installed,0|A,2020-01-11,normal,60|B,2020-01-01,installed,900|C,2020-01-01,installed,"
        );
        MaintenanceLog log = new(table);
        log.UnitsInService().Select(unit => unit.UseRate).Should().Equal(0.25, 0.25, 1);
        log.Warnings.Should()
            .HaveCount(2)
            .And.Contain(remark => remark.Message.EndsWith("such as C."))
            .And.Contain(remark => remark.Message.Contains("add a recent reading"));
    }

    [Fact]
    public void AReadingThatFalls_IsAFault() =>
        FluentActions
            .Invoking(() => Log("01-01,installed,500|01-11,normal,620|01-21,normal,62").ToHistories())
            .Should()
            .Throw<InvalidLogException>()
            .WithMessage("*2020-01-21: Normal reads 62, less than the 620 before it*");

    [Fact]
    public void AgesAlone_NeedNoInstallation_AndMayStartAnewWithEachUnit() =>
        new MaintenanceLog(Layout.Table("Asset,Hours,Entry|A,7.5,failed|A,3,normal|B,0,installed|B,9,failed|B,0,installed|B,4,removed"))
            .Told()
            .Should()
            .Equal("Normal 3, Failed 7.5", "Failed 9", "NotFailed 4");

    [Theory]
    [InlineData(
        "01-11,failed|01-11,repair|01-11,failed|01-11,repair",
        "Failed 9.83, Repaired 9.83, Failed 10.17, Repaired 10.17, NotFailed 30"
    )]
    [InlineData("01-11,failed|01-11,installed|01-11,failed|01-11,installed", "Failed 9.83|Failed 0.33|NotFailed 19.83")]
    [InlineData(
        "01-11,failed|01-11,repair|01-11,failed|01-13,repair",
        "Failed 9.83, Repaired 9.83, Failed 10.17, Repaired 12, NotFailed 30"
    )]
    [InlineData("01-11 06:00,failed|01-11 18:00,failed|01-11,installed|01-11,installed", "Failed 10.25|Failed 0.5|NotFailed 19.25")]
    [InlineData("01-11 06:00,failed|01-11 12:00,installed|01-11 18:00,failed|01-12,installed", "Failed 10.25|Failed 0.25|NotFailed 19")]
    public void ASecondFailureOfADay_WithItsOwnRepairOrInstallation_Counts(string rows, string histories) =>
        ShouldRead(rows, histories, "second one");

    [Theory]
    [InlineData("01-11,failed|01-11,failed|01-11,repair", "Failed 10, Repaired 10, NotFailed 30")]
    [InlineData("01-11 06:00,failed|01-11 06:00,installed|01-11 18:00,failed", "Failed 10.25|NotFailed 19.75")]
    [InlineData("01-01,installed|01-11,failed|01-11,repair|01-11,failed|01-11,repair", "Failed 10, Repaired 10, NotFailed 30")]
    [InlineData(
        "01-11 06:00,failed|01-11 06:00,repair|01-11 06:00,failed|01-11 06:00,repair",
        "Failed 10.25, Repaired 10.25, NotFailed 30"
    )]
    [InlineData("01-11,failed,240|01-11,repair,240|01-11,failed,240|01-11,repair,240", "Failed 10, Repaired 10, NotFailed 30")]
    public void AFailureThatIsOnlyLoggedAgain_CountsOnce(string rows, string histories) => ShouldRead(rows, histories, "counts once");

    private static void ShouldRead(string rows, string histories, string remark)
    {
        MaintenanceLog log = Log($"01-01,installed|{rows}");
        log.Told().Should().Equal(histories.Split('|'));
        log.Warnings.Should().Contain(warning => warning.Message.Contains(remark));
    }

    private static MaintenanceLog Log(string rows) =>
        new(Layout.Table("Asset,Date,Entry,Hours|" + string.Join('|', rows.Split('|').Select(row => $"A,2020-{row}"))))
        {
            To = new(2020, 1, 31),
        };
}
