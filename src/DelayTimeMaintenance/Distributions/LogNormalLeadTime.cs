using System.Numerics.Tensors;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Distributions;

/// <summary>A lognormal lead time, for which E[(L − s)+] = E[L]·Q(z − σ) − s·Q(z), with z = (ln s − μ)/σ.</summary>
internal sealed class LogNormalLeadTime(double mu, double sigma) : LeadTime
{
    public double Mu => mu;

    public double Sigma => sigma;

    public override double Mean { get; } = Math.Exp(mu + (sigma * sigma / 2));

    internal override double Longest => Math.Exp(mu + (sigma * (sigma + 8)));

    private protected override object Identity => (mu, sigma);

    public override string ToString() => Guard.Text($"LogNormal(mu {mu:G6}, sigma {sigma:G6})");

    internal override void ToExpectedWait(Span<double> times)
    {
        Span<double> scratch = stackalloc double[2 * Lanes.Chunk];
        for (int start = 0; start < times.Length; start += Lanes.Chunk)
        {
            Span<double> part = times[start..Math.Min(start + Lanes.Chunk, times.Length)];
            Span<double> late = scratch[..part.Length];
            Span<double> lateByLength = scratch.Slice(part.Length, part.Length);
            TensorPrimitives.MaxNumber(part, 1e-300, late);
            Elementary.Log(late);
            new Affine(1 / sigma, -mu / sigma, double.MinValue).Apply(late);
            TensorPrimitives.Subtract(late, sigma, lateByLength);
            StandardNormal.Tail(scratch[..(2 * part.Length)]);
            for (int i = 0; i < part.Length; i++)
            {
                part[i] = Math.Max(0, (Mean * lateByLength[i]) - (part[i] * late[i]));
            }
        }
    }

    internal override double Survival(double time) => StandardNormal.Tail((Math.Log(time) - mu) / sigma);

    internal override double ExceededWith(double probability) =>
        Math.Exp(mu - (sigma * MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, probability)));
}
