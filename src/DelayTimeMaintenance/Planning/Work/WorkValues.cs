using System.Numerics;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>The costs to go of one class of unit with no budget, at one set of prices. Safe to share between threads.</summary>
internal sealed class WorkValues
{
    /// <summary>In a life of fewer ticks than this, half a tick changes what is best, so a unit between two ticks gets a blend of both.</summary>
    private const double ShortLife = 8;

    /// <summary>A time within this share of a tick of a whole number is that number.</summary>
    private const double Rounding = 1e-6;

    private readonly UnitClass owner;
    private readonly MaintenanceCosts prices;

    /// <summary>For each sighting, by the time since it and then by the periods that are left: the cost to go of waiting, and what an inspection, a repair and a replacement would save if they were free.</summary>
    private readonly Vector4[][] cells;

    /// <summary>By the periods that are left, what it saves to find a hidden failure now and not on the best later date.</summary>
    private readonly float[] ofFailed;
    private readonly int columns;

    /// <summary>The cells are in this unit of money, which keeps them within the range of a float.</summary>
    private readonly double money;

    public WorkValues(UnitClass owner, CycleInduction induction, MaintenanceCosts prices, Surcharges? surcharges, Job job)
    {
        (this.owner, this.prices, columns) = (owner, prices, owner.PeriodsLeft?.Counts.Length ?? 1);
        (cells, money) = (new Vector4[owner.SightingCount][], owner.Stake);
        TickLanes lanes = induction.ReadValues(
            owner.Model with
            {
                Costs = prices,
            },
            surcharges,
            run => new Reader(this, owner.Runs[run]),
            job
        );
        double lying = (lanes.CostWhileFailed - lanes.Rate) * lanes.TickAnnuity;

        // Before a close, a failure may be best left unseen for good.
        double[] failed = [.. lanes.FoundFailure];
        for (int lane = lanes.Here - 1; lanes.Closes && lane >= 0; lane--)
        {
            failed[lane] = Math.Min(failed[lane], lying + (lanes.TickDiscount * failed[lane + 1]));
        }

        ofFailed =
        [
            .. from column in Enumerable.Range(0, columns)
            let lane = LaneOf(column, lanes)
            let later = lanes.TickDiscount * failed[Math.Min(lane + 1, lanes.Here)]
            select (float)((lying + later - lanes.FoundFailure[lane]) / money),
        ];
    }

    /// <summary>What each move on a unit would save, as its states' own savings weighed by their chances.</summary>
    /// <param name="belief">What is known of it.</param>
    /// <param name="age">Its age in ticks.</param>
    /// <param name="periodsLeft">The periods until the plant closes, if it does.</param>
    /// <param name="paid">The prices to take off.</param>
    /// <param name="costToGo">The cost from here on if the best of the moves is made.</param>
    public Savings Appraise(in Belief belief, double age, int periodsLeft, MaintenanceCosts paid, out double costToGo)
    {
        (double ticks, int column) = (age - belief.SeenAt, owner.PeriodsLeft?.PositionOf(periodsLeft) ?? 0);
        if (owner.Life >= ShortLife || Math.Abs(ticks - Math.Round(ticks)) < Rounding)
        {
            return AppraiseRow(belief, owner.Scale.PositionOf(ticks), column, paid, out costToGo);
        }

        (double whole, double share) = (Math.Floor(ticks), ticks % 1);
        Savings before = AppraiseRow(belief, owner.Scale.PositionOf(whole), column, paid, out double costBefore);
        Savings after = AppraiseRow(belief, owner.Scale.PositionOf(whole + 1), column, paid, out double costAfter);
        costToGo = double.Lerp(costBefore, costAfter, share);
        return new(
            double.Lerp(before.Inspection, after.Inspection, share),
            double.Lerp(before.Repair, after.Repair, share),
            double.Lerp(before.Replacement, after.Replacement, share)
        );
    }

