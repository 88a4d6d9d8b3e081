using DelayTimeMaintenance.AgeReduction;

namespace DelayTimeMaintenance.Runs;

/// <summary>What a defect that turns severe in a region leads to by the region's end.</summary>
/// <param name="Survives">The probability of the region with no failure.</param>
/// <param name="Fails">The probability of the region with a failure.</param>
/// <param name="FailureTime">The integral over those failures of their time from the run's start.</param>
internal readonly record struct SevereOutcome(double Survives, double Fails, double FailureTime);

/// <summary>
/// The integrals over (X1, X2, X3) of one run. The policy's logic names regions; a subclass decides how to integrate them.
/// </summary>
internal abstract class RunIntegrals(RunStages stages, double tick)
{
    public RunStages Stages { get; } = stages;

    public double Tick { get; } = tick;

    /// <summary>The probability that no defect has begun by a tick.</summary>
    public double Normal(int end) => Stages.Normal.Survival((end * Tick) - Stages.Normal.Delay);

    /// <summary>The probability that a defect begins in the region's window and is still minor at its end.</summary>
    public abstract double Minor(Region region);

    /// <param name="region">Where the two onsets fall.</param>
    /// <param name="longestLag">The ticks from the earliest order of interest to the region's end.</param>
    /// <param name="waits">
    /// Receives, for that order and each a whole interval later, the integral over the failures of the expected wait for
    /// the spare. It is empty unless the severe onset's window is one tick.
    /// </param>
    public abstract SevereOutcome Severe(Region region, int longestLag, Span<double> waits);

    /// <summary>The integral of a function of the run over the part of a region that meets a fate.</summary>
    public abstract double Expect(Region region, Fate fate, Func<LastRun, double> function);
}
