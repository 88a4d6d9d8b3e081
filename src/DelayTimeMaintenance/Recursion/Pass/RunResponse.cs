using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion.Decisions;

namespace DelayTimeMaintenance.Recursion.Pass;

/// <summary>What one run leads to, per unit of probability that starts it: a series over its ticks for each channel in use.</summary>
/// <remarks>It is linear in the weights, and smooth in the run's virtual age, so responses can be shared and interpolated.</remarks>
internal sealed class RunResponse
{
    private readonly Slot[]?[] byKind = new Slot[Channel.Kinds][];
    private readonly List<(Channel Channel, Band Series)> used = [];

    public ReadOnlySpan<(Channel Channel, Band Series)> Channels => CollectionsMarshal.AsSpan(used);

    public Band this[Channel channel]
    {
        [MethodImpl(Hot.Inline)]
        get =>
            byKind[channel.Kind] is { } slots && channel.Index < slots.Length && slots[channel.Index].IsUsed
                ? slots[channel.Index].Series!
                : Open(channel);
    }

    [MethodImpl(Hot.Path)]
    public RunResponse Clear()
    {
        foreach ((Channel channel, Band series) in Channels)
        {
            series.Clear();
            byKind[channel.Kind]![channel.Index].IsUsed = false;
        }

        used.Clear();
        return this;
    }

    public void Scale(double factor) => used.ForEach(channel => channel.Series.Scale(factor));

    /// <summary>The most that this response adds to the probability of the endings by any tick.</summary>
    [MethodImpl(Hot.Path)]
    public double Size()
    {
        double size = 0;
        foreach ((Channel channel, Band series) in Channels)
        {
            if (channel is { Flow: Flow.Ends, Discounted: false } && !series.IsEmpty)
            {
                (double sum, double largest) = (0, 0);
                foreach (double value in series.Values)
                {
                    sum = channel.IsAtAgeLimit ? value : sum + value;
                    largest = double.MaxNative(largest, Math.Abs(sum));
                }

                size += largest;
            }
        }

        return size;
    }

    /// <summary>The probability of the endings that no limit has a say in: failures, and a rule's own.</summary>
    public double EndedForGood() =>
        used.Where(each => each.Channel is { Flow: Flow.Ends, Discounted: false, Index: Endings.Failure or >= Endings.FirstNamed })
            .Sum(each => RowMath.Sum(each.Series.Values));

    [MethodImpl(Hot.Path)]
    private Band Open(Channel channel)
    {
        ref Slot[]? slots = ref byKind[channel.Kind];
        if (slots is null || channel.Index >= slots.Length)
        {
            Array.Resize(ref slots, (2 * channel.Index) + (channel.IsByEnding ? 6 : 1));
        }

        Band series = slots[channel.Index].Series ?? new Band();
        slots[channel.Index] = new(series, true);
        used.Add((channel, series));
        return series;
    }

    private record struct Slot(Band? Series, bool IsUsed);
}
