using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Simulation;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>One unit of a fleet as it stands today.</summary>
/// <param name="Position">Its place among the units that were given. The copies of a counted history share it.</param>
/// <param name="Unit">The unit.</param>
/// <param name="Model">Its true model, on its own clock and with its spares in the prices of its replacements.</param>
/// <param name="Class">The position of its class.</param>
/// <param name="Belief">What its records say.</param>
/// <param name="InspectedAt">Its age at its last inspection, or 0.</param>
/// <param name="RunStart">Its age at its last repair, or 0.</param>
/// <param name="LongestGap">The most time on its own clock that it may go without an inspection.</param>
internal sealed record FleetMember(
    int Position,
    UnitInService Unit,
    MaintenanceModel Model,
    int Class,
    Belief Belief,
    double InspectedAt,
    double RunStart,
    double LongestGap
);

/// <summary>The units of a work plan: their classes, what is known of each, and its true state today in each future.</summary>
internal sealed class Fleet
{
    /// <summary>Rates of use are rounded to this many steps in each doubling, so that units of nearly the same duty share an induction.</summary>
    private const double DutySteps = 16;

    /// <summary>The limits on the designer's <see cref="Optimization.CycleInduction.Size"/> over all classes: some minutes, and 2 GB.</summary>
    private const double MostValues = 6e9;
    private const double MostFlows = 4e7;

    /// <summary>For each member and future, the times from today at which it turns minor and severe and fails; the last is negative if it lies failed.</summary>
    private readonly (float Minor, float Severe, float Failure)[][] courses;

    /// <param name="units">The units.</param>
    /// <param name="usual">The model of any that has none of its own.</param>
    /// <param name="settings">The planner, for its limit on gaps and on threads.</param>
    /// <param name="calendar">The dates.</param>
    /// <param name="futures">How many true states to draw for each unit.</param>
    /// <param name="seed">Fixes them.</param>
    /// <param name="job">Progress and cancellation.</param>
    public Fleet(
        IReadOnlyList<UnitInService> units,
        MaintenanceModel usual,
        WorkPlanner settings,
        WorkCalendar calendar,
        int futures,
        int seed,
        Job job
    )
    {
        (Calendar, Seed, Threads, DiscountRate) = (
            calendar,
            seed,
            settings.MaxDegreeOfParallelism,
            (units.Count > 0 ? units[0].Model ?? usual : usual).DiscountRate
        );
        double Duty(UnitInService unit) => Math.Pow(2, Math.Round(DutySteps * Math.Log2(unit.UseRate)) / DutySteps);
        Dictionary<MaintenanceModel, MaintenanceModel> played = [];
        MaintenanceModel[] models =
        [
            .. units.Select(
                (unit, i) =>
                    (unit.Model ?? usual) is var own && played.TryGetValue(own, out MaintenanceModel? known)
                        ? known
                        : played[own] = AsPlayed(own, unit.Model is null ? "model" : Guard.Text($"units[{i}].Model"))
            ),
        ];
        IGrouping<(MaintenanceModel Model, double Duty), int>[] alike =
        [
            .. Enumerable.Range(0, units.Count).GroupBy(i => (models[i], Duty(units[i]))),
        ];
        Classes = Array.ConvertAll(
            alike,
            each =>
                each.Key.Model.NamingFaults(() =>
                    new UnitClass(
                        UnitClock.Restate(each.Key.Model, each.Key.Duty),
                        calendar.PeriodLength * each.Key.Duty,
                        each.Max(i => units[i].Age),
                        calendar,
                        alike.Length
                    )
                )
        );
        RequireAffordable(Array.ConvertAll(alike, each => each.First()));
        double[] gaps =
        [
            .. units.Select(
                (unit, i) =>
                    (settings.LongestInspectionGap?.Invoke(unit) ?? double.PositiveInfinity) is var gap
                    && gap >= calendar.PeriodLength * (1 - 1e-9)
                        ? gap
                        : throw Guard.OutOfRange(
                            nameof(settings.LongestInspectionGap),
                            Guard.Text($"{gap} for units[{i}]"),
                            Guard.Text($"at least the PeriodLength of {calendar.PeriodLength}")
                        )
            ),
        ];
        job.Part(0, 0.5)
            .ForEach(
                Classes.Length,
                Threads,
                i =>
                    Classes[i]
                        .Model.NamingFaults(() =>
                        {
                            Classes[i].Tabulate(Classes.Length == 1 ? Threads : 1, job);
                            return true;
                        })
            );

        (int[] classOf, int[] firstCopy) = (new int[units.Count], new int[units.Count + 1]);
        Array.ForEach([.. alike.Index()], each => Array.ForEach([.. each.Item], i => classOf[i] = each.Index));
        for (int i = 0; i < units.Count; i++)
        {
            firstCopy[i + 1] = firstCopy[i] + units[i].History.Count;
        }

        (Members, courses) = (new FleetMember[firstCopy[^1]], new (float, float, float)[firstCopy[^1]][]);
        job.Part(0.5, 1)
            .ForEach(
                units.Count,
                Threads,
                i =>
                {
                    (UnitInService unit, MaintenanceModel model) = (units[i], UnitClock.Restate(models[i], units[i].UseRate));
                    HiddenState state = model.NamingFaults(() => new HiddenState(model, unit, isPrecise: false, i));
                    double inspected = state.Runs.Max(run => run.Findings.Count > 0 ? run.Start + run.Findings[^1].Time : 0);
                    FleetMember member = new(
                        i,
                        unit,
                        model,
                        classOf[i],
                        BeliefOf(state, Classes[classOf[i]]),
                        inspected,
                        state.RunStart,
                        gaps[i] * unit.UseRate
                    );
                    for (int copy = firstCopy[i]; copy < firstCopy[i + 1]; copy++)
                    {
                        Xoshiro256 random = new(Xoshiro256.Mix(~(ulong)seed, copy));
                        (Members[copy], courses[copy]) = (member, new (float, float, float)[futures]);
                        foreach (ref (float, float, float) each in courses[copy].AsSpan())
                        {
                            (UnitCourse course, bool isFailed) = state.Draw(ref random);
                            float FromToday(double age) => (float)((age - unit.Age) / (calendar.PeriodLength * unit.UseRate));
                            each = (FromToday(course.Minor), FromToday(course.Severe), isFailed ? -1 : FromToday(course.Failure));
                        }
                    }
                }
            );
    }

