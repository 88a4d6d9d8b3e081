using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Reads a table's dates, all in one order and on one clock, and never guesses which. For one thread.</summary>
internal sealed class CellDates(LogLayout layout)
{
    /// <summary>Excel's count of days for 31 December 9999.</summary>
    private const string LastSerial = "2958465";

    /// <summary>The first days of the usual systems' calendars, and the last days, which stand for no date wherever they are met.</summary>
    private static readonly DateTime[] Placeholders =
    [
        new(1, 1, 1),
        new(1753, 1, 1),
        new(1800, 1, 1),
        new(1899, 12, 30),
        new(1899, 12, 31),
        new(1900, 1, 1),
        new(2099, 12, 31),
    ];

    /// <summary>First days that could be real. One holds a place if no other date comes before it, or within this many years after it.</summary>
    private static readonly DateTime[] Epochs = [new(1901, 1, 1), new(1904, 1, 1), new(1904, 1, 2), new(1970, 1, 1)];
    private const int LonelyYears = 10;

    /// <summary>Any date from this year on holds a place.</summary>
    private const int FarYear = 2200;

    private readonly DateText text = new(layout);

    /// <summary>The orders that the layout allows.</summary>
    private readonly DateOrder[] orders =
        layout.DateOrder is { } given ? [given]
        : layout.Culture?.DateTimeFormat.ShortDatePattern.FirstOrDefault(letter => letter is 'd' or 'M' or 'y') is { } first
            ?
            [
                first == 'd' ? DateOrder.DayFirst
                : first == 'M' ? DateOrder.MonthFirst
                : DateOrder.YearFirst,
            ]
        : Enum.GetValues<DateOrder>();

    private readonly Dictionary<object, Readings> known = [];

    public bool CouldBe(object? cell) => !Cells.IsEmpty(cell) && orders.Any(order => text.Parse(cell!, order) is not null);

    /// <summary>A cell's readings, which are shared by all cells like it, and are filled in by <see cref="Settle"/>.</summary>
    public Readings Of(object cell)
    {
        cell = cell is byte[]? Cells.Text(cell) : cell;
        return known.TryGetValue(cell, out Readings? readings) ? readings : known[cell] = new(cell);
    }

    /// <summary>Reads every cell.</summary>
    /// <returns>The order under which most of the dates exist, and a date that another such order reads differently, if there is one.</returns>
    public (DateOrder Order, Readings? Doubtful, string Choices) Settle()
    {
        bool arePairs = ArePairs();
        List<(Readings Cell, DateOrder Order, DateTimeOffset Moment)> offset = [];
        foreach (Readings cell in known.Values)
        {
            Read(cell, arePairs, offset);
        }

        // Midnight stands for a date with no time of day. In UTC it would move to another day than the entries that it belongs with.
        foreach (
            (Readings cell, DateOrder order, DateTimeOffset moment) in offset.Exists(each => each.Moment.TimeOfDay.Ticks == 0) ? offset : []
        )
        {
            cell.Dates[(int)order] = moment.DateTime;
            cell.Assumption = "Some times are midnight with an offset, so all are taken as written and none in UTC.";
        }

        DateOrder[] best =
        [
            .. orders.GroupBy(order => known.Values.Count(each => each.Dates[(int)order] is not null)).MaxBy(tie => tie.Key)!,
        ];
        Judge(best[0]);
        IEnumerable<DateOrder> Differing(Readings cell) =>
            best.Where(order => cell.Dates[(int)order] is not null).DistinctBy(order => cell.Dates[(int)order]);
        Readings? doubtful =
            best.Length > 1 ? known.Values.FirstOrDefault(cell => !cell.IsPlaceholder && Differing(cell).Count() > 1) : null;
        IEnumerable<string> choices = doubtful is null
            ? []
            : Differing(doubtful).Select(order => Guard.Text($"{order} for {doubtful.Dates[(int)order]:d MMMM yyyy}"));
        return (best[0], doubtful, string.Join(", or ", choices));
    }

