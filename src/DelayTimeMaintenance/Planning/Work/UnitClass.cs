using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>The units of a fleet that share a model and a rate of use, and so an induction. Its ticks are the plan's periods or parts of them, on their own clock.</summary>
internal sealed class UnitClass
{
    /// <summary>Where the fleet goes on, a stage is tabulated for this many lives beyond the oldest unit's age, and followed a third further.</summary>
    private const double Lives = 20;

    /// <summary>A longer period, in lives, holds too many failures to play.</summary>
    private const double LongestPeriod = 20;

    /// <summary>Periods are cut so that a life has about the first number of ticks, but the calendar no more than the second.</summary>
    private const double TicksPerLife = 5;
    private const int MostCutTicks = 240;

    /// <summary>The work that one sweep may take before the spacing is widened, in the designer's values.</summary>
    private const double UsualValues = 3e7;

    private const double FinestSpacing = 0.1;

    /// <summary>Work that is out of the question is priced at this many times the <see cref="Stake"/>.</summary>
    private const double Prohibitive = 10;

    private readonly Dictionary<(MaintenanceCosts, Surcharges?), WorkValues> solved = [];
    private readonly double longest;
    private CycleInduction induction = null!;
    private int[] starts = [];

    /// <param name="model">The model on the units' clock, with its spares in the prices of its replacements.</param>
    /// <param name="period">A period on that clock.</param>
    /// <param name="oldest">The greatest age of its units.</param>
    /// <param name="calendar">The plan's dates.</param>
    /// <param name="classes">How many classes the fleet has. The more, the less work each may take.</param>
    public UnitClass(MaintenanceModel model, double period, double oldest, WorkCalendar calendar, int classes)
    {
        double life = CycleInduction.LifeOf(model) / period;
        (HidesFailures, MissChance) = (model.HiddenFailures is not null, model.HiddenFailures?.MissChance ?? 0);
        if (life * LongestPeriod < 1)
        {
            throw Guard.OutOfRange(
                nameof(WorkPlanner.PeriodLength),
                calendar.PeriodLength,
                Guard.Text($"at most {calendar.PeriodLength * life * LongestPeriod:G3}, which is {LongestPeriod} typical lives of a unit")
            );
        }

        TicksPerPeriod = calendar.Closes && !HidesFailures ? PartsOf(period, model, oldest, calendar.Periods, classes) : 1;
        (double tick, int ticks) = (period / TicksPerPeriod, calendar.Closes ? TicksPerPeriod * calendar.Periods : 0);
        (Model, Tick, Life, DiscountPerTick) = (model, tick, life * TicksPerPeriod, model.DiscountRate * tick);
        MaintenanceCosts costs = model.Costs;
        double running = costs.MinorDefectPerTime + costs.SevereDefectPerTime + (model.HiddenFailures?.CostPerTime ?? 0);
        Stake = costs.Failure + (running * Life * tick) is > 0 and double stake ? stake : 1;
        double reach = Math.Ceiling((oldest / tick) + (calendar.Closes ? ticks : 2 + (Lives * Life)));
        (Reach, longest) = ((int)Math.Min(reach, 4 * TableRule.MostTicks), calendar.Closes ? reach + 2 : 4 * reach / 3);
        foreach (double spacing in (double[])[FinestSpacing, 0.2, CycleInduction.Spacing])
        {
            (Spacing, Size) = (spacing, CycleInduction.Size(model, tick, null, spacing, longest, ticks));
            if (Size.Values * classes <= UsualValues)
            {
                break;
            }
        }

        // Where some dates have no money, each date has values of its own.
        CheapestWork = Math.Min(costs.Repair, Math.Min(costs.AgeReplacement, costs.InspectionReplacement));
        double dateSpacing = calendar.LeanestBudget < CheapestWork ? 0 : Spacing;
        (Scale, PeriodsLeft) = (new(Reach, Spacing / 2), calendar.Closes ? new(calendar.Periods, dateSpacing) : null);

        UnitState[] states = [.. Enum.GetValues<UnitState>().Where(state => model.States[state] > 0)];
        double Apart(UnitState x, UnitState y) =>
            Enum.GetValues<UnitState>()
                .Sum(finding => Math.Abs(model.InspectionErrors.Chance(x, finding) - model.InspectionErrors.Chance(y, finding))) / 2;

        // A unit that is defective all its life has no states to tell apart, but a finding still sets the price of its replacement.
        double ofStates = states is [not UnitState.Normal and var only]
            ? 1 - model.InspectionErrors.Chance(only, UnitState.Normal)
            : states.SelectMany(_ => states, Apart).Max();
        Telling = Math.Max(HidesFailures ? 1 - MissChance : 0, ofStates);
        CanBeWrong = MissChance > 0 || states.Any(state => model.InspectionErrors.Wrong(state) > 0);
    }

    public MaintenanceModel Model { get; }

    public double Tick { get; }

    /// <summary>More than 1 for a short life, where it matters when in a period a failed unit's successor starts.</summary>
    public int TicksPerPeriod { get; }

