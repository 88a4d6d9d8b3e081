using System.Text.RegularExpressions;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Gives each asset one name, the first that it was seen with, whatever its letter case or decimals in later rows. For one thread.</summary>
internal sealed partial class AssetKeys(TableRows rows)
{
    private readonly Dictionary<string, string> names = new(StringComparer.OrdinalIgnoreCase);
    private bool hasJoinedNumbers;

    public bool Has(object? cell) => names.ContainsKey(Cells.Whole(Cells.Text(cell)));

    /// <summary>The present row's asset. It is empty only if there is a fault.</summary>
    public string Read()
    {
        int column = rows.Header.Asset;
        if (rows.Text(column) is not { Length: > 0 } text)
        {
            rows.Faults.AddRange(Cells.IsError(rows[column]) ? [] : [new(rows.Row, rows.Header.Names[column], "is empty.")]);
            return "";
        }

        string key = Cells.Whole(text);
        if (!names.TryGetValue(key, out string? name))
        {
            names[key] = name = text;
            if (rows[column] is string && Rounded().IsMatch(text))
            {
                rows.Fault(column, "which a spreadsheet has cut to a few digits, so that assets may share it. Export the column as text.");
            }
        }
        else if (!hasJoinedNumbers && !Cells.Same(name, text))
        {
            hasJoinedNumbers = true;
            rows.Remarks.Add(rows.About(rows.Row, column, text, $"which is taken for the asset '{name}'. Others like it are joined too."));
        }

        return name;
    }

    [GeneratedRegex(@"^\d[.,]\d{1,5}E\+\d\d$")]
    private static partial Regex Rounded();
}
