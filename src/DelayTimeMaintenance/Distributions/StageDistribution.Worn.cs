using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Distributions;

// What the library needs of a stage that is drawn from some wear. Ages here start where the failure-free period ends,
// so that a duration near that point keeps its precision. The span forms work in place.
public abstract partial class StageDistribution
{
    /// <summary>Above this cumulative hazard, subtracting two values of it loses too many digits.</summary>
    internal const double HeavyWear = 100;

    internal virtual double FailureFreePeriod => 0;

    /// <summary>The age above which the hazard is known to be smooth. It alone counts the failure-free period too.</summary>
    internal virtual double SmoothFrom => double.PositiveInfinity;

    /// <summary>Whether the hazard is known to be smooth at every age above 0.</summary>
    internal bool IsSmooth => SmoothFrom == 0;

    /// <summary>The probability that lies too close to a singular age for a double to tell it from that age.</summary>
    internal virtual double UnresolvedProbability => 0;

    /// <summary>What two stages of one type must share to be equal; null for a stage that is code, and equals itself alone.</summary>
    private protected virtual object? Identity => null;

    /// <summary>The parameters that an elasticity can be taken in; none for a stage given by a function.</summary>
    internal virtual (string Name, double Value)[] Parameters => [];

    /// <summary>The same family with other values of <see cref="Parameters"/>.</summary>
    internal virtual StageDistribution With(ReadOnlySpan<double> parameters) => this;

    /// <summary>The steps of work for one density, and for one gain, in a span. Here each is found alone, and under heavy wear by integrating the hazard.</summary>
    internal virtual (double Density, double Gain) Steps(Wear wear) => wear.CumulativeHazard > HeavyWear ? (600, 500) : (60, 30);

    internal abstract double HazardAt(double age);

    internal abstract double CumulativeHazardAt(double age);

    /// <summary>The ages in a range at which the hazard jumps or bends.</summary>
    internal virtual IEnumerable<double> KinksBetween(double lower, double upper) => [];

    /// <summary>H(v + x) − H(v).</summary>
    internal virtual double Gain(Wear wear, double duration) =>
        wear.CumulativeHazard > HeavyWear && duration < 0.01 * wear.Age
            ? GaussNodes.OfOrder(5).Integrate(HazardAt, wear.Age, duration)
            : Math.Max(0, CumulativeHazardAt(wear.Age + duration) - wear.CumulativeHazard);

    /// <summary>The inverse of <see cref="Gain"/>.</summary>
    internal virtual double DurationAt(Wear wear, double gain) => SearchDuration(wear, gain, gain == 0 ? 0 : GuessDuration(wear, gain));

    internal virtual void ToGain(Wear wear, Span<double> durations)
    {
        foreach (ref double duration in durations)
        {
            duration = Gain(wear, duration);
        }
    }

    internal virtual void ToDuration(Wear wear, Span<double> gains)
    {
        foreach (ref double gain in gains)
        {
            gain = DurationAt(wear, gain);
        }
    }

    /// <summary>The logarithm of the density h(v + x)·exp(−(H(v + x) − H(v))) at durations above 0.</summary>
    internal virtual void ToLogDensity(Wear wear, Span<double> durations)
    {
        foreach (ref double duration in durations)
        {
            double gain = Gain(wear, duration);
            duration = double.IsInfinity(gain) ? -gain : Math.Log(HazardAt(wear.Age + duration)) - gain;
        }
    }

    /// <summary>The hazard at an age whose cumulative hazard is known already.</summary>
    private protected virtual double HazardAt(Wear wear) => HazardAt(wear.Age);

    /// <summary>Where <see cref="DurationAt"/> starts its search; above 0.</summary>
    private protected virtual double GuessDuration(Wear wear, double gain) => wear.Age > 0 ? wear.Age : 1;

    /// <summary>Solves for a duration from a guess: Newton's method on logarithmic scales, inside a shrinking bracket.</summary>
    private protected double SearchDuration(Wear wear, double gain, double duration)
    {
        double below = 0;
        double above = double.PositiveInfinity;
        while (duration > 1e-300)
        {
            double reached = Gain(wear, duration);
            (below, above) = reached < gain ? (duration, above) : (below, duration);

            if (Math.Abs(reached - gain) <= 1e-14 * (gain + Math.Min(wear.CumulativeHazard, HeavyWear)) || below >= above * (1 - 1e-15))
            {
                break;
            }

            // Staying off the bracket's far end makes sure that it shrinks.
            double step = Math.Pow(
                gain / reached,
                reached / (duration * HazardAt(new Wear(wear.Age + duration, wear.CumulativeHazard + reached)))
            );
            double next = duration * Math.Clamp(step, 1e-3, 1e3);
            if (IsSmooth && Math.Abs(reached - gain) < 1e-8 * gain && Math.Abs(step - 1) < 1e-8)
            {
                return next;
            }

            bool inside = next > below && next < above && (below == 0 || Math.Abs(next - duration) < 0.75 * (above - below));
            duration =
                inside ? next
                : double.IsInfinity(above) ? 8 * below
                : below == 0 ? above / 8
                : Math.Sqrt(below) * Math.Sqrt(above);
            if (duration > 1e300)
            {
                throw new StageFaultException(
                    this,
                    Guard.Text($"has a cumulative hazard that never reaches {wear.CumulativeHazard + gain}; every stage must end")
                );
            }
        }

        return duration;
    }
}
