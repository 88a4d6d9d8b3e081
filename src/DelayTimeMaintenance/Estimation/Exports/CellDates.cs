using System.Globalization;
using System.Text.RegularExpressions;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Reads a table's dates, all in one order, and never guesses which. For one thread.</summary>
internal sealed partial class CellDates(LogLayout layout)
{
    /// <summary>A number in the first range is a year, and one in the second is Excel's count of days, from 1908 to 2173.</summary>
    private const int FirstYear = 1000;
    private const int FirstSerial = 3000;
    private const int LastSerial = 100_000;

    private readonly DateTimeFormatInfo[] formats = Array.ConvertAll(["dd/MM/yyyy", "MM/dd/yyyy", "yyyy/MM/dd"], pattern =>
    {
        DateTimeFormatInfo format = (DateTimeFormatInfo)(layout.Culture ?? CultureInfo.InvariantCulture).DateTimeFormat.Clone();
        format.ShortDatePattern = pattern;
        return format;
    });

    /// <summary>The orders that the layout allows.</summary>
    private readonly DateOrder[] orders =
        layout.DateOrder is { } given ? [given]
        : layout.Culture?.DateTimeFormat.ShortDatePattern.FirstOrDefault(letter => letter is 'd' or 'M' or 'y') is { } first
            ?
            [
                first == 'd' ? DateOrder.DayFirst
                : first == 'M' ? DateOrder.MonthFirst
                : DateOrder.YearFirst,
            ]
        : Enum.GetValues<DateOrder>();

    private readonly Dictionary<object, Readings> known = [];

    public bool CouldBe(object? cell) => !Cells.IsEmpty(cell) && orders.Any(order => Parse(cell!, order) is not null);

    /// <summary>The dates that a cell can be. They are worked out once for each different cell.</summary>
    public Readings Of(object cell)
    {
        if (!known.TryGetValue(cell, out Readings? readings))
        {
            DateTime?[] dates = new DateTime?[formats.Length];
            bool hasOneReading = cell is not string text || YearFirst().IsMatch(text);
            foreach (DateOrder order in orders)
            {
                dates[(int)order] = hasOneReading && order != orders[0] ? dates[(int)orders[0]] : Parse(cell, order);
            }

            known[cell] = readings = new(cell, dates);
        }

        return readings;
    }

    /// <summary>The order under which most of the dates exist, and a date that another such order reads differently, if there is one.</summary>
    public (DateOrder Order, Readings? Doubtful, string Choices) Settle()
    {
        DateOrder[] best =
        [
            .. orders.GroupBy(order => known.Values.Count(each => each.Dates[(int)order] is not null)).MaxBy(tie => tie.Key)!,
        ];
        IEnumerable<DateOrder> Differing(Readings cell) =>
            best.Where(order => cell.Dates[(int)order] is not null).DistinctBy(order => cell.Dates[(int)order]);
        Readings? doubtful = best.Length > 1 ? known.Values.FirstOrDefault(cell => Differing(cell).Count() > 1) : null;
        IEnumerable<string> choices = doubtful is null
            ? []
            : Differing(doubtful).Select(order => Guard.Text($"{order} for {doubtful.Dates[(int)order]:d MMMM yyyy}"));
        return (best[0], doubtful, string.Join(", or ", choices));
    }

    [GeneratedRegex(@"^(\d{4})(\d\d)(\d\d)(?=$|[ T])")]
    private static partial Regex Compact();

    [GeneratedRegex(@"(?<=\d[ T]\d\d?)\.(\d\d)\.(\d\d)\b")]
    private static partial Regex DottedTime();

    [GeneratedRegex(@"^\w+[-/., ]+\w+[-/., ]+\d+(?![\d:])")]
    private static partial Regex ThreeParts();

    [GeneratedRegex(@"^\s*\d{4}\b")]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"^\w+[-/., ]+\w+[-/., ]+\d{4}")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"^\d\d?[-/. ]+\p{L}")]
    private static partial Regex DayThenName();

    private DateTime? Parse(object cell, DateOrder order)
    {
        switch (cell)
        {
            case DateTime date:
                return DateTime.SpecifyKind(date, DateTimeKind.Unspecified);
            case DateTimeOffset offset:
                return offset.UtcDateTime;
            case DateOnly day:
                return day.ToDateTime(default);
            default:
                break;
        }

        if (Cells.Number(cell, layout.Culture) is >= FirstYear and <= LastSerial and double number)
        {
            return number >= FirstSerial ? DateTime.FromOADate(number)
                : double.IsInteger(number) ? new DateTime((int)number, 7, 1)
                : null;
        }

        // The runtime would fill in a missing day or year, and find a year of four digits wherever it stands.
        string text = DottedTime().Replace(Compact().Replace(Cells.Text(cell), "$1-$2-$3"), ":$1:$2");
        order = DayThenName().IsMatch(text) && layout.DateOrder != DateOrder.YearFirst ? DateOrder.DayFirst : order;
        return
            ThreeParts().IsMatch(text)
            && (order != DateOrder.YearFirst || !YearLast().IsMatch(text))
            && DateTimeOffset.TryParse(text, formats[(int)order], DateTimeStyles.AssumeUniversal, out DateTimeOffset moment)
            ? moment.UtcDateTime
            : null;
    }

    /// <summary>A cell, and its date under each order.</summary>
    internal sealed record Readings(object Cell, DateTime?[] Dates);
}
