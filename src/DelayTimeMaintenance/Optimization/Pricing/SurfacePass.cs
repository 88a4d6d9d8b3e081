using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Plays one pass within a budget, and reads the figures of many policies off it. Safe to share between threads.</summary>
/// <param name="context">The search.</param>
/// <param name="engine">How to integrate.</param>
/// <param name="onlyLevel">If given, one level of quadrature is trusted alone, as long as it accounts for every cycle.</param>
internal sealed class SurfacePass(SearchContext context, IntegrationEngine engine, int? onlyLevel)
{
    /// <summary>The share of its tolerance that the first level, and any other, may leave unaccounted for and still be trusted alone.</summary>
    private const double FirstLevelLoss = 10;
    private const double LevelLoss = 0.5;

    /// <summary>One pass may take this share of the budget that is left, so that a hopeless one leaves enough for the others.</summary>
    private const double ShareOfOnePass = 0.5;

    /// <summary>Never inspecting mostly takes next to no work, and may take this much whatever the budget.</summary>
    private const double StepsWithoutInspections = 1e7;

    /// <summary>The relative error given to a price from one level. For a rough one it is twenty times what may be left unaccounted for.</summary>
    public double UncheckedError { get; init; } = 5e-3;

    /// <summary>Prices every pair of some values of M and N.</summary>
    public LimitSurface Price(MaintenancePolicy policy, CountRange repairs, CountRange ages, TableSource? shared, Job job)
    {
        CyclePlan plan = PlanFor(policy, repairs, ages, shared, job);

        // A long range is listed as far as cycles reach in the first pass.
        (int?[] Repairs, int?[] Ages)? axes = null;
        (bool Repairs, bool Age) standsForHigher = default;
        double[] Figures(SurfaceLedger ledger)
        {
            if (axes is null)
            {
                standsForHigher = (repairs.Maximum >= ledger.UnreachedRepairLimit, ages.Maximum >= ledger.UnreachedAgeLimit);
                axes = (Listed(repairs, ledger.UnreachedRepairLimit), Listed(ages, ledger.UnreachedAgeLimit));
                context.RequireListable((long)axes.Value.Repairs.Length * axes.Value.Ages.Length);
            }

            return ledger.Figures(axes.Value.Repairs, axes.Value.Ages);
        }

        (Merit[] merits, bool converged, int? level) = Play(plan, repairs.HasNumbers ? repairs.Minimum : 1, Figures, shared, job);
        return new(policy, axes!.Value.Repairs, axes.Value.Ages, merits)
        {
            StandsForHigher = standsForHigher,
            Converged = converged,
            Level = level,
        };
    }

    /// <summary>Prices a policy whose cycle has no end, by its last stretch: see <see cref="EndlessCycle"/>.</summary>
    public LimitSurface PriceEndless(MaintenancePolicy policy, TableSource? shared, Job job)
    {
        int intervals = EndlessCycle.IntervalsIn(context.StretchOf(policy), policy);
        (int earlier, int later) = ((EndlessCycle.Stretches - 1) * intervals, EndlessCycle.Stretches * intervals);
        double decay = context.Model.DiscountRate * intervals * policy.InspectionInterval;
        double[] Figures(SurfaceLedger ledger)
        {
            double[] both = ledger.Figures([null], [earlier, later]);
            double[] onward = both[Tally.SearchedSize..];
            for (Figure figure = 0; figure < Figure.Probability; figure++)
            {
                onward[(int)figure] = EndlessCycle.Onward(figure, both[(int)figure], onward[(int)figure], decay);
            }

            return onward;
        }

        CyclePlan plan = PlanFor(policy, CountRange.NoLimit, CountRange.Between(earlier, later), shared, job);
        return new(policy, [null], [null], [Play(plan, 1, Figures, shared, job).Merits[0] with { Annuity = 1 / context.Model.DiscountRate }]);
    }

    private static int?[] Listed(CountRange range, int unreached) =>
        range.Values(range.Count <= SurfacePricer.ListedWhole + 1 ? range.Maximum : unreached);

