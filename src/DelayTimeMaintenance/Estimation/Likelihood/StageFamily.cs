namespace DelayTimeMaintenance.Estimation;

/// <summary>The kind of distribution to fit to a stage.</summary>
public enum StageFamily
{
    /// <summary>Weibull, with the parameters Scale and Shape and no location.</summary>
    Weibull,

    /// <summary>Exponential, with the parameter Rate.</summary>
    Exponential,

    /// <summary>Lognormal, with the parameters Median (e^μ) and Sigma.</summary>
    LogNormal,

    /// <summary>Gamma, with the parameters Rate and Shape.</summary>
    Gamma,

    /// <summary>The model has no such stage.</summary>
    None,
}
