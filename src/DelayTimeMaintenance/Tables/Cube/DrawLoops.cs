using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace DelayTimeMaintenance.Tables;

// The three loops in which a stage is drawn by inverting its hazard. Each takes its logarithms in one pass and its exponentials in
// another: the processor overlaps many turns of so short a loop, where a longer one waits on its own chain of results.

/// <summary>A Weibull stage's increase in cumulative hazard over a duration, or the inverse of that, as a function of a step.</summary>
/// <param name="InputScale">Each step is multiplied by this.</param>
/// <param name="Start">And is added to this.</param>
/// <param name="Power">The sum is raised to this power.</param>
/// <param name="OutputScale">And is multiplied by this.</param>
/// <param name="AtStart">And this is taken off, which is what a step of 0 would give.</param>
internal readonly record struct PowerLaw(double InputScale, double Start, double Power, double OutputScale, double AtStart)
{
    [MethodImpl(Hot.Small)]
    public T LogOf<T>(T step)
        where T : struct, IDoubles<T>
    {
        // Where there is no step, the logarithm is the lowest that there can be, which gives exactly 0.
        T x = T.Max(T.Fma(step, InputScale, Start), 1e-300);
        return T.IfAbove(step, 0.0, WideMath.Log(x) * Power, -700.0);
    }

    [MethodImpl(Hot.Small)]
    public T FromLog<T>(T log)
        where T : struct, IDoubles<T>
    {
        T rest = WideMath.Exp(log, out T power);
        return T.IfAbove(log, -700.0, T.Max(T.Fma(T.Fma(rest, power, power), OutputScale, -AtStart), 0.0), 0.0);
    }
}

/// <summary>Writes a Weibull stage's increase in cumulative hazard from each start to one time, up to a cap.</summary>
internal readonly ref struct GainLoop(PowerLaw law, double time, double cap, ReadOnlySpan<double> starts, Span<double> gains) : IWideLoop
{
    private readonly ref readonly double starts = ref GetReference(starts);
    private readonly ref double gains = ref GetReference(gains[..starts.Length]);

    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    public void Run<T>(nuint from, nuint to)
        where T : struct, IDoubles<T>
    {
        PowerLaw own = law;
        for (nuint at = from; at < to; at += (nuint)T.Count)
        {
            own.LogOf(time - T.Load(in starts, at)).Store(ref gains, at);
        }

        for (nuint at = from; at < to; at += (nuint)T.Count)
        {
            T.Min(own.FromLog(T.Load(in gains, at)), cap).Store(ref gains, at);
        }
    }
}

/// <summary>Splits each weight into the part whose stage ends between two cumulative hazards and the part that outlasts them, and draws a hazard between the two.</summary>
internal readonly ref struct SplitLoop(
    ReadOnlySpan<double> uniforms,
    ReadOnlySpan<double> lower,
    ReadOnlySpan<double> upper,
    Span<double> weights,
    Span<double> outlasts,
    Span<double> drawn
) : IWideLoop
{
    private readonly ref readonly double uniforms = ref GetReference(uniforms[..weights.Length]);
    private readonly ref readonly double lower = ref GetReference(lower[..weights.Length]);
    private readonly ref readonly double upper = ref GetReference(upper[..weights.Length]);
    private readonly ref double weights = ref GetReference(weights);
    private readonly ref double outlasts = ref GetReference(outlasts[..weights.Length]);
    private readonly ref double drawn = ref GetReference(drawn[..weights.Length]);

    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    public void Run<T>(nuint from, nuint to)
        where T : struct, IDoubles<T>
    {
        for (nuint at = from; at < to; at += (nuint)T.Count)
        {
            T rest = WideMath.Exp(T.Min(T.Load(in lower, at) - T.Load(in upper, at), 0.0), out T power);
            T lost = T.Fma(rest, power, power - 1.0);
            T weight = T.Load(in weights, at);
            T.Fma(weight, lost, weight).Store(ref outlasts, at);
            (weight * (0.0 - lost)).Store(ref weights, at);
            (lost * T.Load(in uniforms, at)).Store(ref drawn, at);
        }

        for (nuint at = from; at < to; at += (nuint)T.Count)
        {
            (T.Load(in lower, at) - WideMath.Log1P(T.Load(in drawn, at))).Store(ref drawn, at);
        }
    }
}

/// <summary>Turns a Weibull stage's drawn cumulative hazards into its durations, and adds those to the times.</summary>
internal readonly ref struct DurationLoop(PowerLaw law, double delay, Span<double> drawn, Span<double> times) : IWideLoop
{
    private readonly ref double drawn = ref GetReference(drawn[..times.Length]);
    private readonly ref double times = ref GetReference(times);

    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    public void Run<T>(nuint from, nuint to)
        where T : struct, IDoubles<T>
    {
        PowerLaw own = law;
        for (nuint at = from; at < to; at += (nuint)T.Count)
        {
            own.LogOf(T.Load(in drawn, at)).Store(ref drawn, at);
        }

        for (nuint at = from; at < to; at += (nuint)T.Count)
        {
            T duration = own.FromLog(T.Load(in drawn, at)) + delay;
            duration.Store(ref drawn, at);
            (duration + T.Load(in times, at)).Store(ref times, at);
        }
    }
}