    /// <summary>Whether the table's whole numbers are dates such as 150619, and not Excel's counts of days.</summary>
    /// <remarks>One with six digits shows it. So does a count that would lie in the future, if all can be such dates in one order.</remarks>
    private bool ArePairs()
    {
        (object Cell, string Pairs)[] numbers =
        [
            .. from cell in known.Keys
            where cell is not (DateTime or string { Length: > 9 })
            let pairs = DateText.IsZero(cell) ? null : DateText.AsPairs(cell)
            where pairs is not null
            select (cell, pairs),
        ];
        bool IsDate(string pairs) => orders.Any(order => text.ParsePairs(pairs, order) is not null);
        return numbers.Any(each => Cells.Whole(Cells.Text(each.Cell)).Length == 6 && IsDate(each.Pairs))
            || (
                numbers.Any(each => text.Parse(each.Cell, default)?.Year > text.LatestYear)
                && orders.Any(order => numbers.All(each => text.ParsePairs(each.Pairs, order) is not null))
            );
    }

    /// <summary>Fills in a cell's dates, in UTC, and lists those that have an offset.</summary>
    private void Read(Readings cell, bool arePairs, List<(Readings, DateOrder, DateTimeOffset)> offset)
    {
        (string? pairs, bool hasOneReading) = (arePairs ? DateText.AsPairs(cell.Cell) : null, DateText.HasOneReading(cell.Cell));
        DateTimeOffset? moment = null;
        foreach (DateOrder order in orders)
        {
            moment =
                pairs is not null ? text.ParsePairs(pairs, order)
                : hasOneReading && order != orders[0] ? moment
                : text.Parse(cell.Cell, order);
            cell.Dates[(int)order] = moment?.UtcDateTime;
            if (moment is { Offset.Ticks: not 0 } local)
            {
                offset.Add((cell, order, local));
            }
        }

        cell.Assumption = pairs is null
            ? null
            : Guard.Text($"Numbers are taken as dates of six digits, with years up to {text.LatestYear}.");
    }

    /// <summary>Finds the cells that only hold a place, and those whose century was chosen.</summary>
    private void Judge(DateOrder order)
    {
        foreach (Readings cell in known.Values)
        {
            DateTime? day = cell.Dates[(int)order]?.Date;
            cell.IsFarOff =
                day?.Year >= FarYear
                || day == Placeholders[^1]
                || (day is null && Cells.Text(cell.Cell) is LastSerial or "999999" or "99999999");
            cell.IsPlaceholder = cell.IsFarOff || (day is { } date ? Placeholders.Contains(date) : DateText.IsZero(cell.Cell));
            if (day?.Year / 100 < text.LatestYear / 100 && DateText.HasShortYear(cell.Cell, day!.Value.Year))
            {
                cell.Assumption = Guard.Text(
                    $"Years of two digits are taken to lie from {text.LatestYear - 99} to {text.LatestYear}; LatestYear moves that."
                );
            }
        }

        DateTime? DayOf(Readings cell) => cell.IsPlaceholder ? null : cell.Dates[(int)order]?.Date;
        DateTime? earliest = known.Values.Select(DayOf).Where(day => !Epochs.Contains(day ?? default)).Min();
        foreach (
            Readings cell in known.Values.Where(cell =>
                DayOf(cell) is { } day && Epochs.Contains(day) && earliest > day.AddYears(LonelyYears)
            )
        )
        {
            cell.IsPlaceholder = true;
        }
    }

    /// <summary>A cell, and how it can be read.</summary>
    internal sealed class Readings(object cell)
    {
        public object Cell => cell;

        /// <summary>Its date under each order.</summary>
        public DateTime?[] Dates { get; } = new DateTime?[(int)DateOrder.YearFirst + 1];

        /// <summary>Whether it stands for no date.</summary>
        public bool IsPlaceholder { get; set; }

        /// <summary>Whether it does so by lying far in the future, as for work that is not done yet.</summary>
        public bool IsFarOff { get; set; }

        /// <summary>What was assumed in reading it and all cells like it, if anything was.</summary>
        public string? Assumption { get; set; }
    }
}
