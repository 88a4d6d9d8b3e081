using System.Buffers;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Tables;

/// <summary>One of a run's integrals as a function on the unit cube. Every one starts by drawing the minor onset.</summary>
internal abstract class RunIntegrand(RunStages stages, OnsetWindows windows, StageSampling sampling) : CubeIntegrand
{
    protected RunStages Stages { get; } = stages;

    protected OnsetWindows Windows { get; } = windows;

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
