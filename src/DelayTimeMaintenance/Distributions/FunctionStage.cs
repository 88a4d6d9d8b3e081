using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Distributions;

/// <summary>
/// A stage given by one function of age. The function is tabulated an octave of ages at a time, as each is first needed,
/// so that no unit of time has to be known.
/// </summary>
internal abstract class FunctionStage(Func<double, double> function, double[] breakPoints, string name, string quantity) : StageDistribution
{
    /// <summary>The largest cumulative hazard that counts as 0 at the first octave's start.</summary>
    protected const double NearZero = 1e-10;

    private const int Octaves = 900;

    /// <summary>The first octave's start. It is no round number, lest a user's kink fall unseen on a piece's end.</summary>
    private const double FirstAge = 1.2718281828e-70;

    /// <summary>A feature wider than this share of its age has a probe in it. No unit of time makes ages below 1e-9 worth as many.</summary>
    private const int Probes = 8192;
    private const double FirstProbedAge = 1e-9;

    private readonly PiecewiseChebyshev?[] tables = new PiecewiseChebyshev?[Octaves];

    public override string ToString() => name;

    internal override IEnumerable<double> KinksBetween(double lower, double upper)
    {
        int first = OctaveOf(Math.Max(lower, 1e-9 * upper));
        return Enumerable
            .Range(first, OctaveOf(upper) - first + 1)
            .SelectMany(octave => Table(octave).Kinks)
            .Where(kink => kink > lower && kink < upper);
    }

    protected static double StartOf(int octave) => Math.ScaleB(FirstAge, octave);

    protected static int OctaveOf(double age) => Math.Clamp(Math.ILogB(Math.Max(age, FirstAge) / FirstAge), 0, Octaves - 1);

    /// <summary>The function's absolute error that does not matter on an octave.</summary>
    protected abstract double Noise(int octave);

    /// <summary>Refuses what the function may not do at an age where it is not smooth.</summary>
    protected virtual void RequireAllowed(double kink) { }

    // Two threads may build the same table; they get the same one, so neither needs to wait.
    protected PiecewiseChebyshev Table(int octave) => tables[octave] ??= Tabulate(octave);

    protected double Checked(double age)
    {
        double value = function(age);
        return value >= 0
            ? Math.Min(value, 1e100)
            : throw Fault($"gave a {quantity} of {value} at age {age}; it must be a number and at least 0");
    }

    protected StageFaultException Fault(FormattableString fault) => new(this, Guard.Text(fault));

    /// <summary>Steps up by octaves, so that the function is never asked about ages far beyond those that matter.</summary>
    private protected override double GuessDuration(Wear wear, double gain)
    {
        int octave = OctaveOf(wear.Age) + 1;
        while (CumulativeHazardAt(StartOf(octave)) < wear.CumulativeHazard + gain)
        {
            if (++octave >= Octaves)
            {
                throw Fault($"has a cumulative hazard that never reaches {wear.CumulativeHazard + gain}; every stage must end");
            }
        }

        return Math.Max(StartOf(octave) - wear.Age, 1e-3 * wear.Age);
    }

    private PiecewiseChebyshev Tabulate(int octave)
    {
        (double lower, double upper) = (StartOf(octave), StartOf(octave + 1));
        PiecewiseChebyshev table = new(
            Checked,
            [lower, .. breakPoints.Where(age => age > lower && age < upper), upper],
            Noise(octave),
            upper > FirstProbedAge ? Probes : 16
        );
        Array.ForEach(table.Kinks, RequireAllowed);
        return table.Misfit <= 1e-6 * table.Total
            ? table
            : throw Fault(
                $"has a {quantity} too rough to follow between ages {lower:G3} and {upper:G3}; name its break points, or smooth it"
            );
    }
}
