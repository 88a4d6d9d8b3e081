using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Recursion;

/// <summary>What one run leads to over its ticks, per unit of probability that starts it.</summary>
/// <remarks>It is linear in the weights, and smooth in the run's virtual age, so responses can be shared and interpolated.</remarks>
internal sealed class RunResponse
{
    /// <summary>What a series takes besides its values and its room to grow.</summary>
    private const int NumbersPerSeries = 32;

    private readonly Slot[]?[] byKind = new Slot[Channel.Kinds - Channel.TabulatedKinds][];
    private readonly List<(Channel Channel, Band Series)> used = [];
    private FlowTable? flows;

    /// <summary>What goes straight to the ledger.</summary>
    public FlowTable Flows => flows!;

    /// <summary>The channels by lag or by restart, which may be thousands: each has a series over its own few ticks.</summary>
    public ReadOnlySpan<(Channel Channel, Band Series)> Series => CollectionsMarshal.AsSpan(used);

    /// <summary>About how many numbers it holds.</summary>
    public long Length => (long)Flows.Ticks * (Flows.Columns.Width + used.Count);

    /// <summary>About how many would fill the memory of its <see cref="Copy"/>, where each series is an object with room to grow.</summary>
    public long Footprint => ((long)Flows.Ticks * Flows.Columns.Width) + used.Sum(each => NumbersPerSeries + (2L * each.Series.Count));

    public Band this[Channel channel]
    {
        [MethodImpl(Hot.Small)]
        get =>
            byKind[channel.Kind - Channel.TabulatedKinds] is { } slots && channel.Index < slots.Length && slots[channel.Index].IsUsed
                ? slots[channel.Index].Series!
                : Open(channel);
    }

    public RunResponse Clear(ChannelColumns columns)
    {
        foreach ((Channel channel, Band series) in Series)
        {
            series.Clear();
            byKind[channel.Kind - Channel.TabulatedKinds]![channel.Index].IsUsed = false;
        }

        used.Clear();
        flows = flows?.Clear(columns) ?? new(columns);
        return this;
    }

    /// <summary>One to keep, which takes no more memory than it needs.</summary>
    [MethodImpl(Hot.Path)]
    public RunResponse Copy()
    {
        RunResponse copy = new() { flows = Flows.Copy() };
        foreach ((Channel channel, Band series) in Series)
        {
            copy[channel].CopyFrom(series);
        }

        return copy;
    }

    /// <summary>One that is only to be read, and so needs no way to find a channel.</summary>
    public RunResponse Snapshot()
    {
        RunResponse copy = new() { flows = Flows.Copy() };
        copy.used.Capacity = used.Count;
        foreach ((Channel channel, Band series) in Series)
        {
            copy.used.Add((channel, new Band().CopyFrom(series)));
        }

        return copy;
    }

    public void Scale(double factor)
    {
        new Affine(factor, 0, double.MinValue).Apply(Flows.Before(int.MaxValue));
        used.ForEach(channel => channel.Series.Scale(factor));
    }

    /// <summary>The most that this response adds to the probability of the endings, and of repaired failures, by any tick.</summary>
    [MethodImpl(Hot.Path)]
    public double Size()
    {
        ReadOnlySpan<double> rows = Flows.Before(int.MaxValue);
        ReadOnlySpan<Channel> channels = Flows.Columns.Channels;
        (double size, int width) = (0, Flows.Columns.Width);
        for (int column = 0; column < channels.Length; column++)
        {
            if (channels[column] is not { EndsRun: true, IsAtAgeLimit: bool isAtAgeLimit })
            {
                continue;
            }

            (double sum, double largest) = (0, 0);
            for (int at = column; at < rows.Length; at += width)
            {
                sum = isAtAgeLimit ? rows[at] : sum + rows[at];
                largest = double.MaxNative(largest, Math.Abs(sum));
            }

            size += largest;
        }

        return size;
    }

    /// <summary>The time in service that it adds on each tick, counted up to the very moment of a repaired failure.</summary>
    [MethodImpl(Hot.Path)]
    public double[] Times(KnowledgeGraph graph)
    {
        ReadOnlySpan<double> rows = Flows.Before(int.MaxValue);
        ReadOnlySpan<Channel> channels = Flows.Columns.Channels;
        (double[] times, int width) = (new double[Flows.Ticks], Flows.Columns.Width);
        for (int column = 0; column < channels.Length; column++)
        {
            bool isTime = channels[column] is { Flow: Flow.Running, Discounted: false };
            for (int tick = 0; isTime && tick < times.Length; tick++)
            {
                times[tick] += rows[(tick * width) + column];
            }
        }

        foreach ((Channel channel, Band series) in graph.Plan.RepairsFailures ? Series : [])
        {
            double moment = channel.Flow == Flow.Restart ? graph.Restarts[channel.Index].Entry.Moment : 0;
            if (moment > 0 && series.First < times.Length)
            {
                RowMath.AddMultiple(series.Before(times.Length), moment * graph.Plan.Grid.Tick, times.AsSpan(series.First));
            }
        }

        return times;
    }

    /// <summary>For each tick, the most that the rows from there on add to those probabilities.</summary>
    [MethodImpl(Hot.Path)]
    public double[] Tails()
    {
        ReadOnlySpan<double> rows = Flows.Before(int.MaxValue);
        ReadOnlySpan<Channel> channels = Flows.Columns.Channels;
        (double[] tails, int width) = (new double[Flows.Ticks], Flows.Columns.Width);
        for (int column = 0; column < channels.Length; column++)
        {
            (double tail, bool isAtAgeLimit) = (0, channels[column].IsAtAgeLimit);
            for (int tick = tails.Length - 1; channels[column].EndsRun && tick >= 0; tick--)
            {
                double size = Math.Abs(rows[(tick * width) + column]);
                tails[tick] += tail = isAtAgeLimit ? double.MaxNative(tail, size) : tail + size;
            }
        }

        return tails;
    }

    /// <summary>The probability of the endings that no limit has a say in: failures, and a rule's own.</summary>
    public double EndedForGood() =>
        Flows
            .Columns.Channels.ToArray()
            .Index()
            .Where(each => each.Item is { Flow: Flow.Ends, Discounted: false, Index: Endings.Failure or >= Endings.FailureAtVisit })
            .Sum(each => Flows.Column(each.Index).Sum());

    private Band Open(Channel channel)
    {
        ref Slot[]? slots = ref byKind[channel.Kind - Channel.TabulatedKinds];
        if (slots is null || channel.Index >= slots.Length)
        {
            Array.Resize(ref slots, channel.Index + (channel.Index / 2) + 2);
        }

        Band series = slots[channel.Index].Series ??= new Band();
        slots[channel.Index].IsUsed = true;
        used.Add((channel, series));
        return series;
    }

    private record struct Slot(Band? Series, bool IsUsed);
}
