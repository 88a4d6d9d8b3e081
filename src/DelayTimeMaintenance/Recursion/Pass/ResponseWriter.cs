using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Writes amounts into a run's response as of one tick after another, thinned by shocks and discounted. For one thread.</summary>
internal sealed class ResponseWriter(KnowledgeGraph graph)
{
    private readonly TickGrid grid = graph.Plan.Grid;
    private readonly bool isDiscounted = graph.Plan.Grid.IsDiscounted;
    private ChannelColumns columns = null!;
    private RunResponse response = null!;

    /// <summary>The flows of the row under way, by column.</summary>
    private double[] row = new double[64];

    /// <summary>The ticks from the run's start to now.</summary>
    public int Tick { get; private set; }

    /// <summary>The chance of no shock in that time.</summary>
    public double Survival { get; private set; }

    /// <summary>The discount over it.</summary>
    public double Discount { get; private set; }

    /// <summary>The numbers in the table so far.</summary>
    public long Size => (long)Tick * columns.Width;

    public void Begin(RunResponse response, bool startsOrdered)
    {
        columns = graph.Columns[startsOrdered ? 1 : 0];
        Array.Resize(ref row, Math.Max(row.Length, columns.Width));
        this.response = response.Clear(columns);
        (Tick, Survival, Discount) = (0, 1, 1);
    }

    /// <summary>Moves on by a tick, within the same row.</summary>
    [MethodImpl(Hot.Small)]
    public void Advance()
    {
        double time = ++Tick * grid.Tick;
        if (grid.Money.Decay > 0)
        {
            (Survival, Discount) = (grid.NoShockIn(Tick), Math.Exp(-grid.Money.DiscountRate * time));
        }
    }

    /// <summary>Ends the row of the tick that has just passed.</summary>
    [MethodImpl(Hot.Small)]
    public void EndRow() => RowMath.Drain(row, response.Flows.Rows(Tick - 1, Tick));

    /// <summary>Gives a row of their own to any decisions that ended the last histories.</summary>
    public void End()
    {
        if (row.AsSpan().ContainsAnyExcept(0))
        {
            RowMath.Drain(row, response.Flows.Rows(Tick, Tick + 1));
        }
    }

    /// <summary>Notes an amount as a count, and as money if that differs.</summary>
    [MethodImpl(Hot.Small)]
    public void Note(Channel channel, double count, double money)
    {
        NoteCount(channel, count);
        if (isDiscounted)
        {
            NoteMoney(channel, money);
        }
    }

    [MethodImpl(Hot.Small)]
    public void NoteMoney(Channel channel, double value) => NoteCount(channel with { Discounted = isDiscounted }, value * Discount);

    [MethodImpl(Hot.Small)]
    public void NoteCount(Channel channel, double value)
    {
        if (value != 0)
        {
            int column = columns.Find(channel);
            column = (uint)column < (uint)row.Length ? column : Open(channel);
            row[column] += value * Survival;
        }
    }

    /// <summary>Notes an amount in a channel by lag or by restart.</summary>
    [MethodImpl(Hot.Small)]
    public void NoteSeries(Channel channel, double value)
    {
        if (value != 0)
        {
            response[channel].Add(Tick, value * Survival);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Open(Channel channel)
    {
        int column = columns[channel];
        Array.Resize(ref row, Math.Max(row.Length, columns.Width));
        return column;
    }
}
