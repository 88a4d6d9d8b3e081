using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Tool;

/// <summary>The assets of one kind, which share a fit.</summary>
/// <param name="name">What the export calls the class.</param>
/// <param name="settings">Its settings, with the dates filled in.</param>
/// <param name="entries">Its records.</param>
internal sealed class AssetClass(string name, Settings settings, IReadOnlyList<LogEntry> entries)
{
    /// <summary>The failures count as hidden once this share of them was found by a test.</summary>
    private const double FoundShare = 0.1;

    public string Name => name;

    public Settings Settings => settings;

    public IReadOnlyList<LogEntry> Entries => entries;

    public MaintenanceLog Log { get; } =
        LogOf(entries.Any(entry => entry.Kind == LogEntryKind.SevereDefect) ? entries : entries.Select(Ungraded), settings);

    /// <summary>An asset's value in the column of consequences; null if it has none.</summary>
    public Func<string, string?> RankOf { get; init; } = _ => null;

    /// <summary>The date on which the plan starts; null for a log of ages alone.</summary>
    public DateTime? Today => entries[0].Date == default ? null : settings.To?.Date;

    public int FailuresFound => entries.Count(entry => entry.Kind == LogEntryKind.FoundFailed);

    public int Failures => entries.Count(IsFailure);

    public bool HidesFailures => settings.HiddenFailures is not null || (FailuresFound > 0 && FailuresFound >= FoundShare * Failures);

    /// <summary>What each kind of work has cost. The repair or installation that puts a failure right counts as part of that failure.</summary>
    public IReadOnlyList<WorkCost> WorkCosts() => LogOf(WithFailuresWhole(), settings).WorkCosts;

    /// <summary>Where no defect was ever found severe, the records show one stage of defect, and a minor finding is a finding of that.</summary>
    private static LogEntry Ungraded(LogEntry entry) =>
        entry.Kind != LogEntryKind.MinorDefect
            ? entry
            : new(entry.Asset, entry.Date, LogEntryKind.Defective)
            {
                Method = entry.Method,
                Age = entry.Age,
                AgeUnit = entry.AgeUnit,
                Cost = entry.Cost,
                Covariates = entry.Covariates,
            };

    private static bool IsFailure(LogEntry entry) => entry.Kind is LogEntryKind.Failed or LogEntryKind.FoundFailed;

    /// <summary>The entries, with the cost of each restoration moved to its failure. If one of two rows that usually have a cost is blank, the sum is not known.</summary>
    private LogEntry[] WithFailuresWhole()
    {
        LogEntry[] sorted =
        [
            .. entries
                .Distinct()
                .OrderBy(entry => entry.Asset, StringComparer.Ordinal)
                .ThenBy(entry => (entry.Date, entry.Date == default ? entry.Age : 0, !IsFailure(entry))),
        ];
        (List<(int Failure, int Restoration)> pairs, int failure) = ([], -1);
        foreach ((int at, LogEntry entry) in sorted.Index())
        {
            failure = failure >= 0 && sorted[failure].Asset == entry.Asset ? failure : IsFailure(entry) ? at : -1;
            if (failure >= 0 && entry.Kind is LogEntryKind.Installed or LogEntryKind.Repaired)
            {
                pairs.Add((failure, at));
                failure = -1;
            }
        }

        double? Blank(Func<(int Failure, int Restoration), int> row) =>
            2 * pairs.Count(pair => sorted[row(pair)].Cost is not null) > pairs.Count ? null : 0;
        (double? ofFailure, double? ofRestoration) = (Blank(pair => pair.Failure), Blank(pair => pair.Restoration));
        foreach (
            (int failed, int restored) in pairs.Where(pair => (sorted[pair.Failure].Cost ?? sorted[pair.Restoration].Cost) is not null)
        )
        {
            sorted[failed] = sorted[failed] with { Cost = (sorted[failed].Cost ?? ofFailure) + (sorted[restored].Cost ?? ofRestoration) };
            sorted[restored] = sorted[restored] with { Cost = null };
        }

        return sorted;
    }

    private static MaintenanceLog LogOf(IEnumerable<LogEntry> entries, Settings settings) =>
        new(entries)
        {
            From = settings.From,
            To = settings.To,
            TimeUnit = TimeSpan.FromDays(Settings.DaysInYear / settings.Year),
            SkipsFaultyAssets = settings.SkipsFaultyAssets,
            ReadsImprovementAsRepair = settings.ReadsImprovementAsRepair,
        };
}
