using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Splits one asset's dated entries into the histories of its units.</summary>
internal sealed class AssetReader(string asset, DateTime? from, DateTime to, TimeSpan timeUnit, bool findsRepairs)
{
    private const string OverBeforeStart = "The unit's life was over before the log's start, so it is left out.";

    private readonly List<Observation> observations = [];
    private readonly Dictionary<string, double> covariates = [];
    private readonly HashSet<string> ownCovariates = [];
    private DateTime? installed;
    private LogEntry? lastEnding;

    /// <summary>The unit that has just failed, which a repair would put back in service: when it was installed, and its history.</summary>
    private (DateTime Installed, UnitHistory History)? down;

    public List<UnitHistory> Histories { get; } = [];

    /// <summary>The history of the unit that is running at the log's end, if one is.</summary>
    public UnitHistory? Running { get; private set; }

    public List<LogRemark> Warnings { get; } = [];

    public List<LogRemark> Faults { get; } = [];

    public AssetReader Read(IEnumerable<LogEntry> entries)
    {
        foreach (
            LogEntry[] day in entries
                .GroupBy(entry => entry.Date.Date)
                .SelectMany(WithTimesOfDay)
                .GroupBy(entry => entry.Date)
                .OrderBy(day => day.Key)
                .Select(day =>
                    day.OrderBy(Rank)
                        .ThenBy(entry => entry.Method, StringComparer.Ordinal)
                        .ThenBy(entry => entry.Covariates.ToString())
                        .ToArray()
                )
        )
        {
            for (int i = 0; i < day.Length; i++)
            {
                if (WhyLeftOut(day, i) is not { } reason)
                {
                    Apply(day[i]);
                    continue;
                }

                Warnings.Add(Remark(day[i], reason));
                if (installed is not null && day[i].Date <= to)
                {
                    Describe(day[i]);
                }
            }
        }

        Running = installed is null ? null : End(to, ObservationKind.NotFailed);
        return this;
    }

    /// <summary>On one date, findings come first, then a failure, then a repair, a removal or an installation.</summary>
    private static int Rank(LogEntry entry) =>
        entry.Kind switch
        {
            LogEntryKind.Repaired => 10,
            LogEntryKind.Removed => 11,
            LogEntryKind.Installed => 12,
            _ => (int)entry.Kind,
        };

    private static bool IsDefect(LogEntry entry) => entry.Kind.IsFinding() && entry.Kind != LogEntryKind.Normal;

    private static bool IsFailure(LogEntry entry) => entry.Kind is LogEntryKind.Failed or LogEntryKind.FoundFailed;

    /// <summary>Beside entries with a time of day, one with a date alone takes its usual place after a failure or a finding.</summary>
    private IEnumerable<LogEntry> WithTimesOfDay(IEnumerable<LogEntry> day)
    {
        foreach (LogEntry entry in day)
        {
            DateTime? cause =
                entry.Date.TimeOfDay != TimeSpan.Zero || entry.Kind.IsFinding()
                    ? null
                    : day.Where(other =>
                            Rank(other) < Rank(entry) && (IsFailure(other) || entry.Kind != LogEntryKind.Installed || IsDefect(other))
                        )
                        .Max(other => (DateTime?)other.Date);
            if (cause > entry.Date)
            {
                Warnings.Add(Remark(entry, Guard.Text($"has no time of day, and is taken to follow the entry at {cause:HH:mm}.")));
            }

            yield return cause > entry.Date
                ? new(asset, cause.Value, entry.Kind) { Covariates = entry.Covariates, Method = entry.Method }
                : entry;
        }
    }

    /// <summary>Whether an entry comes so soon after a failure that it is about the same event: within a day, or a shorter unit of time.</summary>
    private bool EchoesFailure(LogEntry entry) =>
        lastEnding is not null
        && IsFailure(lastEnding)
        && entry.Date - lastEnding.Date < TimeSpan.FromTicks(Math.Min(TimeSpan.TicksPerDay, timeUnit.Ticks));

    private LogRemark Remark(LogEntry entry, string what) =>
        new()
        {
            Asset = asset,
            Date = entry.Date,
            Message = $"{entry.Kind} {what}",
        };

