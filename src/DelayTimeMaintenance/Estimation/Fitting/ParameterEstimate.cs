using System.Text.Json.Serialization;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>One fitted parameter. If the records cannot determine it, every number here is null and a reason is given.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record ParameterEstimate
{
    /// <summary>The reason for an effect that may be any size. One that is undetermined for another reason makes no difference to its stage.</summary>
    internal const string Unbounded =
        "the likelihood keeps rising as this effect grows, as it does when no unit on one side of the covariate wears out";

    /// <summary>The reason for a stage whose likelihood is highest if it lasts for ever.</summary>
    internal const string NeverEnds = "no record shows this stage coming to an end";

    internal const double Quantile95 = 1.959963984540054;

    /// <summary>Its name, such as "NormalStage.Scale", "ImprovementFactor", "ShockRate", "InspectionErrors.MinorAsNormal" or "NormalStage.Effect[coastal]".</summary>
    public string Name
    {
        get;
        init => field = value ?? "";
    } = "";

    /// <summary>The maximum-likelihood estimate.</summary>
    public double? Value { get; init; }

    /// <summary>Its standard error, from the observed information.</summary>
    public double? StandardError { get; init; }

    /// <summary>The lower end of its 95% interval.</summary>
    /// <remarks>That of ρ, of the shock rate and of an error near 0 or 1 is by profile likelihood. A stage's is symmetric in the logarithm, and any other is symmetric.</remarks>
    public double? Lower { get; init; }

    /// <summary>The upper end of its 95% interval.</summary>
    public double? Upper { get; init; }

    /// <summary>Why the records cannot determine it, or null if they do.</summary>
    public string? WhyUndetermined { get; init; }

    internal ParameterKind Kind => KindOf(Name);

    /// <summary>The normal distribution that the estimate has, in the logarithm for a stage's parameter.</summary>
    internal (double Centre, double Spread) Normal =>
        Kind == ParameterKind.Stage ? (Math.Log(Value!.Value), StandardError!.Value / Value.Value) : (Value!.Value, StandardError!.Value);

    /// <summary>One line, the same in every culture.</summary>
    /// <returns>The estimate with its error and interval, or the reason that there is none.</returns>
    public override string ToString() =>
        Value is null
            ? $"{Name} is undetermined: {WhyUndetermined}"
            : Guard.Text($"{Name} = {Value:G5} (standard error {StandardError:G2}, 95% from {Lower:G4} to {Upper:G4})");

    /// <summary>Whether it is one of a stage's own parameters.</summary>
    internal bool IsOf(WearStage stage) =>
        Kind == ParameterKind.Stage && Name.StartsWith(StageFit.NameOf(stage, ""), StringComparison.Ordinal);

    /// <summary>The estimate that has a <see cref="Normal"/>.</summary>
    internal static ParameterEstimate Of(string name, double centre, double spread)
    {
        ParameterKind kind = KindOf(name);
        double ValueAt(double x) =>
            kind == ParameterKind.Stage ? Math.Min(Math.Exp(x), double.MaxValue)
            : kind == ParameterKind.Effect ? x
            : kind == ParameterKind.ShockRate ? Math.Max(0, x)
            : Math.Clamp(x, 0, 1);
        return new()
        {
            Name = name,
            Value = ValueAt(centre),
            StandardError = spread * (kind == ParameterKind.Stage ? ValueAt(centre) : 1),
            Lower = ValueAt(centre - (Quantile95 * spread)),
            Upper = ValueAt(centre + (Quantile95 * spread)),
        };
    }

    /// <summary>The value that a standard normal deviate stands for. The ends of the interval lie at ±1.96, however lopsided it is.</summary>
    internal ParameterEstimate At(double deviate)
    {
        (double share, double value, double end) = (
            Math.Abs(deviate) / Quantile95,
            Value!.Value,
            (deviate < 0 ? Lower : Upper) ?? double.NaN
        );
        double centre =
            Kind is ParameterKind.Stage or ParameterKind.Effect || double.IsNaN(end) ? Normal.Centre + (deviate * Normal.Spread)
            : Kind == ParameterKind.ShockRate && value > 0 && end > 0 ? value * Math.Pow(end / value, share)
            : value + (share * (end - value));
        return Of(Name, centre, 0);
    }

    private static ParameterKind KindOf(string name) =>
        name == nameof(StageFit.ImprovementFactor) ? ParameterKind.ImprovementFactor
        : name == nameof(StageFit.ShockRate) ? ParameterKind.ShockRate
        : name.StartsWith(nameof(InspectionErrors), StringComparison.Ordinal) ? ParameterKind.Error
        : name.EndsWith(']') ? ParameterKind.Effect
        : ParameterKind.Stage;
}
