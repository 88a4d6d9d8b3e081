using System.Data;
using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Tests.Estimation;

/// <summary>Each cell gives the clean result, or a fault with its row, its column and the cause.</summary>
public class CellTests
{
    private const string Header = "Asset,Date,Entry|";
    private static readonly LogLayout Plain = new() { LatestYear = 2027 };
    private static readonly LogLayout Amounts = Plain with { AgeColumn = "Hours", CostColumn = "Cost" };

    [Theory]
    [InlineData("050619", "311221")]
    [InlineData("50619", "311221")]
    [InlineData("190605", "211231", DateOrder.YearFirst)]
    [InlineData("60519", "123121")]
    [InlineData("20190605.0", "44561")]
    [InlineData("2019-06-05T00:00:00-05:00", "2021-12-31T00:00:00-06:00")]
    public void Dates_InFormsThatLookLikeOthers_AreReadRightly(string first, string second, DateOrder? order = null) =>
        (Plain with { DateOrder = order ?? (second == "311221" ? DateOrder.DayFirst : null) })
            .Table($"{Header}A,{first},installed|A,{second},failed")
            .Select(entry => entry.Date)
            .Should()
            .Equal(new DateTime(2019, 6, 5), new DateTime(2021, 12, 31));

    [Theory]
    [InlineData("A,150619,installed", "Row 2: Date is '150619'*either way*")]
    [InlineData("A,50619,installed|A,90720,failed", "Row 2: Date is '50619'*either way*")]
    [InlineData("A,1900-01-01,installed|A,2020-01-05,failed", "Row 2: Date is '1900-01-01'*the history of A needs one*")]
    [InlineData("A,2010-01-05,installed|A,0000-00-00,failed", "Row 3: Date is '0000-00-00'*needs one*")]
    [InlineData("A,2010-01-05,installed|A,1970-01-01,failed", "Row 3: Date is '1970-01-01'*needs one*")]
    [InlineData("#N/A,2010-01-05,installed", "Row 2: Asset is '#N/A'*error*")]
    [InlineData("1.23457E+11,2010-01-05,installed", "Row 2: Asset*cut to a few digits*")]
    [InlineData("A,2010-01-05,installed|A,,rusty", "Row 3: Entry is 'rusty'*")]
    [InlineData("A,2010-01-05,installed|B,soon,rusty|A,2011-01-05,failed", "Row 3: Entry is 'rusty'*")]
    public void Cells_WithNoOneReading_AreNamed(string rows, string fault) => ShouldBeFaulty(Plain, Header + rows, fault);

    [Theory]
    [InlineData("A,9999-12-31,failed", "Row 3: Date is '9999-12-31', which stands for no date*")]
    [InlineData("A,0,normal", "Row 3: Date is '0', which stands for no date*")]
    [InlineData("Total,1,", "Row 3: Asset is 'Total'. The row is no record*")]
    [InlineData("Printed by the works office,,", "Row 3: *no record*")]
    public void Rows_ThatSayNothing_AreSetAsideWithARemark(string row, string remark)
    {
        LogTable table = Plain.Table($"{Header}A,2010-01-05,installed|{row}");
        table.Should().ContainSingle();
        new MaintenanceLog(table).Warnings.Should().ContainSingle().Which.ToString().Should().Match(remark);
    }

    [Fact]
    public void UnitsUnderTheHeadings_AreSetAside() =>
        Amounts
            .Table("Asset,Date,Entry,Hours,Cost|,dd/mm/yyyy,,h,GBP|A,2010-01-05,installed,0,")
            .Remarks.Should()
            .ContainSingle()
            .Which.Row.Should()
            .Be(2);

    [Fact]
    public void TheFirstDayOf1970_AmongOtherOldDates_IsADate() =>
        Plain.Table($"{Header}A,1970-01-01,installed|B,1974-03-02,installed").Should().HaveCount(2);

    [Fact]
    public void Keys_AsBytesOrWithDecimals_NameTheirAssets()
    {
        using DataTable table = new();
        table.Columns.AddRange([new("Asset", typeof(object)), new("Date"), new("Entry")]);
        object[] keys =
        [
            12,
            12.0m,
            "12.0",
            "12"u8.ToArray(),
            new byte[] { 0, 255 },
            new byte[] { 0, 254 },
            1e15,
            1_000_000_000_000_000L,
            "12.1",
            "012",
        ];
        Array.ForEach(keys, key => table.Rows.Add(key, "2010-01-05", "normal"));
        using DataTableReader reader = table.CreateDataReader();
        Plain.Read(reader)
            .Select(entry => entry.Asset)
            .Should()
            .Equal("12", "12", "12", "12", "00FF", "00FE", "1000000000000000", "1000000000000000", "12.1", "012");
    }