    public WorkCalendar Calendar { get; }

    public int Seed { get; }

    public int? Threads { get; }

    /// <summary>By the calendar, and the same for all.</summary>
    public double DiscountRate { get; }

    public UnitClass[] Classes { get; }

    public FleetMember[] Members { get; }

    /// <summary>A member's true state today in one future.</summary>
    public CycleState Today(int member, int future)
    {
        (UnitInService unit, (float minor, float severe, float failure)) = (Members[member].Unit, courses[member][future]);
        double Age(float periods) => unit.Age + (periods * Calendar.PeriodLength * unit.UseRate);
        return new()
        {
            Now = unit.Age,
            Course = new(Members[member].RunStart, Age(minor), Age(severe), Age(Math.Max(0, failure))),
            IsFailedUnseen = failure < 0,
        };
    }

    private static Belief BeliefOf(HiddenState state, UnitClass owner)
    {
        ObservedRun run = state.Runs[^1];
        Belief belief = new(owner, run.Start / owner.Tick);
        foreach (Observation finding in run.Findings)
        {
            UnitState reported =
                finding.Kind != ObservationKind.Defective ? (UnitState)finding.Kind
                : state.Model.CanFind(UnitState.MinorDefect) ? UnitState.MinorDefect
                : UnitState.SevereDefect;
            belief.Hear((run.Start + finding.Time) / owner.Tick, reported, state.Chances.Of(finding));
        }

        belief.Failed += run.HasFailedUnseen ? 1e6 : 0;
        return belief;
    }

    /// <summary>The model as a work plan plays it: a planned replacement's spare is ordered ahead, a failure's is expedited, and neither is waited for.</summary>
    /// <remarks>The dates are the plant's outages, so planned work takes no time.</remarks>
    private MaintenanceModel AsPlayed(MaintenanceModel model, string name)
    {
        string? feature =
            model.FailureRepair is not (null or { Limit: 0 }) ? nameof(model.FailureRepair)
            : model.AddedEvents.Count > 0 ? nameof(model.AddedEvents)
            : model.ExtraCosts.Count > 0 ? nameof(model.ExtraCosts)
            : null;
        MaintenanceCosts costs = model.Costs;
        return feature is not null
                ? throw Guard.OutOfRange(name, $"one with {feature}", "without FailureRepair, AddedEvents and ExtraCosts for a work plan")
            : model.DiscountRate != DiscountRate
                ? throw Guard.OutOfRange(
                    $"{name}.DiscountRate",
                    model.DiscountRate,
                    Guard.Text($"{DiscountRate}, as for the first unit, since one budget has one rate")
                )
            : model with
            {
                LeadTime = LeadTime.Fixed(0),
                Downtimes = new() { Failure = model.Downtimes.Failure },
                FailureRepair = null,
                Costs = costs with
                {
                    InspectionReplacement = costs.InspectionReplacement + costs.RegularSpare,
                    AgeReplacement = costs.AgeReplacement + costs.RegularSpare,
                    Failure = costs.Failure + costs.ExpeditedSpare,
                    RegularSpare = 0,
                    ExpeditedSpare = 0,
                    ShortagePerTime = 0,
                    HoldingPerTime = 0,
                },
            };
    }

    /// <param name="examples">The position of one unit of each class.</param>
    private void RequireAffordable(int[] examples)
    {
        double excess = Math.Max(Classes.Sum(each => each.Size.Values) / MostValues, Classes.Sum(each => each.Size.Flows) / MostFlows);
        double length = Classes.Select(each => each.Size.Ticks).DefaultIfEmpty().Max() / TableRule.MostTicks;
        if (excess > 1 || length >= 1)
        {
            (int slowest, UnitClass own) = Classes.Index().MaxBy(each => each.Item.Size.Values);
            double longer = Calendar.PeriodLength * Math.Max(2, Math.Ceiling(Math.Max(length, Math.Cbrt(excess))));
            throw Guard.OutOfRange(
                nameof(WorkPlanner.PeriodLength),
                Calendar.PeriodLength,
                own.Size.Values > Classes.Sum(each => each.Size.Values) / 4 || length >= 1
                    ? Guard.Text(
                        $"long enough to follow the wear of units[{examples[slowest]}], whose typical life is {own.Life:F0} periods (try {longer:G4})"
                    )
                    : Guard.Text(
                        $"long enough to follow the wear of {Classes.Length} different models and rates of use (try {longer:G4}, or fewer models)"
                    )
            );
        }
    }
}
