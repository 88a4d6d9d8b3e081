using System.Runtime.CompilerServices;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>The expectations over a cycle that a result is made from. Money is discounted if the model is; nothing else ever is.</summary>
internal enum Figure
{
    /// <summary>All the kinds of cost together.</summary>
    Cost,

    /// <summary>The cycle's length as money weighs it: what the cost is divided by.</summary>
    Annuity,
    Length,
    Failures,
    Wait,

    /// <summary>The time in service, less the outages for inspections and repairs.</summary>
    Uptime,

    /// <summary>The time spent failed unseen.</summary>
    Unseen,

    /// <summary>1, if every cycle is accounted for. A search needs the figures up to this one only.</summary>
    Probability,
    Shocks,
    Inspections,
    Repairs,
    Orders,
    Hold,
    Expedited,
    FailureRepairs,

    /// <summary>The inspections by the first further method. Those by the others follow.</summary>
    ByMethod,

    /// <summary>In a plant, the cycles that end with a spare on the shelf.</summary>
    Filled = ByMethod + InspectionMethod.Most,

    /// <summary>In a plant, a group's part of the time for which the plant is down.</summary>
    Outage,
    SetUpCost,
    OutageCost,
    InspectionCost,

    /// <summary>Inspections by the further methods.</summary>
    MethodCost,
    UnseenCost,
    FailureRepairCost,
    RepairCost,
    FailureCost,
    InspectionReplacementCost,
    AgeReplacementCost,

    /// <summary>Replacements with a cost of their own.</summary>
    OwnReplacementCost,
    RegularSpareCost,
    ExpeditedSpareCost,
    ShortageCost,
    HoldingCost,
    MinorDefectCost,
    SevereDefectCost,
    ExtraCost,
}

/// <summary>One number for each <see cref="Figure"/>.</summary>
[InlineArray(Size)]
internal struct Tally
{
    public const int Size = (int)Figure.ExtraCost + 1;

    /// <summary>The figures that a search needs, padded to whole vectors.</summary>
    public const int SearchedSize = ((int)Figure.Probability + 8) & -8;

    private double first;
}

/// <summary>What the cycles that end in one renewal event amount to. Each member but the first is a sum of probability × that quantity.</summary>
/// <param name="Probability">Their probability.</param>
/// <param name="Cost">Their cost from start to end, without that of running defective: the paper's EC_h.</param>
/// <param name="Length">Their length: the paper's EL_h.</param>
/// <param name="OwnCost">The part of that cost which is the replacement's own.</param>
internal record struct EventTally(double Probability, double Cost, double Length, double OwnCost)
{
    public const int Size = 4;
}

/// <summary>Reads and writes a tally by figure.</summary>
internal static class TallyFigures
{
    public static ref double At(this ref Tally tally, Figure figure) => ref tally[(int)figure];

    /// <summary>Adds to one kind of cost and to the total, and returns the amount.</summary>
    public static double Pay(this ref Tally tally, Figure kind, double amount)
    {
        tally[(int)kind] += amount;
        tally[(int)Figure.Cost] += amount;
        return amount;
    }

    /// <summary>The kind of cost that one of the model's own endings is.</summary>
    public static Figure CostKind(this CycleEnding ending) =>
        ending switch
        {
            CycleEnding.Failure => Figure.FailureCost,
            CycleEnding.SevereDefectLimit => Figure.InspectionReplacementCost,
            _ => Figure.AgeReplacementCost,
        };
}
