using System.Buffers;
using System.Numerics.Tensors;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>What becomes of the minor defects of one tick, for each of some consecutive ticks in which they may turn severe.</summary>
/// <remarks>
/// Each cell's outputs are the <see cref="Output"/>s, then what the failures' wait comes from. Where the wait is one polynomial over a tick,
/// those are the powers of the time of failure, which serve every lag. Otherwise they are the wait itself, for each lag and measure.
/// </remarks>
/// <param name="stages">The run's stages.</param>
/// <param name="first">The first cell. Each other is one tick later in its severe onset, and in when it is looked at.</param>
/// <param name="sampling">How points become durations.</param>
/// <param name="grid">The ticks.</param>
/// <param name="cells">How many cells there are.</param>
/// <param name="lags">How many lags an order may have.</param>
internal sealed class CellIntegrand(RunStages stages, OnsetWindows first, StageSampling sampling, TickGrid grid, int cells, int lags)
    : RunIntegrand(stages, first, sampling)
{
    private readonly int waits = grid.HasSmoothWait ? Measure.WaitTerms : (grid.IsDiscounted ? 2 : 1) * lags;

    public enum Output
    {
        StaysMinor,
        OnsetAnnuity,
        Survives,
        FailureTime,
        FailureAnnuity,
        Fails,
    }

    public override int Dimensions => 3;

    public override int Outputs => cells * Width;

    /// <summary>The outputs of one cell. The chance of failing is also the first of the powers.</summary>
    public int Width => (int)Output.Fails + (grid.HasSmoothWait ? 0 : 1) + waits;

    /// <summary>The wait of a cell's failures, from its integrals.</summary>
    public double Wait(ReadOnlySpan<double> cell, int lag, Measure measure) =>
        grid.HasSmoothWait
            ? RowMath.Dot(measure.WaitInPowers(lag), cell[(int)Output.Fails..])
            : cell[(int)Output.Fails + 1 + lag + (measure == grid.Counts ? 0 : lags)];

    protected override void Continue(in RunSampler sampler, ReadOnlySpan<double> uniforms, int count, Span<double> values)
    {
        double[] scratch = ArrayPool<double>.Shared.Rent(4 * count);
        sampler.Times.CopyTo(scratch);
        sampler.Weights.CopyTo(scratch.AsSpan(count));
        for (int cell = 0; cell < cells; cell++)
        {
            Span<double> own = values.Slice(cell * Width * count, Width * count);
            (double shift, double start) = (cell * grid.Tick, Windows.FailureFrom + (cell * grid.Tick));
            scratch.AsSpan(0, count).CopyTo(sampler.Times);
            Span<double> stays = Row(own, Output.StaysMinor);
            Span<double> gains = scratch.AsSpan(3 * count, count);
            if (cell > 0 && sampler.InvertsHazards)
            {
                Span<double> stayed = Row(values[((cell - 1) * Width * count)..], Output.StaysMinor);
                sampler.DrawLater(Stages.Minor, uniforms[..count], Windows.SevereTo + shift, stayed, stays, gains);
            }
            else
            {
                scratch.AsSpan(count, count).CopyTo(sampler.Weights);
                sampler.DrawNext(Stages.Minor, uniforms[..count], Windows.SevereFrom + shift, Windows.SevereTo + shift, stays, gains);
            }

            WeighTimes(sampler, start, grid.Money, Row(own, Output.OnsetAnnuity));
            sampler.DrawNext(Stages.Severe, uniforms[count..], start, Windows.End + shift, Row(own, Output.Survives));
            WeighTimes(sampler, start, grid.Counts, Row(own, Output.FailureTime));
            WeighTimes(sampler, start, grid.Money, Row(own, Output.FailureAnnuity));
            sampler.Weights.CopyTo(Row(own, Output.Fails));
            WriteWaits(sampler, start, own[((int)Output.Fails * count)..], scratch.AsSpan(2 * count, count));
        }

        ArrayPool<double>.Shared.Return(scratch);

        Span<double> Row(Span<double> own, Output output) => own.Slice((int)output * count, count);
    }

    /// <summary>Writes the weights times the time from a tick's start to the end of the stage last drawn.</summary>
    private static void WeighTimes(in RunSampler sampler, double start, Measure measure, Span<double> destination)
    {
        new Affine(1, -start, 0).Apply(sampler.Times, destination);
        Elementary.ToAnnuity(measure.Decay, destination);
        RowMath.Multiply(sampler.Weights, destination);
    }

    /// <summary>Writes the rows that follow the first, which has the failures' weights.</summary>
    private void WriteWaits(in RunSampler sampler, double start, Span<double> rows, Span<double> scratch)
    {
        int count = scratch.Length;
        if (grid.HasSmoothWait)
        {
            new Affine(2 / grid.Tick, (-2 * start / grid.Tick) - 1, -1).Apply(sampler.Times, scratch);
            TensorPrimitives.MinNumber(scratch, 1, scratch);
            for (int at = count; at < rows.Length; at += count)
            {
                TensorPrimitives.Multiply(rows.Slice(at - count, count), scratch, rows.Slice(at, count));
            }

            return;
        }

        for (int wait = 0; wait < waits; wait++)
        {
            Measure measure = wait < lags ? grid.Counts : grid.Money;
            if (wait % lags == 0)
            {
                new Affine(-measure.Decay, measure.Decay * start, double.MinValue).Apply(sampler.Times, scratch);
                TensorPrimitives.MinNumber(scratch, 0, scratch);
                Elementary.Exp(scratch);
                RowMath.Multiply(sampler.Weights, scratch);
            }

            Span<double> row = rows.Slice((1 + wait) * count, count);
            new Affine(1, (wait % lags * grid.Tick) - start, 0).Apply(sampler.Times, row);
            measure.DecayedWait.ToWait(row);
            RowMath.Multiply(scratch, row);
        }
    }
}
