using System.Globalization;
using System.Text.RegularExpressions;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Reads one cell as a date, in a given order of its parts.</summary>
internal sealed partial class DateText
{
    /// <summary>A number in the first range is a year, and one in the second is Excel's count of days, from 1908 to 2173.</summary>
    private const int FirstYear = 1000;
    private const int FirstSerial = 3000;
    private const int LastSerial = 100_000;

    private readonly LogLayout layout;
    private readonly DateTimeFormatInfo[] formats;

    public DateText(LogLayout layout)
    {
        (this.layout, LatestYear) = (layout, layout.LatestYear ?? (DateTime.Today.Year + 1));
        formats = Array.ConvertAll(["dd/MM/yyyy", "MM/dd/yyyy", "yyyy/MM/dd"], pattern =>
        {
            DateTimeFormatInfo format = (DateTimeFormatInfo)(layout.Culture ?? CultureInfo.InvariantCulture).DateTimeFormat.Clone();
            if (format.Calendar is GregorianCalendar calendar)
            {
                format.Calendar = new GregorianCalendar(calendar.CalendarType) { TwoDigitYearMax = LatestYear };
            }

            // Setting the calendar resets the patterns, so this comes after it.
            format.ShortDatePattern = pattern;
            return format;
        });
    }

    public int LatestYear { get; }

    /// <summary>Whether a cell reads the same in every order.</summary>
    public static bool HasOneReading(object cell) => cell is not string text || YearFirst().IsMatch(text);

    /// <summary>Whether a cell is text that gives only two digits of its year.</summary>
    public static bool HasShortYear(object cell, int year) =>
        cell is string text && ThreeParts().IsMatch(text) && !text.Contains($"{year}", StringComparison.Ordinal);

    /// <summary>Whether a cell is a zero, which systems write for no date.</summary>
    public static bool IsZero(object cell) => cell is TimeSpan { Ticks: 0 } || Zeros().IsMatch(Cells.Text(cell));

    /// <summary>A whole number as the three pairs of a date such as 150619, with the zeros that it may have lost in front; otherwise null.</summary>
    public static string? AsPairs(object cell) =>
        cell is not DateTime && Cells.Whole(Cells.Text(cell)) is var digits && Pairs().IsMatch(digits) && digits.PadLeft(6, '0') is var six
            ? $"{six[..2]}/{six[2..4]}/{six[4..]}"
            : null;

    /// <summary>The date and time as written, with its offset if it has one; null if there is none in this order.</summary>
    public DateTimeOffset? Parse(object cell, DateOrder order)
    {
        switch (cell)
        {
            case DateTime date:
                return new(date.Ticks, TimeSpan.Zero);
            case DateTimeOffset offset:
                return offset;
            case DateOnly day:
                return new(day, default, TimeSpan.Zero);
            default:
                break;
        }

        if (Cells.Number(cell, layout.Culture) is >= FirstYear and <= LastSerial and double number)
        {
            return number >= FirstSerial ? new(DateTime.FromOADate(number), TimeSpan.Zero)
                : double.IsInteger(number) ? new(new DateTime((int)number, 7, 1), TimeSpan.Zero)
                : null;
        }

        // The runtime would fill in a missing day or year, and find a year of four digits wherever it stands.
        string text = DottedTime().Replace(Compact().Replace(Cells.Whole(Cells.Text(cell)), "$1-$2-$3"), ":$1:$2");
        order = DayThenName().IsMatch(text) && layout.DateOrder != DateOrder.YearFirst ? DateOrder.DayFirst : order;
        return
            ThreeParts().IsMatch(text)
            && (order != DateOrder.YearFirst || !YearLast().IsMatch(text))
            && DateTimeOffset.TryParse(text, formats[(int)order], DateTimeStyles.AssumeUniversal, out DateTimeOffset moment)
            ? moment
            : null;
    }

    /// <summary>The date of three pairs of digits, strictly in one order.</summary>
    public DateTimeOffset? ParsePairs(string pairs, DateOrder order)
    {
        string pattern = order switch
        {
            DateOrder.DayFirst => "dd'/'MM'/'yy",
            DateOrder.MonthFirst => "MM'/'dd'/'yy",
            _ => "yy'/'MM'/'dd",
        };
        return DateTimeOffset.TryParseExact(pairs, pattern, formats[0], DateTimeStyles.AssumeUniversal, out DateTimeOffset date)
            ? date
            : null;
    }

    [GeneratedRegex(@"^(\d{4})(\d\d)(\d\d)(?=$|[ T])")]
    private static partial Regex Compact();

    [GeneratedRegex(@"^(\d{5,6}|\d{3}|1[0-2]\d\d)$")]
    private static partial Regex Pairs();

    [GeneratedRegex(@"^0[-/.:, 0T]*$|^(00?[-/.]0?1|0?1[-/.]00?)[-/.](19)?00$|^1900-01-00")]
    private static partial Regex Zeros();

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
}
