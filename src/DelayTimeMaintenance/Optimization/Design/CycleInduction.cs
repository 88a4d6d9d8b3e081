using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Support;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Optimization;

/// <summary>What an induction found at some prices.</summary>
/// <param name="Prices">The model with those prices.</param>
/// <param name="Rate">The least cost rate.</param>
/// <param name="Error">By how much that may be too high, for not having been sought further or for the runs that were not solved.</param>
/// <param name="Headroom">If a ceiling stands in for the rate, roughly how much higher the rate is; otherwise 0.</param>
internal sealed record InducedRate(MaintenanceModel Prices, double Rate, double Error, double Headroom)
{
    public double Uncapped => Rate + Headroom;
}

/// <summary>The least cost rate on one grid of ticks: the rate g at which the least E[cost − g·time] of a cycle is 0.</summary>
/// <remarks>A repair leads to a later run, so runs are solved from the last to the first. Only some starts are, and the rest lie between them.</remarks>
internal sealed partial class CycleInduction
{
    /// <summary>Each start solved is later than the one before by this share of its age, plus a quarter of a life.</summary>
    public const double Spacing = 0.3;

    /// <summary>What one blend of fates may be off by at that spacing, in ticks.</summary>
    private const double OnsetError = 2e-4;

    /// <summary>Where wider blending lowers the rate, the rate errs low, as a floor may. With smooth stages only this share of that change counts.</summary>
    private const double SafeSide = 0.25;

    /// <summary>A sweep of no more values than this is cheap enough to be repeated at half the spacing.</summary>
    private const double FewValues = 5e6;

    /// <summary>Runs that start later than this many lives are all taken to be like the one that starts then.</summary>
    private const double OldestStart = 40;

    /// <summary>The relative error to which the rate is sought.</summary>
    private const double Tolerance = 1e-4;

    /// <summary>Steps whose changes fall more slowly than by this factor are worth speeding up.</summary>
    private const double SlowFall = 0.3;

    /// <summary>A repair is ruled out if it is dearer than a replacement by this share of what a life earns.</summary>
    private const double ClearLoss = 0.1;
    private const int MostRounds = 40;

    /// <summary>A stretch that is cut short can miss a better move far on, and the steps may then go round in a circle. Later rounds cut none.</summary>
    private const int RoundsWithCuts = 8;

    /// <summary>The limits on <see cref="Size"/>: some ten seconds, and a third of a gigabyte.</summary>
    private const double MostValues = 6e8;
    private const double MostFlows = 7e6;

    /// <summary>The steps of work for one value of a stretch.</summary>
    private const double StepsPerValue = 1;

    /// <summary>If the runs that are older than the oldest solved could move the rate by more than this share, nothing is known of its least.</summary>
    private const double OpenEnd = 0.01;

    /// <summary>One repair in ten thousand is taken to renew the unit for nothing, and to leave it its spare. That keeps values finite where it is best repaired for ever.</summary>
    private const double Kept = 1 - 1e-4;

    /// <summary>For the forecast of work: the lanes beside those of the lags, and how much faster a plain sum of rows is than a step.</summary>
    private const double LeastLanes = 8;
    private const double SpeedOfRows = 8;

    private readonly MaintenanceModel model;
    private readonly TickGrid grid;

    private readonly double life;
    private readonly double[] starts;
    private readonly RunFates[] runs;
    private readonly double[][] values;
    private readonly bool isCut;

    /// <summary>A new unit's value in each lane, against one with no spare, as of the last sweep: what such a renewal leaves.</summary>
    private double[] renewed = [];

    /// <param name="model">The unit.</param>
    /// <param name="tick">The tick's length.</param>
    /// <param name="spacing">See <see cref="Spacing"/>.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="job">Cancellation, and the count of work.</param>
    /// <param name="coarser">The same problem solved on other ticks. It gives first guesses, and the age from which repairs are out of the question.</param>
    /// <param name="longest">The most ticks for which a stage is followed, and the latest start of a run.</param>
    public CycleInduction(
        MaintenanceModel model,
        double tick,
        double spacing,
        int? threads,
        Job job,
        CycleInduction? coarser = null,
        double longest = double.PositiveInfinity
    )
    {
        (this.model, OwnSpacing, grid, life) = (model, spacing, new(tick, model, model.LeadTime), LifeOf(model));
        starts = Starts(model, tick, spacing, coarser, longest);
        (runs, values) = (new RunFates[starts.Length], Array.ConvertAll(starts, start => coarser?.ValuesAt(start * tick, grid)!));
        isCut = coarser?.LatestRepair is not null;
        job.Silent.ForEach(runs.Length, threads, i =>
            runs[i] = new(
                model.StagesOfRun(starts[i] * tick),
                grid,
                onset => model.IsAgeless ? double.PositiveInfinity : Gap(starts[i] + onset, life / tick, spacing),
                OnsetError * Math.Pow(spacing / Spacing, 2),
                longest,
                job.CancellationToken
            )
        );
        job.Allowance?.Spend(runs.Sum(run => run.Steps));
    }

