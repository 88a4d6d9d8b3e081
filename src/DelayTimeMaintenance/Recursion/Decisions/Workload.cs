using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Recursion;

/// <summary>The limits on work. Work is counted in steps of about a nanosecond, not timed, so that results are repeatable.</summary>
internal static class Workload
{
    public const int MostTicks = 2_000_000;

    /// <summary>The longest that either of a run's first two stages is tabulated for, at first and at most.</summary>
    public const int FirstTicksInRun = 8192;
    public const int MostTicksInRun = 250_000;

    /// <summary>The numbers in one run's table of flows, or in a search's: a gigabyte. Only thousands of names for endings, or of values of M, come near.</summary>
    public const int MostFlows = 1 << 27;

    public const double MostSteps = 6e10;

    /// <summary>A level that took more than this is not followed by a finer one, which could take several times as long.</summary>
    public const double MostStepsToRefine = 6e9;

    /// <summary>The steps that a pass takes to set up and to read off, however short it is.</summary>
    public const double StepsToStart = 3e4;

    /// <summary>The steps that one number takes in a sum of rows.</summary>
    public const double StepsPerValue = 0.25;

    /// <summary>A start beyond this tick shows a tail with no mean.</summary>
    public const double LatestTick = 1e100;

    /// <summary>A pass is not judged by its pace before this share of its work, this many steps and this many ticks.</summary>
    private const double TrialShare = 0.02;
    private const double TrialSteps = 5e8;
    private const int TrialTicks = 100;

    /// <summary>Its forecast is rough, so it must then exceed a limit this many times.</summary>
    private const double HopelessExcess = 4;

    /// <summary>Stops a pass that is past its limit, or that has gone far enough to show that it will be.</summary>
    /// <param name="plan">The pass.</param>
    /// <param name="steps">The work so far.</param>
    /// <param name="tick">How far it has come.</param>
    /// <param name="lastTick">How far it looks like having to go.</param>
    [MethodImpl(Hot.Small)]
    public static void Require(CyclePlan plan, double steps, int tick, double lastTick)
    {
        bool looksHopeless =
            steps > Math.Max(TrialShare * plan.MostSteps, TrialSteps)
            && tick > TrialTicks
            && (
                steps * lastTick / tick > HopelessExcess * plan.MostSteps
                || (tick > TrialShare * MostTicks && lastTick > HopelessExcess * MostTicks)
            );
        if (tick > MostTicks || steps > plan.MostSteps || looksHopeless)
        {
            throw Refusal(plan, tick);
        }
    }

    /// <summary>Refuses, before any work, a ready rule on ticks so short that most units stay normal for longer than any table.</summary>
    public static void RequireStagesWithinReach(CyclePlan plan)
    {
        // Another rule, an added event, a false alarm or a shock may end the run before then.
        if (
            plan is { LastTick: > MostTicksInRun, Model: { ShockRate: 0, AddedEvents.Count: 0 } }
            && (plan.Policy.Rule == MaintenanceRule.Paper || plan.Policy.Rule is StandardRule)
            && plan.Model.InspectionErrors.Wrong(UnitState.Normal) == 0
            && plan.Model.NormalStage.Survival(MostTicksInRun * plan.Grid.Tick) > 0.5
        )
        {
            throw Refusal(plan, MostTicksInRun);
        }
    }

    public static UnpriceablePolicyException Refusal(CyclePlan plan, int tick) =>
        new(
            Guard.Text(
                $"within the limits on work (a minute or two, {MostTicks} ticks to a cycle and {MostTicksInRun} to a stage), but under ({plan.Policy}) cycles last {(tick > 0 ? Guard.Text($"well over {tick}") : "too many")} ticks of {plan.Grid.Tick:G4}. Set or lower AgeLimitIntervals or SevereDefectLimit, lengthen InspectionInterval, or lower ShorteningDivisor."
            ),
            isWorkLimit: true
        );
}
