using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The states of the spare, side by side in a row of values, and what running and ending cost in each at a trial rate.</summary>
/// <remarks>
/// The lanes are: out for 0, 1, … ticks; here; padding; not ordered. Holding is charged for all the time run since the order, less the lead
/// time, plus the wait, as in the evaluator. So no lane needs to know when the spare came.
/// </remarks>
internal sealed class SpareLanes
{
    /// <summary>A spare that is this unlikely to be still out counts as here.</summary>
    public const double Negligible = 1e-5;

    public SpareLanes(MaintenanceModel model, TickGrid grid, double rate)
    {
        (Costs, Rate, Here) = (model.Costs, rate, Lags(grid));
        None = NoneAfter(Here);
        Width = RowMath.PaddedWidth(None + 1);
        OrderCost = Costs.RegularSpare - (Costs.HoldingPerTime * grid.Money.Wait(0));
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
        (HidesFailures, CostWhileFailed) = (model.HiddenFailures is not null, model.HiddenFailures?.CostPerTime ?? 0);
        (TickAnnuity, TickDiscount) = (Elementary.Annuity(model.DiscountRate, grid.Tick), Math.Exp(-model.DiscountRate * grid.Tick));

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

    public MaintenanceCosts Costs { get; }

    /// <summary>g: what each unit of time earns.</summary>
    public double Rate { get; }

    /// <summary>The lane of a spare that has come, which is also the number of lanes before it.</summary>
    public int Here { get; }

    /// <summary>The lane of a spare that is not ordered. The lanes before it make whole vectors.</summary>
    public int None { get; }

    public int Width { get; }

    public double OrderCost { get; }

    /// <summary>The chance that the spare is still out one tick later.</summary>
    public double[] StaysOut { get; }

    public double[] NormalReplacement { get; }

    public double[] DefectReplacement { get; }

    public bool HidesFailures { get; }

    public double CostWhileFailed { get; }

    /// <summary>The discounted length of a tick, with no shock to end it.</summary>
    public double TickAnnuity { get; }

    public double TickDiscount { get; }

    /// <summary>The cost of a hidden failure that comes to light on a tick.</summary>
    public double[] FoundFailure { get; }

    /// <summary>The cost of a failure at a tick's start.</summary>
    public double[] Failure { get; }

    /// <summary>What that changes by for each unit of time that it comes later.</summary>
    public double[] FailureSlope { get; }

    /// <summary>The least that a failure costs anywhere in a tick. The tangent may fall far below it where the spare is due within the tick.</summary>
    public double[] LeastFailure { get; }

    /// <summary>The lanes for a spare that is out. There is always one, for an order placed just now.</summary>
    public static int Lags(TickGrid grid) =>
        (int)Math.Clamp(Math.Ceiling(grid.LeadTime.ExceededWith(Negligible) / grid.Tick), 1, Math.Max(1, grid.LongestLag));

    public static int NoneAfter(int lags) => RowMath.PaddedWidth(lags + 1);
}
