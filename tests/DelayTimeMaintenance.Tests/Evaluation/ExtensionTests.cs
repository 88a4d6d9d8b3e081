using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Simulation;
using MathNet.Numerics.Distributions;

namespace DelayTimeMaintenance.Tests.Evaluation;

public class ExtensionTests
{
    private static readonly MaintenancePolicy Policy = new(40, 3, 8);

    private static readonly Dictionary<string, MaintenanceModel> Variants = new()
    {
        ["event on a normal unit"] = With(
            new AddedEvent("Old and sound", 90, found => found is { State: UnitState.Normal, Time: >= 120, Repairs: < 2 })
        ),
        ["event on a severe defect"] = With(
            new AddedEvent("Spare in stock", 200, found => found.State == UnitState.SevereDefect && found.Time - found.OrderTime >= 40)
        ),
        ["events that come and go"] = With(
            new AddedEvent("Minor on odd ticks", 100, found =>
                found.State == UnitState.MinorDefect && found.Time % 40 == 20 && found.OrderTime > 40
            ),
            new AddedEvent("Normal once", 50, found => found is { State: UnitState.Normal, Time: 200 })
        ),
        ["cost on every ending"] = Examples.ChimneyWithRelapse with
        {
            ExtraCosts =
            [
                .. Enum.GetValues<CycleEnding>()
                    .Select(ending => new ExtraCost($"{ending}", ending, run =>
                        (3 * run.NormalDuration)
                        + (run.MinorDefectDuration * run.SevereDefectDuration / 2)
                        + (7 * run.MinorDefectDuration)
                        - run.EndTime
                    )),
            ],
        },
        ["cost on one event"] = Examples.ChimneyWithLocations with
        {
            ExtraCosts = [new ExtraCost("Late failure", CycleEnding.Failure, run => 30 * run.EndTime) { Order = SpareOrder.InEarlierRun }],
        },
        ["repair that differs by stage"] = Examples.Chimney with
        {
            Repair = RepairEffect.FromVirtualAge((time, stage) => stage == WearStage.Normal ? time : 5 * Math.Sqrt(time)),
        },
        ["hazards with jumps"] = Examples.Chimney with
        {
            NormalStage = StageDistribution.FromHazard(age => age < 48 ? 0.002 : 0.02),
            SevereDefectStage = StageDistribution.FromCumulativeHazard(age => 0.04 * Math.Max(0, age - 6)),
        },
        ["MathNet stages"] = Examples.Chimney with
        {
            NormalStage = StageDistribution.FromDistribution(new Normal(90, 50)),
            MinorDefectStage = StageDistribution.FromDistribution(new Triangular(5, 120, 33)),
            SevereDefectStage = StageDistribution.FromDistribution(new ContinuousUniform(3, 70)),
            LeadTime = LeadTime.FromDistribution(new Gamma(4, 0.15)),
        },
        ["observed deliveries"] = Examples.Chimney with
        {
            LeadTime = LeadTime.FromObservations(Enumerable.Range(1, 300).Select(i => 10 + (i * 0.618 % 1 * 45))),
        },
    };

    public static TheoryData<string> VariantNames => [.. Variants.Keys];

    [Theory]
    [MemberData(nameof(VariantNames))]
    public void Extension_IsHonouredAlikeByQuadratureSamplingAndSimulation(string name)
    {
        MaintenanceModel model = Variants[name];
        PolicyEvaluation result = new PolicyEvaluator(model).Evaluate(Policy);
        result.Converged.Should().BeTrue();
        result.CostRate.Should().NotBeApproximately(13.25920868, 0.01);
        result.ShouldAccountForEveryCycle();
        result.ShouldAgreeWithSimulation(model, cycles: 100_000);
        new PolicyEvaluator(model, new SobolEngine(256, seed: 1)).Evaluate(Policy).ShouldCover(result.CostRate);
    }