    [Theory]
    [InlineData("£1,234.50")]
    [InlineData("1.234,50 €")]
    [InlineData("1 234,5")]
    [InlineData("1'234.50")]
    public void Costs_WithSignsAndThousands_AreNumbers(string cost) =>
        Amounts.Table($"Asset;Date;Entry;Hours;Cost|A;2010-01-05;repair;;{cost}")[0].Cost.Should().Be(1234.5);

    [Theory]
    [InlineData("16.600;5", "Row 2: Hours is '16.600', whose point may mark thousands*")]
    [InlineData("-3;5", "Row 2: Hours is '-3', but must be at least 0.")]
    [InlineData("3;$1,200", "Row 2: Cost is '$1,200', whose comma may mark thousands*")]
    [InlineData("3;$5|A;2011-01-05;repair;4;€6", "Row 3: Cost is '€6', but the costs before it are in $*")]
    [InlineData("3;#DIV/0!", "Row 2: Cost is '#DIV/0!'*error*")]
    public void Amounts_WithNoOneReading_AreNamed(string cells, string fault) =>
        ShouldBeFaulty(Amounts, $"Asset;Date;Entry;Hours;Cost|A;2010-01-05;repair;{cells}", fault);

    [Fact]
    public void Modes_MarkFailuresAlone_AndOneThatIsNeverMetIsRemarkedOn()
    {
        LogTable table = (Plain with { ModeColumn = "Mode", SuddenModes = ["Flood", "Lightening"] }).Table(
            "Asset,Date,Entry,Mode|A,2010-01-05,failed,FLOOD|B,2010-01-05,failed,bearing|C,2010-01-05,failed,|D,2010-01-05,repair,flood"
        );
        table.Select(entry => entry.IsSudden).Should().Equal(true, false, null, null);
        table.Remarks.Should().ContainSingle().Which.Cause.Should().Contain("'Lightening'");
    }

    [Fact]
    public void Modes_ThatAreUnknownOrLikeASuddenOne_AreNotQuietlyTakenForWear()
    {
        LogTable table = (Plain with { ModeColumn = "Mode", SuddenModes = ["Flood"] }).Table(
            "Asset,Date,Entry,Mode|A,2010-01-05,failed,flood\0|B,2010-01-05,failed,n/a|C,2010-01-05,failed,<b>Flood</b>"
        );
        table.Select(entry => entry.IsSudden).Should().Equal(true, null, false);
        table.Remarks.Should().ContainSingle().Which.ToString().Should().Match("Row 4: *taken for wear*'Flood'.");
    }

    [Fact]
    public void ANoteOfSeveralLines_StaysOneCell() =>
        Plain
            .Table("Asset,Date,Entry,Note|A,2010-01-05,installed,\"new fan,|guard, belt, bolts, paint\"|A,2011-01-05,failed,")
            .Should()
            .HaveCount(2);

    [Fact]
    public void DittoMarks_ThatWouldSwallowARecord_AreNamed() =>
        FluentActions
            .Invoking(() =>
                Plain.Table(
                    "Asset,Date,Entry,Note|A,2010-01-05,installed,new|A,2011-01-05,repair,\"|A,2012-01-05,repair,\"|A,2013-01-05,repair,x"
                )
            )
            .Should()
            .Throw<FormatException>()
            .WithMessage("A stray quote on line 3 *");

    [Fact]
    public void Layouts_ThatContradictThemselves_AreRefusedByName()
    {
        Dictionary<string, IReadOnlyList<LogEntryKind>> compound = new() { ["pass"] = [LogEntryKind.Failed] };
        Assertions.ShouldRefuse(() => (UtilityTests.Layout with { CompoundKinds = compound }).Table(Header), "CompoundKinds", "'pass'");
        compound["pass"] = [];
        Assertions.ShouldRefuse(() => Plain with { CompoundKinds = compound }, "CompoundKinds[pass]", "[]");
        Assertions.ShouldRefuse(() => (Plain with { SuddenModes = ["Flood"] }).Table(Header), "ModeColumn", "null");
        Assertions.ShouldRefuse(() => Plain with { AgeUnit = TimeSpan.Zero }, "AgeUnit", "00:00:00");
    }

    private static void ShouldBeFaulty(LogLayout layout, string rows, string fault) =>
        FluentActions
            .Invoking(() => layout.Table(rows))
            .Should()
            .Throw<InvalidTableException>()
            .Which.Faults[0]
            .ToString()
            .Should()
            .Match(fault);
}
