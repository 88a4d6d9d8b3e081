using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion.Decisions;

namespace DelayTimeMaintenance.Recursion.Pass;

/// <summary>The histories that are in one state of knowledge on a tick: their weights, and the money that they have spent in the run.</summary>
/// <remarks>
/// Spending is followed so that each renewal event's share of the cost is known. It is <see cref="SpentByAll"/> times the weights
/// plus <see cref="SpentBeyond"/>, which stays empty, and costs nothing, until histories that spent differently are merged.
/// </remarks>
internal sealed class Histories
{
    public KnowledgeState State { get; set; } = null!;

    public HiddenWeights Weights { get; } = new();

    public double SpentByAll { get; set; }

    public HiddenWeights SpentBeyond { get; } = new();

    /// <summary>The probability of each true state, as of the last tick's end.</summary>
    public ByState Alive { get; set; }

    /// <summary>The same sums over <see cref="SpentBeyond"/>.</summary>
    public ByState AliveSpent { get; set; }

    [MethodImpl(Hot.Inline)]
    public void Reset(KnowledgeState state, int severeWidth)
    {
        (State, SpentByAll) = (state, 0);
        Weights.Clear(severeWidth);
        SpentBeyond.Clear(severeWidth);
    }

    [MethodImpl(Hot.Path)]
    public void Scale(ByState factors)
    {
        Weights.Scale(factors);
        if (!SpentBeyond.IsEmpty)
        {
            SpentBeyond.Scale(factors);
        }
    }

    /// <summary>Takes in part of other histories, which have all spent a given sum.</summary>
    [MethodImpl(Hot.Path)]
    public void Add(Histories other, ByState factors, double spentByAll)
    {
        Weights.Add(other.Weights, factors);
        if (!other.SpentBeyond.IsEmpty)
        {
            SpentBeyond.Add(other.SpentBeyond, factors);
        }

        if (spentByAll != SpentByAll)
        {
            SpentBeyond.Add(other.Weights, factors * (spentByAll - SpentByAll));
        }
    }
}
