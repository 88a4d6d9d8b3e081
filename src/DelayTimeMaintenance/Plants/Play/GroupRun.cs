using System.Numerics;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Plants;

/// <summary>One group in a <see cref="PlantRun"/>: its shelf, the units that wait at it, and how many are running.</summary>
internal sealed class GroupRun
{
    private readonly Queue<PlantUnit> waiting = [];

    /// <summary>The cycles under way, oldest first, until they are old enough for an opportunity.</summary>
    private readonly Queue<(PlantUnit Unit, long Cycle)> byAge = [];

    /// <summary>A bit for each unit that an opportunity may replace, so that a large group need not be searched.</summary>
    private readonly ulong[] candidates;
    private Tally tally;
    private int working;

    /// <summary>The spares beyond the base stock, for which no order is placed.</summary>
    private int surplus;
    private double accruedTo;
    private (double Time, double Clock) shortSince;

    public GroupRun(PlantRun run, UnitGroup group, int index, int firstUnit, CancellationToken cancellationToken)
    {
        (Run, Group, Index, FirstUnit, candidates) = (run, group, index, firstUnit, new ulong[(group.Count + 63) / 64]);
        Units = [.. Enumerable.Range(0, group.Count).Select(place => new PlantUnit(this, place, group.Model, cancellationToken))];
    }

    public PlantRun Run { get; }

    public UnitGroup Group { get; }

    public int Index { get; }

    public int FirstUnit { get; }

    public PlantUnit[] Units { get; }

    public int Stock { get; private set; }

    public ref Tally Tally => ref tally;

    private bool IsShort => working < Group.Needed;

    public void Reset()
    {
        (tally, working, accruedTo, surplus, Stock) = (default, 0, 0, 0, Group.BaseStock);
        waiting.Clear();
        byAge.Clear();
        Array.Clear(candidates);
        Array.ForEach(Units, unit => unit.Reset());
        shortSince = (0, Run.NoteShort(IsShort ? 1 : 0));
    }

    /// <summary>Puts the group where it stands today, and orders what its stock is short of.</summary>
    /// <param name="today">The shelf and the orders.</param>
    /// <param name="units">The running units, oldest first.</param>
    public void Resume(GroupToday today, (UnitSampler Sampler, UnitInService Unit)[] units)
    {
        Xoshiro256 random = new(Xoshiro256.Mix(Run.Seed, -1 - Index));
        int wanted = Group.BaseStock + today.UnitsWaiting + units.Count(each => each.Unit.SpareHasArrived) - today.OpenOrders.Count;
        Stock = today.SparesOnShelf ?? (today.UnitsWaiting > 0 ? 0 : Math.Max(0, wanted));
        surplus = Math.Max(0, Stock - wanted);
        foreach (double ago in today.OpenOrders)
        {
            Expect(Group.Model.LeadTime.StillToWait(ago, random.NextUniform()));
        }

        for (int lacking = wanted - Stock; lacking > 0; lacking--)
        {
            Order(ref random);
        }

        Array.ForEach(Units[units.Length..], unit => unit.Wait());
        for (int i = 0; i < units.Length; i++)
        {
            Units[i].Resume(units[i].Sampler, units[i].Unit);
        }
    }

    /// <summary>Pays for a regular spare, which goes to the shelf.</summary>
    public void Order(ref Xoshiro256 random)
    {
        if (surplus > 0)
        {
            surplus--;
            return;
        }

        tally.Occur(Run.DiscountRate, Figure.Orders, Figure.RegularSpareCost, Group.Model.Costs.RegularSpare, Run.Now);
        Expect(Group.Model.LeadTime.ExceededWith(random.NextUniform()));
    }

    public void Expect(double wait) => Run.Schedule(new(DueKind.Arrival, Index, -1, 0), Run.Now + wait);

    public void Receive()
    {
        AccrueShelf();
        if (waiting.TryDequeue(out PlantUnit? unit))
        {
            unit.Install();
        }
        else
        {
            Stock++;
        }
    }

    /// <summary>Finds a spare for a unit whose cycle has ended.</summary>
    /// <returns>False if it must wait.</returns>
    public bool Supply(PlantUnit unit, bool hasOrdered, ref Xoshiro256 random)
    {
        AccrueShelf();
        tally.Count(Figure.Probability, 1);
        if (!hasOrdered && Stock == 0 && Group.Expedites)
        {
            tally.Occur(Run.DiscountRate, Figure.Expedited, Figure.ExpeditedSpareCost, Group.Model.Costs.ExpeditedSpare, Run.Now);
            return true;
        }

        if (!hasOrdered)
        {
            Order(ref random);
        }

        if (Stock == 0)
        {
            Queue(unit);
            return false;
        }

        tally.Count(Figure.Filled, 1);
        Stock--;
        return true;
    }

    public void Queue(PlantUnit unit) => waiting.Enqueue(unit);

    public void NoteWorking(int change)
    {
        bool wasShort = IsShort;
        working += change;
        if (IsShort != wasShort)
        {
            AccrueShort(wasShort, IsShort ? 1 : -1);
        }
    }

    /// <summary>Cycles must be noted oldest first.</summary>
    public void NoteStart(PlantUnit unit)
    {
        if (Group.OpportunityAge is not null)
        {
            byAge.Enqueue((unit, unit.Cycles));
        }
    }

    public void NoteCandidate(PlantUnit unit) => candidates[unit.Place >> 6] |= 1UL << unit.Place;

    public void TakeOpportunity()
    {
        while (byAge.TryPeek(out (PlantUnit Unit, long Cycle) oldest) && (oldest.Cycle != oldest.Unit.Cycles || oldest.Unit.IsOld))
        {
            NoteCandidate(byAge.Dequeue().Unit);
        }

        for (
            int word = 0;
            word < candidates.Length && Stock > 0 && (Group.OpportunityAge is not null || Group.OpportunityFinding is not null);
            word++
        )
        {
            for (ulong left = candidates[word]; left != 0 && Stock > 0; left &= left - 1)
            {
                candidates[word] &= ~(1UL << BitOperations.TrailingZeroCount(left));
                Units[(word << 6) + BitOperations.TrailingZeroCount(left)].TakeOpportunity();
            }
        }
    }

    /// <summary>Books all that has accrued, and starts a new tally. Its uptime is the time for which the group had enough units.</summary>
    public Tally Collect()
    {
        AccrueShelf();
        AccrueShort(IsShort, 0);
        Array.ForEach(Units, unit => unit.CatchUp());
        (Tally full, tally) = (tally, default);
        return full;
    }

    private void AccrueShort(bool wasShort, int change)
    {
        double clock = Run.NoteShort(change);
        tally.Count(wasShort ? Figure.Outage : Figure.Uptime, wasShort ? clock - shortSince.Clock : Run.Now - shortSince.Time);
        shortSince = (Run.Now, clock);
    }

    private void AccrueShelf()
    {
        tally.Accrue(Run.DiscountRate, Figure.Hold, Figure.HoldingCost, Group.Model.Costs.HoldingPerTime, accruedTo, Run.Now, Stock);
        tally.Accrue(
            Run.DiscountRate,
            Figure.Wait,
            Figure.ShortageCost,
            Group.Model.Costs.ShortagePerTime,
            accruedTo,
            Run.Now,
            waiting.Count
        );
        accruedTo = Run.Now;
    }
}
