using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.Support;
using static System.Linq.Enumerable;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>The paper's fourteen renewal events as integrals over the three stages of a cycle's last run, for one model and policy.</summary>
/// <remarks>
/// They are written to be read beside the paper, and are slow. Beyond the weights P_m(p, q) of <see cref="RepairTable"/>, they share nothing
/// with the evaluator. Immutable and safe to share between threads.
/// </remarks>
public sealed class PaperEvents
{
    /// <summary>The terms grow as the cube of the time steps in a cycle.</summary>
    private const int MostSteps = 120;

    private readonly MaintenanceModel model;
    private readonly double interval;

    /// <summary>The paper's N, and the time steps in an interval and in a cycle. A step is half an interval in the paper.</summary>
    private readonly int ageLimit;
    private readonly int k;
    private readonly int n;

    /// <summary>Lays out the events.</summary>
    /// <param name="model">Three stages, and none of the features that the paper lacks, such as wrong findings or discounting.</param>
    /// <param name="policy">The paper's rule, with an age limit of at most 120 time steps.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">An argument is null, or has something that the paper lacks; the message names it.</exception>
    public PaperEvents(MaintenanceModel model, MaintenancePolicy policy, CancellationToken cancellationToken = default)
    {
        PaperScope.Require(model, policy, MostSteps);
        (this.model, interval, ageLimit, k) = (model, policy.InspectionInterval, policy.AgeLimitIntervals!.Value, policy.ShorteningDivisor);
        n = ageLimit * k;

        // Corrected: the paper's P(T_p) stands under a sum over q, which counts a history once for each q. These weights carry q.
        RepairProbability[] weights = [new(0, 0, null, 1), .. RepairTable.Compute(model, policy, null, null, cancellationToken).Entries];
        Starts = StartsOf(weights);
        LastStarts = StartsOf(weights.Where(each => each.Repair + 1 == policy.SevereDefectLimit));
        All = new ValueList<EventIntegral>(
            [
                .. new[]
                {
                    Event1,
                    Event2,
                    Event3,
                    Event4,
                    Event5,
                    Event6,
                    Event7,
                    Event8,
                    Event9,
                    Event10,
                    Event11,
                    Event12,
                    Event13,
                    Event14,
                }.Select((terms, h) => new EventIntegral(EventTable.NameOf(h + 1), terms.SelectMany(some => some)) { Number = h + 1 }),
            ]
        );
    }

    /// <summary>The events in the paper's order, so that the first gives EC_1 and EL_1.</summary>
    public IReadOnlyList<EventIntegral> All { get; }

    /// <summary>Each way in which a run can start: new, or after a repair at T_p with the spare ordered at T_q or not at all.</summary>
    public IReadOnlyList<RunStart> Starts { get; }

    /// <summary>The same for the runs that follow M − 1 repairs, in which a severe finding ends the cycle.</summary>
    public IReadOnlyList<RunStart> LastStarts { get; }

    // In what follows, i counts whole intervals, and p, q and j count time steps. Each region gives the times from the cycle's start
    // within which the defect begins, turns severe and ends in failure. Corrected throughout: the time of failure and the lead time are
    // integrated, where (3) and (5) to (8) leave them outside; and the repairs are weighted once, where (2) weights them twice.

    /// <summary>(1)–(3). All three stages end within one interval, so nothing was found and no spare was ordered.</summary>
    private IEnumerable<IEnumerable<EventTerm>> Event1 =>
        from start in Unordered(Starts)
        from i in IntervalsAfter(start, ageLimit)
        select Failing(start, null, i * k, minor: Interval(i), severe: Interval(i));

    /// <summary>(4)–(6). The defect is found minor at T_q, and then turns severe and fails within one step. Corrected: the spare is late if l > T_f − T_q, at C_s.</summary>
    private IEnumerable<IEnumerable<EventTerm>> Event2 =>
        from start in Unordered(Starts)
        from i in IntervalsAfter(start, ageLimit - 1)
        from j in StepsAfter(i * k, n)
        select Failing(start, i * k, j, minor: Interval(i), severe: Step(j));

