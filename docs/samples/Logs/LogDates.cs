using System.Globalization;
using System.Text.RegularExpressions;

namespace DelayTimeMaintenance.Samples;

/// <summary>Reads a file's dates, all in one order, and never guesses which.</summary>
internal static partial class LogDates
{
    private static readonly Dictionary<DateOrder, DateTimeFormatInfo> Formats = new()
    {
        [DateOrder.DayFirst] = new() { ShortDatePattern = "dd/MM/yyyy" },
        [DateOrder.MonthFirst] = new() { ShortDatePattern = "MM/dd/yyyy" },
        [DateOrder.YearFirst] = new() { ShortDatePattern = "yyyy/MM/dd" },
    };

    /// <summary>The order under which most of the dates exist.</summary>
    /// <exception cref="FormatException">Another order does as well, and reads some date differently.</exception>
    public static DateOrder OrderOf((int Line, string Text)[] dates)
    {
        DateOrder[] orders =
        [
            .. Formats.Keys.GroupBy(order => dates.Count(date => Parse(date.Text, order) is not null)).MaxBy(tie => tie.Key)!,
        ];
        foreach ((int line, string text) in dates)
        {
            DateOrder[] readings = [.. orders.Where(order => Parse(text, order) is not null).DistinctBy(order => Parse(text, order))];
            if (readings.Length > 1)
            {
                IEnumerable<string> choices = readings.Select(order =>
                    $"{Flag(order)} for {Parse(text, order)!.Value.ToString("d MMMM yyyy", CultureInfo.InvariantCulture)}"
                );
                throw new FormatException(
                    $"The dates can be read either way, as '{text}' on line {line}. Give {string.Join(", or ", choices)}."
                );
            }
        }

        return orders[0];
    }

    /// <summary>The date and any time of day in UTC if it has an offset, or null if there is no such date.</summary>
    public static DateTime? Parse(string text, DateOrder order)
    {
        // The runtime would fill in a missing day or year, and find a year of four digits wherever it stands.
        string date = Compact().Replace(text, "$1-$2-$3");
        return
            ThreeParts().IsMatch(date)
            && (order != DateOrder.YearFirst || !YearLast().IsMatch(date))
            && DateTimeOffset.TryParse(date, Formats[order], DateTimeStyles.AssumeUniversal, out DateTimeOffset moment)
            ? moment.UtcDateTime
            : null;
    }

    public static string Flag(DateOrder order) => $"--{order}".ToLowerInvariant().Replace("first", "-first", StringComparison.Ordinal);

    public static string Example(DateOrder order) =>
        order switch
        {
            DateOrder.DayFirst => " or 24/03/2019",
            DateOrder.MonthFirst => " or 03/24/2019",
            _ => "",
        };

    [GeneratedRegex(@"^(\d{4})(\d\d)(\d\d)$")]
    private static partial Regex Compact();

    [GeneratedRegex(@"^\w+[-/., ]+\w+[-/., ]+\d+(?![\d:])")]
    private static partial Regex ThreeParts();

    [GeneratedRegex(@"^\w+[-/., ]+\w+[-/., ]+\d{4}")]
    private static partial Regex YearLast();
}
