using System.Buffers;
using System.Numerics.Tensors;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Runs;

/// <summary>One of a run's integrals as a function on the unit cube. Every one starts by drawing the minor onset.</summary>
internal abstract class RunIntegrand(RunStages stages, Windows windows, StageSampling sampling) : CubeIntegrand
{
    protected RunStages Stages { get; } = stages;

    protected Windows Windows { get; } = windows;

    public sealed override void Evaluate(ReadOnlySpan<double> points, Span<double> values)
    {
        int count = points.Length / Dimensions;
        double[] scratch = ArrayPool<double>.Shared.Rent(RunSampler.ScratchPerPoint * count);
        RunSampler sampler = new(sampling, count, scratch);
        sampler.DrawFirst(Stages.Normal, points[..count], Windows.OnsetFrom, Windows.OnsetTo);
        Continue(sampler, points[count..], count, values);
        ArrayPool<double>.Shared.Return(scratch);
    }

    protected abstract void Continue(in RunSampler sampler, ReadOnlySpan<double> uniforms, int count, Span<double> values);
}

/// <summary>The probability that the defect is still minor at the end.</summary>
internal sealed class MinorIntegrand(RunStages stages, Windows windows, StageSampling sampling) : RunIntegrand(stages, windows, sampling)
{
    public override int Dimensions => 1;

    protected override void Continue(in RunSampler sampler, ReadOnlySpan<double> uniforms, int count, Span<double> values) =>
        sampler.Outlast(Stages.Minor, Windows.End, values[..count]);
}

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

/// <summary>A user's function of the run, over the histories that meet a fate.</summary>
internal sealed class FunctionIntegrand(RunStages stages, Windows windows, StageSampling sampling, Fate fate, Func<LastRun, double> function)
    : RunIntegrand(stages, windows, sampling)
{
    /// <summary>A history this light may be an impossible one, which the function should not be asked about.</summary>
    private const double Weightless = 1e-60;

    public override int Dimensions => fate switch { Fate.StillMinor => 1, Fate.StillSevere => 2, _ => 3 };

    protected override void Continue(in RunSampler sampler, ReadOnlySpan<double> uniforms, int count, Span<double> values)
    {
        double[] durations = ArrayPool<double>.Shared.Rent(3 * count);
        durations.AsSpan().Clear();
        sampler.Durations.CopyTo(durations);
        for (int stage = 1; stage < Dimensions; stage++)
        {
            (AgedStage next, double from) = stage == 1 ? (Stages.Minor, Windows.SevereFrom) : (Stages.Severe, 0);
            sampler.DrawNext(next, uniforms.Slice((stage - 1) * count, count), from, Windows.End, []);
            sampler.Durations.CopyTo(durations.AsSpan(stage * count));
        }

        sampler.Weights.CopyTo(values);
        if (fate != Fate.Failed)
        {
            sampler.Outlast(fate == Fate.StillMinor ? Stages.Minor : Stages.Severe, Windows.End, values[..count]);
            new Affine(-1, Windows.End, 0).Apply(sampler.Times, durations.AsSpan(Dimensions * count));
        }

        for (int point = 0; point < count; point++)
        {
            values[point] *= values[point] < Weightless ? 0 : function(new LastRun
            {
                NormalDuration = durations[point],
                MinorDefectDuration = durations[count + point],
                SevereDefectDuration = durations[(2 * count) + point],
            });
        }

        ArrayPool<double>.Shared.Return(durations);
    }
}
