using System.Numerics.Tensors;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Tables;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>
/// The four parts of a <see cref="SevereOutcome"/>, the time before the severe onset, and then, for each measure in use, the
/// failures' wait for a spare ordered at each lag.
/// </summary>
internal sealed class SevereIntegrand(RunStages stages, OnsetWindows windows, StageSampling sampling, TickGrid grid, int lags)
    : RunIntegrand(stages, windows, sampling)
{
    public const int OnsetAnnuity = 4;
    public const int FirstWait = 5;

    public override int Dimensions => 3;

    public override int Outputs => FirstWait + (grid.IsDiscounted ? 2 * lags : lags);

    protected override void Continue(in RunSampler sampler, ReadOnlySpan<double> uniforms, int count, Span<double> values)
    {
        sampler.DrawNext(Stages.Minor, uniforms[..count], Windows.SevereFrom, Windows.SevereTo, []);
        WeighTimes(sampler, grid.Money, values.Slice(OnsetAnnuity * count, count));
        sampler.DrawNext(Stages.Severe, uniforms[count..], Windows.FailureFrom, Windows.End, values[..count]);
        sampler.Weights.CopyTo(values[count..]);
        WeighTimes(sampler, grid.Counts, values.Slice(2 * count, count));
        WeighTimes(sampler, grid.Money, values.Slice(3 * count, count));

        Span<double> weights = count <= Lanes.Chunk ? stackalloc double[count] : new double[count];
        for (int wait = 0; FirstWait + wait < Outputs; wait++)
        {
            Measure measure = wait < lags ? grid.Counts : grid.Money;
            if (wait % lags == 0)
            {
                new Affine(-measure.Decay, measure.Decay * Windows.FailureFrom, double.MinValue).Apply(sampler.Times, weights);
                TensorPrimitives.MinNumber(weights, 0, weights);
                Elementary.Exp(weights);
                RowMath.Multiply(sampler.Weights, weights);
            }

            Span<double> waits = values.Slice((FirstWait + wait) * count, count);
            new Affine(1, (wait % lags * grid.Tick) - Windows.FailureFrom, 0).Apply(sampler.Times, waits);
            measure.DecayedWait.ToWait(waits);
            RowMath.Multiply(weights, waits);
        }
    }

    /// <summary>Writes the weights times the time from the tick's start to the end of the stage last drawn.</summary>
    private void WeighTimes(in RunSampler sampler, Measure measure, Span<double> destination)
    {
        new Affine(1, -Windows.FailureFrom, 0).Apply(sampler.Times, destination);
        Elementary.ToAnnuity(measure.Decay, destination);
        RowMath.Multiply(sampler.Weights, destination);
    }
}