    /// <summary>(7)–(9). The spare was ordered before the last repair. Corrected: the two cases of δ in (9) are exchanged.</summary>
    private IEnumerable<IEnumerable<EventTerm>> Event3 =>
        from start in Ordered(Starts)
        from j in StepsAfter(start.Tick, n)
        select Failing(start, start.OrderTick, j, minor: By(j), severe: Step(j));

    /// <summary>(10)–(12). The unit is still normal at the age limit, and no spare was ordered.</summary>
    private IEnumerable<IEnumerable<EventTerm>> Event4 =>
        from start in Unordered(Starts)
        select Aged(start, null, minor: After(n), severe: After(n));

    /// <summary>(13)–(14). The same, with a spare ordered before the last repair.</summary>
    private IEnumerable<IEnumerable<EventTerm>> Event5 =>
        from start in Ordered(Starts)
        select Aged(start, start.OrderTick, minor: After(n), severe: After(n));

    /// <summary>(15)–(17). A defect begins in the last interval, too late to be found, and is still minor at the age limit.</summary>
    private IEnumerable<IEnumerable<EventTerm>> Event6 =>
        from start in Unordered(Starts)
        select Aged(start, null, minor: Interval(ageLimit), severe: After(n));

    /// <summary>(18)–(20). The defect is found minor at T_q, and stays so until the age limit.</summary>
    private IEnumerable<IEnumerable<EventTerm>> Event7 =>
        from start in Unordered(Starts)
        from i in IntervalsAfter(start, ageLimit - 1)
        select Aged(start, i * k, minor: Interval(i), severe: After(n));

    /// <summary>(21)–(23). The defect is minor at the age limit, and the spare was ordered before the last repair.</summary>
    private IEnumerable<IEnumerable<EventTerm>> Event8 =>
        from start in Ordered(Starts)
        select Aged(start, start.OrderTick, minor: By(n), severe: After(n));

    /// <summary>(24)–(26). The defect begins and turns severe in the last interval. Corrected: the lower limit of x in (24) is T_(N−1) − T_p.</summary>
    private IEnumerable<IEnumerable<EventTerm>> Event9 =>
        from start in Unordered(Starts)
        select Aged(start, null, minor: Interval(ageLimit), severe: Interval(ageLimit));

    /// <summary>(27)–(29). The defect is found minor at T_q, and turns severe in the last step.</summary>
    private IEnumerable<IEnumerable<EventTerm>> Event10 =>
        from start in Unordered(Starts)
        from i in IntervalsAfter(start, ageLimit - 1)
        select Aged(start, i * k, minor: Interval(i), severe: Step(n));

    /// <summary>(30)–(32). The defect turns severe in the last step, and the spare was ordered before the last repair.</summary>
    private IEnumerable<IEnumerable<EventTerm>> Event11 =>
        from start in Ordered(Starts)
        select Aged(start, start.OrderTick, minor: By(n), severe: Step(n));

    /// <summary>(33)–(35). The M-th severe defect begins and is found within one interval. Corrected: z ends beyond that interval in (33).</summary>
    private IEnumerable<IEnumerable<EventTerm>> Event12 =>
        from start in Unordered(LastStarts)
        from i in IntervalsAfter(start, ageLimit - 1)
        select Found(start, null, i * k, minor: Interval(i), severe: Interval(i));

    /// <summary>(36)–(38). It is found minor at T_q, and severe at a later step. Corrected: C_5 and C_6 leave out the inspection that ends the cycle.</summary>
    private IEnumerable<IEnumerable<EventTerm>> Event13 =>
        from start in Unordered(LastStarts)
        from i in IntervalsAfter(start, ageLimit - 1)
        from j in StepsAfter(i * k, n - 1)
        select Found(start, i * k, j, minor: Interval(i), severe: Step(j));

    /// <summary>(39)–(41). It is found severe, and the spare was ordered before the last repair. Corrected: z ends beyond that step in (39).</summary>
    private IEnumerable<IEnumerable<EventTerm>> Event14 =>
        from start in Ordered(LastStarts)
        from j in StepsAfter(start.Tick, n - 1)
        select Found(start, start.OrderTick, j, minor: By(j), severe: Step(j));

