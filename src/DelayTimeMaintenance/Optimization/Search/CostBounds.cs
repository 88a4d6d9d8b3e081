namespace DelayTimeMaintenance.Optimization;

/// <summary>Proved lower bounds on the cost rate under one rule. Both rise as T falls, so what one rules out at some T it rules out below it too.</summary>
/// <remarks>
/// A policy is no cheaper than a rate g if no cycle's expected cost is less than g times its length. The bounds count only the costs that
/// cannot be avoided, discounted as late as they can fall, and all the time that a cycle can take, undiscounted. An extra cost may be a
/// credit of any size, so with one nothing is ruled out.
/// </remarks>
internal sealed class CostBounds(MaintenanceModel model, MaintenanceRule rule)
{
    private readonly StandardRule? ready = rule.AsStandard();

    /// <summary>The least that an inspection costs under a ready rule; 0 for any other, which need not inspect.</summary>
    public double PerInterval =>
        ready is null
            ? 0
            : model
                .InspectionMethods.Where(method => method.Name == ready.ConfirmsWith)
                .Select(method => method.Cost)
                .Append(model.Costs.Inspection)
                .Min();

    /// <summary>Whether no policy whose age limit is at most some age can cost less than a rate: each cycle must pay for its ending and its spare.</summary>
    public bool RulesOutAgesUpTo(double age, double rate) => Surplus(age, 0, rate) >= 0;

    /// <summary>Whether no policy with N above 1, and T at most some interval, can cost less than a rate.</summary>
    /// <remarks>
    /// A ready rule inspects at least every T, except while it awaits the spare. So each stretch up to an inspection pays for itself if
    /// C_I/T is at least the rate, and the last stretch is bounded like a short cycle. Only a failure can come before the first inspection.
    /// Nothing is known of when a rule of the user's own inspects.
    /// </remarks>
    public bool RulesOutInspectingEvery(double interval, double rate)
    {
        double ofEach = (PerInterval * Math.Exp(-model.DiscountRate * interval)) - (rate * interval);
        return ready is not null && ofEach >= 0 && Surplus(interval, model.DiscountRate > 0 ? 0 : ofEach, rate) >= 0;
    }

    /// <summary>The least by which a cycle's last stretch and its ending cost more than the rate allows for their time.</summary>
    /// <param name="stretch">The longest that the unit runs in that stretch, not counting a wait for the spare.</param>
    /// <param name="beforePlanned">The surplus that any ending but a failure has earned before.</param>
    /// <param name="rate">The rate to beat.</param>
    private double Surplus(double stretch, double beforePlanned, double rate)
    {
        (MaintenanceCosts costs, double lead) = (model.Costs, model.LeadTime.Mean);
        double weight = Math.Exp(-model.DiscountRate * (stretch + lead));

        // A rule of the user's own may name its own price for an ending.
        double planned = ready is null
            ? 0
            : model.AddedEvents.Select(added => added.Cost).Append(costs.InspectionReplacement).Append(costs.AgeReplacement).Min();
        double ending = Math.Min(
            (weight * planned) + beforePlanned - (rate * model.Downtimes.PlannedReplacement),
            (weight * costs.Failure) - (rate * model.Downtimes.Failure)
        );

        // The lead time adds to a cycle at the cost of a shortage, or for nothing if the unit runs on meanwhile.
        double waiting = ready is { AwaitsSpare: false } ? Math.Max(0, rate - costs.ShortagePerTime) : rate;
        double spare = weight * costs.ExpeditedSpare;
        spare = ready is { Ordering: SpareOrdering.Never } ? spare : Math.Min(spare, (weight * costs.RegularSpare) - (waiting * lead));
        return model.ExtraCosts.Count > 0 ? double.NegativeInfinity : ending + spare - (rate * stretch);
    }
}
