using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Tool;

/// <summary>The dates between which an export is taken to hold every failure, where the settings do not say.</summary>
/// <param name="From">The day before the first finding or failure.</param>
/// <param name="To">The date of the last entry that is no stray.</param>
/// <param name="Warning">What looks wrong with the end, if anything does.</param>
internal sealed record LogPeriod(DateTime? From, DateTime To, string? Warning)
{
    /// <summary>A time with no records is suspect if it is longer than the first in days, and than the second times the usual time between dates.</summary>
    private const double LongSilence = 730;
    private const double UsualGaps = 25;

    /// <summary>This many last entries after such a silence are taken for mistyped dates.</summary>
    private const int MostStrays = 3;

    /// <param name="entries">All the entries.</param>
    /// <param name="givenEnd">The settings' To.</param>
    public static LogPeriod Of(IEnumerable<LogEntry> entries, DateTime? givenEnd)
    {
        LogEntry[] sorted = [.. entries.OrderBy(entry => entry.Date).ThenBy(entry => entry.Asset, StringComparer.Ordinal)];
        DateTime? first = Array.Find(sorted, entry => entry.Kind != LogEntryKind.Installed && entry.Date != default)?.Date;
        bool IsSilent(int last, DateTime until) =>
            sorted[..(last + 1)].Where(entry => entry.Date >= first).DistinctBy(entry => entry.Date).Count() is > MostStrays and int dates
            && (until - sorted[last].Date).TotalDays
                > Math.Max(LongSilence, UsualGaps * (sorted[last].Date - first!.Value).TotalDays / dates);
        int end = Enumerable
            .Range(1, MostStrays)
            .Select(strays => sorted.Length - 1 - strays)
            .LastOrDefault(at => at >= 0 && IsSilent(at, sorted[at + 1].Date), sorted.Length - 1);
        string? warning =
            givenEnd is null && end + 1 < sorted.Length
                ? $"A record of {sorted[end + 1].Asset} is dated {Words.Date(sorted[end + 1].Date)}, long after the others. It is left out, and the log ends on {Words.Date(sorted[end].Date)}. Correct the date, or set To."
            : givenEnd is { } given && IsSilent(end, given)
                ? $"The log is taken to run to {Words.Date(given)}, but has no record after {Words.Date(sorted[end].Date)}. Every asset then seems to have lasted since. Check To."
            : null;
        return new(first?.AddDays(-1), sorted[end].Date, warning);
    }
}
