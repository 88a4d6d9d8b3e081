using System.Runtime.InteropServices;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Support;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace DelayTimeMaintenance.Recursion;

/// <summary>The paper's P_m(T_p): the probability that a cycle's m-th repair falls on each tick, also by when the spare was ordered.</summary>
/// <remarks>A tick is T/k. The table is immutable. It gives 0 beyond its ends, and for whatever is less likely than about 1e-14.</remarks>
public sealed partial class RepairTable
{
    /// <summary>An amount below this gets no entry.</summary>
    private const double Negligible = 1e-18;

    private const int MostEntries = 10_000_000;
    private static readonly QuadratureEngine Engine = new(tolerance: 1e-10);

    /// <summary>The position in <see cref="entries"/> of each count of repairs, tick, and tick of the order.</summary>
    private readonly Dictionary<(int Repair, int Tick, int? OrderTick), int> positions = [];
    private readonly Dictionary<(int Repair, int Tick), double> sums = [];
    private readonly double[] entries;

    private RepairTable(CyclePlan plan, Job job)
    {
        // The pass needs no ticks within an interval where the rule never acts on them.
        int stride = plan.Policy.ShorteningDivisor / plan.TicksPerInterval;
        TickLength = plan.Grid.Tick / stride;
        CyclePass pass = new(plan);
        Estimate estimate = Engine.Run(
            rule => [.. pass.Play(rule, () => new Scribe(plan, stride, positions)).Entries],
            LargestError,
            maxDegreeOfParallelism: 1,
            job
        );
        (entries, Error, Converged) = (estimate.Values, LargestError(estimate), estimate.Converged);
        foreach ((int repair, int tick, int? orderTick) in positions.Keys)
        {
            sums[(repair, tick)] = sums.GetValueOrDefault((repair, tick)) + Probability(repair, tick, orderTick);
            (MostRepairs, LastTick) = (Math.Max(MostRepairs, repair), Math.Max(LastTick, tick));
        }

        // Where cycles come anywhere near the limits, the table runs to them.
        if (plan.RepairLimit != 1 && plan.LastTick <= 2L * (plan.TicksPerInterval + (LastTick / stride)))
        {
            (LastTick, MostRepairs) = (
                (plan.LastTick - 1) * stride,
                Math.Max(MostRepairs, Math.Min(plan.LastTick, plan.RepairLimit ?? int.MaxValue) - 1)
            );
        }

        job.Reach(1);
    }

    /// <summary>The time from one tick to the next, T/k.</summary>
    public double TickLength { get; }

    /// <summary>The last tick in the table.</summary>
    public int LastTick { get; }

    /// <summary>The highest m in the table: at most M − 1, since the M-th repair becomes a replacement.</summary>
    public int MostRepairs { get; }

    /// <summary>The estimated absolute error of each entry by order time.</summary>
    public double Error { get; }

    /// <summary>Whether <see cref="Error"/> came down to 1e-10.</summary>
    public bool Converged { get; }

    /// <summary>Every P_m(p, q) above 0, by m, then p, then q. This is what the table's JSON holds.</summary>
    public IReadOnlyList<RepairProbability> Entries =>
        field ??= new ValueList<RepairProbability>([
            .. positions
                .Keys.Order()
                .Select(at => new RepairProbability(at.Repair, at.Tick, at.OrderTick, Probability(at.Repair, at.Tick, at.OrderTick)))
                .Where(entry => entry.Probability > 0),
        ]);

    /// <summary>Computes the table for a policy under any rule, honouring the model's added events.</summary>
    /// <param name="model">The unit.</param>
    /// <param name="policy">The policy.</param>
    /// <param name="logger">Receives a debug entry, or a warning if the table missed its tolerance.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The table.</returns>
    /// <exception cref="ArgumentException">An argument is null, or the table would have more than ten million entries.</exception>
    public static RepairTable Compute(
        MaintenanceModel model,
        MaintenancePolicy policy,
        ILogger? logger = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.NotNull(policy);
        if (Guard.NotNull(model).RepairsFailureAfter(0))
        {
            throw Guard.OutOfRange(nameof(model), "one with a FailureRepair", "without repaired failures, which start runs between ticks");
        }

        Job job = new(progress, cancellationToken);
        RepairTable table = MaintenanceModel
            .Usable(model)
            .NamingFaults(() =>
                new RepairTable(new CyclePlan(model, policy) { CountedRepairs = int.MaxValue, KeepsEveryOrder = true }, job)
            );
        LogComputed(
            logger ?? NullLogger.Instance,
            table.Converged ? LogLevel.Debug : LogLevel.Warning,
            policy,
            table.Error,
            table.Converged
        );
        return table;
    }

    /// <summary>P_m(T_p), whenever the spare was ordered.</summary>
    /// <param name="repair">m, at least 1.</param>
    /// <param name="tick">p, at least 0.</param>
    /// <returns>The probability.</returns>
    /// <exception cref="ArgumentOutOfRangeException">An argument is outside its range.</exception>
    public double Probability(int repair, int tick) => sums.GetValueOrDefault((Guard.Count(repair), Guard.Count(tick, minimum: 0)));

    /// <summary>P_m(p, q): the part of P_m(T_p) in which the spare was ordered on one tick.</summary>
    /// <param name="repair">m, at least 1.</param>
    /// <param name="tick">p, at least 0.</param>
    /// <param name="orderTick">q, at least 0, or null for no order so far. An order placed with the repair counts.</param>
    /// <returns>The probability.</returns>
    /// <exception cref="ArgumentOutOfRangeException">An argument is outside its range.</exception>
    public double Probability(int repair, int tick, int? orderTick) =>
        positions.TryGetValue(
            (Guard.Count(repair), Guard.Count(tick, minimum: 0), orderTick is { } q ? Guard.Count(q, 0, name: nameof(orderTick)) : null),
            out int at
        )
        && at < entries.Length
            ? Math.Max(0, entries[at])
            : 0;

    [LoggerMessage(EventId = 6, Message = "Tabulated the repairs under {Policy} to ± {Error}; converged: {Converged}")]
    private static partial void LogComputed(ILogger logger, LogLevel level, MaintenancePolicy policy, double error, bool converged);

    private static double LargestError(Estimate estimate) =>
        Enumerable.Range(0, estimate.Values.Length).Select(estimate.Error).DefaultIfEmpty().Max();

    private sealed class Scribe(CyclePlan plan, int stride, Dictionary<(int, int, int?), int> positions) : ICycleLedger
    {
        public List<double> Entries { get; } = [];

        public void RunStarts(int start, in Cohort cohort)
        {
            if (cohort.Repairs > 0 && cohort.Entry.Spare != SpareStatus.Carried)
            {
                Add(
                    (cohort.Repairs, start * stride, cohort.Entry.Spare == SpareStatus.NotOrdered ? null : start - cohort.Entry.Lag),
                    cohort.Probability
                );
            }

            for (int lag = 0; lag < cohort.ByLag.Length; lag++)
            {
                Add((cohort.Repairs, start * stride, start - lag), cohort.ByLag[lag]);
            }
        }

        private void Add((int, int, int?) entry, double probability)
        {
            if (Math.Abs(probability) < Negligible)
            {
                return;
            }

            if (positions.TryAdd(entry, positions.Count) && positions.Count > MostEntries)
            {
                throw Guard.OutOfRange(
                    "policy",
                    plan.Policy,
                    Guard.Text($"limited in M and N so that the table has at most {MostEntries} entries")
                );
            }

            CollectionsMarshal.SetCount(Entries, Math.Max(Entries.Count, positions.Count));
            Entries[positions[entry]] += probability;
        }
    }
}
