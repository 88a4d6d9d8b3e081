using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Flows to the ledger, with a row for each tick from 0 and a column for each channel.</summary>
/// <remarks>
/// A row has the decisions at its tick's start, what happens during the tick, and how cycles would end if its end were the age
/// limit. So a limit takes in the rows before it and no others. Rows lie one after another, and a whole run is added in one sweep.
/// </remarks>
internal sealed class FlowTable(ChannelColumns columns)
{
    private double[] values = [];
    private int width;

    public ChannelColumns Columns { get; private set; } = columns;

    public int Ticks { get; private set; }

    public FlowTable Clear(ChannelColumns columns)
    {
        (Columns, Ticks) = (columns, 0);
        return this;
    }

    /// <summary>The same rows with no room to spare.</summary>
    public FlowTable Copy() =>
        new(Columns)
        {
            values = [.. Before(Ticks)],
            width = Columns.Width,
            Ticks = Ticks,
        };

    /// <summary>The rows before a tick, or all if there are fewer.</summary>
    [MethodImpl(Hot.Small)]
    public Span<double> Before(int end) => Rows(0, Math.Min(end, Ticks));

    /// <summary>The rows of some ticks, after lengthening the table with zeros to hold them.</summary>
    [MethodImpl(Hot.Small)]
    public Span<double> Rows(int first, int end)
    {
        if (width != Columns.Width || (long)end * width > values.Length)
        {
            MakeRoom(Math.Max(end, Ticks));
        }

        if (end > Ticks)
        {
            RowMath.Fill(values.AsSpan(Ticks * width, (end - Ticks) * width), 0);
            Ticks = end;
        }

        return values.AsSpan(first * width, (end - first) * width);
    }

    /// <summary>A table whose rows are the running sums of these, from some tick on.</summary>
    public FlowTable SumsFrom(int first)
    {
        FlowTable sums = new(Columns)
        {
            values = Rows(first, Ticks).ToArray(),
            width = Columns.Width,
            Ticks = Ticks - first,
        };
        for (int at = width; at < sums.values.Length; at += width)
        {
            RowMath.AddMultiple(sums.values.AsSpan(at - width, width), 1, sums.values.AsSpan(at));
        }

        return sums;
    }

    /// <summary>One channel's numbers, tick by tick.</summary>
    public IEnumerable<double> Column(int column) => Enumerable.Range(0, Ticks).Select(tick => Rows(tick, tick + 1)[column]);

    /// <summary>Columns may have been opened since the rows were written.</summary>
    private void MakeRoom(int ticks)
    {
        int size = checked(ticks * Columns.Width);
        double[] moved = size <= values.Length ? values : GC.AllocateUninitializedArray<double>(Math.Max(128, 2 * size));
        for (int tick = Ticks - 1; tick >= 0; tick--)
        {
            values.AsSpan(tick * width, width).CopyTo(moved.AsSpan(tick * Columns.Width));
            RowMath.Fill(moved.AsSpan((tick * Columns.Width) + width, Columns.Width - width), 0);
        }

        (values, width) = (moved, Columns.Width);
    }
}
