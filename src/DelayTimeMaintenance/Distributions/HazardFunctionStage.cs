namespace DelayTimeMaintenance.Distributions;

/// <summary>A stage known by its hazard alone.</summary>
internal sealed class HazardFunctionStage(Func<double, double> hazard, double[] breakPoints, string name)
    : FunctionStage(hazard, breakPoints, name, "hazard")
{
    /// <summary>The cumulative hazard at each octave's start, as far as it is known. Replaced whole, never changed.</summary>
    private double[] atStarts = [0];

    internal override double HazardAt(double age) => Checked(age);

    internal override double CumulativeHazardAt(double age)
    {
        if (age <= StartOf(0))
        {
            return 0;
        }

        int octave = OctaveOf(age);
        return AtStartOf(octave) + Math.Max(0, Table(octave).IntegralTo(age));
    }

    protected override double Noise(int octave) => 1e-17 / StartOf(octave);

    private double AtStartOf(int octave)
    {
        double[] known = atStarts;
        while (known.Length <= octave)
        {
            if (Table(0).Total > NearZero)
            {
                throw Fault($"has a hazard of {Checked(StartOf(0))} at age {StartOf(0)}; its integral from 0 must be finite");
            }

            atStarts = known = [.. known, known[^1] + Table(known.Length - 1).Total];
        }

        return known[octave];
    }
}