    private CyclePlan PlanFor(MaintenancePolicy policy, CountRange repairs, CountRange ages, TableSource? shared, Job job)
    {
        CyclePlan plan = new(context.Model, policy with { SevereDefectLimit = repairs.Largest, AgeLimitIntervals = ages.Largest }, shared?.Grid)
        {
            Sampling = context.Evaluator.StageSampling,
            MostSteps = Math.Clamp(ShareOfOnePass * job.StepsLeft, ages.Largest == 1 ? StepsWithoutInspections : 0, Workload.MostSteps),
            LowestAgeLimit = ages.HasNumbers ? ages.Minimum : null,
        };
        if (plan.MostSteps < Workload.StepsToStart)
        {
            job.Allowance?.Spend(Workload.StepsToStart);
            throw Workload.Refusal(plan, 0);
        }

        return plan with { CountedRepairs = Math.Max(plan.CountedRepairs, repairs.Count > 1 ? repairs.Maximum : 0) };
    }

    /// <returns>The figures, whether they met the tolerance, and the level of a refining engine that was checked against the one before.</returns>
    private (Merit[] Merits, bool Converged, int? Level) Play(
        CyclePlan plan,
        int lowestRepairLimit,
        Func<SurfaceLedger, double[]> read,
        TableSource? shared,
        Job job
    )
    {
        SurfaceLedger NewLedger() => new(plan, lowestRepairLimit);
        Func<Approximation, double[]> pass = CyclePass.Figures(plan, NewLedger, read);

        // Replicates run side by side, so quadrature goes first, and settles what is listed.
        if (engine is not QuadratureEngine)
        {
            CyclePass.Figures(plan, NewLedger, read)(context.RoughEngine.AtLevel(1, job));
        }

        Merit[] merits = [];
        if (onlyLevel is { } level && engine is QuadratureEngine quadrature && !RepairedFailures.NeedACheck(plan, quadrature.AtLevel(level, job)))
        {
            double[] figures = shared is null ? pass(quadrature.AtLevel(level, job)) : read(new CyclePass(plan).Play(shared, NewLedger));
            double allowed = Math.Min(UncheckedError, (level == 0 ? FirstLevelLoss : LevelLoss) * quadrature.Tolerance);
            if (Read(Estimate.FromLevels(figures, figures), ref merits) <= allowed)
            {
                foreach (ref Merit merit in merits.AsSpan())
                {
                    merit = merit with { CostRateError = UncheckedError * Math.Abs(merit.CostRate) };
                }

                return (merits, true, null);
            }
        }

        int? checkedLevel = null;
        double[] Noting(Approximation approximation)
        {
            checkedLevel = approximation is RefiningEngine.AtOneLevel { Level: > 0 and int own } ? own : checkedLevel;
            return pass(approximation);
        }

        bool converged = engine.Run(Noting, estimate => Read(estimate, ref merits), context.EngineThreads, job).Converged;
        return (merits, converged, checkedLevel);
    }

    /// <summary>Writes each policy's figures, and returns the largest relative error.</summary>
    [MethodImpl(Hot.Path)]
    private double Read(Estimate estimate, ref Merit[] merits)
    {
        double worst = 0;
        merits = merits.Length > 0 ? merits : new Merit[estimate.Values.Length / Tally.SearchedSize];
        for (int policy = 0; policy < merits.Length; policy++)
        {
            ReadOnlySpan<double> figures = estimate.Values.AsSpan(policy * Tally.SearchedSize);
            (double annuity, double length) = (figures[(int)Figure.Annuity], figures[(int)Figure.Length]);
            (double rate, double error) = (
                figures[(int)Figure.Cost] / annuity,
                PolicyFigures.CostRateError(estimate, policy * Tally.SearchedSize)
            );
            (double failureRate, double waitShare) = (
                Math.Max(0, figures[(int)Figure.Failures] / length),
                Math.Max(0, figures[(int)Figure.Wait] / length)
            );
            merits[policy] = double.IsFinite(rate)
                ? new(
                    rate + context.Lift,
                    error,
                    failureRate,
                    waitShare,
                    context.Search.Ratios(
                        failureRate,
                        waitShare,
                        figures[(int)Figure.Uptime] / length,
                        figures[(int)Figure.Unseen] / length
                    ),
                    annuity
                )
                : throw new UnpriceablePolicyException(
                    "one whose cycles take some time, but under this rule they end as they begin.",
                    isWorkLimit: false
                );
            worst = Math.Max(worst, PolicyFigures.Relative(error, rate));
        }

        return worst;
    }
}
