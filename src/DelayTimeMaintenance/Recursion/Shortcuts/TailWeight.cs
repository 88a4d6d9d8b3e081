using DelayTimeMaintenance.AgeReduction;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Weight that a pass took out at a cut-off, because it was still in a stage with a heavy tail.</summary>
/// <param name="Stage">The stage.</param>
/// <param name="State">What was known.</param>
/// <param name="Probability">Its probability.</param>
/// <param name="SpentEach">The mean money that it had spent.</param>
/// <param name="Onsets">For minor defects, when they began, each with a weight in proportion to its chance.</param>
internal sealed record TailWeight(
    WearStage Stage,
    KnowledgeState State,
    double Probability,
    double SpentEach,
    (double Time, double Weight)[] Onsets
);
