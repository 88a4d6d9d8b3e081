using DelayTimeMaintenance.Optimization;

namespace DelayTimeMaintenance.Planning;

/// <summary>One thing that may have been true of a unit when it was last seen, and what becomes of such a unit while it is not.</summary>
/// <param name="Number">Its position among all those of its class of unit.</param>
/// <param name="Origin">Its state then.</param>
/// <param name="Drifts">By the time since, on the class's <see cref="TickScale"/>. The last serves for all later times.</param>
internal sealed record Sighting(int Number, StretchOrigin Origin, Drift[] Drifts);

/// <summary>The chance of each state, some ticks after a sighting. The rest have failed.</summary>
/// <param name="Normal">The chance of being normal.</param>
/// <param name="Minor">The chance of a minor defect.</param>
/// <param name="Severe">The chance of a severe one.</param>
/// <param name="MinorTicks">The whole ticks for which a minor defect that began since then has stood, on average.</param>
/// <param name="SevereTicks">The same for a severe one.</param>
/// <param name="Risk">The chance that a unit which still runs fails in the next period.</param>
internal readonly record struct Drift(float Normal, float Minor, float Severe, float MinorTicks, float SevereTicks, float Risk)
{
    public float Running => Normal + Minor + Severe;
}
