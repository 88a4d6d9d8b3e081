namespace DelayTimeMaintenance.Distributions;

/// <summary>A stage known by its cumulative hazard alone.</summary>
internal sealed class CumulativeHazardFunctionStage(Func<double, double> cumulativeHazard, double[] breakPoints, string name)
    : FunctionStage(cumulativeHazard, breakPoints, name, "cumulative hazard")
{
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
}
