using System.Numerics;
using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The Bellman step, over the ticks from one finding to the owner's next move: inspect, repair or replace. For one thread.</summary>
/// <remarks>Values are E[cost − g·time] to the cycle's end, weighted by the chance of being there, so that nothing is divided.</remarks>
/// <param name="lanes">The states of the spare, and the prices.</param>
/// <param name="longest">The most ticks that a stretch may have.</param>
internal sealed class Stretch(TickLanes lanes, int longest)
{
    private readonly int width = lanes.Width;
    private readonly double[] values = new double[(longest + 1) * lanes.Width];

    /// <summary>For each tick and lane, the value of running on through the tick, and then that of inspecting at its end.</summary>
    private readonly double[] onward = new double[2 * (longest + 1) * lanes.Width];
    private readonly bool[] isOrderBest = new bool[longest];
    private readonly UnseenFailures? unseen = lanes.HidesFailures ? new(lanes, longest) : null;
    private readonly double[] surcharged = new double[longest * lanes.InspectionSurcharge.Length];

    /// <summary>Where <see cref="Follow"/> has led from each tick and lane, so that following from every tick, last first, takes one pass.</summary>
    private readonly Dictionary<(int Tick, int Lane), (int? Order, int Tick, bool Inspects, int Lane)> followed = [];
    private int length;

    /// <summary>The values worked out so far. A tick's own bookkeeping counts as a few more lanes, and so does a stretch's as a few more ticks.</summary>
    public double Work { get; private set; }

    /// <summary>The row of values some ticks into the stretch.</summary>
    public ReadOnlySpan<double> Values(int first, int count = 1) => values.AsSpan(first * width, count * width);

    /// <summary>The values of running on through a tick: with no inspection at its end, and with one.</summary>
    public (double Waits, double Inspects) Onward(int tick, int lane) =>
        (onward[(2 * tick * width) + lane], onward[(((2 * tick) + 1) * width) + lane]);

