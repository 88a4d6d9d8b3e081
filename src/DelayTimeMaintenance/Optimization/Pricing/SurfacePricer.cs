using System.Runtime.CompilerServices;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Prices the limits at one rule, k and T, all from one pass. Safe to share between threads.</summary>
/// <param name="context">The search.</param>
/// <param name="engine">How to integrate.</param>
/// <param name="onlyLevel">If given, one level of quadrature is trusted alone, as long as it accounts for every cycle.</param>
internal sealed class SurfacePricer(SearchContext context, IntegrationEngine engine, int? onlyLevel = null)
{
    /// <summary>A range up to this long is listed whole, even where cycles do not reach its end.</summary>
    public const int ListedWhole = 200;

    /// <summary>The error given to a trusted level, as a multiple of the tolerance that its neighbours met a level lower.</summary>
    private const double TrustedError = 10;

    /// <summary>In a heavy tail, age limits are listed for this many lives of each run, and for at most so many runs.</summary>
    private const double ListedLives = 4;
    private const double ListedRuns = 8;

    /// <summary>The share of its tolerance that the first level, and any other, may leave unaccounted for and still be trusted alone.</summary>
    private const double FirstLevelLoss = 10;
    private const double LevelLoss = 0.5;

    /// <summary>One pass may take this share of the budget that is left, so that a hopeless one leaves enough for the others.</summary>
    private const double ShareOfOnePass = 0.5;

    /// <summary>Never inspecting mostly takes next to no work, and may take this much whatever the budget.</summary>
    private const double StepsWithoutInspections = 1e7;

    /// <summary>The steps that one policy takes to be read off its pass and compared.</summary>
    private const double StepsPerPolicy = 200;

    /// <summary>The relative error given to a price from one level. For a rough one it is twenty times what may be left unaccounted for.</summary>
    private double UncheckedError { get; init; } = 5e-3;

    /// <summary>The same pricer at one level alone, if quadrature met the tolerance with it at two neighbouring intervals.</summary>
    public SurfacePricer Trusting(LimitSurface one, LimitSurface other) =>
        (engine, one, other)
            is (QuadratureEngine quadrature, { Converged: true, Level: int level }, { Converged: true, Level: int otherLevel })
            ? new(context, engine, Math.Max(level, otherLevel)) { UncheckedError = TrustedError * quadrature.Tolerance }
            : this;

    /// <summary>Prices some values of M and N; if that cannot be done, the lowest M alone; and then its lowest N alone. It may be none.</summary>
    /// <param name="policy">The rule, k and T.</param>
    /// <param name="repairs">The values of M.</param>
    /// <param name="ages">The values of N.</param>
    /// <param name="job">Cancellation and the budget.</param>
    /// <param name="shared">Tables that other rules at this T use too.</param>
    public LimitSurface Price(MaintenancePolicy policy, CountRange repairs, CountRange ages, Job job, TableSource? shared = null)
    {
        bool isCutShort = false;
        foreach (
            (CountRange someRepairs, CountRange someAges) in new[]
            {
                (repairs, ages),
                (repairs.Lowest(1), ages),
                (repairs.Lowest(1), ages.Lowest(1)),
            }.Distinct()
        )
        {
            try
            {
                LimitSurface surface = Compute(policy, someRepairs, someAges, shared, job);
                job.Allowance?.Spend(StepsPerPolicy * surface.Merits.Length);
                surface.IsCutShort = isCutShort;
                return surface;
            }
            catch (UnpriceablePolicyException refusal)
            {
                (context.Refusal, isCutShort) = (refusal, isCutShort || refusal.IsWorkLimit);
            }
        }

        return new(policy, [], [], []) { IsCutShort = isCutShort };
    }

    /// <summary>Prices some curves, of which there must be one, and the others between them.</summary>
    public LimitSurface Price(MaintenancePolicy policy, IReadOnlyCollection<Limits> curves, Job job)
    {
        // A long range is not listed to its end, so having no limit at all is priced apart.
        Limits[] listed =
        [
            .. curves.Where(curve => curve != default || (context.Repairs.Count <= ListedWhole + 1 && !context.IsEndless(policy))),
        ];
        LimitSurface? surface =
            listed.Length == 0
                ? null
                : Price(
                    policy,
                    CountRange.Spanning(listed.Select(curve => curve.Repairs)),
                    CountRange.Spanning(listed.Select(curve => curve.Age)),
                    job
                );
        return listed.Length == curves.Count ? surface! : surface?.With(Unlimited(policy, job)) ?? Unlimited(policy, job);
    }

    /// <summary>Adds having no limit at all, where the cost still falls towards that and all runs are alike: a series then sums any number of them.</summary>
    public LimitSurface WithUnlimited(LimitSurface surface, Job job, TableSource? shared)
    {
        (int top, int oldest) = (surface.RepairLimits.Length - 1, surface.AgeLimits.Length - 1);
        bool Falls(int row, int column) => context.Search.IsConstrained || surface.Oldest(top).CostRate < surface.At(row, column).CostRate;
        bool isWanted = context.IsEndless(surface.Policy)
            ? oldest == 0 || Falls(top, oldest - 1) || (top > 0 && Falls(top - 1, oldest))
            : context
                is
            {
                Model: { IsAgeless: true, ExtraCosts.Count: 0, FailureRepair: null },
                Repairs.AllowsNoLimit: true,
                Ages.AllowsNoLimit: true
            }
                && surface is { StandsForHigher.Repairs: false, RepairLimits: [.., not null, not null] }
                && (Falls(top - 1, oldest) || (surface.AgeLimits is [.., not null, not null] && Falls(top, oldest - 1)));
        return isWanted && Unlimited(surface.Policy, job, shared) is { Merits.Length: > 0 } unlimited ? surface.With(unlimited) : surface;
    }

