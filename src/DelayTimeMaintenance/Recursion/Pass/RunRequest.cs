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
    /// <summary>The ticks at which weight that is still normal, and still minor, is taken out of the pass: see <see cref="TailWeight"/>.</summary>
    public (int Normal, int Minor) Cutoffs { get; init; } = (int.MaxValue, int.MaxValue);

    /// <summary>The same run for another share of the cycles, which may drop as much in all.</summary>
    public RunRequest ReachedBy(double reach) => this with { Reach = reach, Negligible = Math.Min(Negligible * Reach / reach, 0.01) };
}
