using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Each asset's text in the label columns: that of its latest entry which has one. It is filled by one thread, and only read after that.</summary>
internal sealed class AssetLabels(TableRows rows)
{
    private readonly (int Column, string Name)[] columns = rows.Header.Labels;

    /// <summary>Each label as it was first spelt, whatever its letter case or decimals in later rows.</summary>
    private readonly Dictionary<string, string> spellings = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<(string Asset, int Label), (DateTime Date, string Text, int Row, string? Other)> latest = [];

    /// <summary>The present row's labels.</summary>
    public string?[] Read() => columns.Length == 0 ? [] : Array.ConvertAll(columns, each => Spelt(rows.Text(each.Column)));

    public void Note(in PendingEntry entry, DateTime date)
    {
        for (int label = 0; label < columns.Length; label++)
        {
            if (entry.Labels[label] is { } text && !latest.TryAdd((entry.Asset, label), (date, text, entry.Row, null)))
            {
                // Two labels of one date are put in alphabetical order, so that the order of the rows cannot matter.
                (DateTime Date, string Text, int Row, string? Other) old = latest[(entry.Asset, label)];
                bool isLater = date > old.Date || (date == old.Date && string.CompareOrdinal(text, old.Text) < 0);
                latest[(entry.Asset, label)] =
                    isLater ? (date, text, entry.Row, text == old.Text ? old.Other : old.Text)
                    : text == old.Text ? old
                    : old with { Other = text };
            }
        }
    }

    /// <summary>Remarks on each asset whose label changes.</summary>
    public void Close() =>
        rows.Remarks.AddRange(
            from each in latest
            where each.Value.Other is not null
            let cause = $"which {each.Key.Asset} keeps as its latest, though it also has '{each.Value.Other}'."
            select rows.About(each.Value.Row, columns[each.Key.Label].Column, each.Value.Text, cause)
        );

    public string? Of(string asset, string column) =>
        Array.FindIndex(columns, each => Cells.Same(each.Name, column)) is >= 0 and int label
            ? latest.GetValueOrDefault((asset, label)).Text
            : throw Guard.OutOfRange(nameof(column), $"'{column}'", $"among the layout's {nameof(LogLayout.LabelColumns)}");

    private string? Spelt(string? text) =>
        text is null or "" ? null
        : Cells.Whole(text) is var whole && spellings.TryGetValue(whole, out string? first) ? first
        : spellings[whole] = whole;
}
