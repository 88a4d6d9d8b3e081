using System.Buffers;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>A user's function of the run, over the histories that meet a state.</summary>
internal sealed class FunctionIntegrand(
    RunStages stages,
    OnsetWindows windows,
    StageSampling sampling,
    EndState state,
    Func<LastRun, double> function
) : RunIntegrand(stages, windows, sampling)
{
    /// <summary>A history this light may be an impossible one, which the function should not be asked about.</summary>
    private const double Weightless = 1e-60;

    public override int Dimensions =>
        state switch
        {
            EndState.MinorDefect => 1,
            EndState.SevereDefect => 2,
            _ => 3,
        };

    protected override void Continue(in RunSampler sampler, ReadOnlySpan<double> uniforms, int count, OutputRows outputs)
    {
        double[] durations = ArrayPool<double>.Shared.Rent(3 * count);
        durations.AsSpan().Clear();
        sampler.Durations.CopyTo(durations);
        for (int stage = 1; stage < Dimensions; stage++)
        {
            (AgedStage next, double from) = stage == 1 ? (Stages.Minor, Windows.SevereFrom) : (Stages.Severe, Windows.FailureFrom);
            sampler.DrawNext(next, uniforms.Slice((stage - 1) * count, count), from, stage == 1 ? Windows.SevereTo : Windows.End, 0, []);
            sampler.Durations.CopyTo(durations.AsSpan(stage * count));
        }

        Span<double> values = sampler.Weights;
        if (state != EndState.Failed)
        {
            values = sampler.Durations;
            sampler.Outlast(state == EndState.MinorDefect ? Stages.Minor : Stages.Severe, Windows.End, values);
            new Affine(-1, Windows.End, 0).Apply(sampler.Times, durations.AsSpan(Dimensions * count));
        }

        for (int point = 0; point < count; point++)
        {
            values[point] *=
                values[point] < Weightless
                    ? 0
                    : function(
                        new LastRun
                        {
                            NormalDuration = durations[point],
                            MinorDefectDuration = durations[count + point],
                            SevereDefectDuration = durations[(2 * count) + point],
                        }
                    );
        }

        outputs.Put(0, values);
        ArrayPool<double>.Shared.Return(durations);
    }
}
