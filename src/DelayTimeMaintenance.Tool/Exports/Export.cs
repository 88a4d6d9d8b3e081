using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Tool;

/// <summary>A plant's whole export, read by its settings and split into classes.</summary>
internal sealed class Export
{
    private const string OnlyClass = "All assets";
    private const string NoClass = "No class";

    /// <param name="source">What the report calls the file.</param>
    /// <param name="rows">Its rows.</param>
    /// <param name="settings">How to read them.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Export(string source, IReadOnlyList<object?[]> rows, SettingsFile settings, CancellationToken cancellationToken = default)
    {
        (Source, Settings) = (source, settings.Plant);
        LogTable[] tables = [.. Tables(rows, settings, cancellationToken)];
        Remarks = [.. tables.SelectMany(table => table.Remarks).Distinct().OrderBy(remark => remark.Row)];
        Period = LogPeriod.Of(tables.SelectMany(table => table), Settings.To);
        Classes =
        [
            .. from table in tables
            from entries in table.GroupBy(entry =>
                Settings.ClassColumn is { } column ? table.LabelOf(entry.Asset, column) ?? NoClass : OnlyClass
            )
            let own = settings.Classes.GetValueOrDefault(entries.Key, Settings)
            orderby entries.Key.ToUpperInvariant()
            select new AssetClass(entries.Key, own with { From = own.From ?? Period.From, To = own.To ?? Period.To }, [.. entries])
            {
                RankOf = asset => own.Consequences is { } given ? table.LabelOf(asset, given.Column) : null,
            },
        ];
        string[] names = [.. Classes.Select(each => each.Name)];
        if (settings.Classes.Keys.Except(names, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw new FormatException(
                $"The settings name the class {unknown}, which the export lacks. Did you mean {SettingNames.Nearest(unknown, names)}?"
            );
        }
    }

    public string Source { get; }

    /// <summary>The settings for the whole plant, as they were given.</summary>
    public Settings Settings { get; }

    public IReadOnlyList<TableFault> Remarks { get; }

    public IReadOnlyList<AssetClass> Classes { get; }

    /// <summary>The date on which the plan starts; null for a log of ages alone.</summary>
    public DateTime? Today => Classes.Max(each => each.Today);

    public LogPeriod Period { get; }

    private static LogLayout LayoutOf(Settings settings) =>
        settings.Layout with
        {
            LabelColumns =
            [
                .. settings.Layout.LabelColumns,
                .. new[] { settings.ClassColumn, settings.Consequences?.Column }.OfType<string>(),
            ],
        };

    /// <summary>One table for each layout. It sees the rows of other layouts' classes as empty, so that its row numbers stay true.</summary>
    private static IEnumerable<LogTable> Tables(IReadOnlyList<object?[]> rows, SettingsFile settings, CancellationToken cancellationToken)
    {
        LogLayout usual = LayoutOf(settings.Plant);
        Dictionary<string, LogLayout> special = settings
            .Classes.Where(each => LayoutOf(each.Value) != usual)
            .ToDictionary(each => each.Key, each => LayoutOf(each.Value), StringComparer.OrdinalIgnoreCase);
        static string Key(string? heading) => string.Concat(heading?.Where(char.IsLetterOrDigit) ?? []).ToUpperInvariant();
        int ClassColumnIn(object?[] row) =>
            Array.FindIndex(row, cell => cell is string text && Key(text) == Key(settings.Plant.ClassColumn));
        int header = special.Count == 0 ? -1 : rows.Select(ClassColumnIn).ToList().FindIndex(column => column >= 0);
        if (header < 0)
        {
            return [LogFile.Read(rows, usual, cancellationToken)];
        }

        int column = ClassColumnIn(rows[header]);
        LogLayout LayoutFor(object?[] row) => special.GetValueOrDefault(LogFile.Text(row, column), usual);
        bool HasClass(object?[] row) => LogFile.Text(row, column).Length > 0;
        LogLayout[] layouts = [.. rows.Skip(header + 1).Where(HasClass).Select(LayoutFor).Distinct()];

        // Rows with no class, such as a row of totals, are read by the usual layout if any class is, and otherwise by the first.
        LogLayout forStrays = layouts.Contains(usual) ? usual : layouts.FirstOrDefault(usual);
        return layouts
            .DefaultIfEmpty(usual)
            .Select(layout =>
                LogFile.Read(
                    rows.Select((row, i) => i <= header || (HasClass(row) ? LayoutFor(row) : forStrays) == layout ? row : []),
                    layout,
                    cancellationToken
                )
            );
    }
}
