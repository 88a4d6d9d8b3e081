using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Recursion;

/// <summary>The histories of a run that have not ended, one set for each state of knowledge. For one thread.</summary>
/// <remarks>On each tick, those that go on are moved to their next state, and a sweep then frees the rest for reuse.</remarks>
internal sealed class LiveHistories
{
    private readonly Stack<PendingOrder> freeOrders = [];

    /// <summary>The live sets, then the free ones.</summary>
    private Histories[] sets = new Histories[8];

    /// <summary>For each state, one more than the position of the set that has been moved to it; 0 if none has.</summary>
    private int[] positions = new int[32];
    private int severeWidth;

    public int Count { get; private set; }

    public ReadOnlySpan<Histories> All => new(sets, 0, Count);

    public Histories this[int position] => sets[position];

    public void Clear(int severeWidth) => (Count, this.severeWidth) = (0, severeWidth);

    /// <summary>Adds a set with no weight, and returns its position.</summary>
    public int Add(KnowledgeState state)
    {
        if (Count == sets.Length)
        {
            Array.Resize(ref sets, 2 * Count);
        }

        (sets[Count] ??= new(freeOrders)).Reset(state, severeWidth);
        return Count++;
    }

    /// <summary>Sets that meet are added, the smaller to the larger.</summary>
    [MethodImpl(Hot.Small)]
    public void Move(int position, KnowledgeState state)
    {
        if (state.Id >= positions.Length)
        {
            Array.Resize(ref positions, 2 * state.Id);
        }

        sets[position].State = state;
        ref int there = ref positions[state.Id];
        there = 1 + (there == 0 ? position : Merge(position, there - 1));
    }

    /// <summary>Frees the sets that have not been moved, or have been added to another.</summary>
    public void Sweep()
    {
        for (int position = Count - 1; position >= 0; position--)
        {
            int id = sets[position].State.Id;
            if (id < positions.Length && positions[id] == position + 1)
            {
                positions[id] = 0;
            }
            else if (position != --Count)
            {
                (sets[position], sets[Count]) = (sets[Count], sets[position]);
            }
        }
    }

    private static long Size(Histories histories) => (1L + histories.Weights.Size) * (1 + histories.Orders.Count);

    private int Merge(int one, int other)
    {
        (int larger, int smaller) = Size(sets[one]) > Size(sets[other]) ? (one, other) : (other, one);
        sets[larger].Add(sets[smaller], ByState.Ones, sets[smaller].SpentByAll);
        return larger;
    }
}
