using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.RenewalEvents;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The cost surface at one T and k: many pairs (M, N), priced from the same integrals.</summary>
internal sealed class Slice
{
    /// <summary>Rough prices from one pass that differ by less than this, relatively, are taken to be the same.</summary>
    private const double Alike = 2e-7;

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

    public IReadOnlyList<LimitBlock> Blocks => blocks;

    public int Count => blocks.Sum(block => block.Count);

    public Slice Compute(PolicyEvaluator evaluator, int? maxDegreeOfParallelism, Job job)
    {
        for (int i = 0; i < blocks.Length; i++)
        {
            LimitBlock block = blocks[i];
            Price[] priced = prices[i] = new Price[block.Count];
            Converged &= evaluator
                .Engine.Run(rule => Figures(block, rule), estimate => Read(estimate, priced), maxDegreeOfParallelism, job)
                .Converged;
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

    /// <summary>
    /// The pairs that do better here than the simpler ones with a limit removed, or with no repairs. High limits that are
    /// hardly ever reached would otherwise swamp a search with equal curves.
    /// </summary>
    public IEnumerable<Candidate> DistinctCandidates(PolicySearch search)
    {
        bool IsMatched(in Candidate candidate, Limits simpler) =>
            simpler.Complexity.CompareTo(candidate.Limits.Complexity) < 0
            && PriceOf(simpler) is { } rival
            && rival.CostRate <= candidate.Price.CostRate + (Alike * Math.Abs(candidate.Price.CostRate))
            && search.Strain(rival) <= search.Strain(candidate.Price) * (1 + Alike);

        return Candidates()
            .Where(candidate =>
                !IsMatched(candidate, candidate.Limits with { Age = null })
                && !IsMatched(candidate, candidate.Limits with { Repairs = null })
                && !IsMatched(candidate, candidate.Limits with { Repairs = 1 })
            );
    }

    private static double[] Figures(LimitBlock block, CubeRule rule)
    {
        SurfaceLedger ledger = new(block.Plan, block.Repairs.Values, block.Age.Values);
        CycleRecursion.Play(block.Plan, rule, ledger);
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
            priced[policy] = new Price(
                values[cost] / values[length],
                error,
                values[failures] / values[length],
                values[wait] / values[length]
            );
            worst = Math.Max(worst, PolicyFigures.Relative(error, priced[policy].CostRate));
        }

        return worst;
    }
}