    private static IEnumerable<RunStart> Unordered(IEnumerable<RunStart> starts) => starts.Where(start => start.OrderTick is null);

    private static IEnumerable<RunStart> Ordered(IEnumerable<RunStart> starts) => starts.Where(start => start.OrderTick is not null);

    private static IEnumerable<int> StepsAfter(int step, int last) => Range(step + 1, Math.Max(0, last - step));

    private IEnumerable<int> IntervalsAfter(RunStart start, int last) => StepsAfter(start.Tick / k, last);

    private double TimeOf(int step) => step * interval / k;

    private (double, double) Interval(int i) => (TimeOf((i - 1) * k), TimeOf(i * k));

    private (double, double) Step(int j) => (TimeOf(j - 1), TimeOf(j));

    private (double, double) By(int j) => (0, TimeOf(j));

    private (double, double) After(int j) => (TimeOf(j), double.PositiveInfinity);

    /// <summary>Section 3.1: the unit fails by step j, before the inspection that would have found it severe.</summary>
    private IEnumerable<EventTerm> Failing(RunStart start, int? q, int j, (double, double) minor, (double, double) severe) =>
        Ending(start, q, j - 1, model.Costs.Failure, (x, y, z) => start.Time + x + y + z, minor, severe, By(j));

    /// <summary>Section 3.2: it reaches the age limit, at which no inspection is made.</summary>
    private IEnumerable<EventTerm> Aged(RunStart start, int? q, (double, double) minor, (double, double) severe) =>
        Ending(start, q, n - 1, model.Costs.AgeReplacement, (_, _, _) => TimeOf(n), minor, severe, After(n));

    /// <summary>Section 3.3: the inspection at step j finds it severe for the M-th time.</summary>
    private IEnumerable<EventTerm> Found(RunStart start, int? q, int j, (double, double) minor, (double, double) severe) =>
        Ending(start, q, j, model.Costs.InspectionReplacement, (_, _, _) => TimeOf(j), minor, severe, After(j));

    /// <summary>The cost and the length of a cycle that ends at some time, with the spare ordered at step q and inspections up to a step.</summary>
    private IEnumerable<EventTerm> Ending(
        RunStart start,
        int? q,
        int inspectedTo,
        double price,
        Func<double, double, double, double> end,
        (double, double) minor,
        (double, double) severe,
        (double, double) failure
    )
    {
        MaintenanceCosts costs = model.Costs;
        int inspections = q is { } ordered ? (ordered / k) + inspectedTo - ordered : inspectedTo / k;
        double work = (inspections * costs.Inspection) + (start.Repairs * costs.Repair) + price;

        // The paper's integral over the lead time l is the expected wait, E[(l − s)+] at a time s after the order. The time held follows from it.
        double Wait(double time) => q is { } order ? model.LeadTime.ExpectedWait(Math.Max(0, time - TimeOf(order))) : 0;
        double Spare(double time) =>
            q is { } order && Wait(time) is var wait
                ? costs.RegularSpare
                    + (costs.ShortagePerTime * wait)
                    + (costs.HoldingPerTime * (time - TimeOf(order) - model.LeadTime.Mean + wait))
                : costs.ExpeditedSpare;
        return start.Terms(minor, severe, failure, (x, y, z) => work + Spare(end(x, y, z)), (x, y, z) => end(x, y, z) + Wait(end(x, y, z)));
    }

    /// <summary>The paper's P(T_p) and E_m(T_p): the sum of P_m over m, and the mean of m.</summary>
    private ValueList<RunStart> StartsOf(IEnumerable<RepairProbability> weights) =>
        new(
            [
                .. from weight in weights
                group weight by (weight.Tick, weight.OrderTick) into alike
                let probability = alike.Sum(each => each.Probability)
                orderby alike.Key
                select new RunStart(
                    model,
                    interval / k,
                    alike.Key.Tick,
                    alike.Key.OrderTick,
                    probability,
                    alike.Sum(each => each.Repair * each.Probability) / probability
                ),
            ]
        );
}
