namespace DelayTimeMaintenance.Estimation;

/// <summary>Where a layout's columns stand in one row of headings. A column that is not there is at −1.</summary>
internal sealed class TableHeader
{
    private readonly List<string> missing = [];
    private readonly List<int> used = [];

    public TableHeader(LogLayout layout, object?[] cells, CellDates dates)
    {
        Names = Array.ConvertAll(cells, Cells.Text);
        Dated = layout.IsWide ? [.. Enumerable.Range(0, cells.Length).Where(column => dates.CouldBe(cells[column]))] : [];
        bool isLong = !layout.IsWide && layout.EventColumns.Count == 0;
        Asset = Find(layout.AssetColumn, isNeeded: true, "Asset", "Asset ID", "Tag", "Equipment", "Unit");
        Age = Find(layout.AgeColumn, isNeeded: false);
        bool needsDate = isLong ? layout.AgeColumn is null : (layout.KindColumn ?? layout.ScoreColumn) is not null;
        Date =
            layout.IsWide && (layout.DateColumn ?? layout.KindColumn ?? layout.ScoreColumn) is null
                ? -1
                : Find(layout.DateColumn, needsDate, "Date");
        IsUndated = isLong && Date < 0;
        Score = Find(layout.ScoreColumn, isNeeded: false);
        Kind = Date < 0 && !isLong ? -1 : Find(layout.KindColumn, layout.ScoreColumn is null, "Entry", "Kind", "Event", "Finding");
        Method = Find(layout.MethodColumn, isNeeded: false);
        (Cost, Mode) = (Find(layout.CostColumn, isNeeded: false), Find(layout.ModeColumn, isNeeded: false));
        Events = [.. layout.EventColumns.Select(each => (Find(each.Key, isNeeded: true), each.Value))];
        Covariates = [.. layout.CovariateColumns.Select(name => (Find(name, isNeeded: true), name))];
        Labels = [.. layout.LabelColumns.Select(name => (Find(name, isNeeded: true), name))];
        Width = Array.FindLastIndex(Names, name => name.Length > 0) + 1;
        if (layout.IsWide && Dated.Length == 0)
        {
            missing.Add("a year or a date");
        }
    }

    public string[] Names { get; }

    /// <summary>The columns up to the last that has a heading.</summary>
    public int Width { get; }

    public int Asset { get; }

    public int Date { get; }

    public int Kind { get; }

    public int Score { get; }

    public int Method { get; }

    public int Age { get; }

    public int Cost { get; }

    public int Mode { get; }

    /// <summary>Whether the ages stand in place of dates.</summary>
    public bool IsUndated { get; }

    /// <summary>The column that says when a row's own entry was made, if there is one.</summary>
    public int When => IsUndated ? Age : Date;

    /// <summary>The columns that are headed by a year or a date.</summary>
    public int[] Dated { get; }

    public (int Column, LogEntryKind Kind)[] Events { get; }

    public (int Column, string Name)[] Covariates { get; }

    public (int Column, string Name)[] Labels { get; }

    /// <summary>The headings that are needed and not there.</summary>
    public IReadOnlyList<string> Missing => missing;

    /// <summary>A heading that is needed and stands twice, if one does.</summary>
    public string? Doubled =>
        used.Select(column => Names[column]).FirstOrDefault(name => Names.Count(other => Cells.Same(name, other)) > 1);

    public bool IsRepeatedIn(object?[] cells) => used.TrueForAll(column => Cells.Same(Cells.Text(cells[column]), Names[column]));

    private int Find(string? given, bool isNeeded, params string[] usual)
    {
        string[] names = given is null ? usual : [given.Trim()];
        int Position(string name) =>
            Array.FindIndex(Names, each => Cells.Same(each, name)) is >= 0 and int exact ? exact
            : Cells.Key(name) is { Length: > 0 } key ? Array.FindIndex(Names, each => Cells.Key(each) == key)
            : -1;
        int column = names.Select(Position).FirstOrDefault(found => found >= 0, -1);
        if (column >= 0)
        {
            used.Add(column);
        }
        else if (isNeeded || given is not null)
        {
            missing.Add($"'{names[0]}'");
        }

        return column;
    }
}
