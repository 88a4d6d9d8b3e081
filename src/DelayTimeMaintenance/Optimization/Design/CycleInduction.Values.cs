using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The induction for one who needs the value of every move and not only the best, for a model with no lead time.</summary>
internal sealed partial class CycleInduction
{
    /// <summary>The ticks of the cycle on which the runs that are solved start.</summary>
    public IReadOnlyList<double> RunStarts => starts;

    public IReadOnlyList<RunFates> Runs => runs;

    /// <summary>Solves the unit at some prices, and shows each run's stretches to its reader.</summary>
    /// <param name="priced">The model with the prices to use. It must wear as the first does.</param>
    /// <param name="surcharges">Those of each tick until nothing counts any more; null if the unit goes on for ever.</param>
    /// <param name="readerOf">The reader for a run, by its position.</param>
    /// <param name="job">Cancellation.</param>
    /// <returns>The lanes that were read.</returns>
    public TickLanes ReadValues(MaintenanceModel priced, Surcharges? surcharges, Func<int, IStretchReader> readerOf, Job job)
    {
        Array.Clear(values);
        SpareLanes forEver = FindRate(priced, null, isCeiling: false, job).Lanes;
        TickLanes lanes = surcharges is null ? forEver : SettleUntilClosing(priced, surcharges, forEver, job);
        for (int run = runs.Length - 1; run >= 0; run--)
        {
            Step(run, lanes, job, reader: readerOf(run));
        }

        return lanes;
    }

    /// <summary>An ending's value depends on a new unit's in a later lane, so each sweep settles one more renewal before the close.</summary>
    /// <remarks>The values of going on for ever are the first guess. They leave only the renewals that are likely to be settled.</remarks>
    private ClosingLanes SettleUntilClosing(MaintenanceModel priced, Surcharges surcharges, SpareLanes forEver, Job job)
    {
        int ticks = surcharges.OfWork.Count;
        int width = RowMath.PaddedWidth(TickLanes.NoneAfter(ticks) + 1);
        double Earned(int lane) => forEver.Rate * Elementary.Annuity(model.DiscountRate, (ticks - lane) * Tick);
        foreach (ref double[] row in values.AsSpan())
        {
            double own = row[forEver.None];
            row = [.. Enumerable.Range(0, width).Select(lane => lane < ticks ? Math.Max(0, own + Earned(lane)) : 0)];
        }

        for (int sweep = 0; ; sweep++)
        {
            (ClosingLanes lanes, double change) = (new(priced, Tick, surcharges, renewed = values[0]), 0);
            for (int run = runs.Length - 1; run >= 0; run--)
            {
                double[] next = Step(run, lanes, job);
                next.AsSpan(ticks).Clear();
                change = Math.Max(change, next.Zip(values[run], (x, y) => Math.Abs(x - y) / (x + next[0] + double.Epsilon)).Max());
                values[run] = next;
            }

            if (change <= Tolerance || sweep == ticks + MostRounds)
            {
                return new(priced, Tick, surcharges, renewed = values[0]);
            }
        }
    }
}
