namespace DelayTimeMaintenance.Recursion;

/// <summary>A set of cycles that end together. Each member but the first is a sum of probability × that quantity.</summary>
/// <param name="Probability">The probability of the set.</param>
/// <param name="Time">The time of the end, before any wait.</param>
/// <param name="OrderTicks">The tick of the order; 0 with none.</param>
/// <param name="Wait">The wait for the spare.</param>
/// <param name="Repairs">The repairs made.</param>
/// <param name="ExtraCost">The user's further costs.</param>
internal readonly record struct Share(
    double Probability,
    double Time,
    double OrderTicks = 0,
    double Wait = 0,
    double Repairs = 0,
    double ExtraCost = 0
)
{
    public static Share operator +(in Share x, in Share y) =>
        new(
            x.Probability + y.Probability,
            x.Time + y.Time,
            x.OrderTicks + y.OrderTicks,
            x.Wait + y.Wait,
            x.Repairs + y.Repairs,
            x.ExtraCost + y.ExtraCost
        );

    /// <summary>Turns a share of one run into a share of all cycles, for a cohort that starts the run with no spare ordered.</summary>
    public Share Of(Cohort cohort)
    {
        double weight = cohort.Probability;
        return new(
            Probability * weight,
            Time * weight,
            OrderTicks * weight,
            Wait * weight,
            Probability * cohort.RepairSum,
            ExtraCost * weight
        );
    }

    /// <summary>The part of these cycles in which an independent run does something, with that run's further costs.</summary>
    public Share Part(double fraction, double extraCost) =>
        new(Probability * fraction, Time * fraction, OrderTicks * fraction, Wait * fraction, Repairs * fraction, Probability * extraCost);
}
