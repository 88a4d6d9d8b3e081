using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>A rule short enough for a notice board: inspect more often as the unit ages, repair it while it is young, and replace it after that.</summary>
/// <remarks>
/// Every age and time in it is a whole number of ticks, of T/k each. The age limit is the policy's. It is a plain value: it compares by its
/// numbers, and is stored in JSON with its policy. Each property throws an <see cref="ArgumentOutOfRangeException"/> outside its range.
/// </remarks>
[JsonConverter(typeof(ValueJsonConverter<CalendarRule>))]
public sealed class CalendarRule : MaintenanceRule, IEquatable<CalendarRule>
{
    /// <summary>The most ticks in any of its numbers, so that its memory can hold a sum of two.</summary>
    internal const int MostTicks = 100_000_000;

    // The memory is 0 for a new unit, and minus the tick of the next inspection if the spare is to be ordered before it. From
    // Watching on, it counts twice the tick on which the defect was first found, and one more if the unit only awaits its spare.
    private const int OnCalendar = 1;
    private const int Watching = 2;

    private static readonly Decision Replacement = Decision.Replace("Replaced after a defect");

    /// <summary>The age at the first inspection; at least 1, the default.</summary>
    public int FirstInspection
    {
        get;
        init => field = Ticks(value, 1, nameof(FirstInspection));
    } = 1;

    /// <summary>The time from a normal finding to the next inspection, before any later band of age; at least 1, the default.</summary>
    public int Interval
    {
        get;
        init => field = Ticks(value, 1, nameof(Interval));
    } = 1;

    /// <summary>At most two later bands of age, each with its own interval, by rising age. By default there are none.</summary>
    public IReadOnlyList<CalendarBand> Bands
    {
        get;
        init =>
            field = Guard.Items(value, nameof(Bands)) is { Count: <= 2 } bands && (bands.Count < 2 || bands[0].FromAge < bands[1].FromAge)
                ? bands
                : throw Guard.OutOfRange(nameof(Bands), $"[{string.Join(", ", value)}]", "at most two bands, by rising age");
    } = ValueList<CalendarBand>.Empty;

    /// <summary>A defect that is first found before this age is repaired, and any later one leads to a replacement. It is 0 by default; null means at any age.</summary>
    public int? RepairsBeforeAge
    {
        get;
        init => field = Ticks(value, 0, nameof(RepairsBeforeAge));
    } = 0;

    /// <summary>The time from the first finding of a minor defect to its repair; 0 by default. A severe finding brings the repair at once.</summary>
    public int RepairDelay
    {
        get;
        init => field = Ticks(value, 0, nameof(RepairDelay));
    }

    /// <summary>Whether only minor defects are repaired, so that a severe finding leads to a replacement at any age.</summary>
    public bool ReplacesSevereDefects { get; init; }

    /// <summary>The time from a repair to the next inspection, at least 1; null, the default, for the same as after a normal finding.</summary>
    public int? IntervalAfterRepair
    {
        get;
        init => field = Ticks(value, 1, nameof(IntervalAfterRepair));
    }

    /// <summary>The time from the first finding of a minor defect that is not to be repaired to the replacement; 0 by default.</summary>
    public int ReplacementDelay
    {
        get;
        init => field = Ticks(value, 0, nameof(ReplacementDelay));
    }

    /// <summary>The time from that finding to the order for the spare, if the unit runs for longer; null, the default, for no order.</summary>
    public int? OrderDelay
    {
        get;
        init => field = Ticks(value, 0, nameof(OrderDelay));
    }

    /// <summary>The time between inspections while a minor defect awaits its repair or replacement, at least 1; null, the default, for none.</summary>
    public int? WatchInterval
    {
        get;
        init => field = Ticks(value, 1, nameof(WatchInterval));
    }

    /// <summary>Whether a normal finding then calls the work off. That can happen only where findings can be wrong.</summary>
    public bool NormalFindingCancelsWork { get; init; }

    /// <summary>If a severe defect is not to be repaired and no spare has been ordered, the spare is ordered and the unit runs on for this long. By default it is 0, and the unit is replaced at once.</summary>
    public int SevereDelay
    {
        get;
        init => field = Ticks(value, 0, nameof(SevereDelay));
    }

    /// <summary>The age at which the spare is ordered if nothing else has led to that; null, the default, for none.</summary>
    public int? OrderAge
    {
        get;
        init => field = Ticks(value, 0, nameof(OrderAge));
    }

    /// <summary>Whether the calendar is one of overhauls: the unit is never inspected, and is repaired whenever an inspection would be due.</summary>
    public bool RepairsWithoutInspecting { get; init; }

    /// <summary>The further method by which every inspection is made; null, the default, for the model's own.</summary>
    public string? Method
    {
        get;
        init => field = value is null ? null : Guard.NotBlank(value, nameof(Method));
    }

    /// <inheritdoc/>
    public override string Name => "Calendar";

    private object Numbers =>
        (
            (FirstInspection, Interval, Bands, RepairsBeforeAge, RepairDelay, IntervalAfterRepair, RepairsWithoutInspecting),
            (ReplacementDelay, OrderDelay, WatchInterval, NormalFindingCancelsWork, SevereDelay, OrderAge, Method, ReplacesSevereDefects)
        );