    [Fact]
    public void AddedEvent_TakesItsProbabilityFromTheOthers()
    {
        new PolicyEvaluator(Examples.Chimney).Evaluate(Policy).CostRate.ShouldBeNear(13.25920868, 1e-9);
        PolicyEvaluation relapse = new PolicyEvaluator(Examples.ChimneyWithRelapse).Evaluate(Policy);
        relapse.CostRate.Should().BeApproximately(7.8612, 0.0014);
        relapse.ShouldAccountForEveryCycle();
        relapse.Events[14].Should().BeEquivalentTo(new { Name = "Relapse", Number = (int?)null });

        PolicyEvaluation anyDefect = new PolicyEvaluator(Examples.ReplaceOnAnyDefect).Evaluate(new(1, 1, 4));
        anyDefect.CostRate.ShouldBeNear(0.37704845963, 1e-10);
        anyDefect.ShouldAccountForEveryCycle();
    }

    /// <summary>The reference, 14.7358 ± 0.0024, is itself a 95% interval from simulation, so it is widened as any other is.</summary>
    [SlowFact]
    public void ExtraCost_OnTheTimeSpentSevere_MatchesTheReference()
    {
        PolicyEvaluation result = new PolicyEvaluator(Examples.ChimneyWithDamage).Evaluate(Policy);
        result.CostRate.Should().BeApproximately(14.7358, Assertions.Wide * 0.0024);
        result.ShouldAccountForEveryCycle();
        PolicyEvaluation sampled = new PolicyEvaluator(Examples.ChimneyWithDamage, new SobolEngine(1 << 15, seed: 1)).Evaluate(Policy);
        sampled.CostRateError.Should().BeLessThan(1e-4);
        sampled.ShouldCover(result.CostRate);
    }

    /// <summary>Every cycle ends in a failure, so a cost of its time adds 1 to the rate. Shocks come in every stage, and in its failure-free period.</summary>
    [Fact]
    public void ExtraCost_OfTheTimeOfAFailure_IsExactWithShocks()
    {
        MaintenanceModel model = Examples.Chimney with
        {
            NormalStage = WeibullStage.FromScale(100, 4, location: 30),
            MinorDefectStage = WeibullStage.FromScale(40, 3, location: 20),
            SevereDefectStage = WeibullStage.FromScale(20, 2, location: 10),
            ShockRate = 0.004,
            Costs = new() { Failure = 10 },
        };
        MaintenanceModel charged = model with { ExtraCosts = [new("Time", CycleEnding.Failure, run => run.EndTime)] };
        double plain = new PolicyEvaluator(model).Evaluate(MaintenancePolicy.RunToFailure).CostRate;
        new PolicyEvaluator(charged).Evaluate(MaintenancePolicy.RunToFailure).CostRate.ShouldBeNear(plain + 1, 1e-8);
    }

    [Fact]
    public void WeibullsGivenAsFunctions_ReproduceTheChimney()
    {
        static StageDistribution ByHazard(double rate, double shape) =>
            StageDistribution.FromHazard(age => rate * shape * Math.Pow(rate * age, shape - 1));
        static StageDistribution ByCumulativeHazard(double rate, double shape) =>
            StageDistribution.FromCumulativeHazard(age => Math.Pow(rate * age, shape));

        foreach (Func<double, double, StageDistribution> stage in new[] { ByHazard, ByCumulativeHazard })
        {
            MaintenanceModel rising = Examples.Chimney with
            {
                NormalStage = stage(0.008, 1.3),
                MinorDefectStage = stage(0.013, 1.7),
                SevereDefectStage = stage(0.021, 2.3),
            };
            new PolicyEvaluator(rising).Evaluate(Examples.PaperPolicy).CostRate.ShouldBeNear(Examples.ChimneyRate, 1e-8);

            foreach (
                ReferenceCase hard in (
                    (string[])["falling-hazards", "sharp-wear-out", "survival-underflows-after-repair", "chimney-in-seconds"]
                ).Select(ReferenceCase.Named)
            )
            {
                MaintenanceModel model = Enum.GetValues<WearStage>()
                    .Aggregate(hard.Model, (built, which) =>
                        built.With(which, stage(((WeibullStage)built.Stage(which)).Rate, ((WeibullStage)built.Stage(which)).Shape))
                    );
                new PolicyEvaluator(model).Evaluate(hard.Policy).CostRate.ShouldBeNear(hard.Expected.CostRate, 1e-8);
            }
        }
    }

