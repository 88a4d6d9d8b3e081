namespace DelayTimeMaintenance.Distributions;

/// <summary>The point from which a stage is drawn. The default is a new stage.</summary>
/// <param name="Age">The virtual age, counted from the end of any failure-free period.</param>
/// <param name="CumulativeHazard">The cumulative hazard at that age, kept so that it is computed once.</param>
internal readonly record struct Wear(double Age, double CumulativeHazard);
