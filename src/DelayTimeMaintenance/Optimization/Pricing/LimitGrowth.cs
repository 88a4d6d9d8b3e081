using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Where the best limits are expected at an interval that is yet to be priced.</summary>
/// <param name="Repairs">How many values of M to start with.</param>
/// <param name="Age">The greatest age limit to start with, as a time; infinite for all.</param>
/// <param name="Rival">The cost rate that higher limits must promise to come near.</param>
/// <param name="IsWary">Whether high values of M have been tried in vain at another interval, up to the limit on work.</param>
internal readonly record struct Prospect(int Repairs, double Age, double Rival, bool IsWary);

/// <summary>Decides how far a free M and N must go at one interval. Each starts low, and rises while the cost falls fast enough to matter.</summary>
/// <remarks>A longer cycle spreads its replacement over more runs and more time, so at best the cost falls as one over either limit.</remarks>
/// <param name="context">The search.</param>
/// <param name="engine">How the passes integrate.</param>
/// <param name="interval">T.</param>
/// <param name="pass">Prices some values of M and of N.</param>
internal sealed class LimitGrowth(
    SearchContext context,
    IntegrationEngine engine,
    double interval,
    Func<CountRange, CountRange, LimitSurface> pass
)
{
    private const int MostRepairs = 1024;

    /// <summary>Beyond this, M rises only on the hope that a falling hazard will repay it, unless the best M is as high.</summary>
    private const int ManyRepairs = 48;

    /// <summary>Where every run is the same, the cost mostly moves steadily from that of this many repairs to that of no limit.</summary>
    private const int RepairsBeforeNoLimit = 4;

    /// <summary>Repaired failures can keep a cycle going for ever. It is followed for at most this many lives.</summary>
    private const double MostLives = 256;

    /// <summary>Higher limits are tried if they might come within this share of the rival.</summary>
    private const double Contention = 0.03;

    /// <summary>An age limit matters if it might come within this share of its surface's best: twice the error of rough prices.</summary>
    private const double NearBest = 2 * SearchContext.Margin;

    /// <summary>A gain is noise below this share of the cost, or below this share of the tolerance.</summary>
    private const double Noise = 1e-6;
    private const double NoiseInTolerance = 0.01;

    /// <summary>The factors below which a constraint's ratio, and the cost rate of one more run, count as falling.</summary>
    private const double FallOfRatio = 0.99;
    private const double FallOfRunRate = 0.98;

    /// <summary>The rate of one more run is taken to fall by at most this many times its last step.</summary>
    private const double StepsOfRunRate = 3;

    /// <summary>A run that lengthens the cycle by less than this factor is too rare for its rate to be read.</summary>
    private const double LeastLengthening = 1.001;

    /// <summary>The oldest age at which a surface might be at its best; infinite if that is the oldest priced.</summary>
    public static double OldestUseful(LimitSurface surface, double rival = double.PositiveInfinity)
    {
        (Incumbent best, int width) = (new Incumbent(1).Add(surface.Best?.Merit), surface.AgeLimits.Length);
        double bar = Math.Min(best.Within(NearBest), best.HasFeasible ? rival + (Contention * Math.Abs(rival)) : double.PositiveInfinity);
        if (width < 2 || surface.Best?.Limits.Age is not { } bestAge)
        {
            return double.PositiveInfinity;
        }

        for (int column = width - 1; surface.AgeLimits[column] is not { } age || age > bestAge || column == width - 1; column--)
        {
            int earlier = Math.Min(3 * column / 4, column - 1);
            for (int at = 0; at < surface.RepairLimits.Length * width; at += width)
            {
                // From three quarters of an age to all of it, one over the age falls by a third of what is then left.
                (double now, double before) = (
                    best.ObjectiveOf(surface.Merits[at + column]),
                    best.ObjectiveOf(surface.Merits[at + earlier])
                );
                if (now - (3 * Math.Max(0, before - now)) <= bar)
                {
                    return column == width - 1 ? double.PositiveInfinity : surface.AgeLimits[column]!.Value * surface.Interval;
                }
            }
        }

        return bestAge * surface.Interval;
    }

    public LimitSurface From(Prospect prospect, CountRange repairs, CountRange ages)
    {
        for (double age = prospect.Age; ages.HasNumbers && age / interval < ages.Maximum - ages.Minimum - 1.0; age *= 2)
        {
            LimitSurface surface = OverRepairs(
                prospect,
                repairs,
                CountRange.Between(ages.Minimum, Math.Max(ages.Minimum, (int)(age / interval) + 1))
            );
            if (age < interval)
            {
                // Longer intervals have reached the older ages, and inspections so far apart prevent next to nothing.
                return surface;
            }

            if (surface.StandsForHigher.Age)
            {
                break;
            }

            if (double.IsFinite(OldestUseful(surface, prospect.Rival)))
            {
                return surface;
            }

            if (surface.IsCutShort || age >= MostLives * context.Model.StagesOfRun(0).DurationAt(1))
            {
                surface.IsStillFalling = true;
                return surface;
            }

            prospect = prospect with { Repairs = Math.Max(prospect.Repairs, surface.RepairLimits.Length) };
        }

        return OverRepairs(prospect, repairs, ages);
    }

    /// <summary>The cost rate of what one policy's cycles have beyond another's.</summary>
    private static double MarginalRate(Merit longer, Merit shorter) =>
        ((longer.CostRate * longer.Annuity) - (shorter.CostRate * shorter.Annuity)) / (longer.Annuity - shorter.Annuity);

    /// <summary>The policy with the oldest age limit in some row of M, counted back from 1 for the last.</summary>
    private static Merit Oldest(LimitSurface surface, int back) =>
        surface.Merits[((surface.RepairLimits.Length - back + 1) * surface.AgeLimits.Length) - 1];

    /// <summary>Whether some higher M may beat having no limit. It may if later runs are dearer, as when an order outlives its run.</summary>
    private static bool MayDipOnTheWay(LimitSurface surface, Merit unlimited)
    {
        (double last, double rest) = (MarginalRate(Oldest(surface, 1), Oldest(surface, 2)), MarginalRate(unlimited, Oldest(surface, 1)));
        return unlimited.Annuity > LeastLengthening * Oldest(surface, 1).Annuity
            && rest > last
            && rest + (StepsOfRunRate * (rest - last)) > unlimited.CostRate * (1 + NearBest);
    }

    private static bool IsSpeculative(LimitSurface surface) =>
        surface.RepairLimits.Length > ManyRepairs && surface.Best?.Limits.Repairs < surface.RepairLimits[ManyRepairs / 2];

    private LimitSurface OverRepairs(Prospect prospect, CountRange repairs, CountRange ages)
    {
        if (repairs.Count <= SurfacePricer.ListedWhole + 1)
        {
            return pass(repairs, ages);
        }

        bool isEndless =
            context.Model is { IsAgeless: true, ExtraCosts.Count: 0, FailureRepair: null }
            && repairs.AllowsNoLimit
            && ages.AllowsNoLimit
            && engine is QuadratureEngine;
        LimitSurface Below(int limit) => pass(CountRange.Between(repairs.Minimum, Math.Min(limit, repairs.Maximum)), ages);
        int highest = repairs.Minimum - 1 + (isEndless ? Math.Min(prospect.Repairs, RepairsBeforeNoLimit) : prospect.Repairs);
        (LimitSurface surface, LimitSurface? unlimited) = (Below(highest), null);
        try
        {
            while (highest < repairs.Maximum && !surface.StandsForHigher.Repairs && MayGainFromRepairs(surface, prospect.Rival))
            {
                if (isEndless && !MayDipOnTheWay(surface, (unlimited ??= pass(CountRange.NoLimit, CountRange.NoLimit)).Merits[0]))
                {
                    break;
                }

                surface.IsCutShort = highest - repairs.Minimum >= (prospect.IsWary && IsSpeculative(surface) ? ManyRepairs : MostRepairs);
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

        surface = unlimited is null ? surface : surface.With(unlimited);

        // That says nothing of the work that shorter intervals take, so it must not end the scan.
        if (surface.IsCutShort && IsSpeculative(surface))
        {
            (surface.IsCutShort, surface.IsStillFalling) = (false, true);
        }

        return surface;
    }

    /// <summary>Looks at the last three values of M, at their best N and at the highest.</summary>
    private bool MayGainFromRepairs(LimitSurface surface, double rival)
    {
        (int rows, int width) = (surface.RepairLimits.Length, surface.AgeLimits.Length);
        Merit Best(int back) =>
            surface.Merits[((rows - back) * width) + LimitSurface.IndexOfBest(surface.Merits.AsSpan((rows - back) * width, width))];
        rival = Math.Min(rival, surface.Best!.Value.Merit is { ConstraintRatio: <= 1 } own ? own.CostRate : rival);
        double noise = engine is RefiningEngine refining ? Math.Min(NoiseInTolerance * refining.Tolerance, Noise) : Noise;
        bool Falls(Merit last, Merit before) =>
            (
                last.ConstraintRatio > 1
                && last.ConstraintRatio < FallOfRatio * before.ConstraintRatio
                && !(last.CostRate > Math.Max(rival, before.CostRate))
            )
            || (
                before.CostRate - last.CostRate is var gain
                && gain > noise * Math.Abs(last.CostRate)
                && (last.ConstraintRatio <= Math.Max(1, before.ConstraintRatio))
                && last.CostRate - (gain * (surface.RepairLimits[^1] - 1)) < rival + (Contention * Math.Abs(rival))
            );
        if (Falls(Best(1), Best(2)) || Falls(Oldest(surface, 1), Oldest(surface, 2)))
        {
            return true;
        }

        // Where repairs leave a falling hazard, each further run is cheaper than the one before.
        double RunRate(int back) => MarginalRate(Oldest(surface, back), Oldest(surface, back + 1));
        return rows > 2
            && Oldest(surface, 1).Annuity > LeastLengthening * Oldest(surface, 2).Annuity
            && RunRate(1) < FallOfRunRate * RunRate(2)
            && RunRate(1) - (StepsOfRunRate * (RunRate(2) - RunRate(1))) < rival;
    }
}