    private Savings AppraiseRow(in Belief belief, int row, int column, MaintenanceCosts paid, out double costToGo)
    {
        bool isForDefect = belief.Finding > UnitState.Normal;
        (double repair, double replacement) = (prices.Repair / money, prices.Replacement(isForDefect) / money);
        double failedSaving = Math.Max(0, ofFailed[column]);
        (double weight, double working, double informed) = (belief.Failed, 0, belief.Failed * failedSaving);
        Vector4 sum = new Vector4(0, 0, ofFailed[column], ofFailed[column]) * (float)belief.Failed;
        for (int state = 0; state < Belief.Guesses.Count; state++)
        {
            if (belief.States[state] is { Sighting: { } sighting, Chance: double chance })
            {
                int own = Math.Min(row, sighting.Drifts.Length - 1);
                (double running, Vector4 cell) = (sighting.Drifts[own].Running, cells[sighting.Number][(own * columns) + column]);
                (chance, running) = owner.HidesFailures ? (chance, running) : (chance * running, 1);
                (weight, working, sum) = (weight + chance, working + (chance * running), sum + (cell * (float)chance));
                informed += chance * Math.Max(0, Math.Max(cell.Z - (running * repair), cell.W - (running * replacement)));
            }
        }

        // An inspection also tells which of the states the unit was in, so that each can have its own best move. The induction knows only perfect ones.
        double best = Math.Max(0, Math.Max(sum.Z - (working * repair), sum.W - (working * replacement)));
        (double scale, double learnt) = (money / weight, owner.Telling * (sum.Y + informed - best));
        costToGo = (scale * (sum.X - best)) - Math.Max(0, (scale * learnt) - prices.Inspection);
        return new(
            (scale * learnt) - paid.Inspection,
            (scale * sum.Z) - (working / weight * paid.Repair),
            (scale * sum.W) - (working / weight * paid.Replacement(isForDefect))
        );
    }

    private int LaneOf(int column, TickLanes lanes) => lanes.Here - (owner.TicksPerPeriod * owner.PeriodsLeft?.Counts[column] ?? 0);

    private sealed class Reader(WorkValues values, RunSightings run) : IStretchReader
    {
        public bool Wants(StretchOrigin origin) => run.Find(origin) is not null;

        public void Read(StretchOrigin origin, in SolvedStretch solved)
        {
            (Sighting sighting, TickLanes lanes, int columns) = (run.Find(origin)!, solved.Lanes, values.columns);
            Vector4[] cells = values.cells[sighting.Number] = new Vector4[sighting.Drifts.Length * columns];
            for (int row = 0; row < sighting.Drifts.Length; row++)
            {
                int tick = Math.Min(values.owner.Scale.Counts[row], solved.Flows.Length - 1);
                double running = tick == 0 ? solved.Alive : solved.Flows[tick - 1].Alive;
                double weight = lanes.HidesFailures ? solved.Alive * Math.Pow(lanes.TickDiscount, tick) : running;
                if (!(weight > 0))
                {
                    Array.Copy(cells, (row - 1) * columns, cells, row * columns, columns);
                    continue;
                }

                double working = Math.Min(1, running / weight);
                for (int column = 0; column < columns; column++)
                {
                    int lane = values.LaneOf(column, lanes);
                    (double waits, double inspects) = solved.Stretch.Onward(solved.Skipped + tick, lane);
                    double waiting = Math.Min(waits, inspects) / weight;
                    double Saved(double afterwards) => waiting - double.Lerp(lanes.FoundFailure[lane], afterwards, working);
                    (waits, inspects) =
                        tick == 0 ? default : solved.Stretch.Onward(solved.Skipped + tick - 1, lanes.Closes ? lane - 1 : lane);
                    double learnt = tick == 0 ? 0 : Math.Max(0, ((waits - inspects) / weight) + lanes.Costs.Inspection);
                    cells[(row * columns) + column] = new(
                        (float)(waiting / values.money),
                        (float)(learnt / values.money),
                        (float)(Saved(solved.Repairs[(tick * lanes.Width) + lane] - lanes.Costs.Repair) / values.money),
                        (float)(Saved(lanes.NormalReplacement[lane] - lanes.Costs.AgeReplacement) / values.money)
                    );
                }
            }
        }
    }
}
