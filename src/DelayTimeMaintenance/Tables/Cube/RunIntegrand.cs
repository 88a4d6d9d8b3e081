using System.Buffers;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Tables;

/// <summary>One of a run's integrals as a function on the unit cube. Every one starts by drawing the minor onset.</summary>
internal abstract class RunIntegrand(RunStages stages, OnsetWindows windows, StageSampling sampling) : CubeIntegrand
{
    protected RunStages Stages { get; } = stages;

    protected OnsetWindows Windows { get; } = windows;

    public sealed override void Evaluate(ReadOnlySpan<double> points, Span<double> values) => Play(points, new(values, isSummed: false));

    internal sealed override void AddSums(ReadOnlySpan<double> points, Span<double> sums) => Play(points, new(sums, isSummed: true));

    protected abstract void Continue(in RunSampler sampler, ReadOnlySpan<double> uniforms, int count, OutputRows outputs);

    private void Play(ReadOnlySpan<double> points, OutputRows outputs)
    {
        int count = points.Length / Dimensions;
        double[] scratch = ArrayPool<double>.Shared.Rent(RunSampler.ScratchPerPoint * count);
        RunSampler sampler = new(sampling, count, scratch);
        sampler.DrawFirst(Stages.Normal, points[..count], Windows.OnsetFrom, Windows.OnsetTo);
        Continue(sampler, points[count..], count, outputs);
        ArrayPool<double>.Shared.Return(scratch);
    }
}