    private LimitSurface Unlimited(MaintenancePolicy policy, Job job, TableSource? shared = null)
    {
        if (!context.IsEndless(policy))
        {
            return Price(policy, CountRange.NoLimit, CountRange.NoLimit, job, shared);
        }

        return job.StepsLeft > 0 && context.TryItemise(new(context.Model, engine), policy, job)?.Result is { } result
            ? new(policy, [null], [null], [Merit.Of(result, context.Search) with { Annuity = 1 / context.Model.DiscountRate }])
            : new(policy, [], [], []) { IsCutShort = true };
    }

    /// <summary>Hundreds of free values of M make too many pairs. Each is then priced with no age limit, and only the two ends with every N.</summary>
    private LimitSurface Compute(MaintenancePolicy policy, CountRange repairs, CountRange ages, TableSource? shared, Job job) =>
        repairs.Count > ListedWhole + 1
        && ages is { HasNumbers: true, AllowsNoLimit: true }
        && context.Search is { SevereDefectLimit: null, AgeLimitIntervals: null }
            ? ComputeInOnePass(policy, repairs, CountRange.NoLimit, shared, job)
                .With(ComputeEveryPair(policy, CountRange.Spanning([repairs.Largest]), ages, shared, job))
                .With(ComputeEveryPair(policy, repairs.Lowest(1), ages, shared, job))
            : ComputeEveryPair(policy, repairs, ages, shared, job);

    /// <summary>Far out in a heavy tail the hazard only falls, so no age limit there can beat having none.</summary>
    private LimitSurface ComputeEveryPair(MaintenancePolicy policy, CountRange repairs, CountRange ages, TableSource? shared, Job job)
    {
        if (
            ages != CountRange.Any
            || engine is not QuadratureEngine
            || context.Model.FailureRepair is not null
            || !HeavyTails.AreIn(context.Model, policy.InspectionInterval / policy.ShorteningDivisor)
        )
        {
            return ComputeInOnePass(policy, repairs, ages, shared, job);
        }

        double listed =
            ListedLives * Math.Min(repairs.Maximum + 1.0, ListedRuns) * context.Model.StagesOfRun(0).DurationAt(AgedStage.MedianGain);
        int nearAges = (int)Math.Min(Workload.MostTicks, 1 + (listed / policy.InspectionInterval));
        LimitSurface unlimited = ComputeInOnePass(policy, repairs, CountRange.NoLimit, shared, job);
        return ComputeInOnePass(policy, repairs, CountRange.Between(1, nearAges), shared, job).WithAgesOf(unlimited);
    }

    private LimitSurface ComputeInOnePass(MaintenancePolicy policy, CountRange repairs, CountRange ages, TableSource? shared, Job job)
    {
        CyclePlan plan = new(
            context.Model,
            policy with
            {
                SevereDefectLimit = repairs.Largest,
                AgeLimitIntervals = ages.Largest,
            },
            shared?.Grid
        )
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

        plan = plan with { CountedRepairs = Math.Max(plan.CountedRepairs, repairs.Count > 1 ? repairs.Maximum : 0) };

        // A long range is listed as far as cycles reach in the first pass. Replicates run side by side, so quadrature goes first.
        (int?[] Repairs, int?[] Ages)? axes = null;
        (bool Repairs, bool Age) standsForHigher = default;
        SurfaceLedger NewLedger() => new(plan, repairs.HasNumbers ? repairs.Minimum : 1);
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

        Func<Approximation, double[]> pass = CyclePass.Figures(plan, NewLedger, Figures);
        if (engine is not QuadratureEngine)
        {
            CyclePass.Figures(plan, NewLedger, Figures)(context.RoughEngine.AtLevel(1, job));
        }

        Merit[] merits = [];
        bool converged = true;
        bool isPriced = false;
        int? checkedLevel = null;
        if (onlyLevel is { } level && engine is QuadratureEngine quadrature)
        {
            double[] figures = shared is null
                ? pass(quadrature.AtLevel(level, job))
                : Figures(new CyclePass(plan).Play(shared, NewLedger));
            isPriced =
                Read(Estimate.FromLevels(figures, figures), ref merits)
                <= Math.Min(UncheckedError, (level == 0 ? FirstLevelLoss : LevelLoss) * quadrature.Tolerance);
            foreach (ref Merit merit in merits.AsSpan())
            {
                merit = merit with { CostRateError = UncheckedError * Math.Abs(merit.CostRate) };
            }
        }

        if (!isPriced)
        {
            converged = engine
                .Run(
                    approximation =>
                    {
                        checkedLevel = approximation is RefiningEngine.AtOneLevel { Level: > 0 and int own } ? own : checkedLevel;
                        return pass(approximation);
                    },
                    estimate => Read(estimate, ref merits),
                    context.EngineThreads,
                    job
                )
                .Converged;
        }

        return new(policy, axes!.Value.Repairs, axes.Value.Ages, merits)
        {
            StandsForHigher = standsForHigher,
            Converged = converged,
            Level = checkedLevel,
        };
    }

    private static int?[] Listed(CountRange range, int unreached) =>
        range.Values(range.Count <= ListedWhole + 1 ? range.Maximum : unreached);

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
                    rate,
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
