using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>How one asset ages from date to date: by its own readings if it has any, and otherwise by the calendar.</summary>
/// <remarks>Between two readings the clock runs evenly, and beyond them at the asset's mean rate. An installation that reads 0 starts it anew.</remarks>
internal sealed class AssetClock
{
    /// <summary>A clock of hours may gain this share on the calendar, and a day, before that is remarked on.</summary>
    private const double Fast = 1.05;

    private readonly TimeSpan timeUnit;
    private readonly List<DateTime> dates = [];

    /// <summary>The time run by each of those dates, through any new starts.</summary>
    private readonly List<double> times = [];

    /// <param name="entries">The asset's entries, in order.</param>
    /// <param name="timeUnit">The unit of time of the ages.</param>
    /// <param name="usualRate">The rate of use to take if the readings do not show one.</param>
    /// <param name="warn">Hears what was assumed about an entry.</param>
    /// <param name="refuse">Hears of a reading that cannot be right.</param>
    public AssetClock(
        IReadOnlyList<LogEntry> entries,
        TimeSpan timeUnit,
        double usualRate,
        Action<LogEntry, string> warn,
        Action<LogEntry, string> refuse
    )
    {
        this.timeUnit = timeUnit;
        LogEntry[] read = Readings(entries);
        if (read.Length == 0)
        {
            return;
        }

        if (
            read[0].Date < read[^1].Date
            && !Array.Exists(read[1..], StartsAnew)
            && Array.TrueForAll(read, entry => entry.Age == read[0].Age)
        )
        {
            warn(read[^1], "has the same reading as all before it, so the asset ages by the calendar.");
            return;
        }

        Rate = MeanRate(read) ?? GuessRate(entries[0], read[0], usualRate, warn);

        // A clock cannot have read less than 0 at the first entry, however slowly it must then have run.
        if (entries[0].Date < read[0].Date && Reading(read[0]) < Rate * Calendar(entries[0].Date, read[0].Date))
        {
            Add(entries[0].Date, 0);
        }

        (double start, LogEntry? last) = (0, null);
        foreach (LogEntry entry in read)
        {
            if (last is not null && StartsAnew(entry))
            {
                start = times[^1] + (Rate * Calendar(last.Date, entry.Date));
            }
            else if (last is not null && last.Date < entry.Date && start + Reading(entry) < times[^1])
            {
                refuse(
                    entry,
                    Guard.Text(
                        $"reads {entry.Age}, less than the {last.Age} before it. The ages must be the asset's own clock, which only an installation that reads 0 sets back."
                    )
                );
            }
            else if (
                last is not null
                && entry.AgeUnit == LogEntry.UsualAgeUnit
                && entry.Age - last.Age > (Fast * (entry.Date - last.Date).TotalHours) + 24
            )
            {
                warn(entry, Guard.Text($"reads {entry.Age}, which is more hours than have passed since the {last.Age} before it."));
            }

            Add(entry.Date, start + Reading(entry));
            last = entry;
        }
    }

    private AssetClock(IEnumerable<LogEntry> entries)
    {
        timeUnit = TimeSpan.FromDays(1);
        foreach (LogEntry entry in entries)
        {
            Add(entry.Date, entry.Age!.Value);
        }
    }

    /// <summary>The mean time run in a unit of calendar time; 1 if there are no readings, or no dates.</summary>
    public double Rate { get; } = 1;

    /// <summary>The clock of entries whose dates only put them in order, and whose readings never fall.</summary>
    public static AssetClock OfAges(IEnumerable<LogEntry> entries) => new(entries);

    /// <summary>The time that the asset runs from one date to another.</summary>
    public double Between(DateTime from, DateTime to) => dates.Count == 0 ? Calendar(from, to) : At(to) - At(from);

