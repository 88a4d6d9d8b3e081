using System.Text;
using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Tests.Tool;

public class LogFileTests
{
    private const string Plain = "asset,date,entry,coastal\nSüd,2019-03-04,installed,0.5\nSüd,2020-11-23,minor,\n";

    private static readonly LogLayout Layout = new() { CovariateColumns = ["coastal"] };

    private static readonly LogEntry[] Expected =
    [
        new("Süd", new(2019, 3, 4), LogEntryKind.Installed) { Covariates = new Dictionary<string, double> { ["coastal"] = 0.5 } },
        new("Süd", new(2020, 11, 23), LogEntryKind.MinorDefect),
    ];

    [Theory]
    [InlineData(Plain)]
    [InlineData(
        "Pump log; north plant\r\n\r\nAsset;Date;Entry;Coastal\r\nSüd;04.03.2019;Installed;0,5\r\n;;;\r\nsüd;23.11.2020;Minor defect;\r\n"
    )]
    [InlineData("Note\tENTRY\tDATE\tASSET\tCOASTAL\n\"a\tb\"\tINSTALLED\t3/4/2019\tSüd\t0.5\n\tMINOR\t11/23/2020\tSÜD\n")]
    [InlineData(
        " asset , date , entry , coastal \n \"Süd\" , 4-Mar-2019 , installed , .5 \nasset,date,entry,coastal\nSüd, 20201123 ,minor_defect,"
    )]
    public void Entries_HoweverTheFileIsLaidOut_AreTheSame(string text) => Read(text).Should().Equal(Expected);

    [Fact]
    public void Entries_InAnyUsualEncoding_AreTheSame()
    {
        foreach (Encoding encoding in (Encoding[])[Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1])
        {
            Logs.ReadText(encoding.GetBytes(Plain), Layout).Should().Equal(Expected);
            Logs.ReadText([.. encoding.Preamble, .. encoding.GetBytes(Plain)], Layout).Should().Equal(Expected);
        }
    }

    [Fact]
    public void Entries_WithDatesThatReadEitherWay_NeedAFlag()
    {
        const string Text = "asset,date,entry,coastal\nA,04/03/2019,installed\nA,05/05/2020,failed";
        FluentActions
            .Invoking(() => Read(Text))
            .Should()
            .Throw<FormatException>()
            .WithMessage("*Row 2: date is '04/03/2019'*DayFirst for 4 March*MonthFirst for 3 April*");
        Read(Text, DateOrder.DayFirst)[0].Date.Should().Be(new(2019, 3, 4));
        Read(Text, DateOrder.MonthFirst)[0].Date.Should().Be(new(2019, 4, 3));
    }

    [Theory]
    [InlineData("A,2019-02-30,installed", "*Row 4: date is '2019-02-30'*")]
    [InlineData("A,March 2019,installed", "*Row 4: date is 'March 2019'*")]
    [InlineData("A,3/14 10:30,installed", "*Row 4: date is '3/14 10:30'*")]
    [InlineData("A,2019-02-03,rusty", "*Row 4: entry is 'rusty'*SevereDefect*")]
    [InlineData(",2019-02-03,failed", "*Row 4: asset is empty*")]
    [InlineData("A,2019-02-03,failed,near", "*Row 4: coastal is 'near'*")]
    [InlineData("A,24/03/2019,installed\nA,03/25/2019,failed", "1 of the table's rows*")]
    public void Entries_WithARowThatCannotBeRead_NameItsLine(string row, string message) =>
        FluentActions.Invoking(() => Read(Plain + row)).Should().Throw<FormatException>().WithMessage(message);

    private static LogTable Read(string text, DateOrder? order = null) =>
        Logs.ReadText(Encoding.UTF8.GetBytes(text), Layout with { DateOrder = order });
}
