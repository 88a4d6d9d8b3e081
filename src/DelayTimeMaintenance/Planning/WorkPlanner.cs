using DelayTimeMaintenance.Support;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace DelayTimeMaintenance.Planning;

/// <summary>Chooses which units of a fleet to inspect, repair and replace on each date, within a budget and until a closing date if there is one.</summary>
/// <remarks>
/// Immutable and safe to share between threads. Each property is checked as it is set. On one machine a seed gives the same bits with any
/// number of threads. Models with repaired failures, added events or extra costs are refused.
/// </remarks>
public sealed partial class WorkPlanner
{
    private const int MostUnits = 100_000;
    private const int MostPeriods = 6000;
    private const int MostCurvePoints = 100;

    /// <summary>By default the futures of all units together are about the first, within the other two.</summary>
    private const double UsualUnitFutures = 120_000;
    private const int FewestFutures = 200;
    private const int MostUsualFutures = 10_000;

    /// <summary>Limits on the futures times the units, the periods, and both: for memory, memory and time.</summary>
    private const double MostUnitFutures = 5e7;
    private const double MostPeriodFutures = 2e6;
    private const double MostSteps = 5e9;

    /// <summary>The least budget is sought to this share of itself.</summary>
    private const double BudgetTolerance = 0.01;
    private const int MostHalvings = 20;

    private readonly MaintenanceModel model;
    private readonly ILogger logger;

    /// <summary>Creates a planner.</summary>
    /// <param name="model">The model of any unit that has none of its own. A unit's successors share its model.</param>
    /// <param name="logger">Receives a debug entry for each plan.</param>
    /// <exception cref="ArgumentException">The model is null, or none of its stages has a length.</exception>
    public WorkPlanner(MaintenanceModel model, ILogger? logger = null) =>
        (this.model, this.logger) = (MaintenanceModel.Usable(model), logger ?? NullLogger.Instance);

    /// <summary>The calendar time between two dates; finite and greater than 0. It must be set.</summary>
    public double PeriodLength
    {
        get;
        init => field = Guard.Positive(value, nameof(PeriodLength));
    }

    /// <summary>How many periods to plan, from 1 to 6,000. It must be set. All work falls on today and the start of each later one.</summary>
    public int Periods
    {
        get;
        init => field = Guard.Count(value, 1, MostPeriods, nameof(Periods));
    }

    /// <summary>The money for repairs and planned replacements, in order; the last repeats. Each is finite and at least 0. Null, the default, means no limit.</summary>
    public IReadOnlyList<double>? Budgets
    {
        get;
        init => field = value is null ? null : Sums(value, nameof(Budgets), MostPeriods);
    }

    /// <summary>Each budget comes in equal parts on this many dates, and what is left is kept until the last of them. At least 1, the default.</summary>
    public int PeriodsPerBudget
    {
        get;
        init => field = Guard.Count(value, 1, MostPeriods, nameof(PeriodsPerBudget));
    } = 1;

    /// <summary>The most inspections on each date; at least 0, or null, the default, for no limit.</summary>
    public int? MostInspections
    {
        get;
        init => field = value is { } most ? Guard.Count(most, 0, name: nameof(MostInspections)) : null;
    }

    /// <summary>If true, <see cref="MostInspections"/> is for all the dates of a budget together, and comes in parts as the money does.</summary>
    public bool SharesInspections { get; init; }

    /// <summary>For a unit, the most calendar time between its inspections, as a law may set; at least a period, or null for no limit.</summary>
    /// <remarks>Such inspections come first, but <see cref="MostInspections"/> still holds.</remarks>
    public Func<UnitInService, double?>? LongestInspectionGap { get; init; }

    /// <summary>Whether nothing counts after the last period. If false, the default, the fleet goes on and is not run down.</summary>
    public bool Closes { get; init; }

    /// <summary>The futures to play, at least 2. By default they are 120,000 over the number of units, but from 200 to 10,000.</summary>
    public int? Futures
    {
        get;
        init => field = value is { } futures ? Guard.Count(futures, 2, name: nameof(Futures)) : null;
    }

    /// <summary>The most threads to use, or null, the default, for all cores. It does not affect the result.</summary>
    public int? MaxDegreeOfParallelism
    {
        get;
        init => field = Guard.CountOrNull(value, nameof(MaxDegreeOfParallelism));
    }

    /// <summary>Plans a fleet.</summary>
    /// <param name="units">At most 100,000 units in service, with one discount rate. A history's <see cref="UnitHistory.Count"/> makes it that many.</param>
    /// <param name="seed">Any number; it fixes the futures.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>Today's list, and the costs and the condition that follow.</returns>
    /// <exception cref="ArgumentException">A setting is missing, the plan is too large, or a model cannot be taken or makes its unit's history impossible.</exception>
    public WorkPlan Plan(
        IEnumerable<UnitInService> units,
        int seed = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Job job = new(progress, cancellationToken);
        return Done(Study(units, seed, job.Part(0, 0.1)).PlanFor(LimitsOf(Budgets), job.Part(0.1, 1)), job);
    }

