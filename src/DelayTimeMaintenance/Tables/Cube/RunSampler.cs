using System.Numerics.Tensors;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>
/// Maps a block of points of the unit cube onto a run's histories, one stage at a time. Each stage is drawn between
/// limits that depend on those before it, and the weights take up the probability or the Jacobian.
/// </summary>
internal readonly ref struct RunSampler
{
    /// <summary>The scratch space needed, in values per point.</summary>
    public const int ScratchPerPoint = 6;

    /// <summary>Gains are capped here, so that the difference of two is never NaN.</summary>
    private const double HighestGain = 700;

    private readonly StageSampling sampling;
    private readonly Span<double> lower;
    private readonly Span<double> upper;
    private readonly Span<double> spare;

    public RunSampler(StageSampling sampling, int count, Span<double> scratch)
    {
        this.sampling = sampling;
        Weights = scratch[..count];
        Times = scratch.Slice(count, count);
        Durations = scratch.Slice(2 * count, count);
        lower = scratch.Slice(3 * count, count);
        upper = scratch.Slice(4 * count, count);
        spare = scratch.Slice(5 * count, count);
    }

    public Span<double> Weights { get; }

    /// <summary>When the last stage drawn ended, from the run's start.</summary>
    public Span<double> Times { get; }

    /// <summary>How long the last stage drawn lasted.</summary>
    public Span<double> Durations { get; }

    public bool InvertsHazards => sampling != StageSampling.Linear;

    /// <summary>Draws the first stage to end between two times.</summary>
    public void DrawFirst(AgedStage stage, ReadOnlySpan<double> uniforms, double from, double to)
    {
        Times.Clear();
        Weights.Fill(1);
        if (sampling == StageSampling.Linear || stage.IsInstant)
        {
            DrawNext(stage, uniforms, from, to, 0, []);
            return;
        }

        // The limits are the same at every point, so their hazards are computed once.
        double before = Math.Min(stage.Gain(from - stage.Delay), HighestGain);
        lower.Fill(before);
        upper.Fill(stage.Gain(to - stage.Delay));
        Weights.Fill(Math.Exp(Math.Max(-before, Elementary.LowestExponent)));
        Invert(stage, uniforms, upper, spare);
    }

    /// <summary>Draws the next stage to end between two times.</summary>
    /// <param name="stage">The stage.</param>
    /// <param name="uniforms">One coordinate of each point.</param>
    /// <param name="from">The earliest end; it may be before the stage's start.</param>
    /// <param name="to">The latest end.</param>
    /// <param name="startsAfter">A time before which the stage is known not to start.</param>
    /// <param name="outlasts">Unless empty, receives the weights as they would be had the stage lasted beyond <paramref name="to"/>.</param>
    /// <param name="gains">Unless empty, receives the gains in cumulative hazard by then, for <see cref="DrawLater"/>.</param>
    public void DrawNext(
        AgedStage stage,
        ReadOnlySpan<double> uniforms,
        double from,
        double to,
        double startsAfter,
        Span<double> outlasts,
        Span<double> gains = default
    )
    {
        if (sampling == StageSampling.Linear || stage.IsInstant)
        {
            new Affine(-1, from - stage.Delay, 0).Apply(Times, lower);
            if (!outlasts.IsEmpty)
            {
                Outlast(stage, to, outlasts);
            }

            new Affine(-1, to - stage.Delay, 0).Apply(Times, upper);
            MapLinearly(stage, uniforms);
            return;
        }

        if (from - stage.Delay > startsAfter)
        {
            WriteGains(stage, from, lower);
            lower.CopyTo(spare);
            Elementary.ToSurvival(spare);
            TensorPrimitives.Multiply(Weights, spare, Weights);
        }
        else
        {
            lower.Clear();
        }

        DrawUpTo(stage, uniforms, to, outlasts, gains);
    }

    /// <summary>Draws the same stage from the same start again, to end in the window after the last. What outlasted that one is known already.</summary>
    /// <param name="stage">The stage, which is neither instant nor mapped linearly.</param>
    /// <param name="uniforms">One coordinate of each point.</param>
    /// <param name="to">The latest end.</param>
    /// <param name="outlasts">Holds the weights that outlasted the last window, and receives those that outlast this one.</param>
    /// <param name="gains">Holds the gains by the last window's end, and receives those by this one's.</param>
    public void DrawLater(AgedStage stage, ReadOnlySpan<double> uniforms, double to, Span<double> outlasts, Span<double> gains)
    {
        gains.CopyTo(lower);
        outlasts.CopyTo(Weights);
        DrawUpTo(stage, uniforms, to, outlasts, gains);
    }

    /// <summary>Writes the weights of the histories in which the next stage lasts beyond a time.</summary>
    public void Outlast(AgedStage stage, double time, Span<double> destination)
    {
        new Affine(-1, time - stage.Delay, 0).Apply(Times, destination);
        stage.ToSurvival(destination);
        TensorPrimitives.Multiply(destination, Weights, destination);
    }

    /// <summary>Writes the next stage's gain in cumulative hazard by a time.</summary>
    private void WriteGains(AgedStage stage, double time, Span<double> gains)
    {
        if (stage.AsWeibull is var (scale, shape, worn))
        {
            PowerLaw law = new(1 / scale, stage.Age / scale, shape, 1, worn);
            WideMath.Run(new GainLoop(law, time - stage.Delay, HighestGain, Times, gains), Times.Length);
            return;
        }

        new Affine(-1, time - stage.Delay, 0).Apply(Times, gains);
        stage.ToGain(gains);
        TensorPrimitives.MinNumber(gains, HighestGain, gains);
    }

    /// <summary>On entry <c>lower</c> holds the gain at the lower limit, and the weights are those that outlast it.</summary>
    private void DrawUpTo(AgedStage stage, ReadOnlySpan<double> uniforms, double to, Span<double> outlasts, Span<double> gains)
    {
        gains = gains.IsEmpty ? upper : gains;
        WriteGains(stage, to, gains);
        Invert(stage, uniforms, gains, outlasts.IsEmpty ? spare : outlasts);
    }

    /// <summary>Draws the stage to end between the gains in <c>lower</c> and some greater ones.</summary>
    private void Invert(AgedStage stage, ReadOnlySpan<double> uniforms, ReadOnlySpan<double> gains, Span<double> outlasts)
    {
        WideMath.Run(new SplitLoop(uniforms, lower, gains, Weights, outlasts, Durations), Times.Length);
        if (stage.AsWeibull is var (scale, shape, worn))
        {
            WideMath.Run(new DurationLoop(new(1, worn, 1 / shape, scale, stage.Age), stage.Delay, Durations, Times), Times.Length);
            return;
        }

        stage.ToExposure(Durations);
        Advance(stage);
    }

    /// <summary>The paper's equation (44).</summary>
    private void MapLinearly(AgedStage stage, ReadOnlySpan<double> uniforms)
    {
        if (stage.IsInstant)
        {
            for (int point = 0; point < Weights.Length; point++)
            {
                Weights[point] *= lower[point] > 0 ? 0 : 1;
            }

            Durations.Clear();
            return;
        }

        TensorPrimitives.Subtract(upper, lower, upper);
        TensorPrimitives.MultiplyAdd(uniforms, upper, lower, Durations);
        Durations.CopyTo(spare);
        stage.ToDensity(spare);
        TensorPrimitives.Multiply(spare, upper, spare);
        TensorPrimitives.Multiply(Weights, spare, Weights);
        Advance(stage);
    }

    private void Advance(AgedStage stage)
    {
        TensorPrimitives.Add(Durations, stage.Delay, Durations);
        TensorPrimitives.Add(Times, Durations, Times);
    }
}