    /// <summary>The ticks that a new unit lasts about as often as not.</summary>
    public double Life { get; }

    /// <summary>About the most that one life can cost if the unit is left alone; above 0.</summary>
    public double Stake { get; }

    public double DiscountPerTick { get; }

    public bool HidesFailures { get; }

    public double MissChance { get; }

    /// <summary>How well an inspection tells apart the two states that it tells apart best, from 0 to 1. It is taken for that share of a perfect one.</summary>
    public double Telling { get; }

    public bool CanBeWrong { get; }

    public double CheapestWork { get; }

    /// <summary>The ticks of a run that are tabulated.</summary>
    public int Reach { get; }

    /// <summary>See <see cref="CycleInduction.Spacing"/>.</summary>
    public double Spacing { get; }

    /// <summary>See <see cref="CycleInduction.Size"/>.</summary>
    public (double Values, double Flows, double Ticks) Size { get; }

    /// <summary>For the time in a state, and the time since a sighting.</summary>
    public TickScale Scale { get; }

    /// <summary>For the periods until the plant closes; null if it does not.</summary>
    public TickScale? PeriodsLeft { get; }

    public RunSightings[] Runs { get; private set; } = [];

    public int SightingCount => Runs[^1].NextNumber;

    /// <summary>Follows the unit's wear, which must be done once before all else.</summary>
    public void Tabulate(int? threads, Job job)
    {
        induction = new(Model, Tick, Spacing, threads, job, longest: longest);
        (starts, Runs) = ([.. induction.RunStarts.Select(start => (int)start)], new RunSightings[induction.Runs.Count]);
        for (int run = 0; run < Runs.Length; run++)
        {
            job.CancellationToken.ThrowIfCancellationRequested();
            Runs[run] = new(this, induction.Runs[run], starts[run], run == 0 ? 0 : Runs[run - 1].NextNumber);
        }
    }

    public RunSightings RunStartingAt(double age) => Runs[age == 0 ? 0 : TickScale.Nearest(starts, age)];

    /// <summary>The prices that allow for scarce money and inspections. Work that the limits can never hold is put out of reach.</summary>
    public MaintenanceCosts PricesUnder(Scarcity scarcity, WorkLimits limits)
    {
        double OfWork(double price) => price > limits.GreatestBudget ? price + (Prohibitive * Stake) : price * (1 + scarcity.OfMoney);
        double barred = Model.Costs.Inspection + (Prohibitive * Stake);
        return Model.Costs with
        {
            Inspection =
                limits.MostInspections == 0 || !IsInspected(scarcity)
                    ? barred
                    : Math.Min(barred, (Model.Costs.Inspection + scarcity.OfInspections) / Telling),
            Repair = OfWork(Model.Costs.Repair),
            InspectionReplacement = OfWork(Model.Costs.InspectionReplacement),
            AgeReplacement = OfWork(Model.Costs.AgeReplacement),
        };
    }

    public bool IsInspected(Scarcity scarcity) => Telling > 0 && !(scarcity.TrustsOnlyPerfect && CanBeWrong);

    /// <summary>The values at some prices, which are solved once. Until a close, they know the dates whose budget holds no work. For one thread at a time.</summary>
    public WorkValues ValuesAt(MaintenanceCosts prices, WorkLimits limits, Job job)
    {
        double OfWork(int date) =>
            limits.BudgetAt(date) < CheapestWork && limits.GreatestBudget >= CheapestWork ? Prohibitive * Stake : 0;

        // The first lane is the tick before today, from which today's inspection is chosen.
        ValueList<double> ByTick(Func<int, double> onDate) =>
            new([
                0,
                .. Enumerable
                    .Range(0, TicksPerPeriod * PeriodsLeft.Counts[^1])
                    .Select(tick => tick % TicksPerPeriod == 0 ? onDate(tick / TicksPerPeriod) : Prohibitive * Stake),
            ]);
        Surcharges? surcharges = PeriodsLeft is null ? null : new(ByTick(OfWork), TicksPerPeriod > 1 ? ByTick(_ => 0) : null);
        return solved.TryGetValue((prices, surcharges), out WorkValues? values)
            ? values
            : solved[(prices, surcharges)] = new(this, induction, prices, surcharges, job);
    }

    /// <summary>The ticks to cut a period into, as far as the work allows: a heavy tail has many ticks however short the life.</summary>
    private static int PartsOf(double period, MaintenanceModel model, double oldest, int periods, int classes)
    {
        int parts = (int)Math.Min(TicksPerLife * period / CycleInduction.LifeOf(model), MostCutTicks / periods);
        for (; parts > 1; parts = parts * 3 / 4)
        {
            (double tick, int ticks) = (period / parts, parts * periods);
            (double values, _, double ofRun) = CycleInduction.Size(model, tick, null, FinestSpacing, (oldest / tick) + ticks, ticks);
            if (values * classes <= UsualValues && 2 * ofRun < TableRule.MostTicks)
            {
                return parts;
            }
        }

        return 1;
    }
}
