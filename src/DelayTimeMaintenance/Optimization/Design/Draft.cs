using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Optimization;

/// <summary>A table made on one grid of ticks.</summary>
/// <param name="Induction">That grid's runs.</param>
/// <param name="Penalties">What was added to the prices.</param>
/// <param name="Solution">The induction's own rate at those prices.</param>
/// <param name="Result">The table's figures at the true prices, to a few digits.</param>
internal sealed record Draft(CycleInduction Induction, Penalties Penalties, InducedRate Solution, PolicyEvaluation Result)
{
    /// <summary>Prices drafts.</summary>
    public static QuadratureEngine Engine { get; } = new(tolerance: 1e-5);

    /// <summary>Whether the limits on work kept the tick from being finer.</summary>
    public bool IsCoarsened { get; init; }

    /// <summary>See <see cref="CycleInduction.BlendError"/>.</summary>
    public double BlendError { get; init; }

    /// <summary>Whether no coarser tick has been tried, to show what this one gains.</summary>
    public bool IsFirst { get; init; } = true;
}
