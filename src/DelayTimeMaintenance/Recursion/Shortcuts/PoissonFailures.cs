using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using MathNet.Numerics.Integration;

namespace DelayTimeMaintenance.Recursion;

/// <summary>The failures of a plain lifetime under minimal repair, up to its age limit: a Poisson process whose intensity is the hazard.</summary>
/// <param name="Count">Their expected number.</param>
/// <param name="Discounted">The same, with each discounted to the cycle's start.</param>
internal sealed record PoissonFailures(double Count, double Discounted)
{
    /// <summary>Whether a model is a plain lifetime that every failure leaves as it was.</summary>
    public static bool AreIn(MaintenanceModel model) =>
        model
            is
        {
            FailureRepair.Limit: null,
            HiddenFailures: null,
            ShockRate: 0,
            ExtraCosts.Count: 0,
            MinorDefectStage: AbsentStage,
            SevereDefectStage: AbsentStage
        }
        && model is { Repair: ProportionalAgeReduction { ImprovementFactor: 0 } } or { NormalStage: ExponentialStage };

    /// <summary>Null unless they are in the model, and nothing else happens before the age limit.</summary>
    public static PoissonFailures? Under(MaintenanceModel model, MaintenancePolicy policy)
    {
        if (!AreIn(model) || policy.AgeLimitIntervals != 1 || policy.Rule != MaintenanceRule.Paper)
        {
            return null;
        }

        (AgedStage life, double age, double rate) = (model.StagesOfRun(0).Normal, policy.InspectionInterval, model.DiscountRate);
        double Weighted(double time) => Math.Exp(-rate * time) * life.Gain(Math.Max(0, time - life.Delay));
        double count = life.Gain(Math.Max(0, age - life.Delay));
        double onTheWay = rate > 0 && count > 0 ? rate * DoubleExponentialTransformation.Integrate(Weighted, life.Delay, age, 1e-10) : 0;
        return double.IsFinite(count) ? new(count, Weighted(age) + onTheWay) : null;
    }
}
