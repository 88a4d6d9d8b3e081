using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Prices the limits at one rule, k and T, in as few passes as may be. Safe to share between threads.</summary>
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

    /// <summary>The steps that one policy takes to be read off its pass and compared.</summary>
    private const double StepsPerPolicy = 200;

    private SurfacePass Pass { get; init; } = new(context, engine, onlyLevel);

    /// <summary>The same pricer at one level alone, if quadrature met the tolerance with it at two neighbouring intervals.</summary>
    public SurfacePricer Trusting(LimitSurface one, LimitSurface other) =>
        (engine, one, other)
            is (QuadratureEngine quadrature, { Converged: true, Level: int level }, { Converged: true, Level: int otherLevel })
            ? new(context, engine)
            {
                Pass = new(context, engine, Math.Max(level, otherLevel)) { UncheckedError = TrustedError * quadrature.Tolerance },
            }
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
                && surface is { StandsForHigher.Repairs: false, RepairLimits: [.., not null, _] }
                && !surface.Lists(default)
                && Falls(top - 1, oldest);
        return isWanted && Unlimited(surface.Policy, job, shared) is { Merits.Length: > 0 } unlimited ? surface.With(unlimited) : surface;
    }

    private LimitSurface Unlimited(MaintenancePolicy policy, Job job, TableSource? shared = null)
    {
        if (!context.IsEndless(policy))
        {
            return Price(policy, CountRange.NoLimit, CountRange.NoLimit, job, shared);
        }

        try
        {
            return Pass.PriceEndless(policy, shared, job);
        }
        catch (UnpriceablePolicyException)
        {
            return new(policy, [], [], []) { IsCutShort = true };
        }
    }

    /// <summary>Hundreds of free values of M make too many pairs. Each is then priced with no age limit, and only the two ends with every N.</summary>
    private LimitSurface Compute(MaintenancePolicy policy, CountRange repairs, CountRange ages, TableSource? shared, Job job) =>
        repairs.Count > ListedWhole + 1
        && ages is { HasNumbers: true, AllowsNoLimit: true }
        && context.Search is { SevereDefectLimit: null, AgeLimitIntervals: null }
            ? Pass.Price(policy, repairs, CountRange.NoLimit, shared, job)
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
            return Pass.Price(policy, repairs, ages, shared, job);
        }

        double listed =
            ListedLives * Math.Min(repairs.Maximum + 1.0, ListedRuns) * context.Model.StagesOfRun(0).DurationAt(AgedStage.MedianGain);
        int nearAges = (int)Math.Min(Workload.MostTicks, 1 + (listed / policy.InspectionInterval));
        LimitSurface unlimited = Pass.Price(policy, repairs, CountRange.NoLimit, shared, job);
        return Pass.Price(policy, repairs, CountRange.Between(1, nearAges), shared, job).WithAgesOf(unlimited);
    }
}
