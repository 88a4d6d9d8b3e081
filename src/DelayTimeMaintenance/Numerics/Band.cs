using System.Runtime.CompilerServices;

namespace DelayTimeMaintenance.Numerics;

/// <summary>Rows of numbers, one to a tick, that are zero outside one stretch of ticks. Only that stretch costs time and memory.</summary>
internal sealed class Band(int width = 1)
{
    private double[] values = [];

    /// <summary>The tick whose row is first in <see cref="values"/>.</summary>
    private int origin;

    public int Width { get; private set; } = width;

    public int First { get; private set; }

    public int End { get; private set; }

    public int Count => End - First;

    public bool IsEmpty => End == First;

    /// <summary>The rows from <see cref="First"/> to <see cref="End"/>.</summary>
    public Span<double> Values
    {
        [MethodImpl(Hot.Inline)]
        get => Rows(First, End);
    }

    /// <summary>The number on a tick, in a band of width 1.</summary>
    public double this[int tick]
    {
        [MethodImpl(Hot.Inline)]
        get => tick >= First && tick < End ? values[tick - origin] : 0;
    }

    /// <summary>The rows of some ticks within the stretch.</summary>
    [MethodImpl(Hot.Inline)]
    public Span<double> Rows(int first, int end) => values.AsSpan((first - origin) * Width, (end - first) * Width);

    /// <summary>The rows before a tick.</summary>
    [MethodImpl(Hot.Inline)]
    public Span<double> Before(int end) => Rows(First, Math.Min(Math.Max(end, First), End));

    [MethodImpl(Hot.Inline)]
    public void Clear() => (origin, First, End) = (0, 0, 0);

    [MethodImpl(Hot.Inline)]
    public void Clear(int width) => (origin, First, End, Width) = (0, 0, 0, width);

    [MethodImpl(Hot.Inline)]
    public void DropBefore(int tick) => First = Math.Min(Math.Max(tick, First), End);

    public Band CopyFrom(Band other)
    {
        (values, origin, First, End, Width) = (other.Values.ToArray(), other.First, other.First, other.End, other.Width);
        return this;
    }

    /// <summary>The rows of some ticks, after widening the stretch with zeros to hold them.</summary>
    [MethodImpl(Hot.Inline)]
    public Span<double> Cover(int first, int end)
    {
        if (IsEmpty)
        {
            origin = First = End = first;
        }

        // Most often the stretch grows by one row at its end, into room that is already there.
        if (first == End && end == End + 1 && first >= origin && (end - origin) * Width <= values.Length)
        {
            End = end;
            RowMath.Fill(Rows(first, end), 0);
        }
        else if (first < First || end > End)
        {
            Widen(first, end);
        }

        return Rows(first, end);
    }

    /// <summary>Adds to the number on a tick, in a band of width 1.</summary>
    [MethodImpl(Hot.Inline)]
    public void Add(int tick, double value)
    {
        if (tick >= First && tick < End)
        {
            values[tick - origin] += value;
        }
        else if (tick >= End && (uint)(tick - origin) < (uint)values.Length && !IsEmpty)
        {
            while (End < tick)
            {
                values[End++ - origin] = 0;
            }

            values[End++ - origin] = value;
        }
        else
        {
            Start(tick, value);
        }
    }

    /// <summary>Adds a multiple of some rows, of which the first is for a given tick.</summary>
    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    public void Add(int first, ReadOnlySpan<double> rows, double factor)
    {
        if (factor == 0 || rows.IsEmpty)
        {
            return;
        }

        int end = first + (Width == 1 ? rows.Length : rows.Length / Width);
        if (IsEmpty && rows.Length <= values.Length)
        {
            (origin, First, End) = (first, first, end);
            RowMath.Multiples(rows, factor, values);
        }
        else
        {
            RowMath.AddMultiple(rows, factor, Cover(first, end));
        }
    }

    [MethodImpl(Hot.Inline)]
    public void Add(Band other, double factor)
    {
        if (factor != 0 && !other.IsEmpty)
        {
            Add(other.First, other.Values, factor);
        }
    }

    [MethodImpl(Hot.Inline)]
    public void Scale(double factor)
    {
        if (factor == 0)
        {
            Clear();
        }
        else if (factor != 1 && !IsEmpty)
        {
            Multiply(factor);
        }
    }

    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    private void Multiply(double factor) => new Affine(factor, 0, double.MinValue).Apply(Values);

    /// <summary>The rarer case of <see cref="Add(int, double)"/>, kept apart so that the usual ones are short.</summary>
    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    private void Start(int tick, double value) => Cover(tick, tick + 1)[0] = value;

    [MethodImpl(Hot.Path)]
    private void Widen(int first, int end)
    {
        (int newFirst, int newEnd) = (Math.Min(first, First), Math.Max(end, End));
        if (newFirst < origin || (newEnd - origin) * Width > values.Length)
        {
            int size = (newEnd - newFirst) * Width;
            double[] moved = 2 * size <= values.Length ? values : GC.AllocateUninitializedArray<double>(Math.Max(12, 2 * size));
            Values.CopyTo(moved.AsSpan((First - newFirst) * Width));
            (values, origin) = (moved, newFirst);
        }

        RowMath.Fill(Rows(newFirst, First), 0);
        RowMath.Fill(Rows(End, newEnd), 0);
        (First, End) = (newFirst, newEnd);
    }
}
