namespace DelayTimeMaintenance.Estimation;

/// <summary>Gives an asset's entries that have only ages dates of their own, which put them in order, so that they are read as any others are.</summary>
internal static class UndatedEntries
{
    /// <summary>Neighbouring ages are this many days apart, or fewer if the calendar would run out. No entry then seems to echo another.</summary>
    private const int Spacing = 1000;
    private const int CalendarDays = 3_000_000;

    /// <summary>The first entry whose age is below that of the row before, other than a new start.</summary>
    public static LogEntry? FirstFall(IReadOnlyList<LogEntry> entries) =>
        entries.Zip(entries.Skip(1)).FirstOrDefault(pair => pair.Second.Age < pair.First.Age && !AssetClock.StartsAnew(pair.Second)).Second;

    /// <summary>The entries in order, with ages that go on through each new start of the clock.</summary>
    /// <remarks>An asset with no installation at its lowest age is new at 0. Where several installations read 0, the table's order tells the units apart.</remarks>
    public static LogEntry[] InOrder(IReadOnlyList<LogEntry> entries)
    {
        (List<LogEntry> running, double start, double highest, bool restarts) = ([], 0, 0, entries.Count(AssetClock.StartsAnew) > 1);
        foreach (LogEntry entry in entries)
        {
            start = restarts && AssetClock.StartsAnew(entry) ? highest : start;
            running.Add(entry with { Age = start + entry.Age });
            highest = Math.Max(highest, running[^1].Age!.Value);
        }

        double lowest = running.Min(entry => entry.Age!.Value);
        if (
            !running.Exists(entry => entry.Kind == LogEntryKind.Installed && entry.Age == lowest)
            || running.Exists(entry => entry.Kind.IsFailure() && entry.Age == lowest)
        )
        {
            running.Add(new(entries[0].Asset, default, LogEntryKind.Installed) { Age = 0 });
        }

        IGrouping<double?, LogEntry>[] ties = [.. running.GroupBy(entry => entry.Age).OrderBy(tie => tie.Key)];
        int days = Math.Clamp(CalendarDays / (ties.Length + 1), 1, Spacing);
        return [.. ties.SelectMany((tie, rank) => tie.Select(entry => entry with { Date = default(DateTime).AddDays((rank + 1) * days) }))];
    }
}