    /// <inheritdoc/>
    /// <remarks>It reads the tick only where one of its numbers needs it, since runs that do not read it can share their work.</remarks>
    public override Decision Decide(Visit visit)
    {
        if (RepairsWithoutInspecting && visit.Memory > 0)
        {
            return Schedule(IntervalAt(visit), visit).Repairing();
        }

        bool isCalledOff = visit.Finding == UnitState.Normal && NormalFindingCancelsWork;
        int? firstFound = visit.Memory >= Watching && !isCalledOff ? (visit.Memory - Watching) / 2 : null;
        if (firstFound is null && visit.Finding is null or UnitState.Normal)
        {
            // A visit with no finding is the first, one to order the spare, or one for an inspection that is overdue.
            return Schedule(
                visit.Finding is not null ? IntervalAt(visit)
                    : visit.Memory == 0 ? FirstInspection
                    : visit.Memory < 0 ? Math.Max(1, -visit.Memory - visit.Tick)
                    : 1,
                visit
            );
        }

        (int since, bool isSevere) = (firstFound is { } first ? visit.Tick - first : 0, visit.Finding == UnitState.SevereDefect);
        if (firstFound is not null && visit.Memory % 2 == 1)
        {
            return since >= SevereDelay ? Replacement : Decision.ReturnIn(SevereDelay - since);
        }

        if (!(isSevere && ReplacesSevereDefects) && (RepairsBeforeAge is not { } age || (age > 0 && (firstFound ?? visit.Tick) < age)))
        {
            return isSevere || since >= RepairDelay
                ? Schedule(IntervalAfterRepair ?? IntervalAt(visit), visit).Repairing()
                : Watch(visit, since, RepairDelay, orderDelay: null);
        }

        if (isSevere)
        {
            return SevereDelay == 0 || visit.SpareOrdered
                ? Replacement
                : Decision.ReturnIn(SevereDelay).OrderingSpare().Remembering(MemoryOf(visit.Tick) + 1);
        }

        return since >= ReplacementDelay ? Replacement : Watch(visit, since, ReplacementDelay, OrderDelay);
    }

    /// <summary>The same rule on ticks that are some times shorter. On those, it takes over a unit whose findings fell between the old ticks more exactly.</summary>
    /// <param name="factor">How many of the new ticks make an old one; at least 1. A number that would pass a hundred million stays there.</param>
    /// <returns>The rule, for a policy whose ticks are that much shorter.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The factor is less than 1.</exception>
    public CalendarRule OnFinerTicks(int factor)
    {
        int Times(int ticks) => (int)Math.Min((long)Guard.Count(factor) * ticks, MostTicks);
        int? TimesOrNull(int? ticks) => ticks is { } given ? Times(given) : null;
        return new()
        {
            FirstInspection = Times(FirstInspection),
            Interval = Times(Interval),
            Bands = [.. Bands.Select(band => new CalendarBand(Times(band.FromAge), Times(band.Interval))).DistinctBy(band => band.FromAge)],
            RepairsBeforeAge = TimesOrNull(RepairsBeforeAge),
            RepairDelay = Times(RepairDelay),
            ReplacesSevereDefects = ReplacesSevereDefects,
            IntervalAfterRepair = TimesOrNull(IntervalAfterRepair),
            ReplacementDelay = Times(ReplacementDelay),
            OrderDelay = TimesOrNull(OrderDelay),
            WatchInterval = TimesOrNull(WatchInterval),
            NormalFindingCancelsWork = NormalFindingCancelsWork,
            SevereDelay = Times(SevereDelay),
            OrderAge = TimesOrNull(OrderAge),
            RepairsWithoutInspecting = RepairsWithoutInspecting,
            Method = Method,
        };
    }

    /// <inheritdoc/>
    public bool Equals(CalendarRule? other) => other is not null && Numbers.Equals(other.Numbers);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as CalendarRule);

    /// <inheritdoc/>
    public override int GetHashCode() => Numbers.GetHashCode();

    private static int Ticks(int ticks, int least, string name) => Guard.Count(ticks, least, MostTicks, name);

    private static int? Ticks(int? ticks, int least, string name) => ticks is { } given ? Ticks(given, least, name) : null;

    private static int MemoryOf(int firstFound) => Watching + (2 * Math.Min(firstFound, 10 * MostTicks));

    private int IntervalAt(in Visit visit) =>
        Bands.Count > 1 && visit.Tick >= Bands[1].FromAge ? Bands[1].Interval
        : Bands.Count > 0 && visit.Tick >= Bands[0].FromAge ? Bands[0].Interval
        : Interval;

    /// <summary>The ticks until the spare is ordered for the unit's age, which are 0 or fewer once that is due; null if it never will be.</summary>
    private int? ToOrder(in Visit visit) => visit.SpareOrdered ? null : OrderAge > 0 ? OrderAge - visit.Tick : OrderAge;

    /// <summary>Plans the calendar's next visit.</summary>
    private Decision Schedule(int ticks, in Visit visit)
    {
        Decision next = Step(ticks, inspects: !RepairsWithoutInspecting, ToOrder(visit));
        return next.Remembering(next.Ticks == ticks ? OnCalendar : -(visit.Tick + ticks));
    }

    private Decision Watch(in Visit visit, int since, int delay, int? orderDelay)
    {
        int toLook = WatchInterval - (since % WatchInterval) ?? int.MaxValue;
        int? toOrder = visit.SpareOrdered ? null : Math.Min(ToOrder(visit) ?? int.MaxValue, orderDelay - since ?? int.MaxValue);
        return Step(Math.Min(toLook, delay - since), inspects: toLook < delay - since, toOrder).Remembering(MemoryOf(visit.Tick - since));
    }

    /// <summary>Runs on to the next visit, or only as far as an order that falls before it.</summary>
    private Decision Step(int ticks, bool inspects, int? toOrder)
    {
        Decision next =
            toOrder > 0 && toOrder < ticks ? Decision.ReturnIn(toOrder.Value)
            : !inspects ? Decision.ReturnIn(ticks)
            : Method is null ? Decision.InspectIn(ticks)
            : Decision.InspectIn(ticks).Using(Method);
        return toOrder <= 0 ? next.OrderingSpare() : next;
    }
}
