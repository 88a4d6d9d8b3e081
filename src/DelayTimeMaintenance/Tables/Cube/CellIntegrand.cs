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

    protected override void Continue(in RunSampler sampler, ReadOnlySpan<double> uniforms, int count, OutputRows outputs)
    {
        double[] scratch = ArrayPool<double>.Shared.Rent(6 * count);
        Span<double> onsets = scratch.AsSpan(0, count),
            begun = scratch.AsSpan(count, count),
            gains = scratch.AsSpan(2 * count, count),
            stays = scratch.AsSpan(3 * count, count),
            row = scratch.AsSpan(4 * count, count);
        sampler.Times.CopyTo(onsets);
        sampler.Weights.CopyTo(begun);
        for (int cell = 0, first = 0; cell < cells; cell++, first += Width)
        {
            (double shift, double start) = (cell * grid.Tick, Windows.FailureFrom + (cell * grid.Tick));
            (double from, double to) = (Windows.SevereFrom + shift, Windows.SevereTo + shift);
            onsets.CopyTo(sampler.Times);
            if (cell > 0 && sampler.InvertsHazards)
            {
                sampler.DrawLater(Stages.Minor, uniforms[..count], to, stays, gains);
            }
            else
            {
                begun.CopyTo(sampler.Weights);
                sampler.DrawNext(Stages.Minor, uniforms[..count], from, to, Windows.OnsetFrom, stays, gains);
            }

            outputs.Put(first + (int)Output.StaysMinor, stays);
            outputs.PutProduct(first + (int)Output.OnsetAnnuity, sampler.Weights, TimesFrom(start, sampler, grid.Money, row));
            sampler.DrawNext(Stages.Severe, uniforms[count..], start, Windows.End + shift, from, row);
            outputs.Put(first + (int)Output.Survives, row);
            outputs.PutProduct(first + (int)Output.FailureTime, sampler.Weights, TimesFrom(start, sampler, grid.Counts, row));
            outputs.PutProduct(
                first + (int)Output.FailureAnnuity,
                sampler.Weights,
                grid.IsDiscounted ? TimesFrom(start, sampler, grid.Money, row) : row
            );
            PutWaits(sampler, start, first + (int)Output.Fails, outputs, row, scratch.AsSpan(5 * count, count));
        }

        ArrayPool<double>.Shared.Return(scratch);
    }

    /// <summary>Writes and returns the time from a tick's start to the end of the stage last drawn, as a measure weighs it.</summary>
    private static Span<double> TimesFrom(double start, in RunSampler sampler, Measure measure, Span<double> destination)
    {
        new Affine(1, -start, 0).Apply(sampler.Times, destination);
        Elementary.ToAnnuity(measure.Decay, destination);
        return destination;
    }

    /// <summary>Puts the failures' weights, and then what their wait comes from.</summary>
    private void PutWaits(in RunSampler sampler, double start, int first, OutputRows outputs, Span<double> row, Span<double> decayed)
    {
        if (grid.HasSmoothWait)
        {
            new Affine(2 / grid.Tick, (-2 * start / grid.Tick) - 1, -1).Apply(sampler.Times, row);
            TensorPrimitives.MinNumber(row, 1, row);
            outputs.PutPowers(first, sampler.Weights, row);
            return;
        }

        outputs.Put(first, sampler.Weights);
        for (int wait = 0; wait < waits; wait++)
        {
            Measure measure = wait < lags ? grid.Counts : grid.Money;
            if (wait % lags == 0)
            {
                new Affine(-measure.Decay, measure.Decay * start, double.MinValue).Apply(sampler.Times, decayed);
                TensorPrimitives.MinNumber(decayed, 0, decayed);
                Elementary.Exp(decayed);
                RowMath.Multiply(sampler.Weights, decayed);
            }

            new Affine(1, (wait % lags * grid.Tick) - start, 0).Apply(sampler.Times, row);
            measure.DecayedWait.ToWait(row);
            outputs.PutProduct(first + 1 + wait, decayed, row);
        }
    }
}
