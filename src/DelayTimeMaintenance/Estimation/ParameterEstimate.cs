using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Estimation;

/// <summary>One fitted parameter. If the records cannot determine it, every number here is null and a reason is given.</summary>
public sealed record ParameterEstimate
{
    /// <summary>Its name, such as "NormalStage.Scale" or "ImprovementFactor".</summary>
    public string Name { get; init; } = "";

    /// <summary>The maximum-likelihood estimate.</summary>
    public double? Value { get; init; }

    /// <summary>Its standard error, from the observed information.</summary>
    public double? StandardError { get; init; }

    /// <summary>The lower end of its 95% interval. The interval is symmetric in the logarithm; that of ρ is symmetric, cut to 0 and 1.</summary>
    public double? Lower { get; init; }

    /// <summary>The upper end of its 95% interval.</summary>
    public double? Upper { get; init; }

    /// <summary>Why the records cannot determine it, or null if they do.</summary>
    public string? WhyUndetermined { get; init; }

    /// <summary>One line, the same in every culture.</summary>
    /// <returns>The estimate with its error and interval, or the reason that there is none.</returns>
    public override string ToString() =>
        Value is null
            ? $"{Name} is undetermined: {WhyUndetermined}"
            : Guard.Text($"{Name} = {Value:G5} (standard error {StandardError:G2}, 95% from {Lower:G4} to {Upper:G4})");
}
