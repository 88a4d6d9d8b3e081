using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Distributions;

/// <summary>The JSON of a built-in stage: its Family, and that family's parameters.</summary>
internal sealed class StageForm : JsonForm<StageDistribution>
{
    private enum Family
    {
        None,
        Weibull,
        Exponential,
        LogNormal,
        Gamma,
        Piecewise,
        Mixture,
    }

    protected override StageDistribution Map(JsonMap json, StageDistribution? x)
    {
        Family? own = x is null ? null : FamilyOf(x.GetType()) ?? throw json.NotStorable($" is '{x}'");
        return json.Scalar(nameof(Family), own, FamilyOf(json.Type), byName: true) switch
        {
            Family.None => StageDistribution.None,
            Family.Weibull => MapWeibull(json, x as WeibullStage),
            Family.Exponential => ExponentialStage.FromRate(json.Scalar("Rate", (x as ExponentialStage)?.Rate)),
            Family.LogNormal => new LogNormalStage(
                json.Scalar("Mu", (x as LogNormalStage)?.Mu),
                json.Scalar("Sigma", (x as LogNormalStage)?.Sigma)
            ),
            Family.Gamma => GammaStage.FromRate(
                json.Scalar("Rate", (x as GammaStage)?.Rate),
                json.Scalar("Shape", (x as GammaStage)?.Shape)
            ),
            Family.Piecewise => StageDistribution.Piecewise(
                json.Scalars("Ages", (x as PiecewiseStage)?.Ages) ?? throw json.Missing("Ages"),
                json.Scalars("Hazards", (x as PiecewiseStage)?.Hazards) ?? throw json.Missing("Hazards")
            ),
            _ => StageDistribution.Mixture(
                json.Values("Components", (x as MixtureStage)?.Components, (part, own) =>
                    (part.Scalar<double>("Weight", own.Weight), part.Value("Stage", own.Stage))
                ) ?? throw json.Missing("Components")
            ),
        };
    }

    private static Family? FamilyOf(Type type) =>
        type == typeof(AbsentStage) ? Family.None
        : Enum.TryParse(type.Name[..^"Stage".Length], out Family family) ? family
        : null;

    private static WeibullStage MapWeibull(JsonMap json, WeibullStage? x)
    {
        double? rate = json.ScalarOrNull<double>("Rate", null, sparse: true, mayBeNull: false);
        double scale = json.Scalar("Scale", x?.Scale, rate is { } given ? 1 / Guard.Positive(given, "Rate") : null);
        return Math.Abs((scale * rate) - 1 ?? 0) > 1e-12
            ? throw Guard.OutOfRange("Rate", rate, "one over Scale, where both are given")
            : WeibullStage.FromScale(scale, json.Scalar("Shape", x?.Shape), json.Scalar("Location", x?.Location, 0, sparse: true));
    }
}

/// <summary>The JSON of a lead time, likewise.</summary>
internal sealed class LeadTimeForm : JsonForm<LeadTime>
{
    private enum Family
    {
        Fixed,
        Normal,
        LogNormal,
        Uniform,
        Observed,
        LikeStage,
    }

    protected override LeadTime Map(JsonMap json, LeadTime? x)
    {
        Family? own = x switch
        {
            null => null,
            ObservedLeadTime observed => observed.Deliveries.Length == 1 ? Family.Fixed : Family.Observed,
            NormalLeadTime => Family.Normal,
            LogNormalLeadTime => Family.LogNormal,
            UniformLeadTime => Family.Uniform,
            _ => Family.LikeStage,
        };
        return json.Scalar(nameof(Family), own, byName: true) switch
        {
            Family.Fixed => LeadTime.Fixed(json.Scalar("Value", x?.Mean)),
            Family.Normal => LeadTime.Normal(
                json.Scalar("Mean", (x as NormalLeadTime)?.Centre),
                json.Scalar("StandardDeviation", (x as NormalLeadTime)?.Spread)
            ),
            Family.LogNormal => LeadTime.LogNormal(
                json.Scalar("Mu", (x as LogNormalLeadTime)?.Mu),
                json.Scalar("Sigma", (x as LogNormalLeadTime)?.Sigma)
            ),
            Family.Uniform => LeadTime.Uniform(json.Scalar("Minimum", (x as UniformLeadTime)?.Minimum), json.Scalar("Maximum", x?.Longest)),
            Family.Observed => LeadTime.FromObservations(
                json.Scalars("Deliveries", (x as ObservedLeadTime)?.Deliveries) ?? throw json.Missing("Deliveries")
            ),
            _ => json.Value("Stage", (x as TabulatedLeadTime)?.Distribution) is var stage and not AbsentStage
                ? x ?? new TabulatedLeadTime(stage)
                : LeadTime.Fixed(0),
        };
    }
}
