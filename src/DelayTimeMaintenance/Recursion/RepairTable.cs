using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace DelayTimeMaintenance.Recursion;

/// <summary>The paper's P_m(T_p): the probability that a cycle's m-th repair falls on each tick, also by when the spare was ordered.</summary>
/// <remarks>A tick is T/k. The table is immutable. It gives 0 beyond its ends, and for whatever is less likely than about 1e-14.</remarks>
public sealed partial class RepairTable
{
    private const int MostEntries = 10_000_000;
    private static readonly QuadratureEngine Engine = new(tolerance: 1e-10);

    private readonly int ticksPerInterval;

    /// <summary>The ticks of the policy in one of the recursion's, which needs no shorter ones if no minor defect can be found.</summary>
    private readonly int stride;

    private readonly int orders;
    private readonly double[] entries;

    private RepairTable(CyclePlan plan, Job job)
    {
        double negligible = CycleRecursion.Negligible(plan.Model, Engine);
        Workload.RequireAffordable(plan, negligible);
        ticksPerInterval = plan.Policy.ShorteningDivisor;
        stride = ticksPerInterval / plan.Grid.TicksPerInterval;
        TickLength = plan.Grid.Tick / stride;
        double lastTick = Math.Min(plan.LastTick - 1, 2 * Workload.Of(plan, negligible).Ticks) * stride;
        double mostRepairs = Math.Min(lastTick / stride, plan.RepairLimit - 1 ?? int.MaxValue);
        double size = mostRepairs * lastTick * (1 + Math.Floor(lastTick / ticksPerInterval));
        if (size > MostEntries)
        {
            throw Guard.OutOfRange(
                "policy",
                plan.Policy,
                Guard.Text($"limited in M and N so that repairs × ticks × intervals is at most {MostEntries}, not {size:G2}")
            );
        }

        (LastTick, MostRepairs) = size > 0 ? ((int)lastTick, (int)mostRepairs) : (0, 0);
        orders = 1 + (LastTick / ticksPerInterval);
        Estimate estimate = Engine.Run(rule => Fill(plan, rule), LargestError, maxDegreeOfParallelism: 1, job);
        (entries, Error, Converged) = (estimate.Values, LargestError(estimate), estimate.Converged);
        job.Reach(1);
    }

    /// <summary>The time from one tick to the next, T/k.</summary>
    public double TickLength { get; }

    /// <summary>The last tick in the table.</summary>
    public int LastTick { get; }

    /// <summary>The highest m in the table: at most M − 1, since the M-th severe finding is not repaired.</summary>
    public int MostRepairs { get; }

    /// <summary>The estimated absolute error of each entry by order time.</summary>
    public double Error { get; }

    /// <summary>Whether <see cref="Error"/> came down to 1e-10.</summary>
    public bool Converged { get; }

    /// <summary>Computes the table for a policy, honouring the model's added events.</summary>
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
    public double Probability(int repair, int tick)
    {
        double sum = 0;
        foreach (double entry in Row(entries, Guard.Count(repair), Guard.Count(tick, minimum: 0)))
        {
            sum += entry;
        }

        return sum;
    }

    /// <summary>P_m(p, q): the part of P_m(T_p) in which the spare was ordered on one tick.</summary>
    /// <param name="repair">m, at least 1.</param>
    /// <param name="tick">p, at least 0.</param>
    /// <param name="orderTick">q, at least 1, or null for no order so far. Orders fall on multiples of k only.</param>
    /// <returns>The probability.</returns>
    /// <exception cref="ArgumentOutOfRangeException">An argument is outside its range.</exception>
    public double Probability(int repair, int tick, int? orderTick)
    {
        Span<double> row = Row(entries, Guard.Count(repair), Guard.Count(tick, minimum: 0));
        (int order, int remainder) = Math.DivRem(Guard.CountOrNull(orderTick) ?? 0, ticksPerInterval);
        return remainder == 0 && order < row.Length ? row[order] : 0;
    }

    [LoggerMessage(EventId = 6, Message = "Tabulated the repairs under {Policy} to ± {Error}; converged: {Converged}")]
    private static partial void LogComputed(ILogger logger, LogLevel level, MaintenancePolicy policy, double error, bool converged);

    private static double LargestError(Estimate estimate) =>
        Enumerable.Range(0, estimate.Values.Length).Select(estimate.Error).DefaultIfEmpty().Max();

    private Span<double> Row(double[] table, int repair, int tick) =>
        repair is > 0 && repair <= MostRepairs && tick > 0 && tick <= LastTick
            ? table.AsSpan((((repair - 1) * LastTick) + tick - 1) * orders, orders)
            : [];

    private double[] Fill(CyclePlan plan, CubeRule rule)
    {
        double[] table = new double[MostRepairs * LastTick * orders];
        CycleRecursion.Play(plan, rule, new Scribe(this, table));
        return table;
    }

    private sealed class Scribe(RepairTable layout, double[] table) : ICycleObserver
    {
        public void RunStarts(int tick, Cohort cohort, bool spareOrdered)
        {
            Span<double> row = layout.Row(table, cohort.Repairs, tick * layout.stride);
            if (!row.IsEmpty)
            {
                (spareOrdered ? cohort.ByOrder : [cohort.Probability]).CopyTo(row[(spareOrdered ? 1 : 0)..]);
            }
        }
    }
}
