using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Restates a stretch in which failures hide as one in which nothing fails, so that the same Bellman step solves it. For one thread.</summary>
/// <remarks>
/// All the weight lasts to the owner's next move. The part that has failed by then costs its time, and makes that move a failure's ending.
/// An inspection is taken to find every failure.
/// </remarks>
/// <param name="lanes">The states of the spare, and the prices.</param>
/// <param name="longest">The most ticks that a stretch may have.</param>
internal sealed class UnseenFailures(TickLanes lanes, int longest)
{
    private readonly TickFlow[] lasting = new TickFlow[longest];
    private readonly double[] costs = new double[longest];
    private readonly double[] allFound = new double[longest * lanes.Width];
    private readonly double[] allStops = new double[(longest + 1) * lanes.Width];

    /// <summary>What the time spent failed costs on each tick of the stretch last restated.</summary>
    public ReadOnlySpan<double> Costs => costs;

    /// <summary>Replaces the arguments of <see cref="Stretch.Solve"/> with those for all the weight, failed or not.</summary>
    public void Restate(double alive, ref ReadOnlySpan<TickFlow> flows, ref ReadOnlySpan<double> found, ref ReadOnlySpan<double> stops)
    {
        (int width, double all) = (lanes.Width, alive);
        stops[..width].CopyTo(allStops);
        for (int tick = 0; tick < flows.Length; tick++)
        {
            double time = all * lanes.TickAnnuity;
            costs[tick] = lanes.CostWhileFailed * Math.Max(0, time - flows[tick].Running);
            all *= lanes.TickDiscount;
            lasting[tick] = flows[tick] with { Alive = all, Fails = 0, FailureTime = 0, Running = time };
            double failed = all > 0 ? Math.Clamp(1 - (flows[tick].Alive / all), 0, 1) : 1;
            RowMath.Blend(found.Slice(tick * width, width), 1, lanes.FoundFailure, failed * all, allFound.AsSpan(tick * width, width));
            RowMath.Blend(
                stops.Slice((tick + 1) * width, width),
                1 - failed,
                lanes.FoundFailure,
                failed,
                allStops.AsSpan((tick + 1) * width, width)
            );
        }

        flows = lasting.AsSpan(0, flows.Length);
        found = allFound;
        stops = allStops;
    }
}
