using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>An entry that waits for the table's dates to be settled.</summary>
/// <param name="Row">Its row.</param>
/// <param name="Asset">Its asset.</param>
/// <param name="Covariates">Those of its row.</param>
/// <param name="Method">That of its row.</param>
/// <param name="Labels">Those of its row.</param>
internal readonly record struct PendingEntry(int Row, string Asset, NamedValues Covariates, string? Method, string?[] Labels)
{
    /// <summary>The column that dates it.</summary>
    public int Column { get; init; }

    /// <summary>Null in a table without dates.</summary>
    public CellDates.Readings? Date { get; init; }

    public LogEntryKind Kind { get; init; }

    public double? Age { get; init; }

    public double? Cost { get; init; }

    public bool? IsSudden { get; init; }
}

/// <summary>Gives a table's entries their dates once all are known, and deals with those that only hold a place.</summary>
internal sealed class EntryDating(TableRows rows, CellDates dates, TimeSpan ageUnit, AssetLabels labels)
{
    public List<LogEntry> Finish(List<PendingEntry> pending)
    {
        (DateOrder order, CellDates.Readings? doubtful, string choices) = dates.Settle();
        (List<LogEntry> entries, List<PendingEntry> placeholders, HashSet<string> said) = (new(pending.Count), [], []);
        foreach (PendingEntry entry in pending)
        {
            if (entry.Date is { } doubted && ReferenceEquals(doubted, doubtful))
            {
                Fault(entry, $"and all the dates can be read either way. Set the Culture, or the DateOrder: {choices}.");
                doubtful = null;
            }
            else if (entry.Date?.IsPlaceholder == true)
            {
                placeholders.Add(entry);
            }
            else if ((entry.Date is null ? default(DateTime) : entry.Date.Dates[(int)order]) is not { } when)
            {
                Fault(
                    entry,
                    Cells.IsError(entry.Date!.Cell)
                        ? TableRows.ErrorCause
                        : $"but must be a date that exists, like 2019-03-24 or with the order {order}."
                );
            }
            else if (rows.Faults.Count == 0)
            {
                entries.Add(ToEntry(entry, when));
                labels.Note(entry, when);
                if (entry.Date?.Assumption is { } assumption && said.Add(assumption))
                {
                    Remark(entry, Guard.Text($"which is read as {when:d MMMM yyyy}. {assumption}"));
                }
            }
        }

        SetAside(placeholders, entries);
        return entries;
    }

    /// <summary>Work that was done at some unknown time cannot just be left out of an asset's history. A finding can, and so can an event that never came.</summary>
    private void SetAside(List<PendingEntry> placeholders, List<LogEntry> entries)
    {
        HashSet<string> withHistory = placeholders.Count == 0 ? [] : [.. entries.Select(entry => entry.Asset)];
        foreach (PendingEntry entry in placeholders)
        {
            bool isMissed = entry.Column == rows.Header.Date ? !entry.Kind.IsFinding() : entry.Kind == LogEntryKind.Installed;
            if (isMissed && withHistory.Contains(entry.Asset) && !entry.Date!.IsFarOff)
            {
                Fault(
                    entry,
                    $"which stands for no date, but the history of {entry.Asset} needs one here. Give the date, or leave the asset out."
                );
            }
            else
            {
                Remark(entry, "which stands for no date. The entry is set aside.");
            }
        }
    }

    private LogEntry ToEntry(in PendingEntry entry, DateTime when) =>
        new(entry.Asset, when, entry.Kind)
        {
            Covariates = entry.Covariates,
            Method = entry.Kind.IsFinding() ? entry.Method : null,
            Age = entry.Age,
            AgeUnit = entry is { Age: null } or { Date: null } ? LogEntry.UsualAgeUnit : ageUnit,
            Cost = entry.Cost,
            IsSudden = entry.IsSudden,
        };

    private void Fault(in PendingEntry entry, string why) => rows.Faults.Add(rows.About(entry.Row, entry.Column, entry.Date!.Cell, why));

    private void Remark(in PendingEntry entry, string what) =>
        rows.Remarks.Add(rows.About(entry.Row, entry.Column, entry.Date!.Cell, what));
}