    [Fact]
    public void EnginesFromOutside_ConvergeToTheChimneysRate()
    {
        PolicyEvaluation halton = new PolicyEvaluator(Examples.Chimney, new HaltonEngine(16_384, seed: 1)).Evaluate(Examples.PaperPolicy);
        halton.CostRateError.Should().BeLessThan(1e-3);
        halton.ShouldCover(Examples.ChimneyRate);

        PolicyEvaluation midpoint = new PolicyEvaluator(Examples.Chimney, new MidpointEngine()).Evaluate(Examples.PaperPolicy);
        midpoint.Converged.Should().BeTrue();
        midpoint.CostRate.Should().BeApproximately(Examples.ChimneyRate, midpoint.CostRateError);
    }

    [Fact]
    public void BrokenExtensions_AreNamedByEveryEngineAndTheSimulator()
    {
        (MaintenanceModel Model, string Message)[] cases =
        [
            (
                With(
                    new AddedEvent("First", 1, found => found.Time > 50),
                    new AddedEvent("Second", 1, found => found.State == UnitState.MinorDefect)
                ),
                "*'First' and 'Second'*MinorDefect*"
            ),
            (
                Examples.Chimney with
                {
                    MinorDefectStage = StageDistribution.FromHazard(age => 0.02 - (0.001 * age), "fading"),
                },
                "MinorDefectStage*'fading'*hazard of -*"
            ),
            (
                Examples.Chimney with
                {
                    NormalStage = StageDistribution.FromHazard(age => Math.Sqrt(5 - age)),
                },
                "NormalStage*Math.Sqrt(5 - age)*NaN*"
            ),
            (
                Examples.Chimney with
                {
                    NormalStage = StageDistribution.FromHazard(age => Math.Exp(-age), "fizzles"),
                },
                "NormalStage*'fizzles'*never reaches*"
            ),
            (Examples.Chimney with { Repair = RepairEffect.FromVirtualAge((time, _) => -time, "rejuvenation") }, "*'rejuvenation'*-*"),
            (Examples.Chimney with { ExtraCosts = [new ExtraCost("Fine", CycleEnding.Failure, _ => double.NaN)] }, "*'Fine'*NaN*"),
        ];
        foreach ((MaintenanceModel model, string message) in cases)
        {
            Action[] uses =
            [
                () => new PolicyEvaluator(model).Evaluate(Policy),
                () => new PolicyEvaluator(model, new SobolEngine(64, 1)).Evaluate(Policy),
                () => new PolicySimulator(model).Simulate(Policy, 10_000, 1),
                () => new PolicyOptimizer(model).Optimize(),
            ];
            uses.Should().AllSatisfy(use => use.Should().ThrowExactly<InvalidOperationException>().WithMessage(message));
        }
    }

    private static MaintenanceModel With(params AddedEvent[] events) => Examples.Chimney with { AddedEvents = events };

    private sealed class MidpointEngine() : RefiningEngine(tolerance: 3e-3, levels: 4)
    {
        protected override void IntegrateAtLevel(
            CubeIntegrand integrand,
            int level,
            Span<double> integrals,
            CancellationToken cancellationToken
        )
        {
            int side = 4 << level;
            int count = (int)Math.Pow(side, integrand.Dimensions);
            double[] points =
            [
                .. Enumerable
                    .Range(0, integrand.Dimensions * count)
                    .Select(i => ((i % count / (int)Math.Pow(side, i / count) % side) + 0.5) / side),
            ];
            double[] values = new double[integrals.Length * count];
            integrand.Evaluate(points, values);
            for (int i = 0; i < values.Length; i++)
            {
                integrals[i / count] += values[i] / count;
            }
        }
    }
}
