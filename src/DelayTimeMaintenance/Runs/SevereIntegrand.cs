using System.Numerics.Tensors;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Runs;

/// <summary>The three parts of a <see cref="SevereOutcome"/>, then the failures' wait for a spare ordered at each of some times.</summary>
internal sealed class SevereIntegrand(RunStages stages, Windows windows, StageSampling sampling, LeadTime leadTime, double[] orderTimes)
    : RunIntegrand(stages, windows, sampling)
{
    public override int Dimensions => 3;

    public override int Outputs => 3 + orderTimes.Length;

    protected override void Continue(in RunSampler sampler, ReadOnlySpan<double> uniforms, int count, Span<double> values)
    {
        sampler.DrawNext(Stages.Minor, uniforms[..count], Windows.SevereFrom, Windows.SevereTo, []);
        sampler.DrawNext(Stages.Severe, uniforms[count..], 0, Windows.End, values[..count]);
        sampler.Weights.CopyTo(values[count..]);
        TensorPrimitives.Multiply(sampler.Weights, sampler.Times, values[(2 * count)..]);
        for (int order = 0; order < orderTimes.Length; order++)
        {
            Span<double> waits = values.Slice((3 + order) * count, count);
            new Affine(1, -orderTimes[order], 0).Apply(sampler.Times, waits);
            leadTime.ToExpectedWait(waits);
            TensorPrimitives.Multiply(waits, sampler.Weights, waits);
        }
    }
}
