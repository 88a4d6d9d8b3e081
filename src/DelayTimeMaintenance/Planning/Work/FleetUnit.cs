using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Planning;

/// <summary>One place in a fleet as a work plan plays it: the stepped unit and its successors, and what their owner knows. For one thread.</summary>
/// <remarks>Each run has random numbers of its own, so a unit's third run is alike under any two plans.</remarks>
internal sealed class FleetUnit : ICycleBook
{
    /// <summary>Times within this share of a period are the same.</summary>
    private const double Rounding = 1e-9;

    private readonly SteppedUnit player;
    private readonly WorkLedger ledger;
    private readonly double period;
    private readonly double discountRate;
    private Belief belief;
    private ulong seed;
    private int runs;

    /// <summary>When the cycle in play began, and the date that has been reached: from today, and on the unit's own clock.</summary>
    private double cycleStart;
    private double now;

    /// <summary>Its age at its last inspection, or 0.</summary>
    private double inspectedAt;

    public FleetUnit(Fleet fleet, FleetMember member, WorkLedger ledger, CancellationToken cancellationToken)
    {
        (Member, Class, this.ledger) = (member, fleet.Classes[member.Class], ledger);
        (period, discountRate) = (fleet.Calendar.PeriodLength * member.Unit.UseRate, member.Model.DiscountRate);
        player = new(
            member.Model,
            MaintenancePolicy.RunToFailure,
            this,
            new OwnSpare(member.Model, this),
            cancellationToken,
            isDirected: true
        );
    }

    public FleetMember Member { get; }

    public UnitClass Class { get; }

    public ref readonly Belief Belief => ref belief;

    /// <summary>False while it is being replaced.</summary>
    public bool IsRunning => player.IsRunning;

    /// <summary>Whether today's unit is still in place, and has had no repair.</summary>
    public bool IsUntouched => runs == 0;

    /// <summary>In its class's ticks.</summary>
    public double Age => player.Cycle.Now / Class.Tick;

    /// <summary>The periods since it was last inspected, or was new; 0 if that is today.</summary>
    public double PeriodsUnseen => (player.Cycle.Now - inspectedAt) / period is > Rounding and double periods ? periods : 0;

    /// <summary>Whether it would pass its longest gap by the next date.</summary>
    public bool MustBeInspected => player.Cycle.Now - inspectedAt + period > Member.LongestGap * (1 + Rounding);

    /// <summary>Its true state; null if it lies failed.</summary>
    public UnitState? State =>
        !IsRunning ? UnitState.Normal
        : player.Cycle.IsFailedUnseen ? null
        : player.Cycle.Course.StateAt(player.Cycle.Now);

    public double PriceOf(WorkKind work) =>
        work switch
        {
            WorkKind.Inspection => Member.Model.Costs.Inspection,
            WorkKind.Repair => Member.Model.Costs.Repair,
            _ => Member.Model.Costs.Replacement(belief.Finding > UnitState.Normal),
        };

    /// <summary>Goes back to today, in another future.</summary>
    public void Reset(in CycleState today, ulong future)
    {
        (seed, runs, cycleStart, now, belief, inspectedAt) = (future, 0, -today.Now, 0, Member.Belief, Member.InspectedAt);
        player.Random = new(seed);
        player.Resume(today);
        player.Visit(null);
    }

    /// <summary>Runs on to a date, through any failures.</summary>
    public void RunTo(int date)
    {
        for (now = date * period; Renew() && player.NextTime <= now - cycleStart; player.Step())
        {
            ledger.Add(WorkFigure.Failures, 1);
        }

        if (IsRunning)
        {
            player.RunTo(Math.Max(player.Cycle.Now, now - cycleStart));
        }
    }

    public void Do(WorkKind work)
    {
        if (work == WorkKind.Inspection)
        {
            UnitState finding = player.Inspect();
            inspectedAt = player.Cycle.Now;
            belief.Hear(Age, finding, Member.Model.InspectionErrors.Chances(finding));
        }
        else if (work == WorkKind.Repair)
        {
            BeginRun(Age);
            player.Repair();
        }
        else
        {
            player.Replace(belief.Finding > UnitState.Normal);
        }

        if (IsRunning)
        {
            player.Visit(null);
        }

        Renew();
    }

    public void Occur(Figure? counted, Figure costKind, double price, double time, double times = 1, double spacing = 0)
    {
        WorkFigure? work = costKind switch
        {
            Figure.InspectionCost => WorkFigure.Inspections,
            Figure.RepairCost => WorkFigure.Repairs,
            Figure.InspectionReplacementCost or Figure.AgeReplacementCost => WorkFigure.Replacements,
            _ => null,
        };
        if (work is { } planned)
        {
            ledger.PayOnDate(planned, price);
        }
        else if (price > 0)
        {
            ledger.Pay(price, price * Worth(time));
        }
    }

    public void Accrue(Figure? counted, Figure costKind, double price, double from, double to)
    {
        if (to > from && price > 0)
        {
            ledger.Pay(price * (to - from), price * Worth(from) * Elementary.Annuity(discountRate, to - from));
        }
    }

    public void End(in SimulatedEnding ending) => cycleStart += ending.Length;

    private double Worth(double time) => discountRate == 0 ? 1 : Math.Exp(-discountRate * (cycleStart + time));

    private void BeginRun(double age) => (belief, player.Random) = (new(Class, age), new(Xoshiro256.Mix(seed, ++runs)));

    /// <summary>Starts the successor of a unit that has been replaced, if it is ready by the date.</summary>
    /// <returns>Whether a unit is running.</returns>
    private bool Renew()
    {
        if (!IsRunning && cycleStart <= now + (Rounding * period))
        {
            BeginRun(inspectedAt = 0);
            player.Start();
        }

        return IsRunning;
    }
}
