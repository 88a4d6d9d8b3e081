using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Distributions;

/// <summary>Another lead time, multiplied by a factor.</summary>
internal sealed class ScaledLeadTime(LeadTime source, double factor) : LeadTime
{
    public override double Mean => factor * source.Mean;

    internal override double Longest => factor * source.Longest;

    private protected override object Identity => (source, factor);

    /// <summary>The multiple of a lead time. Fixed deliveries stay so, since much is exact for them alone.</summary>
    public static LeadTime Of(LeadTime source, double factor) =>
        source is ObservedLeadTime observed
            ? new ObservedLeadTime(Array.ConvertAll(observed.Deliveries, time => factor * time))
            : new ScaledLeadTime(source, factor);

    public override string ToString() => Guard.Text($"{factor:G6} × {source}");

    internal override void ToExpectedWait(Span<double> times)
    {
        new Affine(1 / factor, 0, 0).Apply(times);
        source.ToExpectedWait(times);
        new Affine(factor, 0, 0).Apply(times);
    }

    internal override double Survival(double time) => source.Survival(time / factor);

    internal override bool IsSmoothOver(double length) => source.IsSmoothOver(length / factor);

    internal override double ExceededWith(double probability) => factor * source.ExceededWith(probability);

    internal override double[] Bends(double panel) => Array.ConvertAll(source.Bends(panel / factor), time => factor * time);
}
