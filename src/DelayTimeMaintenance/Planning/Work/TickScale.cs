namespace DelayTimeMaintenance.Planning;

/// <summary>The counts of ticks at which a table has entries: each of the first few, and then ever further apart.</summary>
internal sealed class TickScale
{
    private readonly int[] positions;

    /// <param name="longest">The last count.</param>
    /// <param name="spacing">The gap after a count, as a share of it.</param>
    public TickScale(int longest, double spacing)
    {
        List<int> counts = [0];
        while (counts[^1] < longest)
        {
            counts.Add(Math.Min(longest, counts[^1] + Math.Max(1, (int)(spacing * counts[^1]))));
        }

        Counts = [.. counts];
        positions = [.. Enumerable.Range(0, longest + 1).Select(ticks => Nearest(Counts, ticks))];
    }

    public int[] Counts { get; }

    /// <summary>The position of the nearest of some ascending numbers.</summary>
    public static int Nearest(ReadOnlySpan<int> ascending, double value)
    {
        int above = ascending.BinarySearch((int)Math.Ceiling(Math.Min(value, int.MaxValue)));
        above = Math.Min(above >= 0 ? above : ~above, ascending.Length - 1);
        return above > 0 && value - ascending[above - 1] < ascending[above] - value ? above - 1 : above;
    }

    /// <summary>The position of the nearest count.</summary>
    public int PositionOf(double ticks) => positions[(int)Math.Clamp(ticks + 0.5, 0, positions.Length - 1)];
}
