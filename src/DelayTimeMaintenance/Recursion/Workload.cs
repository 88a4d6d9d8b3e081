using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Runs;

namespace DelayTimeMaintenance.Recursion;

/// <summary>A rough forecast of a pass, made in microseconds, so that a hopeless one is refused before it starts.</summary>
/// <param name="Ticks">How many ticks the longest cycles that matter last.</param>
/// <param name="LongestRun">How many ticks the longest run that matters lasts.</param>
/// <param name="Runs">How many runs of typical length those cycles have.</param>
/// <param name="Steps">The work of the default engine, in steps of about a nanosecond.</param>
internal readonly record struct Workload(double Ticks, double LongestRun, double Runs, double Steps)
{
    public const int MostTicks = 2_000_000;
    public const int MostTicksInRun = 100_000;
    public const double MostSteps = 3e10;

    /// <summary>A level that took more than this is not followed by a finer one, which would take twice as long.</summary>
    public const double MostStepsToRefine = 1e10;

    /// <summary>The steps for one cohort, or one order time within a run, over one tick.</summary>
    public const double StepsPerBranch = 50;

    /// <summary>So few ticks are always affordable, and not worth a forecast.</summary>
    public const int FewTicks = 128;

    public bool IsAffordable => Ticks <= MostTicks && LongestRun <= MostTicksInRun && Steps <= MostSteps;

    public static Workload Of(CyclePlan plan, double negligible)
    {
        double tick = plan.Grid.Tick;
        double gain = -Math.Log(negligible);
        (double typicalEnd, double runs) = FollowTypicalCycle(plan, gain);
        RunStages first = plan.Model.StagesOfRun(0);
        RunStages later = runs > 1 ? plan.Model.StagesOfRun(Math.Max(tick, typicalEnd / 2)) : first;
        double firstRun = Math.Min(plan.LastTick, TicksOf(plan, first.DurationAt(gain)));
        double laterRun = Math.Min(plan.LastTick / 2.0, TicksOf(plan, later.DurationAt(gain / 2)));
        double ticks = Math.Min(plan.LastTick, runs > 1 ? Math.Max(firstRun, (typicalEnd / tick) + (2 * laterRun)) : firstRun);

        double cohorts = Math.Min(Math.Min(plan.CountedRepairs + 1.0, runs), 6 * Math.Sqrt(runs));
        double awaited = Math.Min(plan.Grid.LongestLag, ticks / 2) / plan.Grid.TicksPerInterval;
        double laterSteps = runs > 1 ? ticks * StepsOfRun(plan, later, laterRun, cohorts * (1 + (awaited / 30))) : 0;
        return new(ticks, firstRun, runs, StepsOfRun(plan, first, firstRun, 1) + laterSteps);
    }

    /// <summary>Refuses a pass that is past the limits.</summary>
    public static void RequireAffordable(CyclePlan plan, double negligible)
    {
        if (plan.LastTick <= FewTicks)
        {
            return;
        }

        // Added events may end every cycle early, which the forecast cannot see; the pass then stops itself if they do not.
        Workload forecast = Of(plan, negligible);
        if (
            !forecast.IsAffordable
            && (plan.Model.AddedEvents.Count == 0 || plan.Policy.AgeLimitIntervals is not null || forecast.LongestRun > MostTicksInRun)
        )
        {
            throw Refusal(
                plan,
                Guard.Text($"{(forecast.Ticks > MostTicks ? "more than" : "about")} {Math.Min(forecast.Ticks, MostTicks):F0}")
            );
        }
    }

    /// <summary>Stops a pass that the forecast let through wrongly.</summary>
    public static void RequireNotOverrun(CyclePlan plan, int tick, double steps)
    {
        if (tick > MostTicks || steps > 2 * MostSteps)
        {
            throw Refusal(plan, Guard.Text($"more than {tick}"));
        }
    }

    /// <summary>The ticks for which a run must be followed, to leave out no more than e^−gain of it.</summary>
    public static int RunLength(CyclePlan plan, int start, RunStages stages, double gain)
    {
        int toAgeLimit = plan.LastTick - start;
        double length =
            toAgeLimit <= plan.Grid.TicksPerInterval
                ? toAgeLimit
                : Math.Min(toAgeLimit, TicksOf(plan, stages.DurationAt(Math.Max(gain, 1))));

        // The forecast has seen to it that little lies beyond this cap, and what does is missed from the total probability.
        return (int)Math.Min(length, 2 * MostTicksInRun);
    }

    /// <summary>A duration in ticks, rounded up to whole intervals.</summary>
    private static double TicksOf(CyclePlan plan, double duration) =>
        (Math.Floor(duration / plan.Grid.Tick / plan.Grid.TicksPerInterval) + 1) * plan.Grid.TicksPerInterval;

    /// <summary>Strings runs of typical length together until failures have thinned them to e^−gain, or a limit comes.</summary>
    private static (double End, double Runs) FollowTypicalCycle(CyclePlan plan, double gain)
    {
        double tick = plan.Grid.Tick;
        double mostRuns = plan.RepairLimit ?? double.PositiveInfinity;
        (double time, double runs, double lost) = (0, 0, 0);
        while (lost < gain && runs < mostRuns && time < Math.Min(plan.LastTick, 2.0 * MostTicks) * tick)
        {
            RunStages stages = plan.Model.StagesOfRun(time);
            double stride = Math.Min(Math.Max(1, Math.Floor(runs / 8)), mostRuns - runs);
            double survival = 0;
            foreach (double share in (ReadOnlySpan<double>)[1.0 / 6, 0.5, 5.0 / 6])
            {
                survival += stages.Severe.Survival((share * tick) - stages.Severe.Delay) / 3;
            }

            lost -= stride * Math.Log(survival);
            runs += stride;
            time += stride * Math.Max(tick, stages.Normal.DurationAt(1) + stages.Minor.DurationAt(1) + (tick / 2));
        }

        // However soon typical cycles fail, some are repaired.
        return (time, plan.RepairLimit == 1 ? 1 : Math.Max(2, runs));
    }

    private static double StepsOfRun(CyclePlan plan, RunStages stages, double ticks, double cohorts)
    {
        RunProfile run = new(stages, plan.Grid.Tick, ticks * plan.Grid.Tick);
        double onsetPanels = run.Normal.Landmarks.Length + run.Minor.Landmarks.Length - 1;
        double severePanels = onsetPanels + run.Severe.Landmarks.Length - 1 + plan.Grid.LeadTimeBends.Length;
        double distances = run.Minor.IsInstant ? 0 : Math.Min(ticks / 2, 1 + ((run.Minor.Delay + run.Minor.End) / plan.Grid.Tick / 2));
        return ticks * ((600 * onsetPanels * severePanels) + (distances * (30 + (15 * severePanels))) + (5 * StepsPerBranch * cohorts));
    }

    private static ArgumentOutOfRangeException Refusal(CyclePlan plan, string ticks) =>
        Refusal(plan.Policy, Guard.Text($"{ticks} ticks of {plan.Grid.Tick:G4}"));

    private static ArgumentOutOfRangeException Refusal(MaintenancePolicy policy, string length) =>
        new(
            nameof(policy),
            Guard.Text(
                $"policy must be within the limits on work (about 1,700 ticks to a cycle with repairs, {MostTicksInRun} without), but under ({policy}) cycles last {length}. Set or lower AgeLimitIntervals or SevereDefectLimit, lengthen InspectionInterval, or lower ShorteningDivisor."
            )
        );
}
