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
    private DateTime? lastFailure;
    private AssetClock clock = null!;

    /// <summary>Whether the entries have only ages, so that their dates mean nothing.</summary>
    private bool isUndated;

    /// <summary>The unit that has just failed, which a repair would put back in service: when it was installed, and its history.</summary>
    private (DateTime Installed, UnitHistory History)? down;

    /// <summary>The date on which the log first met the asset.</summary>
    private DateTime? met;

    public string Name => asset;

    public List<UnitHistory> Histories { get; } = [];

    /// <summary>The time on its own clock for which the log would have shown a failure: up to the log's end, or to its removal for good.</summary>
    public double TimeWatched { get; private set; }

    /// <summary>The history of the unit that is running at the log's end, if one is.</summary>
    public UnitHistory? Running { get; private set; }

    public List<LogRemark> Warnings { get; } = [];

    public List<LogRemark> Faults { get; } = [];

    /// <summary>The entries that count towards the cost of their kind of work.</summary>
    public List<LogEntry> Costed { get; } = [];

    /// <inheritdoc cref="AssetClock.Rate"/>
    public double UseRate => clock.Rate;

    /// <param name="given">The asset's entries, in the log's order.</param>
    /// <param name="usualRate">The rate of use that it is taken to have if its readings do not show one.</param>
    public AssetReader Read(IReadOnlyList<LogEntry> given, double usualRate)
    {
        isUndated = given[0].IsUndated;
        LogEntry[] entries = isUndated ? UndatedEntries.InOrder(given) : AssetClock.InOrder(given);
        if (isUndated && UndatedEntries.FirstFall(given) is { } fall)
        {
            Warn(
                fall,
                "comes after a higher age in the table. The ages are sorted, as readings of one clock that runs on through replacements."
            );
        }
        (from, to) = isUndated ? (null, entries[^1].Date) : (from, to);
        clock = isUndated
            ? AssetClock.OfAges(entries)
            : new(entries, timeUnit, usualRate, Warn, (entry, why) => Faults.Add(Remark(entry, why)));
        LogEntry[][] moments = new DayOrder(entries, from, to, isUndated, Warn).Moments();
        foreach ((int at, LogEntry[] moment) in moments.Index())
        {
            LogEntry? next = at + 1 < moments.Length ? moments[at + 1][0] : null;
            bool isRestored =
                moment[^1].Kind.Restores() || (next?.Kind.Restores() == true && next.Date - moment[0].Date <= DayOrder.LongestRestoration);
            for (int i = 0; i < moment.Length; i++)
            {
                if (WhyLeftOut(moment, i, isRestored) is not { } reason)
                {
                    Apply(moment[i]);
                    continue;
                }

                Warn(moment[i], reason);
                if (installed is not null && moment[i].Date <= to)
                {
                    Describe(moment[i]);
                }
            }
        }

        DateTime last = installed is null && lastEnding is { Kind: LogEntryKind.Removed } ? lastEnding.Date : to;
        TimeWatched = met < last ? clock.Between(met.Value, last) : 0;
        Running = installed is null ? null : End(to, new(0, ObservationKind.NotFailed));
        return this;
    }

    private static bool IsFailure(LogEntry entry) => entry.Kind.IsFailure();

    /// <summary>Whether an entry comes so soon after a failure that it may be about the same event: within a day, or a shorter unit of time.</summary>
    private bool IsSoonAfterFailure(LogEntry entry) =>
        entry.Date - lastFailure < TimeSpan.FromTicks(Math.Min(TimeSpan.TicksPerDay, timeUnit.Ticks));

    private bool EchoesFailure(LogEntry entry) => lastEnding is not null && IsFailure(lastEnding) && IsSoonAfterFailure(entry);

    private void Warn(LogEntry entry, string what) => Warnings.Add(Remark(entry, what));

    private LogRemark Remark(LogEntry entry, string what) =>
        Remark(entry.Date, isUndated ? Guard.Text($"{entry.Kind} at age {entry.Age} {what}") : $"{entry.Kind} {what}");

    private LogRemark Remark(DateTime date, string message) =>
        new()
        {
            Asset = asset,
            Date = isUndated ? default : date,
            Message = message,
        };

    private string? WhyLeftOut(LogEntry[] day, int i, bool isRestored) =>
        day[i] switch
        {
            var entry when entry.Date > to => "comes after the log's end, and is left out.",
            var entry
                when i > 0
                    && (
                        (day[i - 1].Kind, day[i - 1].Method) == (entry.Kind, entry.Method) || (IsFailure(day[i - 1]) && IsFailure(entry))
                    ) => "is entered twice, and counts once.",
            var entry
                when IsFailure(entry)
                    && EchoesFailure(entry)
                    && !(installed is not null && isRestored && entry.Kind == LogEntryKind.Failed) =>
                "repeats the failure just before, and counts once.",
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
        if (entry.Cost is not null && (installed is not null || (entry.Kind == LogEntryKind.Installed && lastEnding is not null)))
        {
            Costed.Add(entry);
        }

        if (entry.Kind == LogEntryKind.Installed)
        {
            if (installed is not null)
            {
                End(entry.Date, new(0, ObservationKind.NotFailed));
            }

            (installed, met) = (entry.Date, met ?? (from > entry.Date ? from : entry.Date));
            ownCovariates.Clear();
        }

        if (installed is null)
        {
            Faults.Add(
                Remark(
                    entry,
                    lastEnding is null
                        ? "comes before any installation."
                        : Guard.Text(
                            $"comes after {lastEnding.Kind} {(isUndated ? Guard.Text($"at age {lastEnding.Age}") : Guard.Text($"on {lastEnding.Date:yyyy-MM-dd}"))}, with no installation since."
                        )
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
            if (IsFailure(entry) && IsSoonAfterFailure(entry))
            {
                Warn(entry, "comes within a day of the failure before, and counts as a second one, since the asset was back in service.");
            }

            (DateTime, UnitHistory) ended = (
                installed.Value,
                End(entry.Date, new(0, kind) { IsSudden = IsFailure(entry) ? entry.IsSudden : null })
            );
            (lastEnding, down, lastFailure) = IsFailure(entry)
                ? (entry, ended, entry.Date)
                : (entry, default((DateTime, UnitHistory)?), lastFailure);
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
                Warn(entry, Guard.Text($"has {name} = {value}, but the unit keeps its first value, {covariates[name]}."));
            }
        }
    }

    private double AgeAt(DateTime date) => clock.Between(installed!.Value, date);

    private UnitHistory End(DateTime date, Observation ending)
    {
        foreach (int step in findsRepairs ? Improvements.LastingSteps(observations).Reverse().ToArray() : [])
        {
            double age = (observations[step - 1].Time + observations[step].Time) / 2;
            observations.Insert(step, new(age, ObservationKind.Repaired));
            Warnings.Add(Remark(clock.After(installed!.Value, age), "Findings improve and stay so, which is read as a repair."));
        }

        UnitHistory history = new([.. observations, ending with { Time = AgeAt(date) }])
        {
            Name = asset,
            Covariates = covariates,
            EntryAge = from is { } start ? Math.Max(0, AgeAt(start)) : 0,
        };
        if (date < from || (date == from && ending.Kind == ObservationKind.FoundFailed))
        {
            Warnings.Add(Remark(date, OverBeforeStart));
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
