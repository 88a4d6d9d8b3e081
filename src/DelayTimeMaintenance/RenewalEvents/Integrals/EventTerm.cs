using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>One term of a renewal event: a weight times a triple integral over the durations x, y and z of the last run's three stages.</summary>
/// <remarks>A lower limit is finite and at least 0, and an upper one may be infinite. A range whose upper limit is not above its lower is empty. The functions may be called from several threads at once.</remarks>
public sealed record EventTerm
{
    /// <summary>How the last run starts.</summary>
    public required RunStart Start
    {
        get;
        init => field = Guard.NotNull(value, nameof(Start));
    }

    /// <summary>The factor before the integral: the probability of that start.</summary>
    public double Weight => Start.Probability;

    /// <summary>The limits of x, the time for which the run stays normal.</summary>
    public required (double Lower, double Upper) X { get; init; }

    /// <summary>The limits of y, the time for which its defect stays minor, given x.</summary>
    public required Func<double, (double Lower, double Upper)> Y
    {
        get;
        init => field = Guard.NotNull(value, nameof(Y));
    }

    /// <summary>The limits of z, the time for which it stays severe, given x and y.</summary>
    public required Func<double, double, (double Lower, double Upper)> Z
    {
        get;
        init => field = Guard.NotNull(value, nameof(Z));
    }

    /// <summary>The cost of the whole cycle given x, y and z, averaged over the lead time; finite.</summary>
    public required Func<double, double, double, double> CycleCost
    {
        get;
        init => field = Guard.NotNull(value, nameof(CycleCost));
    }

    /// <summary>Its length, likewise; finite and at least 0.</summary>
    public required Func<double, double, double, double> CycleLength
    {
        get;
        init => field = Guard.NotNull(value, nameof(CycleLength));
    }

    /// <summary>The integrand of the event's probability, without the <see cref="Weight"/>.</summary>
    /// <inheritdoc cref="RunStart.Density"/>
    public double Probability(double x, double y, double z) => Start.Density(x, y, z);

    /// <summary>The integrand of its cost EC_h, likewise.</summary>
    /// <inheritdoc cref="RunStart.Density"/>
    public double Cost(double x, double y, double z) => Probability(x, y, z) * CycleCost(x, y, z);

    /// <summary>The integrand of its length EL_h, likewise.</summary>
    /// <inheritdoc cref="RunStart.Density"/>
    public double Length(double x, double y, double z) => Probability(x, y, z) * CycleLength(x, y, z);
}
