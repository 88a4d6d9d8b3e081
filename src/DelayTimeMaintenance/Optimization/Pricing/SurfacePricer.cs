using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Prices the limits at one rule, k and T, and decides how far a free M must go. Safe to share between threads.</summary>
/// <remarks>
/// Every N that cycles reach comes out of one pass. Each further M adds a run to it, so M starts low and doubles for as long as
/// the cost is falling fast enough that it might beat the best.
/// </remarks>
/// <param name="context">The search.</param>
/// <param name="engine">How to integrate.</param>
/// <param name="onlyLevel">If given, one level of quadrature is trusted alone, as long as it accounts for every cycle.</param>
internal sealed class SurfacePricer(SearchContext context, IntegrationEngine engine, int? onlyLevel = null)
{
    /// <summary>A range up to this long is listed whole, even where cycles do not reach its end.</summary>
    private const int ListedWhole = 200;
    private const int MostRepairLimit = 1024;

    /// <summary>One in this many of a long grid's intervals is checked against a coarser level.</summary>
    private const int CheckedEvery = 12;

    /// <summary>The error given to those between, as a multiple of the tolerance that their neighbours met a level lower.</summary>
    private const double BetweenCheckedError = 10;

    /// <summary>The age limits left when all of them are too much work.</summary>
    private const int FewTicks = 1024;

    /// <summary>The relative error given to a price from one level. For a rough one it is twenty times what may be left unaccounted for.</summary>
    private double UncheckedError { get; init; } = 5e-3;

    /// <summary>Prices as many of some limits as can be priced, which may be none.</summary>
    /// <param name="policy">The rule, k and T.</param>
    /// <param name="repairs">The values of M.</param>
    /// <param name="ages">The values of N.</param>
    /// <param name="job">Cancellation.</param>
    /// <param name="growth">For a long range of M: the highest to start with, and the cost rate that higher ones must promise to come near.</param>
    /// <param name="shared">Tables that other rules at this T use too.</param>
    public LimitSurface Price(
        MaintenancePolicy policy,
        CountRange repairs,
        CountRange ages,
        Job job,
        (int Limit, double Rival) growth = default,
        TableSource? shared = null
    )
    {
        (CountRange lowest, int fewAges) = (
            repairs.HasNumbers ? CountRange.Exactly(repairs.Minimum) : repairs,
            Math.Max(1, FewTicks / policy.ShorteningDivisor)
        );
        CountRange early = ages.HasNumbers ? CountRange.Between(ages.Minimum, Math.Clamp(fewAges, ages.Minimum, ages.Maximum)) : ages;
        bool isCutShort = false;
        foreach ((CountRange someRepairs, CountRange someAges) in new[] { (repairs, ages), (lowest, ages), (lowest, early) }.Distinct())
        {
            try
            {
                LimitSurface surface = Grow(policy, someRepairs, someAges, growth, shared, job);
                surface.IsCutShort |= isCutShort;
                return surface;
            }
            catch (UnpriceablePolicyException refusal)
            {
                (context.Refusal, isCutShort) = (refusal, isCutShort || refusal.IsWorkLimit);
            }
        }

        return new(policy, [], [], []) { IsCutShort = isCutShort };
    }

    /// <summary>Prices every policy of an enumeration under one rule and k.</summary>
    /// <remarks>
    /// Under quadrature the level that an interval needs changes slowly with T. So some intervals are checked against a coarser level, and
    /// those between them are priced once, at the finer of their neighbours' levels. Any that may hold the winner is then checked too.
    /// </remarks>
    public LimitSurface[] PriceGrid(MaintenancePolicy template, Job job)
    {
        (LimitSurface[] surfaces, int last, long policies) = (new LimitSurface[context.Grid.Length], context.Grid.Length - 1, 0);
        void PriceEach(Func<int, bool> isWanted, Func<int, SurfacePricer> pricer, Job part)
        {
            int[] wanted = [.. Enumerable.Range(0, surfaces.Length).Where(isWanted)];
            part.ForEach(wanted.Length, context.Threads, each =>
            {
                (int i, int before) = (wanted[each], surfaces[wanted[each]]?.Merits.Length ?? 0);
                surfaces[i] = pricer(i)
                    .Price(template with { InspectionInterval = context.Grid[i] }, context.Repairs, context.Ages, job.Silent);
                context.RequireListable(Interlocked.Add(ref policies, surfaces[i].Merits.Length - before));
            });
        }

        SurfacePricer Between(int i) =>
            (surfaces[i - (i % CheckedEvery)], surfaces[Math.Min(last, i - (i % CheckedEvery) + CheckedEvery)])
                is ({ Converged: true, Level: int below }, { Converged: true, Level: int above })
                ? new(context, engine, Math.Max(below, above)) { UncheckedError = BetweenCheckedError * ((RefiningEngine)engine).Tolerance }
                : this;
        PriceEach(
            i => engine is not QuadratureEngine || last < 2 * CheckedEvery || i % CheckedEvery == 0 || i == last,
            _ => this,
            job.Part(0, 0.3)
        );
        PriceEach(i => surfaces[i] is null, Between, job.Part(0.3, 0.95));
        Incumbent best = context.NewIncumbent().Add(surfaces);
        PriceEach(
            i => surfaces[i] is { Level: null, Best: { } own } && engine is QuadratureEngine && best.Ties(own.Merit, SearchContext.Margin),
            _ => this,
            job.Part(0.95, 1)
        );
        return surfaces;
    }

