namespace DelayTimeMaintenance.Estimation;

/// <summary>Reads a table's column of failure modes, and remarks on those that look misspelt. For one thread.</summary>
internal sealed class FailureModes(TableRows rows, IReadOnlyList<string> suddenModes)
{
    private readonly HashSet<string> sudden = new(suddenModes.Select(mode => Cells.Whole(mode.Trim())), StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether the present row's failure was sudden; null if its mode is not known.</summary>
    public bool? IsSudden()
    {
        if (rows.Text(rows.Header.Mode) is not { } text)
        {
            return null;
        }

        (string mode, string key) = (Cells.Whole(text), Cells.Key(text));
        bool isNew = seen.Add(mode);
        if (sudden.Contains(mode))
        {
            return true;
        }

        if (key is "" or "NA" or "NULL" or "NONE" or "UNKNOWN" or "UNK")
        {
            return null;
        }

        if (
            isNew
            && sudden.FirstOrDefault(each => Cells.Key(each) is { Length: > 2 } part && key.Contains(part, StringComparison.Ordinal))
                is { } like
        )
        {
            rows.Remarks.Add(
                rows.About(rows.Row, rows.Header.Mode, text, $"which is taken for wear, though it is like the sudden mode '{like}'.")
            );
        }

        return false;
    }

    /// <summary>Remarks on the sudden modes that no failure had.</summary>
    public void Close(int headerRow) =>
        rows.Remarks.AddRange(
            from mode in sudden
            where !seen.Contains(mode)
            select new TableFault(headerRow, rows.Header.Names[rows.Header.Mode], $"has no failure of the sudden mode '{mode}'.")
        );
}
