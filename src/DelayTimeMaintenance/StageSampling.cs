namespace DelayTimeMaintenance;

/// <summary>How a coordinate of the unit cube becomes a stage's duration. The default engine needs neither way.</summary>
public enum StageSampling
{
    /// <summary>Through the stage's inverse cumulative hazard, so that peaked and singular densities keep a finite variance.</summary>
    InverseHazard,

    /// <summary>Linearly between the limits, weighted by the density: the paper's equations (43) and (44), kept as the baseline.</summary>
    Linear,
}
