using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Distributions;

/// <summary>A normal lead time, cut at zero and renormalised.</summary>
internal sealed class NormalLeadTime(double centre, double spread) : LeadTime
{
    private readonly double aboveZero = StandardNormal.Tail(-centre / spread);

    public double Centre => centre;

    public double Spread => spread;

    public override double Mean { get; } = centre + (spread * StandardNormal.Hazard(-centre / spread));

    internal override double Longest => centre + (7 * spread);

    private protected override object Identity => (centre, spread);

    public override string ToString() => Guard.Text($"Normal(mean {centre:G6}, standard deviation {spread:G6})");

    internal override void ToExpectedWait(Span<double> times)
    {
        new Affine(1 / spread, -centre / spread, double.MinValue).Apply(times);
        StandardNormal.Loss(times);
        new Affine(spread / aboveZero, 0, 0).Apply(times);
    }

    internal override double Survival(double time) => StandardNormal.Tail((time - centre) / spread) / aboveZero;

    internal override double ExceededWith(double probability) =>
        Math.Max(0, centre - (spread * MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, probability * aboveZero)));

    internal override bool IsSmoothOver(double length) => spread > 0.3 * length;

    internal override double[] Bends(double panel) => spread < 0.1 * panel ? base.Bends(panel) : [];
}
