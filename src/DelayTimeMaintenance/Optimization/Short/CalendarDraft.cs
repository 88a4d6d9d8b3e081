using System.Collections.Immutable;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The numbers of a <see cref="CalendarRule"/> that are tuned.</summary>
internal enum CalendarNumber
{
    FirstInspection,
    Interval,
    MiddleAge,
    MiddleInterval,
    OldAge,
    OldInterval,
    RepairsBeforeAge,
    RepairDelay,
    IntervalAfterRepair,
    ReplacementDelay,
    OrderDelay,
    WatchInterval,
    SevereDelay,
    OrderAge,
}

/// <summary>A <see cref="CalendarRule"/> while it is tuned: its numbers as times, so that they can be put on any ticks. Infinity stands for none, or never.</summary>
internal sealed class CalendarDraft
{
    public const double None = double.PositiveInfinity;

    private readonly ImmutableArray<double> times;

    private CalendarDraft(ImmutableArray<double> times, bool overhauls = false) => (this.times, Overhauls) = (times, overhauls);

    /// <inheritdoc cref="CalendarRule.RepairsWithoutInspecting"/>
    public bool Overhauls { get; }

    public double this[CalendarNumber number] => times[(int)number];

    /// <summary>Inspect at one interval, and replace at any defect.</summary>
    public static CalendarDraft Every(double interval) =>
        new CalendarDraft([.. Enum.GetValues<CalendarNumber>().Select(_ => None)])
            .With(CalendarNumber.FirstInspection, interval)
            .With(CalendarNumber.Interval, interval)
            .With(CalendarNumber.RepairsBeforeAge, 0)
            .With(CalendarNumber.RepairDelay, 0)
            .With(CalendarNumber.ReplacementDelay, 0)
            .With(CalendarNumber.SevereDelay, 0);

    /// <summary>Repair at one interval, and never inspect.</summary>
    public static CalendarDraft OverhaulingEvery(double interval) => new(Every(interval).times, overhauls: true);

    /// <summary>Whether age means nothing, as the unit is always repaired as new. A rule that never reads it is also far less work to price.</summary>
    public bool IsTimelessOn(MaintenanceModel model) => model.IsAgeless && (Overhauls || this[CalendarNumber.RepairsBeforeAge] == None);

    /// <summary>The numbers that come nearest to a table: its calendar in three bands, and what it does about a defect found early and late.</summary>
    /// <param name="table">The table.</param>
    /// <param name="tick">The length of its ticks.</param>
    /// <param name="usualAge">An age that most cycles do not pass.</param>
    /// <param name="finding">The first defect that can be found.</param>
    public static CalendarDraft Like(TableRule table, double tick, double usualAge, UnitState finding)
    {
        RunTable first = table.Runs[0];
        List<TableRule.Known> calendar = TableCourse.Calendar(first);
        TableCourse well = TableCourse.From(first, default, calendar.Count);
        int count = Math.Min(calendar.Count - 1, Math.Max(2, calendar.Count(known => known.Tick * tick < usualAge)));
        CalendarDraft draft = Every(count == 0 ? usualAge : calendar[1].Tick * tick)
            .With(CalendarNumber.OrderAge, well.Order * tick ?? None);
        if (count == 0)
        {
            return well.End.Kind == MoveKind.Repair ? OverhaulingEvery(well.End.Ticks * tick) : draft;
        }

        double AgeAt(double share) => calendar[1 + (int)(share * (count - 1))].Tick * tick;
        double GapAt(double share) => 1 + (int)(share * (count - 1)) is var at && at + 1 < calendar.Count
            ? (calendar[at + 1].Tick - calendar[at].Tick) * tick
            : (calendar[at].Tick - calendar[at - 1].Tick) * tick;
        draft = draft
            .With(CalendarNumber.Interval, GapAt(0.08))
            .With(CalendarNumber.MiddleAge, AgeAt(0.2))
            .With(CalendarNumber.MiddleInterval, GapAt(0.35))
            .With(CalendarNumber.OldAge, AgeAt(0.5))
            .With(CalendarNumber.OldInterval, GapAt(0.7));

        (int Tick, TableCourse Course)[] courses =
        [
            .. calendar.Zip(
                calendar.Skip(1).Take(count),
                (before, now) => (now.Tick, TableCourse.From(first, before.After(finding, now.Tick), calendar.Count))
            ),
        ];
        (int Tick, TableCourse Course)[] repaired = [.. courses.Where(each => each.Course.End.Kind == MoveKind.Repair)];
        (int Tick, TableCourse Course)[] replaced = [.. courses.Where(each => each.Course.End.Kind != MoveKind.Repair)];
        if (repaired.Length > 0)
        {
            (int age, TableCourse young) = repaired[repaired.Length / 2];
            draft = draft
                .With(CalendarNumber.RepairsBeforeAge, replaced.Length > 0 || table.Runs.Length > 1 ? (repaired[^1].Tick + 1) * tick : None)
                .With(CalendarNumber.RepairDelay, young.End.Ticks * tick)
                .With(CalendarNumber.WatchInterval, young.Inspections is [int look, ..] ? look * tick : None)
                .With(
                    CalendarNumber.IntervalAfterRepair,
                    TableCourse.Calendar(table.RunAt(age)) is [_, var next, ..] ? next.Tick * tick : None
                );
        }

        if (replaced.Length > 0)
        {
            TableCourse old = replaced[replaced.Length / 3].Course;
            draft = draft
                .With(finding == UnitState.MinorDefect ? CalendarNumber.ReplacementDelay : CalendarNumber.SevereDelay, old.End.Ticks * tick)
                .With(CalendarNumber.OrderDelay, old.Order * tick ?? None)
                .With(
                    CalendarNumber.WatchInterval,
                    old.Inspections.Count > 0 ? old.Inspections[^1] * tick / old.Inspections.Count : draft[CalendarNumber.WatchInterval]
                );
        }

        return draft;
    }

