using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Plants;

/// <summary>One place in a plant: a <see cref="SteppedUnit"/> on the plant's clock, with the group's shelf as its source of spares.</summary>
/// <remarks>
/// An outage for an inspection or a repair that its cycle's end cuts short is served at the start of the next. A unit's availability is then
/// exactly that of one that stands alone.
/// </remarks>
internal sealed class PlantUnit : ICycleBook, ISpareSource
{
    private static readonly Decision Opportunity = Decision.Replace("Replaced at an opportunity");

    private readonly GroupRun group;
    private readonly PlantRun run;
    private readonly CancellationToken cancellationToken;
    private readonly SteppedUnit usual;
    private SteppedUnit unit;
    private double start;
    private double downtime;
    private (int Step, int Outage) stamps;
    private bool isInPlace;
    private bool isWorking;

    /// <summary>The outage yet to be served, and when it will be over if it is being served now.</summary>
    private (double Owed, double? Until) outage;

    public PlantUnit(GroupRun group, int place, MaintenanceModel model, CancellationToken cancellationToken)
    {
        (this.group, run, Place, this.cancellationToken) = (group, group.Run, place, cancellationToken);
        unit = usual = new(model, group.Group.Policy, this, this, cancellationToken);
    }

    /// <summary>Its position in its group.</summary>
    public int Place { get; }

    /// <summary>The cycles begun so far.</summary>
    public long Cycles { get; private set; }

    public double? OrderTime { get; private set; }

    /// <summary>Whether it has reached the age for opportunities, however the times round.</summary>
    public bool IsOld => (run.Now - start) * (1 + 1e-9) >= group.Group.OpportunityAge;

    public void Reset() => (unit, Cycles, OrderTime, isInPlace, isWorking, outage) = (usual, 0, null, false, false, default);

    /// <summary>Puts a new unit in place.</summary>
    public void Start()
    {
        Begin(0, run.Shutdowns?.After(run.Now));
        unit.Start();
        Proceed();
    }

    /// <summary>Puts a unit in service in place. Its successors share its model.</summary>
    public void Resume(UnitSampler sampler, UnitInService today)
    {
        unit = today.Model is null ? usual : new(today.Model, group.Group.Policy, this, this, cancellationToken);
        Begin(today.Age, run.Shutdowns);
        OrderTime = today.OrderTime;
        if (OrderTime is not null && !today.SpareHasArrived)
        {
            group.Expect(sampler.WaitForOrder(unit.Random.NextUniform()));
        }

        sampler.Resume(unit);
        Proceed();
    }

    /// <summary>Has it wait for a spare from today.</summary>
    public void Wait()
    {
        downtime = unit.Model.Downtimes.PlannedReplacement;
        group.Queue(this);
    }

    /// <summary>Its spare is in hand.</summary>
    public void Install() => Schedule(DueKind.Step, ++stamps.Step, run.Now + downtime);

    public void Deal(in Due due)
    {
        if (due.Kind == DueKind.BackInService)
        {
            outage = due.Stamp == stamps.Outage ? default : outage;
            NoteService();
        }
        else if (due.Stamp == stamps.Step && isInPlace)
        {
            unit.Step();
            Proceed();
        }
        else if (due.Stamp == stamps.Step)
        {
            Start();
        }
    }

    public void TakeOpportunity()
    {
        bool isDefective = unit.Cycle.Finding >= group.Group.OpportunityFinding;
        if (isInPlace && (isDefective || IsOld))
        {
            CatchUp();
            unit.Replace(isDefective, Opportunity);
            Proceed();
        }
    }

    /// <summary>Books what has accrued up to the plant's present.</summary>
    public void CatchUp()
    {
        if (isInPlace)
        {
            unit.RunTo(Math.Clamp(run.Now - start, unit.Cycle.Now, unit.NextTime));
        }
    }

    public double Order(double now, ref Xoshiro256 random)
    {
        if (OrderTime is null)
        {
            group.Order(ref random);
        }

        return OrderTime ??= now;
    }

    public bool IsHere(double now) => group.Stock > 0;

    public double Take(double now, ref Xoshiro256 random) =>
        group.Supply(this, OrderTime is not null, ref random) ? now : double.PositiveInfinity;

    public void Occur(Figure? counted, Figure costKind, double price, double time, double times = 1, double spacing = 0) =>
        group.Tally.Occur(run.DiscountRate, counted, costKind, price, start + time, times, spacing);

    public void Accrue(Figure? counted, Figure costKind, double price, double from, double to) =>
        group.Tally.Accrue(run.DiscountRate, counted, costKind, price, start + from, start + to);

    public void TakeOutOfService(double time)
    {
        PauseOutage();
        outage.Owed += time;
    }

    public void End(in SimulatedEnding ending)
    {
        (isInPlace, OrderTime) = (false, null);
        downtime = ending.Kind == CycleEnding.Failure ? unit.Model.Downtimes.Failure : unit.Model.Downtimes.PlannedReplacement;
        run.NoteEnding();
        stamps.Step++;
        if (double.IsFinite(ending.Length))
        {
            Install();
        }
    }

    private void Begin(double age, Shutdowns? toCome)
    {
        (start, isInPlace) = (run.Now - age, true);
        unit.Shutdowns = group.Group.InspectsAtShutdowns ? toCome?.SeenFrom(start) : null;
        unit.Random = new(Xoshiro256.Mix(run.Seed, (++Cycles * Plant.MaximumUnits) + group.FirstUnit + Place));
        group.NoteStart(this);
    }

    private void Proceed()
    {
        if (isInPlace)
        {
            Schedule(DueKind.Step, ++stamps.Step, start + unit.NextTime);
            if (unit.Cycle.Finding >= group.Group.OpportunityFinding)
            {
                group.NoteCandidate(this);
            }
        }

        NoteService();
    }

    private void NoteService()
    {
        bool canWork = isInPlace && !unit.Cycle.IsFailedUnseen;
        if (!canWork)
        {
            PauseOutage();
        }
        else if (outage is { Owed: > 0, Until: null })
        {
            outage.Until = run.Now + outage.Owed;
            Schedule(DueKind.BackInService, ++stamps.Outage, outage.Until.Value);
        }

        if (isWorking != (canWork && outage.Owed == 0))
        {
            group.NoteWorking((isWorking = !isWorking) ? 1 : -1);
        }
    }

    private void PauseOutage() =>
        (outage, stamps.Outage) = ((outage.Until is { } until ? Math.Max(0, until - run.Now) : outage.Owed, null), stamps.Outage + 1);

    private void Schedule(DueKind kind, int stamp, double time) =>
        run.Schedule(new(kind, group.Index, group.FirstUnit + Place, stamp), time);
}