    private string? WhyLeftOut(LogEntry[] day, int i) =>
        day[i] switch
        {
            var entry when entry.Date > to => "comes after the log's end, and is left out.",
            var entry
                when i > 0
                    && (
                        (day[i - 1].Kind, day[i - 1].Method) == (entry.Kind, entry.Method) || (IsFailure(day[i - 1]) && IsFailure(entry))
                    ) => "is entered twice, and counts once.",
            var entry when IsFailure(entry) && EchoesFailure(entry) => "repeats the failure just before, and counts once.",
            var entry
                when entry.Kind.IsFinding()
                    && (installed is null ? EchoesFailure(entry) && day[^1].Kind != LogEntryKind.Installed : day.Any(IsFailure)) =>
                "is on the day of a failure, and is left out.",
            { Kind: LogEntryKind.Normal } when installed is null && day[^1].Kind == LogEntryKind.Installed =>
                "is on the day of the installation, and is left out.",
            { Kind: LogEntryKind.Removed } when installed is null && lastEnding is not null =>
                "follows the end of the unit, and is left out.",
            { Kind: LogEntryKind.Repaired } when day.Any(IsFailure) && day[^1].Kind == LogEntryKind.Installed =>
                "is on the day that a failed unit was replaced, and is left out.",
            _ => null,
        };

    private void Apply(LogEntry entry)
    {
        if (entry.Kind == LogEntryKind.Repaired && down is var (since, history))
        {
            Histories.RemoveAll(each => ReferenceEquals(each, history));
            Warnings.RemoveAll(remark => remark.Message == OverBeforeStart && remark.Date == lastEnding!.Date);
            observations.AddRange(history.Observations);
            (installed, lastEnding) = (since, null);
        }

        down = null;
        if (entry.Kind == LogEntryKind.Installed)
        {
            if (installed is not null)
            {
                End(entry.Date, ObservationKind.NotFailed);
            }

            installed = entry.Date;
            ownCovariates.Clear();
        }

        if (installed is null)
        {
            Faults.Add(
                Remark(
                    entry,
                    lastEnding is null
                        ? "comes before any installation."
                        : Guard.Text($"comes after {lastEnding.Kind} on {lastEnding.Date:yyyy-MM-dd}, with no installation since.")
                )
            );
            return;
        }

        Describe(entry);
        ObservationKind kind = entry.Kind is LogEntryKind.Removed or LogEntryKind.Installed
            ? ObservationKind.NotFailed
            : Enum.Parse<ObservationKind>(entry.Kind.ToString());
        if (IsFailure(entry) || entry.Kind == LogEntryKind.Removed)
        {
            (DateTime, UnitHistory) ended = (installed.Value, End(entry.Date, kind));
            (lastEnding, down) = (entry, IsFailure(entry) ? ended : null);
        }
        else if (entry.Kind != LogEntryKind.Installed)
        {
            observations.Add(new(AgeAt(entry.Date), kind) { Method = entry.Kind.IsFinding() ? entry.Method : null });
        }
    }

    private void Describe(LogEntry entry)
    {
        foreach ((string name, double value) in entry.Covariates)
        {
            if (ownCovariates.Add(name))
            {
                covariates[name] = value;
            }
            else if (covariates[name] != value)
            {
                Warnings.Add(Remark(entry, Guard.Text($"has {name} = {value}, but the unit keeps its first value, {covariates[name]}.")));
            }
        }
    }

    private double AgeAt(DateTime date) => (date - installed!.Value) / timeUnit;

    private UnitHistory End(DateTime date, ObservationKind kind)
    {
        foreach (int step in findsRepairs ? Improvements.LastingSteps(observations).Reverse().ToArray() : [])
        {
            double age = (observations[step - 1].Time + observations[step].Time) / 2;
            observations.Insert(step, new(age, ObservationKind.Repaired));
            Warnings.Add(
                new()
                {
                    Asset = asset,
                    Date = installed!.Value + (age * timeUnit),
                    Message = "Findings improve and stay so, which is read as a repair.",
                }
            );
        }

        UnitHistory history = new([.. observations, new(AgeAt(date), kind)])
        {
            Name = asset,
            Covariates = covariates,
            EntryAge = from is { } start ? Math.Max(0, AgeAt(start)) : 0,
        };
        if (date < from || (date == from && kind == ObservationKind.FoundFailed))
        {
            Warnings.Add(
                new()
                {
                    Asset = asset,
                    Date = date,
                    Message = OverBeforeStart,
                }
            );
        }
        else
        {
            Histories.Add(history);
        }

        observations.Clear();
        installed = null;
        return history;
    }
}