    public double Tick => grid.Tick;

    /// <summary>The spacing with which its starts were chosen.</summary>
    public double OwnSpacing { get; }

    /// <summary>The age after which a repair was clearly dearer than a replacement, if there was one.</summary>
    private double? LatestRepair { get; set; }

    /// <summary>A time that a new unit lasts about as often as not.</summary>
    public static double LifeOf(MaintenanceModel model) =>
        Math.Min(model.StagesOfRun(0).DurationAt(Math.Log(2)), Math.Log(2) / model.ShockRate);

    /// <summary>The values that one sweep over all runs works out, the flows that must be kept for it, and the ticks of its longest run.</summary>
    public static (double Values, double Flows, double Ticks) Size(
        MaintenanceModel model,
        double tick,
        CycleInduction? coarser,
        double spacing = Spacing,
        double longest = double.PositiveInfinity,
        int moreLanes = 0
    )
    {
        (double lanes, double work, double kept, double ticks) = (
            LeastLanes + moreLanes + (model.LeadTime.ExceededWith(SpareLanes.Negligible) / tick),
            0,
            0,
            0
        );
        foreach (double start in Starts(model, tick, spacing, coarser, longest))
        {
            (double normal, double minor, double severe) = RunFates.TicksOf(
                model.StagesOfRun(start * tick),
                tick,
                model.ShockRate,
                longest
            );
            double fates = Math.Min(normal, 4 + (normal / Gap(start + (normal / 4), LifeOf(model) / tick, spacing)));
            double stretches = model.HiddenFailures is null ? 2 : 2 * (SpeedOfRows + ((severe + lanes) / SpeedOfRows));
            work +=
                lanes
                * ((normal * ((normal / SpeedOfRows) + minor + severe)) + (fates * minor * ((minor / SpeedOfRows) + (stretches * severe))));
            kept += (fates * minor * severe) + (lanes * (normal + (fates * (minor + severe))));
            ticks = Math.Max(ticks, normal + minor + severe);
        }

        return (work, kept, ticks);
    }

    /// <summary>Whether one sweep on some ticks is within the limits on work and memory.</summary>
    public static bool IsAffordable(MaintenanceModel model, double tick, CycleInduction? coarser) =>
        LifeOf(model) / tick < TableRule.MostTicks
        && Size(model, tick, coarser) is { Values: <= MostValues, Flows: <= MostFlows, Ticks: < TableRule.MostTicks };

    /// <summary>Finds the rate at some prices.</summary>
    /// <param name="priced">The model with the prices to use. It must wear as the first does.</param>
    /// <param name="guess">Where to start, if anything is known.</param>
    /// <param name="job">Cancellation, and the limit on work.</param>
    /// <param name="tables">If given, receives the best moves of each run.</param>
    /// <param name="isCeiling">Whether the guess itself will do if the rate is higher.</param>
    /// <returns>Null if the work ran out.</returns>
    public InducedRate? Solve(MaintenanceModel priced, double? guess, Job job, List<RunTable>? tables = null, bool isCeiling = false)
    {
        (double rate, double slope, SpareLanes lanes, double value, double residual) = FindRate(priced, guess, isCeiling, job);
        (double span, MaintenanceCosts costs) = (Elementary.Annuity(model.DiscountRate, life), priced.Costs);

        // One more sweep, with no stretch cut short, reads off the moves and shows what the cuts have cost.
        for (int run = runs.Length - 1; run >= 0; run--)
        {
            if (job.StepsLeft <= 0)
            {
                return null;
            }

            RunTable table = new((int)starts[run], [], [], []);
            values[run] = Step(run, lanes, job, table);
            tables?.Insert(0, table);
        }

        bool MayPay(double[] row) =>
            ((int[])[0, lanes.Here, lanes.None]).Any(lane =>
                row[lane] + costs.Repair
                < Math.Max(lanes.NormalReplacement[lane], lanes.DefectReplacement[lane]) + (ClearLoss * rate * span)
            );
        int useless = Array.FindLastIndex(values, MayPay) + 1;
        LatestRepair = useless < starts.Length || isCut ? starts[Math.Min(useless, starts.Length - 1)] * Tick : null;
        double error = Math.Abs(lanes.Rate - rate) + (Math.Abs(values[0][lanes.None] - value) / -slope) + (residual / Math.Min(span, -slope));

        // Where a repair leaves a falling hazard, older runs are better still than the oldest solved. Each is allowed to gain as much again.
        if (
            values is [.., { } before, { } oldest]
            && useless == starts.Length
            && oldest[lanes.None] < before[lanes.None] - (Tolerance * rate * span)
        )
        {
            (double[][] solved, double gain) = ([.. values], values.Max(row => row[lanes.None]) - oldest[lanes.None]);
            values[^1] = Array.ConvertAll(oldest, each => each - gain);
            double change = Math.Abs(solved[0][lanes.None] - Sweep(runs.Length - 2, lanes, job, ref residual)) / -slope;
            error += change < OpenEnd * rate && job.StepsLeft > 0 ? change : rate;
            solved.CopyTo(values, 0);
        }

        return new(priced, rate, error, isCeiling ? Math.Max(0, value / -slope) : 0);
    }