    /// <summary>Solves a stretch backwards from its last tick, on which the unit must be repaired or replaced.</summary>
    /// <param name="alive">The weight at its start.</param>
    /// <param name="flows">What that weight does on each tick.</param>
    /// <param name="found">A row for the end of each tick, with the value of all that an inspection could find then; empty if it can find nothing.</param>
    /// <param name="stops">A row for its start and for the end of each tick, with the value of the cheaper of repair and replacement for a weight of 1.</param>
    /// <param name="mustRun">Whether the unit must run for the first tick, as it must when a run begins.</param>
    [MethodImpl(Hot.Path)]
    public void Solve(
        double alive,
        ReadOnlySpan<TickFlow> flows,
        ReadOnlySpan<double> found,
        ReadOnlySpan<double> stops,
        bool mustRun = false
    )
    {
        followed.Clear();
        unseen?.Restate(alive, ref flows, ref found, ref stops);
        found = surcharged.Length == 0 || found.IsEmpty ? found : WithSurcharges(flows, found);
        (length, int here, int none, MaintenanceCosts costs) = (flows.Length, lanes.Here, lanes.None, lanes.Costs);
        Work += (length + 4.0) * (width + 8) * (unseen is null ? 1 : 2);
        RowMath.Multiples(stops.Slice(length * width, width), length == 0 ? alive : flows[^1].Alive, values.AsSpan(length * width));
        ref double staysOut = ref RowMath.Start(lanes.StaysOut),
            failure = ref RowMath.Start(lanes.Failure),
            slope = ref RowMath.Start(lanes.FailureSlope),
            least = ref RowMath.Start(lanes.LeastFailure);
        for (int tick = length - 1; tick >= 0; tick--)
        {
            ref readonly TickFlow flow = ref flows[tick];
            Span<double> row = values.AsSpan(tick * width, 2 * width),
                runs = onward.AsSpan(2 * tick * width, 2 * width);
            ReadOnlySpan<double> next = row[width..],
                seen = found.IsEmpty ? next : found.Slice(tick * width, width),
                stop = stops.Slice(tick * width, width);
            double weight = tick == 0 ? alive : flows[tick - 1].Alive;
            double running =
                (flow.MinorTime * costs.MinorDefectPerTime) + (flow.SevereTime * costs.SevereDefectPerTime) - (flow.Running * lanes.Rate);
            running += unseen?.Costs[tick] ?? 0;
            double inspection = found.IsEmpty ? double.PositiveInfinity : flow.Alive * costs.Inspection;
            double barred = mustRun && tick == 0 ? double.PositiveInfinity : 0;
            (Vector<double> held, Vector<double> nextHere, Vector<double> seenHere) = (
                new(running + (flow.Running * costs.HoldingPerTime)),
                new(next[here]),
                new(seen[here])
            );
            for (nuint lane = 0; lane < (nuint)none; lane += (nuint)Vector<double>.Count)
            {
                Vector<double> stays = Vector.LoadUnsafe(ref staysOut, lane);
                Vector<double> during = Vector.MaxNative(
                    VectorMath.Fma(
                        Vector.LoadUnsafe(ref failure, lane),
                        flow.Fails,
                        VectorMath.Fma(Vector.LoadUnsafe(ref slope, lane), flow.FailureTime, held)
                    ),
                    VectorMath.Fma(Vector.LoadUnsafe(ref least, lane), flow.Fails, held)
                );
                Vector<double> waits = during + nextHere + (stays * (Vector.LoadUnsafe(ref RowMath.Start(next), lane + 1) - nextHere));
                Vector<double> inspects =
                    during
                    + seenHere
                    + new Vector<double>(inspection)
                    + (stays * (Vector.LoadUnsafe(ref RowMath.Start(seen), lane + 1) - seenHere));
                waits.StoreUnsafe(ref RowMath.Start(runs), lane);
                inspects.StoreUnsafe(ref RowMath.Start(runs), lane + (nuint)width);
                Vector<double> stopped = VectorMath.Fma(Vector.LoadUnsafe(ref RowMath.Start(stop), lane), weight, new(barred));
                Vector.MinNative(Vector.MinNative(waits, inspects), stopped).StoreUnsafe(ref RowMath.Start(row), lane);
            }

            running += flow.Fails * lanes.Failure[none];
            (runs[none], runs[width + none]) = (running + next[none], running + inspection + seen[none]);
            double orders = double.MinNative(runs[0], runs[width]) + (weight * lanes.OrderCost);
            row[none] = double.MinNative(
                double.MinNative(runs[none], runs[width + none]),
                double.MinNative(orders, (weight * stop[none]) + barred)
            );
            isOrderBest[tick] = orders < (weight * stop[none]) + barred;
        }
    }

    /// <summary>Follows the best choices from a tick and a lane, for as long as no spare that is out comes.</summary>
    /// <returns>The tick of the order, if there is one; the tick of the move; whether that is an inspection; and the lane then.</returns>
    public (int? Order, int Tick, bool Inspects, int Lane) Follow(int tick, int lane) =>
        tick == 0 ? Walk(tick, lane) : followed[(tick, lane)] = Walk(tick, lane);

    private double[] WithSurcharges(ReadOnlySpan<TickFlow> flows, ReadOnlySpan<double> found)
    {
        for (int tick = 0; tick < flows.Length; tick++)
        {
            Span<double> row = surcharged.AsSpan(tick * width, width);
            RowMath.Blend(found.Slice(tick * width, width), 1, lanes.InspectionSurcharge, flows[tick].Alive, row);
        }

        return surcharged;
    }

    private (int? Order, int Tick, bool Inspects, int Lane) Walk(int tick, int lane)
    {
        int? order = null;
        for (; tick < length; tick++, lane += lane < lanes.Here ? 1 : 0)
        {
            if (followed.Count > 0 && followed.TryGetValue((tick, lane), out (int? Order, int Tick, bool Inspects, int Lane) rest))
            {
                return rest with { Order = order ?? rest.Order };
            }
            ReadOnlySpan<double> runs = onward.AsSpan(2 * tick * width, 2 * width);
            if (values[(tick * width) + lane] < Math.Min(runs[lane], runs[width + lane]))
            {
                if (lane != lanes.None || !isOrderBest[tick])
                {
                    break;
                }

                (order, lane) = (tick, 0);
            }

            if (runs[width + lane] < runs[lane])
            {
                return (order, tick + 1, true, lane);
            }
        }

        return (order, tick, false, lane);
    }
}
