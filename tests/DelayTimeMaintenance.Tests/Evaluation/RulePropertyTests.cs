using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Tests.Evaluation;

public class RulePropertyTests
{
    [Fact]
    public void RandomRulesAndErrors_ArePricedAlikeByThePassTheSimulatorAndSobol()
    {
        Random random = new(11);
        RandomModels.Ordinary.ForEach(CaseCount.Of(10, full: 30), scenario =>
        {
            MaintenanceModel model = scenario.Model with { InspectionErrors = RandomRules.Errors(random) };
            MaintenancePolicy policy = Shortened(scenario.Policy) with { Rule = RandomRules.Rule(random) };
            PolicyEvaluation result = new PolicyEvaluator(model).Evaluate(policy);

            result.Converged.Should().BeTrue();
            result.ShouldAccountForEveryCycle();
            result.ShouldAgreeWithSimulation(model, cycles: 30_000);
            PolicyEvaluation sampled = new PolicyEvaluator(model, new SobolEngine(256, seed: 1)).Evaluate(policy);
            sampled.CostRate.Should().BeApproximately(result.CostRate, (3 * sampled.CostRateError) + (1e-8 * result.CostRate));
        });
    }

    [Fact]
    public void AllFeaturesAtOnce_AgreeWithTheSimulator()
    {
        Random random = new(13);
        RandomModels.Ordinary.ForEach(CaseCount.Of(8, full: 20), scenario =>
        {
            MaintenanceModel model = RandomRules.WithEverything(scenario.Model, scenario.Unit, random);
            MaintenanceRule rule =
                random.Next(2) == 0 ? RandomRules.Rule(random) : MaintenanceRule.Catalogue[random.Next(MaintenanceRule.Catalogue.Count)];
            PolicyEvaluation result = new PolicyEvaluator(model).Evaluate(Shortened(scenario.Policy) with { Rule = rule });
            PolicyEvaluation simulated = new PolicySimulator(model).Simulate(result.Policy, 40_000, seed: 1);

            result.Converged.Should().BeTrue();
            simulated.ShouldCover(result.CostRate);
            simulated.Availability.Should().BeApproximately(result.Availability, 0.005);
            simulated
                .ShockShare.Should()
                .BeApproximately(result.ShockShare, 2.5 / Math.Sqrt(40_000 * result.ProbabilityOf(CycleEnding.Failure)));
            foreach (
                Func<CostBreakdown, double> part in (Func<CostBreakdown, double>[])
                    [x => x.MinorDefects, x => x.SevereDefects, x => x.Holding, x => x.Shortage]
            )
            {
                part(simulated.Costs)
                    .Should()
                    .BeApproximately(part(result.Costs), (0.05 * part(result.Costs)) + (0.002 * result.CycleCost));
            }
        });
    }

    [Fact]
    public void AllFeaturesAtOnce_InAnotherUnitOfTime_ChangeNothingElse()
    {
        int seed = 0;
        RandomModels.Ordinary.ForEach(12, scenario =>
        {
            seed++;
            PolicyEvaluation In(double unit) =>
                new PolicyEvaluator(RandomRules.WithEverything(scenario.ModelIn(unit), unit, new(seed))).Evaluate(
                    Shortened(scenario.PolicyIn(unit)) with
                    {
                        Rule = RandomRules.Rule(new(seed)),
                    }
                );
            (PolicyEvaluation scaled, PolicyEvaluation plain) = (In(scenario.Unit), In(1));
            (scaled.CostRate * scenario.Unit).ShouldBeNear(plain.CostRate, 1e-8);
            scaled.Availability.ShouldBeNear(plain.Availability, 1e-8);
        });
    }

    [Fact]
    public void AskingForTheSpare_AndActingAlikeEitherWay_ChangesNothing()
    {
        // The time of the order is then kept in the states, and otherwise beside them.
        Random random = new(19);
        RandomModels.Ordinary.ForEach(CaseCount.Of(8, full: 20), scenario =>
        {
            MaintenanceModel model = scenario.ModelIn(1) with
            {
                InspectionErrors = RandomRules.Errors(random),
                DiscountRate = 0.004 * random.Next(2),
                ShockRate = 0.002 * random.Next(2),
            };
            StandardRule rule = new()
            {
                Ordering = (SpareOrdering)random.Next(4),
                OnMinorStreak = MinorResponse.Repair,
                MinorStreak = 1 + random.Next(3),
                OnSevereFinding = SevereResponse.LookAgain,
            };
            MaintenanceRule asking = MaintenanceRule.From("Asking", visit =>
                Decision.IfSpareArrived(rule.Decide(visit), rule.Decide(visit))
            );
            PolicyEvaluation Under(MaintenanceRule each) =>
                new PolicyEvaluator(model).Evaluate(Shortened(scenario.PolicyIn(1)) with { Rule = each });

            (PolicyEvaluation plain, PolicyEvaluation asked) = (Under(rule), Under(asking));
            asked.CostRate.ShouldBeNear(plain.CostRate, 1e-8);
            asked.ExpectedWaitTime.Should().BeApproximately(plain.ExpectedWaitTime, 1e-8 * plain.CycleLength);
        });
    }

    [Fact]
    public void ADiscountRateOfNextToNothing_GivesTheUndiscountedRate() => RandomModels.Ordinary.ForEach(15, scenario =>
        {
            MaintenanceModel model = scenario.ModelIn(1) with { ShockRate = 0.001 };
            new PolicyEvaluator(model with { DiscountRate = 1e-12 })
                .Evaluate(scenario.PolicyIn(1))
                .CostRate.ShouldBeNear(new PolicyEvaluator(model).Evaluate(scenario.PolicyIn(1)).CostRate, 1e-8);
        });

    [Fact]
    public void ExtraCosts_OnShocksAndFalseAlarms_AgreeWithTheSimulator()
    {
        MaintenanceModel model = RuleCase.Named("everything").Model with
        {
            ExtraCosts =
            [
                .. Enum.GetValues<CycleEnding>()
                    .Select(ending => new ExtraCost($"{ending}", ending, run =>
                        (20 * run.NormalDuration) + (50 * run.MinorDefectDuration) + (90 * run.SevereDefectDuration)
                    )),
            ],
        };
        PolicyEvaluation result = new PolicyEvaluator(model).Evaluate(new(40, 2, 3));
        result.Converged.Should().BeTrue();
        new PolicySimulator(model).Simulate(result.Policy, 200_000, seed: 1).Costs.Extra.ShouldBeNear(result.Costs.Extra, 0.005);
    }

    private static MaintenancePolicy Shortened(MaintenancePolicy policy) =>
        policy with
        {
            AgeLimitIntervals = Math.Min(policy.AgeLimitIntervals!.Value, 12 / policy.ShorteningDivisor),
        };
}
