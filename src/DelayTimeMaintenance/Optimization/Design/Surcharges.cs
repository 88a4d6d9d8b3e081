using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>What the owner's moves cost beyond their prices, on each tick until a plant closes. A high surcharge bars a move.</summary>
/// <param name="OfWork">For a repair or a planned replacement.</param>
/// <param name="OfInspections">For an inspection; null if it is nothing on every tick.</param>
internal sealed record Surcharges(ValueList<double> OfWork, ValueList<double>? OfInspections);
