using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Optimization;

/// <summary>What counts down beside the unit's wear, as the lanes of a row of values, and what running and ending cost in each.</summary>
/// <remarks>Each tick moves on by one lane, as far as <see cref="Here"/>. What counts down is a spare's delivery, or the time until a plant closes.</remarks>
internal abstract class TickLanes
{
    protected TickLanes(MaintenanceModel model, double tick, double rate, int here)
    {
        (Costs, Rate, Here, None) = (model.Costs, rate, here, NoneAfter(here));
        Width = RowMath.PaddedWidth(None + 1);
        (HidesFailures, CostWhileFailed) = (model.HiddenFailures is not null, model.HiddenFailures?.CostPerTime ?? 0);
        (TickAnnuity, TickDiscount) = (Elementary.Annuity(model.DiscountRate, tick), Math.Exp(-model.DiscountRate * tick));
    }

    public MaintenanceCosts Costs { get; }

    /// <summary>g: what each unit of time earns.</summary>
    public double Rate { get; }

    /// <summary>The lane in which the count has run out, which is also the number of lanes before it.</summary>
    public int Here { get; }

    /// <summary>The lane in which it has not begun, since no spare is ordered. The lanes before it make whole vectors.</summary>
    public int None { get; }

    public int Width { get; }

    /// <summary>Whether nothing counts once <see cref="Here"/> is reached.</summary>
    public bool Closes { get; protected init; }

    /// <summary>What a repair costs in each lane beyond its price; empty if nothing.</summary>
    public double[] RepairSurcharge { get; protected init; } = [];

    /// <summary>The same for an inspection, by the lane in which it is made.</summary>
    public double[] InspectionSurcharge { get; protected init; } = [];

    public double OrderCost { get; protected init; }

    /// <summary>The chance that the count has still not run out one tick later.</summary>
    public double[] StaysOut { get; protected init; } = [];

    public double[] NormalReplacement { get; protected init; } = [];

    public double[] DefectReplacement { get; protected init; } = [];

    public bool HidesFailures { get; }

    public double CostWhileFailed { get; }

    /// <summary>The discounted length of a tick, with no shock to end it.</summary>
    public double TickAnnuity { get; }

    public double TickDiscount { get; }

    /// <summary>The cost of a hidden failure that comes to light on a tick.</summary>
    public double[] FoundFailure { get; protected init; } = [];

    /// <summary>The cost of a failure at a tick's start.</summary>
    public double[] Failure { get; protected init; } = [];

    /// <summary>What that changes by for each unit of time that it comes later.</summary>
    public double[] FailureSlope { get; protected init; } = [];

    /// <summary>The least that a failure costs anywhere in a tick. The tangent may fall far below it where the spare is due within the tick.</summary>
    public double[] LeastFailure { get; protected init; } = [];

    public static int NoneAfter(int lags) => RowMath.PaddedWidth(lags + 1);
}
