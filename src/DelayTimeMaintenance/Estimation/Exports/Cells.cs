using System.Globalization;
using System.Text.RegularExpressions;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Reads a table's cells as text and as numbers, whichever type the reader gives them in.</summary>
internal static partial class Cells
{
    public static string Text(object? cell) =>
        cell switch
        {
            string text => text.Trim().Trim('\uFEFF'),
            DateTime date => date.ToString("s", CultureInfo.InvariantCulture),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };

    public static bool IsEmpty(object? cell) => cell is null or DBNull || (cell is string text && string.IsNullOrWhiteSpace(text));

    public static bool Same(string one, string other) => string.Equals(one, other, StringComparison.OrdinalIgnoreCase);

    /// <summary>A word without its case, spaces and punctuation.</summary>
    public static string Key(string word) => string.Concat(word.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>Whether text such as 1,200 could be either of two numbers.</summary>
    public static bool IsAmbiguous(object? cell, CultureInfo? culture) =>
        culture is null && cell is string && ThousandsOrDecimals().IsMatch(Text(cell));

    /// <summary>The finite number in a cell, or null if there is none or there are two.</summary>
    public static double? Number(object? cell, CultureInfo? culture)
    {
        (string text, NumberStyles styles) = (Text(cell), NumberStyles.Float);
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

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2},\d{3}$")]
    private static partial Regex ThousandsOrDecimals();
}