    private LimitSurface Grow(
        MaintenancePolicy policy,
        CountRange repairs,
        CountRange ages,
        (int Limit, double Rival) growth,
        TableSource? shared,
        Job job
    )
    {
        if (repairs.Count <= ListedWhole + 1 || growth.Limit == 0)
        {
            return Compute(policy, repairs, ages, shared, job);
        }

        // Where every run is the same, the cost moves steadily from that of a few repairs to that of no limit.
        bool isEndless =
            context.Model is { IsAgeless: true, ExtraCosts.Count: 0, FailureRepair: null }
            && repairs.AllowsNoLimit
            && ages.AllowsNoLimit
            && engine is QuadratureEngine;
        LimitSurface Below(int limit) =>
            Compute(policy, CountRange.Between(repairs.Minimum, Math.Min(limit, repairs.Maximum)), ages, shared, job);
        int highest = repairs.Minimum - 1 + (isEndless ? Math.Min(growth.Limit, 4) : growth.Limit);
        LimitSurface surface = Below(highest);
        try
        {
            while (highest < repairs.Maximum && !surface.StandsForHigher.Repairs && MayGainFromRepairs(surface, growth.Rival))
            {
                if (isEndless)
                {
                    return surface.With(Compute(policy, CountRange.NoLimit, CountRange.NoLimit, shared, job));
                }

                surface.IsCutShort = highest - repairs.Minimum >= MostRepairLimit;
                if (surface.IsCutShort)
                {
                    break;
                }

                surface = Below(highest += highest - repairs.Minimum + 1);
            }
        }
        catch (UnpriceablePolicyException refusal) when (refusal.IsWorkLimit)
        {
            surface.IsCutShort = true;
        }

        return surface;
    }

    /// <summary>Looks at the last three values of M, at their best N and at the highest.</summary>
    private bool MayGainFromRepairs(LimitSurface surface, double rival)
    {
        (int rows, int width) = (surface.RepairLimits.Length, surface.AgeLimits.Length);
        Merit Best(int back) =>
            surface.Merits[((rows - back) * width) + LimitSurface.IndexOfBest(surface.Merits.AsSpan((rows - back) * width, width))];
        Merit Oldest(int back) => surface.Merits[((rows - back + 1) * width) - 1];
        rival = Math.Min(rival, surface.Best!.Value.Merit is { ConstraintRatio: <= 1 } own ? own.CostRate : rival);
        double noise = engine is RefiningEngine refining ? Math.Min(0.01 * refining.Tolerance, 1e-6) : 1e-6;

        // A longer cycle spreads its replacement over more runs, so at best the cost falls as one over M.
        bool Falls(Merit last, Merit before) =>
            (
                last.ConstraintRatio > 1
                && last.ConstraintRatio < 0.99 * before.ConstraintRatio
                && !(last.CostRate > Math.Max(rival, before.CostRate))
            )
            || (
                before.CostRate - last.CostRate is var gain
                && gain > noise * Math.Abs(last.CostRate)
                && (last.ConstraintRatio <= Math.Max(1, before.ConstraintRatio))
                && last.CostRate - (gain * (surface.RepairLimits[^1] - 1)) < rival + (0.03 * Math.Abs(rival))
            );
        if (Falls(Best(1), Best(2)) || Falls(Oldest(1), Oldest(2)))
        {
            return true;
        }

        // Where repairs leave a falling hazard, each further run is cheaper than the one before.
        double RunRate(int back) =>
            ((Oldest(back).CostRate * Oldest(back).Annuity) - (Oldest(back + 1).CostRate * Oldest(back + 1).Annuity))
            / (Oldest(back).Annuity - Oldest(back + 1).Annuity);
        return rows > 2
            && Oldest(1).Annuity > 1.001 * Oldest(2).Annuity
            && RunRate(1) < 0.98 * RunRate(2)
            && RunRate(1) - (3 * (RunRate(2) - RunRate(1))) < rival;
    }

    /// <summary>Far out in a heavy tail the hazard only falls, so no age limit there can beat having none.</summary>
    private LimitSurface Compute(MaintenancePolicy policy, CountRange repairs, CountRange ages, TableSource? shared, Job job)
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

        int nearAges = (int)
            Math.Min(
                1e6,
                1 + (4 * Math.Min(repairs.Maximum + 1.0, 8) * context.Model.StagesOfRun(0).DurationAt(0.7) / policy.InspectionInterval)
            );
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
            MostSteps = context.MostSteps,
            ServesLowerAges = ages.HasNumbers,
        };
        plan = plan with { CountedRepairs = Math.Max(plan.CountedRepairs, repairs.Count > 1 ? repairs.Maximum : 0) };

        // A long range is listed as far as cycles reach in the first pass. Replicates run side by side, so quadrature goes first.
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

        Func<Approximation, double[]> pass = CyclePass.Figures(plan, each => new SurfaceLedger(each), Figures);
        if (engine is not QuadratureEngine)
        {
            CyclePass.Figures(plan, each => new SurfaceLedger(each), Figures)(context.RoughEngine.AtLevel(1, job));
        }

        Merit[] merits = [];
        bool converged = true;
        bool isPriced = false;
        int? checkedLevel = null;
        if (onlyLevel is { } level && engine is QuadratureEngine quadrature)
        {
            double[] figures =
                shared is null || FailureRepairLimit.IsNeeded(context.Model)
                    ? pass(quadrature.AtLevel(level, job))
                    : Figures(new CyclePass(plan).Play(shared, () => new SurfaceLedger(plan)));
            isPriced =
                Read(Estimate.FromLevels(figures, figures), ref merits)
                <= Math.Min(UncheckedError, (level == 0 ? 10 : 0.5) * quadrature.Tolerance);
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
                        checkedLevel = (approximation as RefiningEngine.AtOneLevel)?.Level;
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
