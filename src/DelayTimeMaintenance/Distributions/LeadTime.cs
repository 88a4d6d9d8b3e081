using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;
using MathNet.Numerics.Distributions;

namespace DelayTimeMaintenance.Distributions;

/// <summary>The time L from ordering the regular spare to its arrival. Immutable and safe to share between threads.</summary>
/// <remarks>Each factory throws an <see cref="ArgumentException"/> that names any argument outside its range.</remarks>
[LeadTimeForm]
[JsonConverter(typeof(ValueJsonConverter<LeadTime>))]
public abstract class LeadTime
{
    /// <summary>The last few discounted waits asked for, since each takes a while to tabulate. Replaced whole, never changed.</summary>
    private DiscountedWait[] discounted = [];

    private protected LeadTime() { }

    /// <summary>E[L].</summary>
    public abstract double Mean { get; }

    /// <summary>The time by which the spare has arrived, to the precision of a double.</summary>
    internal abstract double Longest { get; }

    /// <summary>Times between any two neighbours of which the expected wait is smooth.</summary>
    internal virtual IEnumerable<double> Knots =>
        Enumerable.Range(-14, 30).Select(step => ExceededWith(StandardNormal.Tail(step / 2.0))).Concat(Bends(double.PositiveInfinity));

    /// <summary>What two lead times of one type must share to be equal.</summary>
    private protected abstract object Identity { get; }

    /// <summary>A normal lead time, cut at zero and renormalised.</summary>
    /// <param name="mean">The mean before the cut; finite and at least 0.</param>
    /// <param name="standardDeviation">The standard deviation before the cut; finite and greater than 0.</param>
    /// <returns>The lead time.</returns>
    public static LeadTime Normal(double mean, double standardDeviation) =>
        new NormalLeadTime(Guard.NonNegative(mean), Guard.Positive(standardDeviation));

    /// <summary>A lead time whose logarithm is normal.</summary>
    /// <param name="mu">The mean of the logarithm, from −200 to 200.</param>
    /// <param name="sigma">The standard deviation of the logarithm, greater than 0 and at most 10.</param>
    /// <returns>The lead time.</returns>
    public static LeadTime LogNormal(double mu, double sigma) =>
        new LogNormalLeadTime(
            Guard.Between(mu, -200, 200),
            sigma is > 0 and <= 10 ? sigma : throw Guard.OutOfRange(nameof(sigma), sigma, "greater than 0 and at most 10")
        );

    /// <summary>A lead time equally likely anywhere in a range.</summary>
    /// <param name="minimum">Finite and at least 0.</param>
    /// <param name="maximum">Finite and at least the minimum.</param>
    /// <returns>The lead time.</returns>
    public static LeadTime Uniform(double minimum, double maximum) =>
        Guard.NonNegative(minimum) == Guard.AtLeast(maximum, minimum) ? Fixed(minimum) : new UniformLeadTime(minimum, maximum);

    /// <summary>A lead time known exactly.</summary>
    /// <param name="value">Finite and at least 0.</param>
    /// <returns>The lead time.</returns>
    public static LeadTime Fixed(double value) => new ObservedLeadTime([Guard.NonNegative(value)]);

    /// <summary>A lead time equally likely to be any one of a list of past deliveries.</summary>
    /// <param name="deliveries">At least one; each finite and at least 0.</param>
    /// <returns>The lead time.</returns>
    public static LeadTime FromObservations(params IEnumerable<double> deliveries)
    {
        double[] times =
        [
            .. Guard.NotNull(deliveries).Select((time, index) => Guard.NonNegative(time, Guard.Text($"{nameof(deliveries)}[{index}]"))),
        ];
        Guard.Count(times.Length, name: "deliveries.Count");
        return new ObservedLeadTime(times);
    }

    /// <summary>A lead time that follows a MathNet distribution, cut at zero and renormalised if it reaches below.</summary>
    /// <param name="distribution">It needs a density, a distribution function and a finite mean, and must not change afterwards.</param>
    /// <returns>The lead time.</returns>
    public static LeadTime FromDistribution(IContinuousDistribution distribution) =>
        new TabulatedLeadTime(StageDistribution.FromDistribution(distribution));

    /// <summary>E[(L − s)+]: how much longer the spare is expected to take, counting 0 if it has come.</summary>
    /// <param name="timeSinceOrder">The time s; finite and at least 0.</param>
    /// <returns>The expected wait.</returns>
    public double ExpectedWait(double timeSinceOrder)
    {
        Span<double> wait = [Guard.NonNegative(timeSinceOrder)];
        ToExpectedWait(wait);
        return wait[0];
    }

    /// <summary>Compares by family and parameters.</summary>
    /// <param name="obj">The other lead time.</param>
    /// <returns>Whether the two are the same.</returns>
    public override bool Equals(object? obj) => obj?.GetType() == GetType() && Identity.Equals(((LeadTime)obj).Identity);

    /// <inheritdoc/>
    public override int GetHashCode() => Identity.GetHashCode();

    /// <summary>Replaces each time since the order by the expected wait.</summary>
    internal abstract void ToExpectedWait(Span<double> times);

    /// <summary>The chance that the spare is still out at a time after the order.</summary>
    internal abstract double Survival(double time);

    /// <summary>Whether the expected wait is close to one polynomial over any stretch of this length.</summary>
    internal virtual bool IsSmoothOver(double length) => false;

    internal DiscountedWait WaitAt(double rate)
    {
        DiscountedWait[] known = discounted;
        foreach (DiscountedWait wait in known)
        {
            if (wait.Rate == rate)
            {
                return wait;
            }
        }

        DiscountedWait made = new(this, rate);
        discounted = [made, .. known.AsSpan(0, Math.Min(known.Length, 7))];
        return made;
    }

    /// <summary>The lead time that is exceeded with a probability strictly between 0 and 1.</summary>
    internal abstract double ExceededWith(double probability);

    /// <summary>How much longer a spare that is still out takes, for a uniform number. One that is out for longer than it can be comes at once.</summary>
    internal double StillToWait(double timeSinceOrder, double draw) =>
        Survival(timeSinceOrder) is > 1e-290 and double stillOut ? Math.Max(0, ExceededWith(stillOut * draw) - timeSinceOrder) : 0;

    /// <summary>Where quadrature panels of about this length must end to follow the expected wait.</summary>
    internal virtual double[] Bends(double panel)
    {
        double[] quantiles = Array.ConvertAll([1 - 1e-9, 0.999, 0.5, 0.001, 1e-9], ExceededWith);
        return [.. quantiles.Where((quantile, i) => Math.Abs(quantiles[i == 0 ? 1 : i - 1] - quantile) < 0.3 * panel)];
    }
}
