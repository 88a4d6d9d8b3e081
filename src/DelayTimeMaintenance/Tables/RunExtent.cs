using DelayTimeMaintenance.AgeReduction;

namespace DelayTimeMaintenance.Tables;

/// <summary>The ticks of a run in which its onsets can fall. Ticks are numbered from 0 at the run's start.</summary>
/// <param name="Horizon">The ticks to the age limit.</param>
/// <param name="FirstOnset">The first tick in which the minor defect can begin.</param>
/// <param name="EndOnset">The tick after the last in which it can.</param>
/// <param name="FirstDistance">The fewest ticks by which the severe onset's tick can follow the minor one's.</param>
/// <param name="EndDistance">One more than the most.</param>
/// <param name="Needed">The larger of the two ends, had neither been cut short.</param>
internal readonly record struct RunExtent(int Horizon, int FirstOnset, int EndOnset, int FirstDistance, int EndDistance, int Needed)
{
    /// <summary>The ticks for which tables over this extent are whole.</summary>
    public int Covered => Math.Max(EndOnset, EndDistance) is var longest && longest < Needed ? longest : Horizon;

    /// <param name="stages">The run's stages.</param>
    /// <param name="tick">The tick's length.</param>
    /// <param name="horizon">The ticks to the age limit.</param>
    /// <param name="negligible">The probability that may be left out of each stage's tail.</param>
    /// <param name="mostTicks">Where to cut either end short.</param>
    /// <param name="cutoffs">The ticks beyond which neither is needed.</param>
    public static RunExtent Of(
        RunStages stages,
        double tick,
        int horizon,
        double negligible,
        int mostTicks,
        (int Normal, int Minor) cutoffs
    )
    {
        double gain = Math.Max(1, -Math.Log(negligible));
        int Ticks(double time, int more) => (int)Math.Min(horizon, Math.Floor(time / tick) + more);
        (int endOnset, int endDistance) = (Ticks(stages.Normal.DurationAt(gain), 1), Ticks(stages.Minor.DurationAt(gain), 2));
        (endOnset, endDistance) = (Math.Min(endOnset, cutoffs.Normal), Math.Min(endDistance, cutoffs.Minor));
        return new(
            horizon,
            Math.Min(mostTicks, Ticks(stages.Normal.Delay, 0)),
            Math.Min(mostTicks, endOnset),
            Math.Min(mostTicks, Ticks(stages.Minor.Delay, 0)),
            Math.Min(mostTicks, endDistance),
            Math.Max(endOnset, endDistance)
        );
    }
}
