using System.Buffers;
using System.Runtime.CompilerServices;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>Scratch memory that one thread reuses from run to run, and a count of the work done with it.</summary>
internal sealed class Workspace(CancellationToken cancellationToken) : IDisposable
{
    private const int SmallestBlock = 1 << 14;
    private const int MostTaken = 1 << 27;

    /// <summary>Larger blocks are left to the garbage collector, lest the shared pool keep them for good.</summary>
    private const int LargestPooledBlock = 1 << 18;

    private readonly List<double[]> rented = [];
    private double[] block = [];
    private int used;
    private PanelNodes? scratchNodes;
    private Func<int, ArraySegment<double>>? take;

    /// <summary>Whether many rules use the tables in it, so that more is worth keeping.</summary>
    public bool IsShared { get; init; }

    public Mesh Mesh { get; } = new();

    /// <summary>An empty rule, which the next read of this property empties again.</summary>
    public PanelNodes ScratchNodes => (scratchNodes ??= NewNodes()).Clear();

    /// <summary>The work so far, in steps of about a nanosecond. It is counted, not timed, so that results are repeatable.</summary>
    public double Steps { get; set; }

    /// <summary>The numbers taken since the last <see cref="Reset"/>.</summary>
    public long Taken { get; private set; }

    /// <summary>Gives up everything taken.</summary>
    public void Reset() => (used, Taken, scratchNodes) = (0, 0, null);

    /// <summary>An empty rule, valid until <see cref="Reset"/>.</summary>
    public PanelNodes NewNodes() => new(take ??= length => Take(length));

    /// <summary>Memory with arbitrary contents, valid until <see cref="Reset"/>.</summary>
    public ArraySegment<double> Take(long length)
    {
        Taken += length;
        if (used + length > block.Length)
        {
            StartBlock(length);
        }

        used += (int)length;
        return new ArraySegment<double>(block, used - (int)length, (int)length);
    }

    /// <summary>Counts work, and stops if cancelled.</summary>
    [MethodImpl(Hot.Small)]
    public void Spend(double steps)
    {
        Steps += steps;
        cancellationToken.ThrowIfCancellationRequested();
    }

    /// <summary>Counts evaluations of a density.</summary>
    public void SpendOnDensities(int count, AgedStage stage) => Spend(count * stage.Steps.Density);

    /// <summary>Counts evaluations of a gain in cumulative hazard, or of a survival.</summary>
    public void SpendOnGains(int count, AgedStage stage) => Spend(count * stage.Steps.Gain);

    public void Dispose() => rented.ForEach(array => ArrayPool<double>.Shared.Return(array));

    private void StartBlock(long length)
    {
        if (Taken > MostTaken)
        {
            throw new UnpriceablePolicyException(
                "one whose runs can be tabulated in a gigabyte. Set or lower AgeLimitIntervals, lengthen InspectionInterval, or lower ShorteningDivisor.",
                isWorkLimit: true
            );
        }

        int size = Math.Max((int)length, Math.Clamp(4 * block.Length, SmallestBlock, 1 << 22));
        (block, used) = (size <= LargestPooledBlock ? Rent(size) : GC.AllocateUninitializedArray<double>(size), 0);
    }

    private double[] Rent(int size)
    {
        rented.Add(ArrayPool<double>.Shared.Rent(size));
        return rented[^1];
    }
}
