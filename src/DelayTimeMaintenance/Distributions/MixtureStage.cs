using System.Numerics;
using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Distributions;

/// <summary>A stage whose survival is the weighted sum of those of other stages.</summary>
internal sealed class MixtureStage : StageDistribution
{
    /// <summary>A sum in logarithms loses the digits of a tiny gain. Above this cumulative hazard, so does a subtraction.</summary>
    private const double LightWear = 1;

    /// <summary>The work of adding a component to a sum in logarithms: in a vector, and for one value alone.</summary>
    private const double StepsToAdd = 6;
    private const double StepsToAddAlone = 60;

    public MixtureStage((double Weight, StageDistribution Stage)[] components)
    {
        Guard.Count(components.Length, name: "components.Count");
        foreach ((int i, (double weight, StageDistribution stage)) in components.Index())
        {
            Guard.Between(weight, 0, 1, Guard.Text($"components[{i}].Weight"));
            string name = Guard.Text($"components[{i}].Stage");
            if (Guard.NotNull(stage, name) is AbsentStage)
            {
                throw Guard.OutOfRange(name, stage, "a stage with a length");
            }
        }

        double sum = components.Sum(component => component.Weight);
        if (Math.Abs(sum - 1) > 1e-9)
        {
            throw Guard.OutOfRange(nameof(components), sum, "weighted to a sum of 1");
        }

        Components = [.. components.Where(component => component.Weight > 0)];
        FailureFreePeriod = Components.Min(component => component.Stage.FailureFreePeriod);
        SmoothFrom = Components.Max(component => component.Stage.SmoothFrom);
    }

    public (double Weight, StageDistribution Stage)[] Components { get; }

    internal override double SmoothFrom { get; }

    internal override double FailureFreePeriod { get; }

    internal override double UnresolvedProbability =>
        Components.Sum(part =>
            part.Weight
            * (part.Stage.UnresolvedProbability + part.Stage.CumulativeHazardAt(1e-15 * (part.Stage.FailureFreePeriod - FailureFreePeriod)))
        );

    private protected override object Identity => new ValueList<(double, StageDistribution)>(Components);

    /// <remarks>Each component's weight, then its own parameters. As one weight moves, all are scaled back to a sum of 1.</remarks>
    internal override (string Name, double Value)[] Parameters =>
        [
            .. from component in Components.Index()
            from parameter in component.Item.Stage.Parameters.Prepend((Name: "Weight", Value: component.Item.Weight))
            select (Guard.Text($"Components[{component.Index}].{parameter.Name}"), parameter.Value),
        ];

    public override string ToString() =>
        $"Mixture({string.Join(", ", Components.Select(part => Guard.Text($"{part.Weight:G6} of {part.Stage}")))})";

    internal override StageDistribution With(ReadOnlySpan<double> parameters)
    {
        List<(double Weight, StageDistribution Stage)> parts = [];
        foreach ((_, StageDistribution stage) in Components)
        {
            int count = stage.Parameters.Length;
            parts.Add((parameters[0], stage.With(parameters.Slice(1, count))));
            parameters = parameters[(1 + count)..];
        }

        double sum = parts.Sum(part => part.Weight);
        return new MixtureStage([.. parts.Select(part => (part.Weight / sum, part.Stage))]);
    }

    internal override (double Density, double Gain) Steps(Wear wear)
    {
        (double density, double gain) = (0, 0);
        foreach ((_, StageDistribution stage) in Components)
        {
            (double ofDensity, double ofGain) = stage.Steps(wear);
            density += ofDensity + StepsToAdd;
            gain += ofGain + (wear.CumulativeHazard < LightWear ? StepsToAddAlone : StepsToAdd);
        }

        return (density, gain);
    }

    internal override double HazardAt(double age)
    {
        (double least, double rest) = CumulativeHazardInParts(age);
        double hazard = 0;
        foreach ((double weight, StageDistribution stage) in Components)
        {
            double own = OwnAge(stage, age);
            // An age that only rounds to a later part's start must not meet its infinite hazard there.
            double share = own < 0 || (own == 0 && age > 0) ? 0 : weight * Math.Exp(least - stage.CumulativeHazardAt(own) + rest);
            hazard += share > 0 ? share * stage.HazardAt(own) : 0;
        }

        return double.IsInfinity(least) ? least : hazard;
    }

    internal override double CumulativeHazardAt(double age)
    {
        (double least, double rest) = CumulativeHazardInParts(age);
        return least + rest;
    }

