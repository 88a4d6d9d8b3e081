using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Reads a table's cells as text and as numbers, whichever type the reader gives them in.</summary>
internal static partial class Cells
{
    private static readonly char[] Padding = ['\uFEFF', '\u200B', '\0', ' '];

    public static string Text(object? cell) =>
        cell switch
        {
            string text => text.Trim().Trim(Padding),
            DateTime date => date.ToString("s", CultureInfo.InvariantCulture),
            double number when double.IsInteger(number) && Math.Abs(number) < 1e21 => number.ToString("F0", CultureInfo.InvariantCulture),
            byte[] bytes
                when Utf8.IsValid(bytes) && Encoding.UTF8.GetString(bytes).TrimEnd('\0') is var text && !text.Any(char.IsControl) =>
                text.Trim(),
            byte[] bytes => Convert.ToHexString(bytes),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };

    public static bool IsEmpty(object? cell) =>
        cell is null or DBNull or byte[] { Length: 0 } || (cell is string text && string.IsNullOrWhiteSpace(text));

    public static bool Same(string one, string other) => string.Equals(one, other, StringComparison.OrdinalIgnoreCase);

    /// <summary>A word without its case, spaces and punctuation.</summary>
    public static string Key(string word) => string.Concat(word.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>A whole number without the zeros that a column of decimals has given it, as in 12.0. Other text stays as it is.</summary>
    public static string Whole(string text) =>
        text is [.., '0'] && text.AsSpan().TrimEnd('0') is [.., '.' or ','] && NeedlessZeros().Match(text) is { Success: true } zeros
            ? text[..zeros.Index]
            : text;

    /// <summary>Whether a cell shows that a spreadsheet could not work it out, as #REF! and #N/A do.</summary>
    public static bool IsError(object? cell) => cell is string && Text(cell) is ['#', ..] text && SpreadsheetError().IsMatch(text);

    /// <summary>Whether text such as 1,200 could be either of two numbers.</summary>
    public static bool IsAmbiguous(object? cell, CultureInfo? culture) =>
        culture is null && cell is string && ThousandsOrDecimals().IsMatch(Text(cell));

    /// <summary>The finite number in a cell, or null if there is none or there are two.</summary>
    public static double? Number(object? cell, CultureInfo? culture)
    {
        (string text, NumberStyles styles) = (Text(cell), NumberStyles.Float);
        text = cell is string ? Ungrouped(text, culture) : text;
        if (cell is string && culture is not null)
        {
            // The runtime takes a thousands separator anywhere, and would read a German 0.5 as 5.
            string separator = culture.NumberFormat.NumberGroupSeparator;
            string[] groups = text.Split(culture.NumberFormat.NumberDecimalSeparator)[0].TrimStart('-', '+').Split(separator);
            styles |= groups is [{ Length: > 0 and <= 3 } and not "0", .., { Length: 3 }] ? NumberStyles.AllowThousands : 0;
        }
        else
        {
            (text, culture) = (IsAmbiguous(cell, culture) ? "" : text.Replace(',', '.'), CultureInfo.InvariantCulture);
        }

        return double.TryParse(text, styles, culture, out double value) && double.IsFinite(value) ? value : null;
    }

    /// <summary>A number without those marks between its thousands that can be nothing else, as in 1,234.50, 1.234.567 and 1 234.</summary>
    private static string Ungrouped(string text, CultureInfo? culture) =>
        text.Length > 4
        && Grouped().Match(text) is { Success: true, Groups: var parts }
        && (parts["mark"].Value is not ("," or ".") || (culture is null && (parts["decimals"].Success || parts["more"].Success)))
            ? text.Replace(parts["mark"].Value, "", StringComparison.Ordinal)
            : text;

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}(?<mark>[,.'’ \u00A0\u202F])\d{3}(?<more>\k<mark>\d{3})*(?<decimals>(?!\k<mark>)[.,]\d+)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"(?<=^\d+)[.,](0|00|0000+)$")]
    private static partial Regex NeedlessZeros();

    [GeneratedRegex(@"^#(N/A|NV|#+|[\p{L}/0_¡¿]+[!?])$")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2},\d{3}$")]
    private static partial Regex ThousandsOrDecimals();
}
