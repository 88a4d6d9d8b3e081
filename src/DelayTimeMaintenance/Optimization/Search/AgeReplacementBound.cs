using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Optimization;

/// <summary>A proved lower bound on the cost rate of the policies with N = 1, which rises as their age limit falls.</summary>
internal static class AgeReplacementBound
{
    /// <summary>No such policy with an age limit up to this one costs less.</summary>
    /// <remarks>
    /// A cycle ends at the limit, or in a failure before it, and then takes that ending's downtime. A mixture of endings has a rate between
    /// theirs, so the least of them is a bound. So is the cost of a shortage, for the time that a wait adds. The cost of a rule's own
    /// endings is not known, so a rule of the user's own is bounded as if it had none.
    /// </remarks>
    public static double Below(MaintenanceModel model, MaintenanceRule rule, double age)
    {
        (MaintenanceCosts costs, double discount) = (model.Costs, Math.Exp(-model.DiscountRate * age));
        bool mayOrder = rule != MaintenanceRule.Paper && rule is not StandardRule { Ordering: not SpareOrdering.AtStart };
        double spare = mayOrder ? Math.Min(costs.RegularSpare, costs.ExpeditedSpare) : costs.ExpeditedSpare;
        double RateOf(double cost, double downtime) => discount * (cost + spare) / Elementary.Annuity(model.DiscountRate, age + downtime);
        double ending = Math.Min(
            RateOf(costs.AgeReplacement, model.Downtimes.PlannedReplacement),
            RateOf(costs.Failure, model.Downtimes.Failure)
        );
        return mayOrder && model.LeadTime.Mean > 0 ? Math.Min(ending, costs.ShortagePerTime) : ending;
    }
}
