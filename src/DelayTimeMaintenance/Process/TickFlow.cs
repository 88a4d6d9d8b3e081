using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Process;

/// <summary>What some histories do over one tick, thinned by shocks and discounted. Each member is probability × that quantity.</summary>
/// <param name="Alive">Those that still run at the tick's end.</param>
/// <param name="Fails">Those that fail in it, by wear or by a shock.</param>
/// <param name="FailureTime">Their time from the tick's start.</param>
/// <param name="Running">The time in service.</param>
/// <param name="MinorTime">The part of that with a minor defect.</param>
/// <param name="SevereTime">The part with a severe one.</param>
internal readonly record struct TickFlow(
    double Alive,
    double Fails,
    double FailureTime,
    double Running,
    double MinorTime,
    double SevereTime
)
{
    [MethodImpl(Hot.Small)]
    public static TickFlow operator +(in TickFlow x, in TickFlow y) =>
        new(
            x.Alive + y.Alive,
            x.Fails + y.Fails,
            x.FailureTime + y.FailureTime,
            x.Running + y.Running,
            x.MinorTime + y.MinorTime,
            x.SevereTime + y.SevereTime
        );

    [MethodImpl(Hot.Small)]
    public static TickFlow operator *(in TickFlow x, double weight) =>
        new(x.Alive * weight, x.Fails * weight, x.FailureTime * weight, x.Running * weight, x.MinorTime * weight, x.SevereTime * weight);

    /// <summary>The flow, as of its tick's start, of those that do not wear out in it and of some severe defects.</summary>
    public static TickFlow Of(TickGrid grid, double lasting, in SevereOutcome severe)
    {
        (Measure money, double alive) = (grid.Money, lasting + severe.Survives);
        double running = (alive * money.TickAnnuity) + severe.FailureAnnuity;

        // By parts, the shocks that come before a failure by wear make up for its thinning. The interest on its time is, to second order, twice that on its annuity.
        double shockTime = grid.ShockRate > 0 ? grid.ShockRate / money.Decay * (money.TickAnnuity - (grid.Tick * money.TickDecay)) : 0;
        return new(
            alive * money.TickDecay,
            severe.Fails - (money.Decay * severe.FailureAnnuity) + (grid.ShockRate * running),
            (2 * severe.FailureAnnuity) - severe.FailureTime + (alive * shockTime),
            running,
            0,
            0
        );
    }
}
