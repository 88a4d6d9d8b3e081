using System.Data;
using System.Globalization;
using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Tests.Estimation;

public class LogLayoutTests
{
    private static readonly LogLayout WorkOrders = new()
    {
        AssetColumn = "Equipment",
        DateColumn = "Basic start date",
        KindColumn = "Order Type",
        Kinds = new Dictionary<string, LogEntryKind?> { ["PM01"] = LogEntryKind.Failed, ["LUBE"] = null },
    };

    private static readonly object[] Header = ["Equipment", "Basic start date", "Order Type", "Score"];

    [Theory]
    [InlineData("24-MAR-19 09.00.00")]
    [InlineData("24-MAR-19 09.00.00.000000 AM")]
    [InlineData("2019-03-24T11:00:00+02:00")]
    [InlineData("24.03.2019 09:00")]
    [InlineData("43548.375")]
    [InlineData(43548.375)]
    public void Read_TakesADateInAnyUsualForm(object date) =>
        Read(WorkOrders, ["Plant 7"], Header, ["P-1", date, "pm01"], ["", "never", "LUBE"])
            .Should()
            .Equal(new LogEntry("P-1", new(2019, 3, 24, 9, 0, 0), LogEntryKind.Failed));

    [Theory]
    [InlineData(80, 70, "80", LogEntryKind.Normal)]
    [InlineData(80, 70, "70", LogEntryKind.MinorDefect)]
    [InlineData(80, 70, "69,9", LogEntryKind.SevereDefect)]
    [InlineData(3, 5, "2", LogEntryKind.Normal)]
    [InlineData(3, 5, "3", LogEntryKind.MinorDefect)]
    [InlineData(3, 5, "1.200", LogEntryKind.SevereDefect)]
    public void Read_GradesAScoreEitherWay_InTheStatedCulture(double minor, double severe, string score, LogEntryKind kind) =>
        Read(
                WorkOrders with
                {
                    ScoreColumn = "Score",
                    Grades = new(minor, severe),
                    Culture = new CultureInfo("de-DE"),
                },
                Header,
                ["A", "03.04.2019", "", score]
            )
            .Should()
            .Equal(new LogEntry("A", new(2019, 4, 3), kind));

    [Fact]
    public void Read_AWideTable_HasAnEntryForEachFilledCell()
    {
        LogLayout wide = new()
        {
            AssetColumn = "ID",
            IsWide = true,
            Grades = new(80, 70),
            EventColumns = new Dictionary<string, LogEntryKind> { ["Year built"] = LogEntryKind.Installed },
        };
        Read(wide, ["ID", "YEAR BUILT ", "Spans", 2012.0, "2011", "2010-05-20"], ["B", 1965, 4, 0, "", "75"])
            .Should()
            .Equal(
                new LogEntry("B", new(1965, 7, 1), LogEntryKind.Installed),
                new("B", new(2012, 7, 1), LogEntryKind.SevereDefect),
                new("B", new(2010, 5, 20), LogEntryKind.MinorDefect)
            );
    }

    [Fact]
    public void Read_ListsEveryFault() =>
        FluentActions
            .Invoking(() =>
                Read(WorkOrders, Header, ["A", "soon", "PM01"], ["", "2019-03-24", "PM02"], ["B", "2019-03-24", "PM01", "", "more"])
            )
            .Should()
            .Throw<InvalidTableException>()
            .Which.Faults.Select(fault => (fault.Row, fault.Column))
            .Should()
            .Equal((2, "Basic start date"), (3, "Equipment"), (3, "Order Type"), (4, "column 5"));

    [Fact]
    public void Read_OfATableThatDoesNotSuitTheLayout_SaysWhy()
    {
        object[] row = ["A", "2019-03-24", "PM01"];
        FluentActions
            .Invoking(() => Read(WorkOrders with { DateColumn = "When" }, Header, row))
            .Should()
            .Throw<FormatException>()
            .WithMessage("*'When'*Order Type*");
        FluentActions
            .Invoking(() => Read(WorkOrders, [.. Header, "equipment"], row))
            .Should()
            .Throw<FormatException>()
            .WithMessage("*two columns*");
        FluentActions
            .Invoking(() => Read(WorkOrders with { MaximumRows = 2 }, Header, row, row))
            .Should()
            .Throw<FormatException>()
            .WithMessage("*MaximumRows*");
        Assertions.ShouldRefuse(() => new ScoreGrades(3, 3), "severeDefect", "3");
    }

    private static IReadOnlyList<LogEntry> Read(LogLayout layout, params object[][] rows)
    {
        using DataTable table = new();
        table.Columns.AddRange([.. Enumerable.Range(0, 6).Select(_ => new DataColumn(null, typeof(object)))]);
        Array.ForEach(rows, row => table.Rows.Add(row));
        using DataTableReader reader = table.CreateDataReader();
        return layout.Read(reader);
    }
}