    public CalendarDraft With(CalendarNumber number, double time) => new(times.SetItem((int)number, time), Overhauls);

    /// <summary>The nearest draft that keeps to some limits on some ticks.</summary>
    public CalendarDraft Within(ShortRuleLimits limits, double tick)
    {
        CalendarNumber[] gaps =
        [
            CalendarNumber.FirstInspection,
            CalendarNumber.Interval,
            CalendarNumber.MiddleInterval,
            CalendarNumber.OldInterval,
            CalendarNumber.IntervalAfterRepair,
            CalendarNumber.WatchInterval,
            CalendarNumber.SevereDelay,
        ];
        double longest = limits.LongestInspectionGap is null ? None : limits.TicksInGap(tick) * tick;

        // The wait for a repair and the interval after it would add up to one gap, so a repair is then made at once.
        CalendarDraft prompt = longest == None ? this : With(CalendarNumber.RepairDelay, 0);
        return gaps.Where(gap => gap != CalendarNumber.IntervalAfterRepair || this[gap] != None)
            .Aggregate(
                limits.AllowsRepairs ? prompt : With(CalendarNumber.RepairsBeforeAge, 0),
                (draft, gap) => draft.With(gap, Math.Min(draft[gap], longest))
            );
    }

    /// <summary>The rule on some ticks. Numbers that can make no difference are left at their defaults, so that drafts which act alike give equal rules.</summary>
    public CalendarRule On(double tick, MaintenanceModel model, string? method, bool replacesSevere)
    {
        int? Ticks(CalendarNumber number, int least) =>
            this[number] == None ? null : (int)Math.Clamp(Math.Round(this[number] / tick), least, CalendarRule.MostTicks);
        (int first, int interval) = (
            Ticks(CalendarNumber.FirstInspection, 1) ?? CalendarRule.MostTicks,
            Ticks(CalendarNumber.Interval, 1) ?? CalendarRule.MostTicks
        );
        (bool findsMinor, bool findsSevere) = Overhauls
            ? default
            : (model.CanFind(UnitState.MinorDefect), model.CanFind(UnitState.SevereDefect));
        int? repairsBefore =
            Ticks(CalendarNumber.RepairsBeforeAge, 0) is var young && (young <= first || !(findsMinor || findsSevere)) ? 0 : young;
        bool isTimeless = IsTimelessOn(model);
        List<CalendarBand> bands = [];
        foreach (CalendarNumber age in isTimeless ? [] : (CalendarNumber[])[CalendarNumber.MiddleAge, CalendarNumber.OldAge])
        {
            if (Ticks(age, 1) is { } from && Ticks(age + 1, 1) is { } gap)
            {
                bands.RemoveAll(band => band.FromAge >= from);
                interval = from <= first ? gap : interval;
                bands.AddRange(gap == (bands.LastOrDefault()?.Interval ?? interval) ? [] : [new(from, gap)]);
            }
        }

        int repairDelay = repairsBefore != 0 && findsMinor && !isTimeless ? Ticks(CalendarNumber.RepairDelay, 0) ?? 0 : 0;
        int replacementDelay = repairsBefore is not null && findsMinor ? Ticks(CalendarNumber.ReplacementDelay, 0) ?? 0 : 0;
        int? watch = Ticks(CalendarNumber.WatchInterval, 1) is var look && look < Math.Max(repairDelay, replacementDelay) ? look : null;
        bool hasSpares = !model.Lacks.HasFlag(ModelParts.Spares);
        int? orderAge = Ticks(CalendarNumber.OrderAge, 0) is var due && hasSpares && !(isTimeless && due > 0) ? due : null;
        bool mayOrder = hasSpares && repairsBefore is { } old && !(orderAge < Math.Max(first, old));
        InspectionErrors errors = model.InspectionMethods.FirstOrDefault(each => each.Name == method)?.Errors ?? model.InspectionErrors;
        return new()
        {
            FirstInspection = first,
            Interval = interval,
            Bands = bands,
            RepairsBeforeAge = repairsBefore,
            RepairDelay = repairDelay,
            ReplacesSevereDefects = replacesSevere && repairsBefore != 0,
            IntervalAfterRepair = repairsBefore != 0 ? Ticks(CalendarNumber.IntervalAfterRepair, 1) : null,
            ReplacementDelay = replacementDelay,
            OrderDelay = mayOrder && Ticks(CalendarNumber.OrderDelay, 0) is var order && order < replacementDelay ? order : null,
            WatchInterval = watch,
            NormalFindingCancelsWork = watch is not null && (errors != InspectionErrors.None || model.HiddenFailures?.MissChance > 0),
            SevereDelay = mayOrder && findsSevere ? Ticks(CalendarNumber.SevereDelay, 0) ?? 0 : 0,
            OrderAge = orderAge,
            RepairsWithoutInspecting = Overhauls,
            Method = Overhauls ? null : method,
        };
    }
}
