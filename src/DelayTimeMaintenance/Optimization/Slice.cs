using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.RenewalEvents;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The cost surface at one T and k: many pairs (M, N), priced from the same integrals.</summary>
internal sealed class Slice
{
    private readonly MaintenancePolicy policy;
    private readonly LimitBlock[] blocks;
    private readonly Price[][] prices;

    /// <summary>Plans a slice; <see cref="Compute"/> then prices it.</summary>
    public Slice(MaintenanceModel model, double interval, int divisor, LimitRanges ranges, double budget)
    {
        policy = new MaintenancePolicy(interval, null, null) { ShorteningDivisor = divisor };
        LogInterval = Math.Log(interval);
        (blocks, IsComplete) = LimitBlock.Cover(model, policy, ranges, budget);
        prices = new Price[blocks.Length][];
    }

    public double Interval => policy.InspectionInterval;

    public double LogInterval { get; }

    public int Divisor => policy.ShorteningDivisor;

    /// <summary>Whether every pair asked for was within the budget.</summary>
    public bool IsComplete { get; }

    public bool Converged { get; private set; } = true;

    public int Count => blocks.Sum(block => block.Count);

    public Slice Compute(PolicyEvaluator evaluator, int? maxDegreeOfParallelism, Job job)
    {
        for (int i = 0; i < blocks.Length; i++)
        {
            LimitBlock block = blocks[i];
            CyclePlan plan = block.Plan with { Sampling = evaluator.StageSampling };
            Price[] priced = prices[i] = new Price[block.Count];
            Converged &= evaluator.Engine.Run(rule => Figures(block, plan, rule), estimate => Read(estimate, priced), maxDegreeOfParallelism, job).Converged;
        }

        return this;
    }

    public MaintenancePolicy PolicyFor(Limits limits) => policy with { SevereDefectLimit = limits.Repairs, AgeLimitIntervals = limits.Age };

    public Price? PriceOf(Limits limits)
    {
        for (int i = 0; i < blocks.Length; i++)
        {
            if (blocks[i].IndexOf(limits) is >= 0 and int index)
            {
                return prices[i][index];
            }
        }

        return null;
    }

    /// <summary>An optimistic guess at the lowest cost among the pairs that the budget left out; infinity if it left out none.</summary>
    /// <remarks>
    /// A longer cycle spreads its replacement over more time, so along either limit the cost falls about as one over that
    /// limit, at best. Each feasible row and column that was cut short is continued in that way.
    /// </remarks>
    public double HopeBeyondBudget(PolicySearch search)
    {
        double hope = blocks.Length == 0 ? double.NegativeInfinity : double.PositiveInfinity;
        foreach (LimitBlock block in IsComplete ? [] : blocks)
        {
            bool alongAge = block.IsCutShortInAge;
            (int?[] along, int?[] across) = alongAge ? (block.Age.Values, block.Repairs.Values) : (block.Repairs.Values, block.Age.Values);
            foreach (int? other in alongAge || along.Length > 1 || blocks.Length == 1 ? across : [])
            {
                Limits At(int? limit) => alongAge ? new(other, limit) : new(limit, other);

                if (PriceOf(At(along[^1] + 1)) is null && search.Strain(PriceOf(At(along[^1]))!.Value) < 1.5)
                {
                    double Least(Range part) => along[part].Select(limit => PriceOf(At(limit))!.Value.CostRate).DefaultIfEmpty(double.PositiveInfinity).Min();

                    (double earlier, double later) = (Least((along.Length / 4)..(along.Length / 2)), Least((along.Length / 2)..));
                    hope = Math.Min(hope, later - (1.2 * Math.Max(0, earlier - later)));
                }
            }
        }

        return hope;
    }

    /// <summary>Every pair priced, once each.</summary>
    public IEnumerable<Candidate> Candidates()
    {
        for (int i = 0; i < blocks.Length; i++)
        {
            for (int index = 0; index < prices[i].Length; index++)
            {
                Limits limits = blocks[i][index];
                if (i == 0 || blocks[0].IndexOf(limits) < 0)
                {
                    yield return new Candidate(this, limits, prices[i][index]);
                }
            }
        }
    }

    private static double[] Figures(LimitBlock block, CyclePlan plan, CubeRule rule)
    {
        SurfaceLedger ledger = new(plan, block.Repairs.Values, block.Age.Values);
        CycleRecursion.Play(plan, rule, ledger);
        return ledger.Figures();
    }

    /// <summary>Writes each policy's price, and returns the largest relative error.</summary>
    private static double Read(Estimate estimate, Price[] priced)
    {
        double worst = 0;
        for (int policy = 0; policy < priced.Length; policy++)
        {
            (int cost, int length, int failures, int wait, int probability) = CycleTotals.Positions(policy);
            double[] values = estimate.Values;
            double error = PolicyFigures.CostRateError(estimate, cost, length, probability);
            priced[policy] = new Price(values[cost] / values[length], error, values[failures] / values[length], values[wait] / values[length]);
            worst = Math.Max(worst, PolicyFigures.Relative(error, priced[policy].CostRate));
        }

        return worst;
    }
}

/// <summary>One priced policy of a slice.</summary>
internal readonly record struct Candidate(Slice Slice, Limits Limits, Price Price)
{
    public MaintenancePolicy Policy => Slice.PolicyFor(Limits);
}
