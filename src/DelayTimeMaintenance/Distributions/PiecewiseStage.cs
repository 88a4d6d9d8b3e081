using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Distributions;

/// <summary>A stage whose hazard is constant between given ages.</summary>
internal sealed class PiecewiseStage : StageDistribution
{
    // From the end of the failure-free period, which is any stretch of no hazard at the start.
    private readonly double[] starts;
    private readonly double[] levels;
    private readonly double[] logLevels;
    private readonly double[] cumulative;

    public PiecewiseStage(double[] ages, double[] hazards)
    {
        Guard.Count(ages.Length, name: "ages.Count");
        Guard.Count(hazards.Length, ages.Length, ages.Length, "hazards.Count");
        for (int i = 0; i < ages.Length; i++)
        {
            Guard.NonNegative(hazards[i], Guard.Text($"hazards[{i}]"));
            if (i == 0 ? ages[0] != 0 : !(ages[i] > ages[i - 1] && double.IsFinite(ages[i])))
            {
                throw Guard.OutOfRange(
                    Guard.Text($"ages[{i}]"),
                    ages[i],
                    i == 0 ? "0" : Guard.Text($"finite and greater than {ages[i - 1]}")
                );
            }
        }

        if (hazards[^1] == 0)
        {
            throw Guard.OutOfRange(Guard.Text($"hazards[{ages.Length - 1}]"), 0, "greater than 0, since every stage must end");
        }

        int first = Array.FindIndex(hazards, hazard => hazard > 0);
        (Ages, Hazards, FailureFreePeriod) = (ages, hazards, ages[first]);
        (starts, levels) = (Array.ConvertAll(ages[first..], age => age - ages[first]), hazards[first..]);
        (logLevels, cumulative) = (Array.ConvertAll(levels, Math.Log), new double[starts.Length]);
        for (int i = 1; i < starts.Length; i++)
        {
            cumulative[i] = cumulative[i - 1] + (levels[i - 1] * (starts[i] - starts[i - 1]));
        }
    }

    public double[] Ages { get; }

    public double[] Hazards { get; }

    internal override double SmoothFrom => Ages[^1];

    internal override double FailureFreePeriod { get; }

    internal override (string Name, double Value)[] Parameters => [.. Hazards.Select((hazard, i) => (Guard.Text($"Hazards[{i}]"), hazard))];

    public override string ToString() => Guard.Text($"Piecewise({Ages.Length} hazards, the last {Hazards[^1]:G6} from {Ages[^1]:G6})");

    private protected override object Identity => new ValueList<double>([.. Ages, .. Hazards]);

    internal override StageDistribution With(ReadOnlySpan<double> parameters) => new PiecewiseStage(Ages, [.. parameters]);

    internal override (double Density, double Gain) Steps(Wear wear) => (4, 4);

    internal override double HazardAt(double age) => levels[LastAtMost(starts, age)];

    internal override double CumulativeHazardAt(double age)
    {
        int piece = LastAtMost(starts, age);
        return cumulative[piece] + (levels[piece] * (age - starts[piece]));
    }

    internal override double Gain(Wear wear, double duration) =>
        Gain(wear, duration, LastAtMost(starts, wear.Age), LastAtMost(starts, wear.Age + duration));

    internal override void ToGain(Wear wear, Span<double> durations) => Apply(wear, durations, toLogDensity: false);

    internal override void ToLogDensity(Wear wear, Span<double> durations) => Apply(wear, durations, toLogDensity: true);

    internal override double DurationAt(Wear wear, double gain)
    {
        int piece = LastAtMost(cumulative, wear.CumulativeHazard + gain);
        return starts[piece] <= wear.Age
            ? gain / levels[piece]
            : starts[piece] - wear.Age + ((wear.CumulativeHazard - cumulative[piece] + gain) / levels[piece]);
    }

    internal override IEnumerable<double> KinksBetween(double lower, double upper) => starts.Where(start => start > lower && start < upper);

    /// <summary>Neighbouring durations mostly end in the same piece, so it is looked up only when that changes.</summary>
    private void Apply(Wear wear, Span<double> durations, bool toLogDensity)
    {
        int first = LastAtMost(starts, wear.Age);
        int last = first;
        foreach (ref double duration in durations)
        {
            double age = wear.Age + duration;
            if (age < starts[last] || (last + 1 < starts.Length && age >= starts[last + 1]))
            {
                last = LastAtMost(starts, age);
            }

            double gain = Gain(wear, duration, first, last);
            duration = toLogDensity ? logLevels[last] - gain : gain;
        }
    }

    [MethodImpl(Hot.Inline)]
    private double Gain(Wear wear, double duration, int first, int last) =>
        first == last
            ? levels[first] * duration
            : (levels[first] * (starts[first + 1] - wear.Age))
                + (cumulative[last] - cumulative[first + 1])
                + (levels[last] * (wear.Age - starts[last] + duration));

    /// <summary>The last of ascending values that is at most x. Among equal cumulative hazards, that is a piece with some hazard.</summary>
    private static int LastAtMost(double[] values, double x)
    {
        (int low, int high) = (0, values.Length);
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = values[middle] <= x ? (middle, high) : (low, middle);
        }

        return low;
    }
}
