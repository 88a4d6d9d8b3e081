using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Process;

/// <summary>What becomes of a defect that begins in one tick, per unit of its probability and as of that tick's start.</summary>
/// <param name="Tick">That tick of the run.</param>
/// <param name="Minor">For each tick since, the flow of the defects that are still minor at its end.</param>
/// <param name="Severe">For each tick since in which they turn severe, their flow on that tick and on each after it.</param>
internal sealed record OnsetFate(int Tick, TickFlow[] Minor, TickFlow[][] Severe)
{
    /// <summary>A share that turns severe in a tick may be rounding if it is below this.</summary>
    private const double LeastTurning = 1e-6;

    /// <summary>The ticks until all have failed.</summary>
    public int Length { get; } = Severe.Select((flows, onset) => onset + flows.Length).Max();

    /// <summary>Follows the defects of some ticks through a run's tables, for at most so many ticks in each of the two stages.</summary>
    public static OnsetFate[] Follow(RunTables tables, int[] onsets, int minorTicks, int severeTicks)
    {
        (TickGrid grid, RunStages stages) = (tables.Grid, tables.Stages);
        (TickFlow[] Minor, TickFlow[][] Severe)[] flows = Array.ConvertAll(
            onsets,
            _ => (new TickFlow[minorTicks], new TickFlow[minorTicks][])
        );
        (double[] scales, double[] row, Band weight) = (new double[onsets.Length], new double[tables.SevereWidth], new());

        // The tables make one tick's cells together, so the ticks go outermost.
        foreach (int tick in onsets.SelectMany(onset => Enumerable.Range(onset, minorTicks)).Distinct().Order())
        {
            foreach ((int i, int onset) in onsets.Index().Where(each => tick >= each.Item && tick - each.Item < minorTicks))
            {
                weight.Clear();
                weight.Add(onset, 1);
                Array.Clear(row);
                (int since, double minor) = (tick - onset, tables.AdvanceMinor(weight, tick, row));
                SevereOutcome first = tables.Severe(row, tick, tick);
                scales[i] = since == 0 ? 1 / Math.Max(minor + first.Survives + first.Fails, double.Epsilon * 1e100) : scales[i];
                double Weight(int later) => scales[i] * Math.Exp(-grid.Money.Decay * (since + later) * grid.Tick);
                TickFlow stays = TickFlow.Of(grid, minor, default);
                flows[i].Minor[since] = stays with { MinorTime = stays.Running } * Weight(0);
                TickFlow[] severe = flows[i].Severe[since] = new TickFlow[severeTicks];
                for (int later = 0; later < severeTicks; later++)
                {
                    TickFlow flow = TickFlow.Of(grid, 0, later == 0 ? first : tables.Severe(row, tick, tick + later));
                    double before = later == 0 ? tables.OnsetAnnuity(row, tick) : 0;
                    flow = flow with { MinorTime = stages.Minor.IsInstant ? 0 : before, SevereTime = flow.Running - before };
                    severe[later] = (later == severeTicks - 1 ? Spent(flow) : flow) * Weight(later);
                }
            }
        }

        foreach ((TickFlow[] minor, TickFlow[][] severe) in flows)
        {
            // The last few minor defects that outlast the ticks followed turn severe with those of the last tick.
            (double left, double turned) = (minor[^1].Alive, severe[^1][0].Alive + severe[^1][0].Fails);
            if (left > 0 && turned > LeastTurning * left)
            {
                (minor[^1], severe[^1]) = (
                    minor[^1] with
                    {
                        Alive = 0,
                    },
                    Array.ConvertAll(severe[^1], flow => flow * (1 + (left / turned)))
                );
            }

            minor[^1] = Spent(minor[^1]);
        }
        return [.. onsets.Zip(flows, (onset, own) => new OnsetFate(onset, own.Minor, own.Severe))];
    }

    /// <summary>The last few that outlast the ticks followed are counted as failures, so that none is lost.</summary>
    private static TickFlow Spent(TickFlow flow) => flow with { Alive = 0, Fails = flow.Fails + flow.Alive };
}
