using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>A plant's dated entries, in any order, from which come the histories of its units. Immutable and safe to share between threads.</summary>
/// <remarks>
/// Each asset's entries are split at its installations. On one date, findings come first, then a failure, then a repair or an
/// installation. Nothing is dropped in silence: see <see cref="Warnings"/>.
/// </remarks>
public sealed class MaintenanceLog
{
    private readonly ValueList<LogEntry> entries;
    private readonly IReadOnlyList<TableFault> tableRemarks;
    private readonly Lazy<AssetReader[]> assets;

    /// <summary>Creates a log.</summary>
    /// <param name="entries">The entries. A unit that was there before the log began needs its installation among them.</param>
    /// <exception cref="ArgumentNullException">The list or an entry is null.</exception>
    public MaintenanceLog(IEnumerable<LogEntry> entries) =>
        (this.entries, tableRemarks, assets) = (Guard.Items(entries), (entries as LogTable)?.Remarks ?? [], new(Resolve));

    private MaintenanceLog(MaintenanceLog whole, HashSet<string> names)
    {
        (entries, tableRemarks) = (new([.. whole.entries.Where(entry => names.Contains(entry.Asset))]), []);
        (From, To, TimeUnit) = (whole.From, whole.To, whole.TimeUnit);
        (SkipsFaultyAssets, ReadsImprovementAsRepair) = (whole.SkipsFaultyAssets, whole.ReadsImprovementAsRepair);
        assets = new(() => Array.FindAll(whole.assets.Value, asset => names.Contains(asset.Name)));
    }

    /// <summary>The date from which the log has every failure. Units installed earlier enter late, at their age then. If null, none does.</summary>
    public DateTime? From { get; init; }

    /// <summary>The date up to which it has them, and to which survivors are run; not before <see cref="From"/>. If null, that of the last entry.</summary>
    public DateTime? To { get; init; }

    /// <summary>The unit of time of the histories, and so of the fit; longer than 0, and a day by default. A log without dates ignores it, as it does <see cref="From"/> and <see cref="To"/>.</summary>
    public TimeSpan TimeUnit
    {
        get;
        init => field = value > TimeSpan.Zero ? value : throw Guard.OutOfRange(nameof(TimeUnit), value, "longer than 0");
    } = TimeSpan.FromDays(1);

    /// <summary>Whether an asset with entries that cannot be resolved is left out, with warnings, instead of being refused.</summary>
    public bool SkipsFaultyAssets { get; init; }

    /// <summary>Whether two findings in a row that are better than the one before show a repair, halfway to the first. Each gets a warning.</summary>
    public bool ReadsImprovementAsRepair { get; init; }

    /// <summary>All that was left out or assumed: the remarks of the <see cref="LogTable"/>, if the entries are one, and then the log's own by asset and date.</summary>
    public IReadOnlyList<LogRemark> Warnings =>
        [
            .. tableRemarks
                .Select(remark => remark.ToString())
                .Concat(Unmetered())
                .Select(message => new LogRemark { Asset = "", Message = message }),
            .. assets.Value.SelectMany(asset =>
                asset
                    .Warnings.Concat(
                        SkipsFaultyAssets
                            ? asset.Faults.Select(fault => fault with { Message = $"{fault.Message} The asset is left out." })
                            : []
                    )
                    .OrderBy(remark => remark.Date)
            ),
        ];

    /// <summary>What each kind of work has cost, from the entries with a <see cref="LogEntry.Cost"/>. An asset's first installation does not count, nor does an entry that is left out.</summary>
    /// <exception cref="InvalidLogException">Some entries belong to no unit.</exception>
    public IReadOnlyList<WorkCost> WorkCosts => WorkCost.Of(Usable().SelectMany(asset => asset.Costed));

    /// <summary>The histories of the units that are running at the log's end, with their assets' rates of use. Each history ends there.</summary>
    internal IEnumerable<(UnitHistory History, double UseRate)> Running =>
        Usable().Where(asset => asset.Running is not null).Select(asset => (asset.Running!, asset.UseRate));

    /// <summary>The history of every unit, by asset and then date, each named for its asset.</summary>
    /// <returns>Histories ready for a fit.</returns>
    /// <exception cref="InvalidLogException">Some entries come before any installation, or after a failure with no repair or installation since.</exception>
    /// <exception cref="ArgumentOutOfRangeException"><see cref="To"/> is before <see cref="From"/>.</exception>
    public IReadOnlyList<UnitHistory> ToHistories() => [.. Usable().SelectMany(asset => asset.Histories)];

    /// <summary>The part of this log that is about some assets. Their histories are the same there, and end on the same date.</summary>
    /// <param name="assets">The assets, as the entries name them. Any that the log lacks are passed over.</param>
    /// <returns>A log without the table's remarks.</returns>
    /// <exception cref="ArgumentNullException">The list or an asset is null.</exception>
    public MaintenanceLog OfAssets(IEnumerable<string> assets) => new(this, [.. Guard.Items(assets)]);

    /// <summary>One remark for all the assets that have no readings, if others have some.</summary>
    private IEnumerable<string> Unmetered()
    {
        string[] metered = [.. entries.Where(entry => entry.Age is not null).Select(entry => entry.Asset)];
        string[] others = metered is [] ? [] : [.. entries.Select(entry => entry.Asset).Except(metered).Order(StringComparer.Ordinal)];
        return others
            .Take(1)
            .Select(first => Guard.Text($"Assets with no readings age by the calendar: {others.Length} in all, such as {first}."));
    }

    /// <summary>The assets that can be resolved, in the order of their names.</summary>
    internal IEnumerable<AssetReader> Usable() =>
        !SkipsFaultyAssets && assets.Value.Any(asset => asset.Faults.Count > 0)
            ? throw new InvalidLogException([.. assets.Value.SelectMany(asset => asset.Faults)])
            : assets.Value.Where(asset => asset.Faults.Count == 0);

    private AssetReader[] Resolve()
    {
        if (entries.FirstOrDefault(entry => entry.IsUndated) is { } undated && entries.Any(entry => !entry.IsUndated))
        {
            throw Guard.OutOfRange(
                nameof(entries),
                $"dated but for some, such as one of {undated.Asset}",
                "all dated, or all with an Age and no date"
            );
        }

        DateTime end = To ?? entries.Select(entry => entry.Date).Append(From ?? DateTime.MinValue).Max();
        if (end < From && entries is not [{ IsUndated: true }, ..])
        {
            throw Guard.OutOfRange(nameof(To), Guard.Text($"{end:yyyy-MM-dd}"), Guard.Text($"no earlier than From, {From:yyyy-MM-dd}"));
        }

        IGrouping<string, LogEntry>[] byAsset =
        [
            .. entries.GroupBy(entry => entry.Asset).OrderBy(asset => asset.Key, StringComparer.Ordinal),
        ];
        double usualRate = byAsset.Where(asset => asset.Any(entry => entry.Age is not null)).Select(AssetClock.RateOf).Average() ?? 1;
        return Array.ConvertAll(
            byAsset,
            asset => new AssetReader(asset.Key, From, end, TimeUnit, ReadsImprovementAsRepair).Read([.. asset], usualRate)
        );
    }
}