    /// <summary>The largest relative change in a rate that comes of blending over other distances, which is taken as the error of blending.</summary>
    /// <remarks>One other distance can give the same wrong rate by chance, so a second is tried where that is cheap or a hazard has steps.</remarks>
    /// <returns>Null if the work ran out.</returns>
    public double? BlendError(InducedRate solution, int? threads, Job job, double? ceiling = null)
    {
        (bool isSmooth, double rate) = (model.StagesOfRun(0).IsSmooth, solution.Uncapped);
        double? ChangeAt(double factor) =>
            new CycleInduction(model, Tick, factor * OwnSpacing, threads, job, this)
                .Solve(solution.Prices, ceiling ?? rate, job, isCeiling: ceiling is not null)
                is { Uncapped: var other }
                ? PolicyFigures.Relative(Math.Abs(other - rate), rate) * (isSmooth && other < rate == factor > 1 ? SafeSide : 1)
                : null;
        double? Second() =>
            Size(model, Tick, this, OwnSpacing).Values <= FewValues ? ChangeAt(0.5)
            : isSmooth ? 0
            : ChangeAt(1.5);
        return ChangeAt(2) is { } first && Second() is { } second ? Math.Max(first, second) : null;
    }

    /// <summary>A life is often a round number of ticks, so a gap that is whole must stay so however it rounds.</summary>
    private static double Gap(double start, double life, double spacing) =>
        Math.Max(1, Math.Floor((spacing * (start + (life / 4))) + 1e-9));

    private static double[] Starts(MaintenanceModel model, double tick, double spacing, CycleInduction? coarser, double longest)
    {
        (List<double> starts, double life) = ([0], LifeOf(model) / tick);
        double latest = Math.Min(coarser?.LatestRepair / tick ?? (OldestStart * life), Math.Min(longest, int.MaxValue / 4));

        // The latest repair is a start on other ticks, so it often is one on these too, however the two round.
        while (!model.IsAgeless && starts[^1] < latest * (1 - 1e-12))
        {
            starts.Add(starts[^1] + Gap(starts[^1], life, spacing));
        }

        return [.. starts];
    }

    /// <returns>The rate and the slope there, and of the last sweep its lanes, a new unit's value and the change that was left.</returns>
    private (double Rate, double Slope, SpareLanes Lanes, double Value, double Residual) FindRate(
        MaintenanceModel priced,
        double? guess,
        bool isCeiling,
        Job job
    )
    {
        (double residual, double value, MaintenanceCosts costs, SpareLanes lanes) = (0, 0, priced.Costs, null!);
        (double rate, double slope) = ConcaveRoot.Find(
            trial =>
            {
                (lanes, residual) = (new(priced, grid, trial), 0);
                renewed = values[0] is { } fresh
                    ? Array.ConvertAll(fresh, each => Math.Min(0, each - fresh[lanes.None]))
                    : new double[lanes.Width];
                value = Sweep(runs.Length - 1, lanes, job, ref residual);
                return isCeiling && trial >= guess ? Math.Min(0, value) : value;
            },
            (guess > 0 ? guess.Value : (costs.Failure + costs.ExpeditedSpare + costs.AgeReplacement) / life) + double.Epsilon,
            -Elementary.Annuity(model.DiscountRate, life),
            highest => -ShortestCycle(costs, highest),
            Tolerance
        );
        return (rate, slope, lanes, value, residual);
    }

    /// <summary>The least discounted length of a cycle that pays for its ending at some rate, up to that of a life. Cheap endings make it far shorter.</summary>
    private double ShortestCycle(MaintenanceCosts costs, double rate)
    {
        double ending =
            Math.Min(Math.Min(costs.AgeReplacement, costs.InspectionReplacement), costs.Failure)
            + Math.Min(costs.RegularSpare, costs.ExpeditedSpare);
        double least = ending > 0 ? ending / (rate + (model.DiscountRate * ending)) : 0;
        return Math.Min(Elementary.Annuity(model.DiscountRate, life), Math.Max(least, Elementary.Annuity(model.DiscountRate, Tick)));
    }

