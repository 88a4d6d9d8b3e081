using System.Text.RegularExpressions;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Tells the rows that are no records, such as totals and units, from records that are faulty. For one thread.</summary>
/// <remarks>
/// Such a row has no known code, and names no known asset. It is labelled as a total, or else it has no digit where a date belongs and
/// stands above all the records, below them all, or in one cell.
/// </remarks>
internal sealed partial class StrayRows(TableRows rows, WorkCodes codes)
{
    private readonly List<(int Row, object?[] Values)> held = [];
    private readonly int[] timed = [.. rows.Header.Events.Select(each => each.Column).Append(rows.Header.When), .. rows.Header.Dated];
    private (int First, int Last) records = (int.MaxValue, 0);

    /// <summary>Keeps the present row back if it may be no record. It must have no known code.</summary>
    public bool Hold()
    {
        bool hasRecord = Array.Exists(
            timed,
            column =>
                rows[column] is not (null or DBNull)
                && Cells.Text(rows[column]) is var text
                && (text.Any(char.IsDigit) || codes.Of(text) is not null)
        );
        if (hasRecord && !IsTotal(rows.Values))
        {
            return false;
        }

        held.Add((rows.Row, [.. rows.Values]));
        return true;
    }

    public void NoteRecord() => records = (Math.Min(records.First, rows.Row), rows.Row);

    /// <summary>Sets aside the rows that are no records, with a remark, and has the others read.</summary>
    public void Release(AssetKeys assets, Action readRow)
    {
        foreach ((int row, object?[] values) in held)
        {
            rows.ReturnTo(row, values);
            bool standsApart = row < records.First || row > records.Last || values.Count(cell => !Cells.IsEmpty(cell)) == 1;
            bool hasError = Array.Exists(timed, column => Cells.IsError(rows[column]));
            if (!assets.Has(rows[rows.Header.Asset]) && (IsTotal(values) || (standsApart && !hasError)))
            {
                int first = Array.FindIndex(values, cell => !Cells.IsEmpty(cell));
                rows.Remarks.Add(
                    new(
                        row,
                        rows.Header.Names.ElementAtOrDefault(first) ?? "",
                        $"is '{Cells.Text(values[first])}'. The row is no record, and is set aside."
                    )
                );
            }
            else
            {
                readRow();
            }
        }
    }

    private static bool IsTotal(object?[] values) =>
        Array.Find(values, cell => !Cells.IsEmpty(cell)) is string label && Total().IsMatch(label);

    [GeneratedRegex(
        @"^\s*((grand|sub)[ -]?)?(totals?|sum|summe|gesamt|average|mean|count)\s*(:|$|\s\D)|\s(sub)?total:?\s*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Total();
}
