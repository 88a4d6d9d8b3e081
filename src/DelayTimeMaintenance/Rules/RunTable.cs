namespace DelayTimeMaintenance;

/// <summary>What ends a stretch between findings.</summary>
internal enum MoveKind
{
    Inspect,
    Repair,
    Replace,
}

/// <summary>A move, some ticks after the last finding.</summary>
internal readonly record struct Move(int Ticks, MoveKind Kind);

/// <summary>What to do after one finding, by where the spare stands.</summary>
/// <param name="Unordered">The move if the spare was not ordered by the finding, and has not come since.</param>
/// <param name="Order">The ticks after which it is then ordered, or null if it is not.</param>
/// <param name="Here">The move once it has come, at once if its time has passed.</param>
/// <param name="Out">The move while it is out, by the ticks from the order to the finding. The last serves for all later ones.</param>
internal sealed record Plan(Move Unordered, int? Order, Move Here, Move[] Out);

/// <summary>The plans after a defect that is taken to have reached its grade near one tick of the run, by the ticks since then.</summary>
internal sealed record DefectPlans(int Onset, Plan[] Plans);

/// <summary>The plans of the runs that start near one tick of the cycle.</summary>
/// <param name="Start">That tick.</param>
/// <param name="Normal">By the tick of the run on which the unit was last known to be normal.</param>
/// <param name="Minor">After a minor finding, ascending by onset.</param>
/// <param name="Severe">After a severe finding, likewise.</param>
internal sealed record RunTable(int Start, List<Plan> Normal, List<DefectPlans> Minor, List<DefectPlans> Severe);
