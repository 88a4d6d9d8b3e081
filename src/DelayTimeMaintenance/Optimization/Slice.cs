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
        (LogInterval, Ranges) = (Math.Log(interval), ranges);
        (blocks, IsComplete) = LimitBlock.Cover(model, policy, ranges, budget);
        prices = new Price[blocks.Length][];
    }

    public double Interval => policy.InspectionInterval;

    public double LogInterval { get; }

    public int Divisor => policy.ShorteningDivisor;

    /// <summary>The pairs asked for.</summary>
    public LimitRanges Ranges { get; }

    /// <summary>Whether every pair asked for was within the budget.</summary>
    public bool IsComplete { get; }

    public bool Converged { get; private set; } = true;

    public int Count => blocks.Sum(block => block.Count);

    /// <summary>The highest N that the slice prices, or null if it prices cycles with no age limit.</summary>
    public int? HighestAgeLimit => blocks.Any(block => block.Age.Values[^1] is null) ? null : blocks.Max(block => block.Age.Values[^1]) ?? 0;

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