    /// <remarks>Each component's own density, weighed by its share of those that have survived so far.</remarks>
    internal override void ToLogDensity(Wear wear, Span<double> durations) => SumInLogs(wear, durations, ofDensities: true);

    internal override void ToGain(Wear wear, Span<double> durations)
    {
        if (wear.CumulativeHazard < LightWear)
        {
            base.ToGain(wear, durations);
            return;
        }

        SumInLogs(wear, durations, ofDensities: false);
        new Affine(-1, 0, 0).Apply(durations);
    }

    internal override IEnumerable<double> KinksBetween(double lower, double upper) =>
        Components
            .SelectMany(part =>
                part.Stage.KinksBetween(0, Math.Max(0, OwnAge(part.Stage, upper))).Prepend(0).Select(kink => kink - OwnAge(part.Stage, 0))
            )
            .Where(kink => kink > lower && kink < upper);

    private protected override double GuessDuration(Wear wear, double gain) =>
        Math.Max(Components[0].Stage.InverseCumulativeHazard(1) - FailureFreePeriod, 1e-3 * wear.Age);

    /// <summary>The least of the components' cumulative hazards, and what the mixture has beyond it. Kept apart, neither tail loses digits.</summary>
    private (double Least, double Beyond) CumulativeHazardInParts(double age)
    {
        Span<double> hazards = Components.Length <= 64 ? stackalloc double[Components.Length] : new double[Components.Length];
        double least = double.PositiveInfinity;
        for (int i = 0; i < hazards.Length; i++)
        {
            hazards[i] = Components[i].Stage.CumulativeHazardAt(Math.Max(0, OwnAge(Components[i].Stage, age)));
            least = Math.Min(least, hazards[i]);
        }

        (double lost, double kept) = (0, 0);
        for (int i = 0; i < hazards.Length && double.IsFinite(least); i++)
        {
            lost += Components[i].Weight * Elementary.ExpM1(least - hazards[i]);
            kept += Components[i].Weight * Math.Exp(least - hazards[i]);
        }

        return (least, -(lost > -0.5 ? Elementary.Log1P(lost) : Math.Log(kept)));
    }

    /// <summary>Replaces each duration by the logarithm of its density, or of its survival.</summary>
    private void SumInLogs(Wear wear, Span<double> durations, bool ofDensities)
    {
        (double least, double rest) = wear.CumulativeHazard > HeavyWear ? CumulativeHazardInParts(wear.Age) : (wear.CumulativeHazard, 0);
        Span<double> scratch = stackalloc double[2 * Lanes.Chunk];
        for (int start = 0; start < durations.Length; start += Lanes.Chunk)
        {
            Span<double> chunk = durations[start..Math.Min(start + Lanes.Chunk, durations.Length)],
                sum = scratch[..chunk.Length],
                own = scratch[^chunk.Length..];
            sum.Fill(double.NegativeInfinity);
            foreach ((double weight, StageDistribution stage) in Components)
            {
                // A part that is yet to start is reached by subtracting its delay, which keeps the digits near its start.
                (double age, double delay) = (Math.Max(0, OwnAge(stage, wear.Age)), Math.Max(0, -OwnAge(stage, wear.Age)));
                if (stage.CumulativeHazardAt(age) is < 1e90 and double worn)
                {
                    new Affine(1, -delay, ofDensities ? 1e-300 : 0).Apply(chunk, own);
                    if (ofDensities)
                    {
                        stage.ToLogDensity(new(age, worn), own);
                    }
                    else
                    {
                        stage.ToGain(new(age, worn), own);
                    }

                    for (int i = 0; ofDensities && delay > 0 && i < own.Length; i++)
                    {
                        own[i] = chunk[i] > delay ? own[i] : double.NegativeInfinity;
                    }

                    Lanes.Apply(new LogOfSum(ofDensities ? 1 : -1, least - worn + rest + Math.Log(weight)), sum, own, sum);
                }
            }

            sum.CopyTo(chunk);
        }
    }

    private double OwnAge(StageDistribution component, double age) => age - (component.FailureFreePeriod - FailureFreePeriod);

    /// <summary>ln(e^x + e^(sign·y + shift)).</summary>
    private readonly struct LogOfSum(double sign, double shift) : ILaneFunction
    {
        [MethodImpl(Hot.Small)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y)
        {
            y = VectorMath.Fma(y, sign, new(shift));
            Vector<double> gap = Vector.ConditionalSelect(Vector.Equals(x, y), Vector<double>.Zero, Vector.Abs(x - y));
            return Vector.MaxNative(x, y) + VectorMath.Log(Vector<double>.One + VectorMath.Exp(-gap));
        }
    }
}
