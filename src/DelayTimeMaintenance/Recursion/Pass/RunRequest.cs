using DelayTimeMaintenance.AgeReduction;

namespace DelayTimeMaintenance.Recursion;

/// <summary>A run to be played, and how well.</summary>
/// <param name="Start">The paper's T_p, in ticks; a fraction if the run is only a point to interpolate from.</param>
/// <param name="Stages">Its stages.</param>
/// <param name="Horizon">The ticks to the age limit.</param>
/// <param name="Reach">The probability that a cycle has this run.</param>
/// <param name="Negligible">A probability within the run that is small enough to drop.</param>
/// <param name="LastStart">The latest start that the result will stand for; no order lies further back than that.</param>
internal sealed record RunRequest(double Start, RunStages Stages, int Horizon, double Reach, double Negligible, int LastStart)
{
    /// <summary>However unlikely a run is, it drops no more than this at once.</summary>
    private const double MostDropped = 0.01;

    /// <summary>The ticks at which weight that is still normal, and still minor, is taken out of the pass: see <see cref="TailWeight"/>.</summary>
    public (int Normal, int Minor) Cutoffs { get; init; } = (int.MaxValue, int.MaxValue);

    /// <summary>For a run that follows a repaired failure: the time from its first tick's start to that, and the stage that is put off for it.</summary>
    /// <remarks>The run counts that time as its own, so that whichever run outlasts a tick counts all of it.</remarks>
    public (double Time, WearStage Stage) Idle { get; private init; }

    /// <summary>The run that starts at a moment within this one's first tick.</summary>
    public RunRequest At(double moment, CyclePlan plan)
    {
        (RunStages stages, double time) = (plan.Model.StagesOfRun((Start + moment) * plan.Grid.Tick), moment * plan.Grid.Tick);
        return this with { Stages = stages.PostponedBy(time), Idle = (time, stages.FirstLasting()) };
    }

    /// <summary>The same run for another share of the cycles, which may drop as much in all.</summary>
    public RunRequest ReachedBy(double reach) =>
        this with
        {
            Reach = reach,
            Negligible = Math.Min(Negligible * Reach / reach, MostDropped),
        };
}
