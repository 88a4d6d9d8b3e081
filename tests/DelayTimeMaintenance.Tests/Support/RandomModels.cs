using CsCheck;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;

namespace DelayTimeMaintenance.Tests.Support;

/// <summary>A random model and policy, which can be written in any unit of time.</summary>
internal sealed record Scenario(Func<double, MaintenanceModel> ModelIn, Func<double, MaintenancePolicy> PolicyIn, double Unit)
{
    public MaintenanceModel Model { get; } = ModelIn(Unit);

    public MaintenancePolicy Policy { get; } = PolicyIn(Unit);

    public override string ToString() => $"{Model} under {Policy}";
}

/// <summary>Seeded generators of scenarios.</summary>
internal static class RandomModels
{
    private static readonly Gen<Func<double, LeadTime>> LeadTimes = Gen.Select(
        Gen.Int[0, 4],
        Logarithmic(5, 50),
        Logarithmic(0.05, 0.8),
        (int kind, double mean, double spread) =>
            new Func<double, LeadTime>(unit =>
                kind switch
                {
                    0 => LeadTime.Fixed(mean * unit),
                    1 => LeadTime.Uniform(mean * (1 - spread) * unit, mean * (1 + spread) * unit),
                    2 => LeadTime.LogNormal(Math.Log(mean * unit), spread),
                    3 => LeadTime.FromObservations(mean * unit, mean * spread * unit, 2 * mean * unit),
                    _ => LeadTime.Normal(mean * unit, mean * spread * unit),
                }
            )
    );

    /// <summary>Shapes from 0.5 to 10, ρ from 0 to 1, and units of time from 1e-3 to 1e7.</summary>
    public static Gen<Scenario> Ordinary { get; } =
        Scenarios(Stages(Logarithmic(0.5, 10), Gen.Const(1.0), absent: 0), Logarithmic(0.3, 3), Counts(6), Counts(12));

    /// <summary>Also absent stages, stages a million times too short or too long, costs of zero, and huge or missing limits.</summary>
    public static Gen<Scenario> Extreme { get; } =
        Scenarios(
            Stages(Logarithmic(0.3, 30), Gen.Frequency((2, Gen.Const(1.0)), (1, Logarithmic(1e-6, 1e6))), absent: 1),
            Gen.Frequency((3, Logarithmic(0.1, 10)), (1, Gen.Const(0.0))),
            Gen.Frequency((3, Counts(6)), (1, Gen.Bool.Select(none => none ? null : (int?)int.MaxValue))),
            Gen.Frequency((8, Counts(12)), (1, Gen.Bool.Select(none => none ? null : (int?)int.MaxValue)))
        );

    /// <summary>Checks a property on the same scenarios in every run, and names the one that breaks it.</summary>
    public static void ForEach(this Gen<Scenario> scenarios, int count, Action<Scenario> property)
    {
        PCG random = new(stream: 1, seed: 2022);
        for (int i = 0; i < count; i++)
        {
            Scenario scenario = scenarios.Generate(random, null, out _);
            FluentActions.Invoking(() => property(scenario)).Should().NotThrow("the property holds for scenario {0}: {1}", i, scenario);
        }
    }

    private static Gen<double> Between(double low, double high) => Gen.Int[0, 1_000_000].Select(i => double.Lerp(low, high, i / 1e6));

    private static Gen<double> Logarithmic(double low, double high) => Between(Math.Log(low), Math.Log(high)).Select(Math.Exp);

    private static Gen<int?> Counts(int highest) => Gen.Int[1, highest].Select(count => (int?)count);

    private static Gen<Func<double, StageDistribution>> Stages(Gen<double> shapes, Gen<double> stretches, int absent) =>
        Gen.Select(Gen.Int[-absent, 8], Logarithmic(0.4, 2.5), stretches, shapes, (int kind, double scale, double stretch, double shape) =>
            new Func<double, StageDistribution>(time =>
                kind switch
                {
                    -1 => StageDistribution.None,
                    0 => ExponentialStage.FromRate(1 / (scale * stretch * time)),
                    1 => new LogNormalStage(Math.Log(scale * stretch * time), 0.6 / shape),
                    2 => GammaStage.FromRate(shape / (scale * stretch * time), shape),
                    3 => WeibullStage.FromScale(scale * stretch * time, shape, location: 0.37 * time),
                    _ => WeibullStage.FromScale(scale * stretch * time, shape),
                }
            )
        );

    private static Gen<Scenario> Scenarios(
        Gen<Func<double, StageDistribution>> stages,
        Gen<double> costFactors,
        Gen<int?> repairLimits,
        Gen<int?> ageLimits
    ) =>
        from stage in stages.Array[3].Where(three => three.Any(create => create(1) != StageDistribution.None))
        from improvement in Gen.Frequency((3, Between(0, 1)), (1, Gen.Int[0, 2].Select(i => i == 1 ? 0.9999 : i / 2.0)))
        from leadTime in LeadTimes
        from cost in costFactors.Array[9]
        from interval in Logarithmic(12, 200)
        from repairs in repairLimits
        from age in ageLimits
        from divisor in Gen.Int[1, 4]
        from ownUnit in Logarithmic(1e-3, 1e7)
        select new Scenario(
            unit => new MaintenanceModel
            {
                NormalStage = stage[0](100 * unit),
                MinorDefectStage = stage[1](50 * unit),
                SevereDefectStage = stage[2](30 * unit),
                Repair = new ProportionalAgeReduction(improvement),
                LeadTime = leadTime(unit),
                Costs = new MaintenanceCosts
                {
                    Inspection = 30 * cost[0],
                    Repair = 150 * cost[1],
                    Failure = 5000 * cost[2],
                    InspectionReplacement = 400 * cost[3],
                    AgeReplacement = 400 * cost[4],
                    RegularSpare = 300 * cost[5],
                    ExpeditedSpare = 600 * cost[6],
                    ShortagePerTime = 30 * cost[7] / unit,
                    HoldingPerTime = 2 * cost[8] / unit,
                },
            },
            unit => new MaintenancePolicy(interval * unit, repairs, age) { ShorteningDivisor = divisor },
            ownUnit
        );
}
