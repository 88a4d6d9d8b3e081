namespace DelayTimeMaintenance.Distributions;

/// <summary>A stage known by its cumulative hazard alone.</summary>
internal sealed class CumulativeHazardFunctionStage(Func<double, double> cumulativeHazard, double[] breakPoints, string name)
    : FunctionStage(cumulativeHazard, breakPoints, name, "cumulative hazard")
{
    /// <summary>A step below this moves no figure by more than its tolerance.</summary>
    private const double LeastStep = 1e-9;

    internal override double HazardAt(double age)
    {
        age = Math.Max(age, StartOf(0));
        double slope = Table(OctaveOf(age)).Derivative(age);
        if (slope < 0 && Checked(age * 1.001) < (Checked(age) * (1 - 1e-9)) - 1e-12)
        {
            throw Fault($"has a cumulative hazard that falls at age {age}, which is a negative hazard of {slope}; it must never fall");
        }

        return Math.Max(0, slope);
    }

    internal override double CumulativeHazardAt(double age)
    {
        if (age > 0)
        {
            return Checked(age);
        }

        double atZero = Checked(StartOf(0));
        return atZero <= NearZero ? 0 : throw Fault($"has a cumulative hazard of {atZero} just after age 0; it must start at 0");
    }

    protected override double Noise(int octave) => 1e-15;

    /// <summary>A step gives one age a probability of its own, which no hazard can. Unlike a steep rise, it stays as high when seen from closer.</summary>
    protected override void RequireAllowed(double kink)
    {
        double Rise(double within) => Checked(kink * (1 + within)) - Checked(kink * (1 - within));
        double step = Rise(1e-12);
        if (Math.Abs(step) > Math.Max(LeastStep, 0.8 * Math.Abs(Rise(1e-9))) && Checked(kink * (1 - 1e-12)) < HeavyWear)
        {
            throw Fault(
                $"has a cumulative hazard with a step of {step:G4} at age {kink:G6}; it must be continuous, so spread the step over a thousandth of that age or more, and name both ends among the breakPoints"
            );
        }
    }
}
