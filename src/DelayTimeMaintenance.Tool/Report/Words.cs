using System.Globalization;

namespace DelayTimeMaintenance.Tool;

/// <summary>Writes sums, times and counts as a manager would say them.</summary>
internal sealed class Words(Settings settings)
{
    /// <summary>A time within this share of a whole number of months or years is given as that.</summary>
    private const double Closeness = 0.015;

    public string TimeUnit => settings.InYears ? "year" : "day";

    public static double Rounded(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>An expected count, with a decimal only if it is small.</summary>
    public static string Tally(double count) => Number(Math.Round(count, count < 10 ? 1 : 0));

    /// <summary>A number with a few digits.</summary>
    public static string Number(double value, int digits = 3)
    {
        double rounded = Rounded(value, digits);
        return rounded.ToString(
            Math.Abs(rounded) switch
            {
                < 1e-4 => "0",
                < 1 => "0.####",
                _ => "#,0.##",
            },
            CultureInfo.InvariantCulture
        );
    }

    public static string Percent(double share) =>
        Math.Round(100 * share, Math.Abs(share) < 0.03 ? 1 : 0) is var percent && percent < 0 ? $"−{-percent}%" : $"{Math.Abs(percent)}%";

    public static string Count(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : noun.EndsWith('s') ? "es" : "s")}";

    /// <summary>Words such as "A, B and C".</summary>
    public static string List(IEnumerable<string> items) =>
        items.ToArray() is [_, .., string last] all ? $"{string.Join(", ", all[..^1])} and {last}" : string.Concat(items);

    public static string Date(DateTime date) => date.ToString("d\u00A0MMM\u00A0yyyy", CultureInfo.InvariantCulture);

    /// <summary>A sum with its currency and about three digits.</summary>
    public string Money(double sum)
    {
        string sign = settings.Currency?.Trim() switch
        {
            "GBP" => "£",
            "EUR" => "€",
            "USD" => "$",
            [.., char last] code => char.IsLetter(last) ? $"{code}\u00A0" : code,
            _ => "",
        };
        string size = Math.Abs(sum) switch
        {
            >= 999.5e6 and var large => $"{Number(large / 1e9)}\u00A0billion",
            >= 999.5e3 and var large => $"{Number(large / 1e6)}\u00A0million",
            >= 10 and < 100 and var small => $"{small:F0}",
            < 10 and > 0 and var small => $"{small:F2}",
            var plain => Number(plain),
        };
        return $"{(sum < 0 ? "−" : "")}{sign}{size}";
    }

    public string Money(double lower, double upper) => $"{Money(lower)} to {Money(upper)}";

    /// <summary>A time of a strategy. One on the calendar's steps is exact, and any other is good to a few percent.</summary>
    public string Time(double time)
    {
        (double days, double months) = (time / settings.Year * Settings.DaysInYear, time / settings.Year * 12);
        static bool IsWhole(double count, double within) => count > 0.5 && Math.Abs(count - Math.Round(count)) <= within * count;
        int whole = (int)Math.Round(months);
        return settings.Step == CalendarStep.Week && IsWhole(days / 7, 1e-9) ? Count((int)Math.Round(days / 7), "week")
            : !IsWhole(months, Closeness) && days < 365
                ? days < 10 ? $"{Number(days)} {(Number(days) == "1" ? "day" : "days")}"
                    : Count((int)Math.Round(days), "day")
            : whole % 12 == 0 ? Count(whole / 12, "year")
            : whole < 24 ? Count(whole, "month")
            : $"{Count(whole / 12, "year")} {Count(whole % 12, "month")}";
    }

    /// <summary>A time that is only an estimate, with two digits.</summary>
    public string About(double time) =>
        time / settings.Year is var years && years >= 2 ? $"{years.ToString(years < 10 ? "0.#" : "N0", CultureInfo.InvariantCulture)} years"
        : years >= 0.25 ? Count((int)Math.Round(12 * years), "month")
        : Time(time);

    /// <summary>The least and the greatest of some times, such as "3 to 9 months".</summary>
    public string Times(IEnumerable<double> times)
    {
        // Up to a few years, a range reads best with both ends in months.
        string InMonths(double time) => Count((int)Math.Round(12 * time / settings.Year), "month");
        (string least, string greatest) = (Time(times.Min()), Time(times.Max()));
        bool isMixed =
            least != greatest
            && (least + greatest).Contains("month", StringComparison.Ordinal)
            && !least.Contains("day", StringComparison.Ordinal);
        (least, greatest) =
            isMixed && times.Max() <= 3.5 * settings.Year ? (InMonths(times.Min()), InMonths(times.Max())) : (least, greatest);
        return least == greatest ? least
            : least.Split(' ') is [string number, string unit]
            && greatest.Split(' ') is [_, string other]
            && other.StartsWith(unit, StringComparison.Ordinal)
                ? $"{number} to {greatest}"
            : $"{least} to {greatest}";
    }
}
