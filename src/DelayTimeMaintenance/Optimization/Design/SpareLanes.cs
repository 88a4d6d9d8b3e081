using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The states of the spare, side by side in a row of values, and what running and ending cost in each at a trial rate.</summary>
/// <remarks>
/// The lanes are: out for 0, 1, … ticks; here; padding; not ordered. Holding is charged for all the time run since the order, less the lead
/// time, plus the wait, as in the evaluator. So no lane needs to know when the spare came.
/// </remarks>
internal sealed class SpareLanes : TickLanes
{
    /// <summary>A spare that is this unlikely to be still out counts as here.</summary>
    public const double Negligible = 1e-5;

    /// <summary>An order must gain this share of what a tick earns. One that is free and of no use would otherwise be placed wherever rounding favours it.</summary>
    private const double LeastGainOfOrder = 1e-7;

    public SpareLanes(MaintenanceModel model, TickGrid grid, double rate)
        : base(model, grid.Tick, rate, Lags(grid))
    {
        OrderCost = Costs.RegularSpare - (Costs.HoldingPerTime * grid.Money.Wait(0)) + (LeastGainOfOrder * rate * TickAnnuity);
        double StillOut(int lag) => lag == 0 ? 1 : grid.StillOut(lag);
        double[] ByLag(Func<int, double> whileOut, double here) =>
            [.. Enumerable.Range(0, Width).Select(lane => lane < Here && StillOut(lane) > 0 ? whileOut(lane) : here)];
        StaysOut = ByLag(lag => lag + 1 < Here ? StillOut(lag + 1) / StillOut(lag) : 0, 0);

        // A wait costs its shortage and the holding that was not charged, and earns the rate for the time that it adds.
        double PerWait(double downtime) => Costs.ShortagePerTime + Costs.HoldingPerTime - (rate * Math.Exp(-model.DiscountRate * downtime));
        double[] Ending(double cost, double downtime, Func<int, double> wait)
        {
            cost -= rate * Elementary.Annuity(model.DiscountRate, downtime);
            double[] row = ByLag(lag => cost + (PerWait(downtime) * wait(lag) / StillOut(lag)), cost);
            row[None] = cost + Costs.ExpeditedSpare;
            return row;
        }

        NormalReplacement = Ending(Costs.AgeReplacement, model.Downtimes.PlannedReplacement, grid.Money.Wait);
        DefectReplacement = Ending(Costs.InspectionReplacement, model.Downtimes.PlannedReplacement, grid.Money.Wait);

        FoundFailure = Ending(Costs.Failure, model.Downtimes.Failure, grid.Money.Wait);

        // The wait is convex within a tick. A failure's is taken on the tangent or the chord, whichever costs less, so the floor holds.
        (DiscountedWait wait, double tick, bool isCost) = (
            model.LeadTime.WaitAt(model.DiscountRate),
            grid.Tick,
            PerWait(model.Downtimes.Failure) > 0
        );
        double Slope(int lag) =>
            isCost
                ? (model.DiscountRate * wait.At((lag + 0.5) * tick)) - model.LeadTime.Survival((lag + 0.5) * tick)
                : (grid.Money.Wait(lag + 1) - grid.Money.Wait(lag)) / tick;

        // Discounting bends it the other way, by no more than this within a tick.
        double Bulge(int lag) => model.DiscountRate * tick * tick / 8 * StillOut(lag);
        Failure = Ending(Costs.Failure, model.Downtimes.Failure, lag =>
            isCost ? wait.At((lag + 0.5) * tick) - (Slope(lag) * tick / 2) - Bulge(lag) : grid.Money.Wait(lag) + Bulge(lag)
        );
        FailureSlope = ByLag(lag => PerWait(model.Downtimes.Failure) * Slope(lag) / StillOut(lag), 0);
        LeastFailure = Ending(Costs.Failure, model.Downtimes.Failure, lag => grid.Money.Wait(isCost ? lag + 1 : lag));
    }

    /// <summary>The lanes for a spare that is out. There is always one, for an order placed just now.</summary>
    public static int Lags(TickGrid grid) =>
        (int)Math.Clamp(Math.Ceiling(grid.LeadTime.ExceededWith(Negligible) / grid.Tick), 1, Math.Max(1, grid.LongestLag));
}
