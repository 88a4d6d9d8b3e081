using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Plants;

/// <summary>One future of a plant, played from instant to instant. For one thread.</summary>
internal sealed class PlantRun
{
    /// <summary>Times this close, relatively, are one instant: units on one grid of ticks reach it by different sums.</summary>
    private const double SameInstant = 1 + 1e-12;

    private readonly Plant plant;
    private readonly PriorityQueue<Due, double> calendar = new();
    private readonly List<Due> instant = [];
    private readonly PlantUnit[] units;
    private readonly CancellationToken cancellationToken;
    private Tally own;

    private bool hasEnding;

    // The groups that have too few units running share the time down equally, by a clock that runs slower the more they are.
    private int shortGroups;
    private double outageClock;
    private double accruedTo;

    public PlantRun(Plant plant, CancellationToken cancellationToken)
    {
        (this.plant, this.cancellationToken, int first) = (plant, cancellationToken, 0);
        Groups =
        [
            .. plant.Groups.Select(
                (group, index) => new GroupRun(this, group, index, (first += group.Count) - group.Count, cancellationToken)
            ),
        ];
        units = [.. Groups.SelectMany(group => group.Units)];
    }

    public GroupRun[] Groups { get; }

    public double Now { get; private set; }

    /// <summary>The shutdowns that are yet to be played, if the plant has any.</summary>
    public Shutdowns? Shutdowns { get; private set; }

    /// <summary>The rate at which money is being discounted to time 0.</summary>
    public double DiscountRate { get; set; }

    /// <summary>Each cycle of each unit has its own random stream from this, so that plants which differ a little can be compared.</summary>
    public ulong Seed { get; private set; }

    /// <summary>Begins a future with no units in place.</summary>
    public void Reset(ulong seed, double? firstShutdown = null)
    {
        calendar.Clear();
        (Seed, Now, accruedTo, own, shortGroups, hasEnding) = (seed, 0, 0, default, 0, false);
        Shutdowns = plant.ShutdownInterval is { } interval ? new(firstShutdown ?? interval, interval) : null;
        Array.ForEach(Groups, group => group.Reset());
    }

    /// <summary>Begins one with all units new and the shelves full.</summary>
    public void StartNew(ulong seed)
    {
        Reset(seed);
        Array.ForEach(units, unit => unit.Start());
    }

    /// <summary>Plays up to and at a time.</summary>
    /// <returns>All that has happened since the last call: a tally for each group, then the plant's own.</returns>
    public Tally[] PlayTo(double end)
    {
        // Work that is done as a forecast begins is an instant too.
        for (double next = hasEnding ? Now : NextTime(); next <= end * SameInstant; next = NextTime())
        {
            PlayInstant(Math.Max(Now, next));
        }

        Now = Math.Max(Now, end);
        AccrueOutage();
        Tally[] tallies = [.. Groups.Select(group => group.Collect()), own];
        own = default;
        return tallies;
    }

    public void Schedule(Due due, double time) => calendar.Enqueue(due, time);

    public void NoteEnding() => hasEnding = true;

    /// <summary>Notes that a group has come to have too few units running, or enough again, or neither.</summary>
    /// <returns>The clock by which short groups share the time down.</returns>
    public double NoteShort(int change)
    {
        AccrueOutage();
        shortGroups += change;
        return outageClock;
    }

    private double NextShutdown => Shutdowns?.Next ?? double.PositiveInfinity;

    private double NextTime() => calendar.TryPeek(out _, out double time) ? Math.Min(time, NextShutdown) : NextShutdown;

    private void PlayInstant(double time)
    {
        cancellationToken.ThrowIfCancellationRequested();
        double until = time * SameInstant;

        // A cycle that starts in a shutdown takes the shutdown's own time, and so sheds the rounding of the cycles before it.
        bool isShutdown = NextShutdown <= until;
        Now = isShutdown ? NextShutdown : time;
        while (calendar.TryPeek(out Due due, out double at) && at <= until)
        {
            calendar.Dequeue();
            if (!calendar.TryPeek(out _, out at) || at > until)
            {
                Deal(due);
                continue;
            }

            instant.Clear();
            for (instant.Add(due); calendar.TryPeek(out due, out at) && at <= until; calendar.Dequeue())
            {
                instant.Add(due);
            }

            instant.Sort(static (x, y) => (x.Group, x.Unit, x.Kind).CompareTo((y.Group, y.Unit, y.Kind)));
            instant.ForEach(Deal);
        }

        Shutdowns = isShutdown ? Shutdowns?.After(Now) : Shutdowns;
        if (hasEnding || isShutdown)
        {
            own.Occur(DiscountRate, null, Figure.SetUpCost, isShutdown ? 0 : plant.SetUpCost, Now);
            foreach (GroupRun group in Groups)
            {
                group.TakeOpportunity();
            }

            hasEnding = false;
        }
    }

    private void Deal(Due due)
    {
        if (due.Kind == DueKind.Arrival)
        {
            Groups[due.Group].Receive();
        }
        else
        {
            units[due.Unit].Deal(due);
        }
    }

    private void AccrueOutage()
    {
        if (shortGroups > 0)
        {
            own.Accrue(DiscountRate, Figure.Outage, Figure.OutageCost, plant.OutageCostPerTime, accruedTo, Now);
            outageClock += (Now - accruedTo) / shortGroups;
        }

        accruedTo = Now;
    }
}

/// <summary>What can be due in a plant.</summary>
internal enum DueKind : byte
{
    Arrival,
    BackInService,
    Step,
}

/// <summary>An entry in a plant's calendar. Within an instant they go group by group: arrivals, then units in their order.</summary>
/// <param name="Kind">What is due.</param>
/// <param name="Group">The group's position.</param>
/// <param name="Unit">The unit's position in the plant; −1 for an arrival.</param>
/// <param name="Stamp">Tells an entry that still holds from one that has been overtaken.</param>
internal readonly record struct Due(DueKind Kind, int Group, int Unit, int Stamp);