    /// <summary>Settles the runs from one back to the first, and returns a new unit's value.</summary>
    private double Sweep(int fromRun, SpareLanes lanes, Job job, ref double residual)
    {
        for (int run = fromRun; run >= 0 && job.StepsLeft > 0; run--)
        {
            residual = Math.Max(residual, Settle(run, lanes, job));
        }

        return job.StepsLeft > 0 ? values[0][lanes.None] : 0;
    }

    /// <summary>A run's repairs lead to starts just after its own, so its values depend on themselves.</summary>
    /// <remarks>
    /// Mostly that is weak, and repeating the step settles them. Where repair follows repair it is not, and Newton's method moves the lanes
    /// with a spare together, and the lane without one by itself. The step is linear between changes of policy, so that is policy iteration.
    /// </remarks>
    /// <returns>The change that one more step would still make.</returns>
    private double Settle(int run, SpareLanes lanes, Job job)
    {
        double allowed = Tolerance * lanes.Rate * Elementary.Annuity(model.DiscountRate, life);
        double[] StepFrom(double[] row, int round)
        {
            values[run] = row;
            return Step(run, lanes, job, isWhole: round >= RoundsWithCuts);
        }

        double[] now = values[run] ?? (run + 1 < runs.Length ? values[run + 1] : new double[lanes.Width]);
        for ((int round, double before) = (0, double.PositiveInfinity); ; round++)
        {
            double[] next = StepFrom(now, round);
            double change = next.Zip(now, (x, y) => Math.Abs(x - y)).Max();
            if (change <= allowed || round == MostRounds || job.StepsLeft <= 0)
            {
                values[run] = next;
                return change;
            }

            if (change > SlowFall * before)
            {
                double[] Slopes(bool ofNone) =>
                    [
                        .. StepFrom([.. now.Select((value, lane) => (lane == lanes.None) == ofNone ? value + allowed : value)], round)
                            .Zip(next, (x, y) => Math.Clamp((x - y) / allowed, 0, Kept)),
                    ];
                (double[] bySpare, double[] byNone) = (Slopes(ofNone: false), Slopes(ofNone: true));
                double spare = (next[lanes.Here] - now[lanes.Here]) / (1 - bySpare[lanes.Here]);
                double none = (next[lanes.None] - now[lanes.None] + (bySpare[lanes.None] * spare)) / (1 - byNone[lanes.None]);
                (next, change) = (
                    [.. next.Select((value, lane) => value + (bySpare[lane] * spare) + (byNone[lane] * none))],
                    double.PositiveInfinity
                );
            }

            (now, before) = (next, change);
        }
    }

    /// <summary>The values at a start, in lanes for other ticks, as a first guess at them.</summary>
    private double[] ValuesAt(double time, TickGrid other)
    {
        (int lags, int ownLags) = (SpareLanes.Lags(other), SpareLanes.Lags(grid));
        double[] Row(int run) =>
            [
                .. Enumerable
                    .Range(0, RowMath.PaddedWidth(TickLanes.NoneAfter(lags) + 1))
                    .Select(lane =>
                        lane > TickLanes.NoneAfter(lags)
                            ? 0
                            : values[run][
                                lane == TickLanes.NoneAfter(lags) ? TickLanes.NoneAfter(ownLags)
                                : lane >= lags ? ownLags
                                : (int)Math.Min(ownLags, lane * other.Tick / Tick)
                            ]
                    ),
            ];
        int at = Array.FindLastIndex(starts, start => start * Tick <= time);
        return at + 1 == starts.Length
            ? Row(at)
            : [.. Row(at).Zip(Row(at + 1), (x, y) => double.Lerp(x, y, ((time / Tick) - starts[at]) / (starts[at + 1] - starts[at])))];
    }

    /// <summary>One run's values, given those of the runs that its repairs lead to.</summary>
    private double[] Step(int run, TickLanes lanes, Job job, RunTable? table = null, IStretchReader? reader = null, bool isWhole = false)
    {
        job.CancellationToken.ThrowIfCancellationRequested();
        int at = run;
        void AfterRepair(int ticks, Span<double> row)
        {
            double start = starts[run] + ticks;
            while (at + 1 < starts.Length && starts[at + 1] <= start)
            {
                at++;
            }

            double share = at + 1 < starts.Length ? (start - starts[at]) / (starts[at + 1] - starts[at]) : 0;
            RowMath.Blend(values[at], Kept * (1 - share), values[Math.Min(at + 1, starts.Length - 1)], Kept * share, row);
            RowMath.AddMultiple(renewed, 1 - Kept, row);
        }

        RunInduction induction = new(runs[run], lanes, AfterRepair, reader);
        double[] first = induction.Solve(table, mayCut: table is null && !isWhole);
        job.Allowance?.Spend(StepsPerValue * induction.Work);
        return first;
    }
}
