using System.Text.Json.Serialization;

namespace DelayTimeMaintenance.Recursion;

/// <summary>One entry of a <see cref="RepairTable"/>.</summary>
/// <param name="Repair">m: which of the cycle's repairs it is.</param>
/// <param name="Tick">p: the tick on which that repair falls.</param>
/// <param name="OrderTick">q: the tick on which the spare was ordered, or null if it was not ordered by then.</param>
/// <param name="Probability">P_m(p, q).</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record RepairProbability(int Repair, int Tick, int? OrderTick, double Probability);