    /// <summary>The first date by which the asset has run for a time since another, which must lie within its entries.</summary>
    public DateTime After(DateTime from, double time)
    {
        double wanted = dates.Count == 0 ? 0 : At(from) + time;
        int next = times.FindIndex(each => each >= wanted);
        return dates.Count == 0 ? from + (time * timeUnit)
            : next > 0
                ? dates[next - 1] + ((dates[next] - dates[next - 1]) * ((wanted - times[next - 1]) / (times[next] - times[next - 1])))
            : dates[next < 0 ? ^1 : 0] + ((wanted - times[next < 0 ? ^1 : 0]) / Rate * timeUnit);
    }

    /// <summary>An asset's entries by date, and within a date as its clock met them.</summary>
    public static LogEntry[] InOrder(IEnumerable<LogEntry> entries) =>
        [.. entries.OrderBy(entry => (entry.Date, DayOrder.Rank(entry), entry.Age))];

    /// <summary>The rate of use that an asset's readings show, if they show one.</summary>
    public static double? RateOf(IEnumerable<LogEntry> entries) =>
        MeanRate(Readings(InOrder(entries.Where(entry => entry.Age is not null))));

    public static bool StartsAnew(LogEntry entry) => entry is { Kind: LogEntryKind.Installed, Age: 0 };

    private double Calendar(DateTime from, DateTime to) => (to - from) / timeUnit;

    private double Reading(LogEntry entry) => entry.Age!.Value * (entry.AgeUnit / timeUnit);

    /// <summary>The entries that have a reading. On the day of a new start, only the highest can be of the clock that ends then.</summary>
    private static LogEntry[] Readings(IEnumerable<LogEntry> entries) =>
        [
            .. entries
                .Where(entry => entry.Age is not null)
                .GroupBy(entry => entry.Date)
                .SelectMany(day =>
                    day.FirstOrDefault(StartsAnew) is { } start
                        ? day.Where(entry => entry.Age > 0).OrderBy(entry => entry.Age).TakeLast(1).Append(start)
                        : day
                ),
        ];

    private static double? MeanRate(LogEntry[] read)
    {
        static double Days(LogEntry entry) => entry.Age!.Value * entry.AgeUnit.TotalDays;
        (LogEntry From, LogEntry To)[] stretches = [.. read.Zip(read.Skip(1)).Where(pair => !StartsAnew(pair.Second))];
        (double elapsed, double run) = (
            stretches.Sum(pair => (pair.To.Date - pair.From.Date).TotalDays),
            stretches.Sum(pair => Days(pair.To) - Days(pair.From))
        );
        return elapsed > 0 && run > 0 ? run / elapsed : null;
    }

    private double GuessRate(LogEntry first, LogEntry read, double usualRate, Action<LogEntry, string> warn)
    {
        bool startsFromZero = Reading(read) is > 0 and double reading && reading <= Fast * Calendar(first.Date, read.Date);
        string taken = startsFromZero
            ? "its clock is taken to have started from 0 at its first entry"
            : Guard.Text($"it is given the log's mean rate of {usualRate:G3}. If that is far off, it biases the fit: add a recent reading");
        warn(read, $"has no higher reading after it to show the asset's rate of use, so {taken}.");
        return startsFromZero ? Reading(read) / Calendar(first.Date, read.Date) : usualRate;
    }

    /// <summary>Of several readings on one date, the highest stands.</summary>
    private void Add(DateTime date, double time)
    {
        if (dates.Count == 0 || dates[^1] < date)
        {
            dates.Add(date);
            times.Add(times.Count == 0 ? time : times[^1]);
        }

        times[^1] = Math.Max(times[^1], time);
    }

    private double At(DateTime date)
    {
        int next = dates.BinarySearch(date) is var found && found >= 0 ? found : ~found;
        return found >= 0 ? times[found]
            : next == 0 ? times[0] - (Rate * Calendar(date, dates[0]))
            : next == dates.Count ? times[^1] + (Rate * Calendar(dates[^1], date))
            : double.Lerp(times[next - 1], times[next], (date - dates[next - 1]) / (dates[next] - dates[next - 1]));
    }
}
