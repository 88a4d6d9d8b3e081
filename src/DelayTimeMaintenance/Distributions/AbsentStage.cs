namespace DelayTimeMaintenance.Distributions;

/// <summary>The stage of no length.</summary>
internal sealed class AbsentStage : StageDistribution
{
    internal override double SmoothFrom => 0;

    public override string ToString() => nameof(None);

    internal override double HazardAt(double age) => double.PositiveInfinity;

    internal override double CumulativeHazardAt(double age) => double.PositiveInfinity;

    internal override double DurationAt(Wear wear, double gain) => 0;
}
