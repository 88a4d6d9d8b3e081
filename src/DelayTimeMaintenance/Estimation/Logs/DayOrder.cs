using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Puts one asset's entries in order within each day.</summary>
/// <param name="entries">The asset's entries, by date.</param>
/// <param name="from">The log's start, if it has one.</param>
/// <param name="to">The log's end.</param>
/// <param name="isUndated">Whether the entries have only ages, so that equal ages do not show a copy.</param>
/// <param name="warn">Hears which reading was taken.</param>
internal sealed class DayOrder(IReadOnlyList<LogEntry> entries, DateTime? from, DateTime to, bool isUndated, Action<LogEntry, string> warn)
{
    /// <summary>A repair or an installation is a failure's own if it is the next entry, and comes within this time.</summary>
    public static readonly TimeSpan LongestRestoration = TimeSpan.FromDays(14);

    /// <summary>On one date, findings come first, then a failure, then a repair, a removal or an installation.</summary>
    public static int Rank(LogEntry entry) =>
        entry.Kind switch
        {
            LogEntryKind.Repaired => 10,
            LogEntryKind.Removed => 11,
            LogEntryKind.Installed => 12,
            _ => (int)entry.Kind,
        };

    /// <summary>The entries that share each moment, in order. Of two alike, the one that says more comes first.</summary>
    public LogEntry[][] Moments()
    {
        LogEntry[][] days = [.. entries.GroupBy(entry => entry.Date.Date).Select(day => day.ToArray())];
        IEnumerable<LogEntry> placed = days.SelectMany(
            (day, i) => day.Length == 1 ? day : PairFailures(day, days.ElementAtOrDefault(i + 1)) ?? WithTimesOfDay(day)
        );
        return
        [
            .. placed
                .GroupBy(entry => entry.Date)
                .OrderBy(moment => moment.Key)
                .Select(moment =>
                    moment.Count() == 1
                        ? [.. moment]
                        : moment
                            .OrderBy(Rank)
                            .ThenBy(entry => entry.Method, StringComparer.Ordinal)
                            .ThenByDescending(entry => (entry.IsSudden, entry.Cost))
                            .ThenBy(entry => entry.Covariates.ToString())
                            .ToArray()
                ),
        ];
    }

    private static bool HasNoTime(LogEntry entry) => entry.Date.TimeOfDay == TimeSpan.Zero;

    private static bool IsDefect(LogEntry entry) => entry.Kind.IsFinding() && entry.Kind != LogEntryKind.Normal;

    /// <summary>Beside entries with a time of day, one with a date alone takes its usual place after a failure or a finding.</summary>
    private IEnumerable<LogEntry> WithTimesOfDay(LogEntry[] day)
    {
        foreach (LogEntry entry in day)
        {
            DateTime? cause =
                !HasNoTime(entry) || entry.Kind.IsFinding()
                    ? null
                    : day.Where(other =>
                            Rank(other) < Rank(entry) && (other.Kind.IsFailure() || entry.Kind != LogEntryKind.Installed || IsDefect(other))
                        )
                        .Max(other => (DateTime?)other.Date);
            if (cause > entry.Date)
            {
                warn(entry, Guard.Text($"has no time of day, and is taken to follow the entry at {cause:HH:mm}."));
            }

            yield return cause > entry.Date ? entry with { Date = cause.Value } : entry;
        }
    }

    /// <summary>Gives each of a day's failures that has its own repair or installation a moment of its own, with that work.</summary>
    /// <returns>Null if the day has no two such failures that lack moments of their own.</returns>
    private LogEntry[]? PairFailures(LogEntry[] day, LogEntry[]? next)
    {
        if (day.Count(entry => entry.Kind == LogEntryKind.Failed) < 2)
        {
            return null;
        }

        List<LogEntry> failures =
        [
            .. day.Where(entry => entry.Kind == LogEntryKind.Failed),
        ];
        List<LogEntry> work = [.. day.Where(entry => entry.Kind.Restores()).OrderBy(Rank)];
        bool isRestoredLater =
            next?.MinBy(entry => (entry.Date, Rank(entry))) is { } first
            && first.Kind.Restores()
            && first.Date - day[^1].Date <= LongestRestoration;
        int copies = Math.Max(Copies(), AreCopies(failures) ? failures.Count : 1);
        int count = Math.Min(failures.Count / copies, (work.Count / copies) + (isRestoredLater ? 1 : 0));
        bool areTied = failures[0].Date == failures[^1].Date;
        if (count < 2 || !work.TrueForAll(entry => HasNoTime(entry) || (areTied && entry.Date == failures[0].Date)))
        {
            return null;
        }

        // The last failure keeps all the day's other entries.
        DateTime[] moments = areTied
            ? Spread(failures[0].Date, count)
            : [.. Enumerable.Range(0, count).Select(i => failures[i * copies].Date)];
        IEnumerable<LogEntry> Placed(List<LogEntry> alike) =>
            alike.Select((entry, i) => entry with { Date = moments[Math.Min(i / copies, count - 1)] });
        IEnumerable<LogEntry> others = day.Where(entry => entry.Kind != LogEntryKind.Failed && !entry.Kind.Restores());
        return
        [
            .. Placed(failures),
            .. Placed(work),
            .. others.Select(entry => areTied && entry.Date == failures[0].Date ? entry with { Date = moments[^1] } : entry),
        ];
    }

    /// <summary>Whether failures are one row over again: alike in all, down to a cost, a reading or a time of day that tells something.</summary>
    private bool AreCopies(List<LogEntry> failures) =>
        failures[0] is var first
        && failures.TrueForAll(first.Equals)
        && (
            first.Cost is not (null or 0)
            || (first.Age is not null && !isUndated)
            || (!HasNoTime(first) && entries.Any(entry => entry.Date.TimeOfDay != first.Date.TimeOfDay))
        );

    /// <summary>How many times over every one of the asset's entries stands in the log, as when an export is pasted in twice.</summary>
    private int Copies() =>
        entries
            .CountBy(entry => (entry.Date, entry.Kind))
            .Aggregate(0, (common, alike) => (int)System.Numerics.BigInteger.GreatestCommonDivisor(common, alike.Value));

    /// <summary>Moments as far apart as so many lie on average within a day, or within less if the asset's other entries are closer.</summary>
    /// <remarks>They lie evenly about the time given, so that the mean age at these failures stays what the log says.</remarks>
    private DateTime[] Spread(DateTime time, int count)
    {
        long room = entries
            .Where(entry => entry.Date != time)
            .Select(entry => (entry.Date - time).Duration().Ticks)
            .Append(TimeSpan.TicksPerDay)
            .Min();
        TimeSpan gap = TimeSpan.FromTicks(Math.Max(1, room / (count + 1)));
        DateTime first = time - (gap * (count - 1) / 2);

        // None leaves the time that the log covers.
        first = time >= from && first < from ? from.Value : first;
        first = time <= to && first + (gap * (count - 1)) > to ? to - (gap * (count - 1)) : first;
        return [.. Enumerable.Range(0, count).Select(i => first + (gap * i))];
    }
}
