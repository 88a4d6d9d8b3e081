using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Tables;

/// <summary>The probability that the defect is still minor at the end.</summary>
internal sealed class MinorIntegrand(RunStages stages, OnsetWindows windows, StageSampling sampling)
    : RunIntegrand(stages, windows, sampling)
{
    public override int Dimensions => 1;

    protected override void Continue(in RunSampler sampler, ReadOnlySpan<double> uniforms, int count, Span<double> values) =>
        sampler.Outlast(Stages.Minor, Windows.End, values[..count]);
}
