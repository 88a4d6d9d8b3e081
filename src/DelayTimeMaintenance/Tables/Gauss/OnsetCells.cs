using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>
/// For each tick of the minor onset, what becomes of that defect in a later tick: the chance that it stays minor, and the density
/// with which it turns severe. Cells are computed when first weighed, and kept while there is room, since every set of weights
/// and every rule asks for the same ones.
/// </summary>
/// <param name="layout">The run. Its extent gives the greatest distance between the two ticks.</param>
/// <param name="onsets">Computes the densities.</param>
/// <param name="minor">Computes the chances, if they are wanted.</param>
/// <param name="width">The length of a row of densities.</param>
/// <param name="nearest">The least distance.</param>
internal sealed class OnsetCells(TableLayout layout, SevereOnsets onsets, MinorStageTable? minor, int width, int nearest = 0)
{
    /// <summary>The work of each product in a cell.</summary>
    public const double StepsPerProduct = 0.1;

    /// <summary>The numbers kept, at most. Later ticks share one block.</summary>
    private readonly int room = layout.Workspace.IsShared ? 1 << 18 : 1 << 13;

    private readonly RunExtent extent = layout.Extent;
    private readonly List<Block> kept = new(Math.Min(layout.Extent.Horizon, 64));
    private Block shared;
    private int used;

    /// <summary>The earliest onset asked about on the last tick.</summary>
    private (int Tick, int Onset) earliest = (-2, 0);

    [MethodImpl(Hot.Path)]
    public double StayMinor(Band weights, int tick, Span<double> severe)
    {
        int lowest = LowestOnset(tick);
        int count = OnsetsBy(tick);
        (int from, int end) = (Math.Max(weights.First, lowest), Math.Min(weights.End, lowest + count));
        if (from >= end)
        {
            return 0;
        }

        ref Block block = ref BlockFor(tick);
        Span<double> cells = block.Values;
        int first = from - lowest;
        if (first < block.KnownFrom)
        {
            // What the tick before needed is likely to be needed again, and one long stretch is quicker than many short ones.
            Compute(ref block, lowest, count, tick == earliest.Tick + 1 ? Math.Clamp(earliest.Onset - lowest, 0, first) : first);
        }

        earliest = (tick, tick == earliest.Tick ? Math.Min(earliest.Onset, from) : from);
        TableMath.AddCombination(weights.Rows(from, end), cells[(first * width)..], severe);
        return minor is null ? 0 : RowMath.Dot(weights.Rows(from, end), cells[((count * width) + first)..]);
    }

    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    private void Compute(ref Block block, int lowest, int count, int first)
    {
        Span<double> cells = block.Values;
        onsets.Write(block.Tick, lowest + first, cells[(first * width)..(block.KnownFrom * width)]);
        minor?.Write(block.Tick, lowest + first, cells.Slice((count * width) + first, block.KnownFrom - first));
        int nodes = nearest > 0 ? layout.Nodes.Distant : layout.Nodes.Onsets;
        layout.Workspace.Spend((block.KnownFrom - first) * (3 + (StepsPerProduct * width * nodes)));
        block.KnownFrom = first;
    }

    [MethodImpl(Hot.Inline)]
    private int LowestOnset(int tick) => Math.Max(extent.FirstOnset, tick - extent.EndDistance + 1);

    [MethodImpl(Hot.Inline)]
    private int OnsetsBy(int tick) => Math.Max(0, Math.Min(tick + 1 - nearest, extent.EndOnset) - LowestOnset(tick));

    [MethodImpl(Hot.Inline)]
    private ref Block BlockFor(int tick) => ref tick < kept.Count ? ref CollectionsMarshal.AsSpan(kept)[tick] : ref NewBlockFor(tick);

    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    private ref Block NewBlockFor(int tick)
    {
        while (kept.Count <= tick && used < room)
        {
            int count = OnsetsBy(kept.Count);
            kept.Add(new(layout.Workspace.Take(count * (width + 1)), kept.Count, count));
            used += 1 + (count * (width + 1));
        }

        if (tick < kept.Count)
        {
            return ref CollectionsMarshal.AsSpan(kept)[tick];
        }

        if (shared.Tick != tick)
        {
            int most = Math.Min(extent.EndOnset, extent.EndDistance) * (width + 1);
            shared = new(shared.Values.Count > 0 ? shared.Values : layout.Workspace.Take(most), tick, OnsetsBy(tick));
        }

        return ref shared;
    }

    /// <summary>One tick's rows of density, then its chances of staying minor. Those from <paramref name="KnownFrom"/> on are computed.</summary>
    private record struct Block(ArraySegment<double> Values, int Tick, int KnownFrom);
}
