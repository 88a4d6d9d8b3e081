using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion;

/// <summary>How finely a pass must follow failures that are repaired as they happen, and so start runs between ticks.</summary>
/// <remarks>Ticks are cut to about the life of a worn run. Within those, see <see cref="FailureMoments"/>.</remarks>
internal static class RepairedFailures
{
    /// <summary>The moments with which quadrature corrects another engine, which has only one.</summary>
    public const int CorrectingMoments = 11;

    /// <summary>A few more moments gain little where a density is singular, so two levels may share this much of the tolerance.</summary>
    public const double SharedShare = 0.5;

    /// <summary>A tick is at most this many lives of the most worn run that cycles reach.</summary>
    private const double LivesPerTick = 1;

    /// <summary>Where inspections can end a cycle, it is taken to last no more than this many lives of a new unit.</summary>
    private const double MostLives = 10;

    /// <summary>With a limit on repairs, few runs are so worn as to last less than this share of a new one.</summary>
    private const double LeastShareOfLife = 0.125;

    /// <summary>A cycle that needs more ticks than this has failures that pile up.</summary>
    private const int MostTicks = 2000;

    /// <summary>With fewer moments than the first, in a tick of more lives than the second, prices can be off by several per cent.</summary>
    private const int TrustedMoments = 6;
    private const double TrustedLivesPerTick = 0.125;

    public static bool AreIn(MaintenanceModel model) => model.RepairsFailureAfter(0) && model.HiddenFailures is null;

    /// <summary>Whether what follows a repair has kinks in its moment, as a failure-free period or a fixed lead time gives it.</summary>
    public static bool MeetKinks(CyclePlan plan) =>
        AreIn(plan.Model) && (!plan.Model.HasSmoothStages || (plan.Model.FailureRepair!.Limit is not null && plan.Grid.Bends.Length > 0));

    /// <summary>They rise with the level, so that their error shows in the levels' difference.</summary>
    public static int MomentsUnder(Approximation approximation) =>
        approximation is RefiningEngine.AtOneLevel { Engine: QuadratureEngine engine } level
            ? Math.Min(engine.OrderAt(level.Level - 1), GaussNodes.MostExactOrder)
            : 1;

    /// <summary>Whether one level alone cannot be trusted. Misplacing a run within its tick loses no cycle, so only another level shows it.</summary>
    public static bool NeedACheck(CyclePlan plan, Approximation approximation) =>
        AreIn(plan.Model)
        && MomentsUnder(approximation) < TrustedMoments
        && plan.Grid.Tick > TrustedLivesPerTick * plan.Model.StagesOfRun(0).DurationAt(1);

    /// <summary>How many of a pass's ticks make one of a rule's.</summary>
    public static int PartsOfTick(MaintenanceModel model, MaintenancePolicy policy)
    {
        (double tick, int? limit) = (policy.InspectionInterval / policy.ShorteningDivisor, model.FailureRepair!.Limit);
        double life = model.StagesOfRun(0).DurationAt(1);
        double oldest = Math.Min(
            (policy.AgeLimitIntervals ?? (double)int.MaxValue) * policy.InspectionInterval,
            (1.0 + limit ?? double.PositiveInfinity) * 2 * life
        );
        oldest =
            policy.AgeLimitIntervals != 1 && model.CanFind(UnitState.SevereDefect)
                ? Math.Min(oldest, Math.Max(tick, MostLives * life))
                : oldest;
        double worn = limit is null
            ? model.StagesOfRun(oldest).DurationAt(1)
            : Math.Max(LeastShareOfLife * life, model.StagesOfRun(oldest / 2).DurationAt(1));
        double parts = Math.Ceiling(tick * ((1 / Math.Min(life, worn)) + model.ShockRate) / LivesPerTick);
        return parts * Math.Max(1, oldest / tick) <= MostTicks || parts == 1
            ? (int)parts
            : throw new UnpriceablePolicyException(
                Guard.Text(
                    $"one under which repaired failures do not pile up, but by age {oldest:G4} under ({policy}) they come every {worn:G3}. Set a lower age limit, or a FailureRepair.Limit."
                ),
                isWorkLimit: true
            );
    }
}
