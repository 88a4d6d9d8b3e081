using System.Text.RegularExpressions;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Reads a column of ages or of costs, in which thousands are common. For one thread.</summary>
/// <param name="rows">The table.</param>
/// <param name="column">The column, or −1 if there is none.</param>
/// <param name="hasCulture">Whether the layout says what a point in a number means.</param>
/// <param name="ageUnit">The unit of a column of ages; null for one of costs, which may have a currency's sign and may be credits.</param>
internal sealed partial class AmountColumn(TableRows rows, int column, bool hasCulture, TimeSpan? ageUnit)
{
    private readonly bool isMoney = ageUnit is null;
    private char? currency;
    /// <summary>The first cell like 16.600, unless another has shown that a point marks decimals.</summary>
    private TableFault? doubt;
    private bool isSettled = hasCulture;

    /// <summary>The present row's amount; null if the cell is empty or faulty.</summary>
    public double? Read()
    {
        if (Cells.IsEmpty(rows[column]))
        {
            return null;
        }

        object? cell = rows[column] is TimeSpan time && ageUnit is { } unit ? time / unit : rows[column];
        if (isMoney && cell is string money && Currency().Match(money) is { Success: true } sign)
        {
            (cell, char own) = (Currency().Replace(money, ""), sign.Value.Trim()[0]);
            if ((currency ??= own) != own)
            {
                rows.Fault(column, $"but the costs before it are in {currency}. Give them all in one currency.");
            }
        }

        if (!isSettled && cell is string text && text.IndexOf('.', StringComparison.Ordinal) is >= 0 and int point)
        {
            bool isDoubtful = ThousandsOrDecimals().IsMatch(text);
            isSettled = !isDoubtful && text.LastIndexOfAny(['.', ',']) == point;
            doubt ??= isDoubtful
                ? rows.About(rows.Row, column, text, "whose point may mark thousands or decimals. Set the Culture.")
                : null;
        }

        double? amount = rows.Number(column, "a number or empty", cell);
        if (amount < 0 && !isMoney)
        {
            rows.Fault(column, "but must be at least 0.");
            return null;
        }

        return amount;
    }

    /// <summary>Reports what the whole column has left in doubt.</summary>
    public void Close() => rows.Faults.AddRange(isSettled || doubt is null ? [] : [doubt]);

    [GeneratedRegex(@"\s*\p{Sc}\s*")]
    private static partial Regex Currency();

    [GeneratedRegex(@"^\s*[-+]?[1-9]\d{0,2}\.\d{3}\s*$")]
    private static partial Regex ThousandsOrDecimals();
}