    /// <summary>Plans a fleet under each of some steady budgets in place of <see cref="Budgets"/>, on the same futures.</summary>
    /// <param name="units">As for <see cref="Plan"/>.</param>
    /// <param name="budgets">From 1 to 100 of them, each finite and at least 0.</param>
    /// <param name="seed">Any number; it fixes the futures.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>For each budget, the plan that <see cref="Plan"/> would give.</returns>
    /// <exception cref="ArgumentException">As for <see cref="Plan"/>, or a budget is outside its range.</exception>
    public IReadOnlyList<WorkPlan> Curve(
        IEnumerable<UnitInService> units,
        IEnumerable<double> budgets,
        int seed = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        (ValueList<double> steady, Job job) = (Sums(budgets, nameof(budgets), MostCurvePoints), new(progress, cancellationToken));
        (WorkStudy study, Job rest) = (Study(units, seed, job.Part(0, 0.05)), job.Part(0.05, 1));
        Job Part(int i) => rest.Part((double)i / steady.Count, (i + 1.0) / steady.Count);
        return new ValueList<WorkPlan>([.. steady.Select((budget, i) => Done(study.PlanFor(LimitsOf([budget]), Part(i)), Part(i)))]);
    }

    /// <summary>Finds the least steady budget under which the plan meets a target, to 1%.</summary>
    /// <param name="units">As for <see cref="Plan"/>.</param>
    /// <param name="target">At least one limit.</param>
    /// <param name="seed">Any number; it fixes the futures.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The plan, with that budget in <see cref="WorkPlan.Budgets"/>. Null if no budget does: a plan funds only work that pays.</returns>
    /// <exception cref="ArgumentException">As for <see cref="Plan"/>, or the target sets no limit.</exception>
    public WorkPlan? LeastBudget(
        IEnumerable<UnitInService> units,
        BudgetTarget target,
        int seed = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        if (Guard.NotNull(target) is { MostFailures: null, MostSevereDefectShare: null })
        {
            throw Guard.OutOfRange(nameof(target), "one with neither", "one with MostFailures or MostSevereDefectShare");
        }

        Job job = new(progress, cancellationToken);
        (WorkStudy study, int round) = (Study(units, seed, job.Round(0)), 1);
        (WorkRanking Ranking, FleetOutcome Outcome)? Meeting(double budget) =>
            study.Solve(LimitsOf([budget]), job.Round(round++)) is var solved && study.Meets(solved.Outcome, target) ? solved : null;

        // A budget whose first part holds the most that any date spends with no limit is as good as none.
        (double low, double high, (WorkRanking, FleetOutcome)? best) = (0, 0, Meeting(0));
        if (best is null && Meeting(double.PositiveInfinity) is { } ample)
        {
            best = Meeting(
                high = PeriodsPerBudget * Enumerable.Range(0, Periods).Max(date => ample.Outcome.Of(WorkFigure.Spent, date, date + 1).Max())
            );
        }

        for (int halvings = 0; best is not null && high - low > BudgetTolerance * high && halvings < MostHalvings; halvings++)
        {
            double middle = (low + high) / 2;
            (low, high, best) = Meeting(middle) is { } lower ? (low, middle, lower) : (middle, high, best);
        }

        WorkPlan? plan = best is { } found ? Done(study.PlanFor(LimitsOf([high]), found, job.Round(round)), job) : null;
        job.Reach(1);
        return plan;
    }

    internal WorkStudy Study(IEnumerable<UnitInService> units, int seed, Job job)
    {
        ValueList<UnitInService> given = Guard.Items(units);
        double leanest = Budgets is not null && Budgets.Min() < Budgets.Max() ? Budgets.Min() : double.PositiveInfinity;
        WorkCalendar calendar = new(Guard.Positive(PeriodLength), Guard.Count(Periods, 1, MostPeriods), Closes, leanest);
        double count = Math.Max(1, Guard.Between(given.Sum(unit => (double)unit.History.Count), 0, MostUnits, "units.Count"));
        int most = (int)Math.Min(Math.Min(MostUnitFutures / count, MostPeriodFutures / Periods), MostSteps / count / Periods);
        int futures = Futures ?? (int)Math.Clamp(Math.Min(UsualUnitFutures / count, most), FewestFutures, MostUsualFutures);
        return futures > most
            ? throw Guard.OutOfRange(nameof(Futures), futures, Guard.Text($"at most {most} for {count} units over {Periods} periods"))
            : new(new(given, model, this, calendar, futures + RankingSearch.FuturesFor(count), seed, job), futures);
    }

    internal WorkLimits LimitsOf(IReadOnlyList<double>? budgets) =>
        new(budgets ?? WorkLimits.None.Budgets, PeriodsPerBudget, MostInspections ?? double.PositiveInfinity, SharesInspections);

    private static ValueList<double> Sums(IEnumerable<double> sums, string name, int most)
    {
        ValueList<double> all = Guard.Items(sums, name);
        Guard.Count(all.Count, 1, most, $"{name}.Count");
        return new([.. all.Select((sum, i) => Guard.NonNegative(sum, Guard.Text($"{name}[{i}]")))]);
    }

    [LoggerMessage(EventId = 20, Level = LogLevel.Debug, Message = "A work plan costs {Cost}, against {WorstFirstCost} for worst first")]
    private static partial void LogPlan(ILogger logger, double cost, double worstFirstCost);

    private WorkPlan Done(WorkPlan plan, Job job)
    {
        job.Reach(1);
        LogPlan(logger, plan.Cost.Mean, plan.WorstFirstCost.Mean);
        return plan;
    }
}
