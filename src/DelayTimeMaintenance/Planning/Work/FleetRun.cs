using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Planning;

/// <summary>Plays futures of a fleet, date by date, under one ranking and one set of limits. For one thread.</summary>
internal sealed class FleetRun
{
    /// <summary>An inspection that keeps to a longest gap outranks any other.</summary>
    private const double Compulsory = 1e200;

    private readonly Fleet fleet;
    private readonly WorkRanking ranking;
    private readonly WorkLimits limits;
    private readonly int periods;
    private readonly CancellationToken cancellationToken;
    private readonly Savings[] asks;

    /// <summary>What has been used of the budget under way, and of its inspections.</summary>
    private (double Money, double Inspections) used;

    public FleetRun(Fleet fleet, WorkRanking ranking, WorkLimits limits, int periods, CancellationToken cancellationToken)
    {
        (this.fleet, this.ranking, this.limits, this.periods, this.cancellationToken) = (
            fleet,
            ranking,
            limits,
            periods,
            cancellationToken
        );
        Ledger = new(periods, fleet.DiscountRate * fleet.Calendar.PeriodLength);
        Units = Array.ConvertAll(fleet.Members, member => new FleetUnit(fleet, member, Ledger, cancellationToken));
        (asks, Inspections, Work) = (new Savings[Units.Length], new(Units.Length), new(Units.Length));
    }

    public WorkLedger Ledger { get; }

    public FleetUnit[] Units { get; }

    public Funding Inspections { get; }

    public Funding Work { get; }

    /// <summary>If set, hears of each piece of work on a unit that has had no repair or replacement since today: the unit, the date and the work.</summary>
    public Action<int, int, WorkKind>? Worked { get; set; }

    /// <summary>If set, the ranking with no limits. What that would still do after a date's work is booked as the backlog.</summary>
    public WorkRanking? Need { get; init; }

    /// <summary>Plays one future into the <see cref="Ledger"/>.</summary>
    public void Play(int future)
    {
        Reset(future);
        for (int date = 0; date < periods; date++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Ledger.Open(date);
            used = date % limits.PeriodsPerBudget == 0 ? default : used;
            ChooseInspections(date);
            Carry(Inspections, date);
            ChooseWork(date);
            Carry(Work, date);
            used = (used.Money + Ledger[WorkFigure.Spent], used.Inspections + Ledger[WorkFigure.Inspections]);
            for (int i = 0; i < Units.Length; i++)
            {
                FleetUnit unit = Units[i];
                if (unit.IsRunning && Work.HasNothing(i) && Need?.Ask(unit, periods - date, moneyKeeps: false).BestWork is { } work)
                {
                    Ledger.Add(WorkFigure.Backlog, unit.PriceOf(work));
                }

                unit.RunTo(date + 1);
                Ledger.Add(unit.State is { } state ? WorkFigure.Normal + (int)state : WorkFigure.FailedUnseen, 1);
            }
        }
    }

    /// <summary>Makes today's choices on what is known now, and does none of the work.</summary>
    public void ChooseToday()
    {
        Reset(0);
        used = default;
        ChooseInspections(0, ranksAll: true);
        for (int i = 0; i < Units.Length; i++)
        {
            asks[i] = IsKnownToday(i) ? asks[i] : default;
        }

        ChooseWork(0, ranksAll: true);
    }

    /// <summary>Whether a unit's work can be chosen before today's findings are in: it is not to be inspected, or is known to be severe.</summary>
    public bool IsKnownToday(int unit) => Inspections.HasNothing(unit) || Units[unit].Belief.Finding == UnitState.SevereDefect;

    private void Reset(int future)
    {
        Ledger.Clear();
        ulong seed = Xoshiro256.Mix((ulong)fleet.Seed, future);
        for (int i = 0; i < Units.Length; i++)
        {
            Units[i].Reset(fleet.Today(i, future), Xoshiro256.Mix(seed, i));
        }
    }

    private Savings Ask(FleetUnit unit, int date) => unit.IsRunning ? ranking.Ask(unit, periods - date, limits.ShareBy(date) < 1) : default;

    private void ChooseInspections(int date, bool ranksAll = false)
    {
        Inspections.Clear();
        for (int i = 0; i < Units.Length; i++)
        {
            FleetUnit unit = Units[i];
            (asks[i], double unseen) = (Ask(unit, date), unit.IsRunning ? unit.PeriodsUnseen : 0);

            // A finding that no money can follow is better made once there is some. A hidden failure is put right from elsewhere.
            bool canWait =
                ranking.IsInMoney && !unit.Class.HidesFailures && limits.BudgetAt(date) - used.Money < unit.Class.CheapestWork * (1 - 1e-9);
            if (
                unseen > 0
                && (
                    unit.MustBeInspected ? Compulsory * unseen
                    : canWait ? 0
                    : asks[i].Inspection
                )
                    is > 0
                        and double rank
            )
            {
                Inspections.Ask(i, WorkKind.Inspection, 1, rank, rank);
            }
        }

        double allowed = limits.SharesInspections
            ? (limits.MostInspections * limits.ShareBy(date)) - used.Inspections
            : limits.MostInspections;
        Inspections.Grant(allowed, 0, ranksAll);
    }

    private void ChooseWork(int date, bool ranksAll = false)
    {
        Work.Clear();
        for (int i = 0; i < Units.Length; i++)
        {
            if (asks[i].Repair > 0 || asks[i].Replacement > 0)
            {
                Work.Ask(i, Units[i], asks[i]);
            }
        }

        (double budget, double share) = (limits.BudgetAt(date), limits.ShareBy(date));
        Work.Grant(Math.Max(0, (budget * share) - used.Money), share < 1 ? budget * (1 - share) : 0, ranksAll);
    }

    /// <summary>Does what was granted, and books what was not.</summary>
    private void Carry(Funding funding, int date)
    {
        for (int i = 0; i < funding.Requests.Length; i++)
        {
            ref readonly WorkRequest request = ref funding.Requests[i];
            FleetUnit unit = Units[request.Unit];
            if (funding.IsGranted(i))
            {
                if (unit.IsUntouched)
                {
                    Worked?.Invoke(request.Unit, date, request.Work);
                }

                unit.Do(request.Work);
                asks[request.Unit] = request.Work == WorkKind.Inspection ? Ask(unit, date) : default;
            }
            else if (request.Work == WorkKind.Inspection)
            {
                bool isBest = Ledger[WorkFigure.MissedSaving] == 0 && !unit.MustBeInspected;
                Ledger.Add(WorkFigure.MissedSaving, isBest ? request.Saving : 0);
                Ledger.Add(WorkFigure.MissedInspections, 1);
            }
            else if (funding.HasNothing(request.Unit))
            {
                Ledger.Add(WorkFigure.Refused, request.Price);
            }
        }
    }
}
