using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Optimization;

namespace DelayTimeMaintenance.Tests.Optimization;

/// <summary>The floor must lie below rules that the designer itself would never make.</summary>
public class FloorTests
{
    [Fact]
    public void Floor_WithDiscountingAndAConstraint_IsBelowARuleThatChoosesByChance()
    {
        const double Limit = 1.463e-4;
        MaintenanceModel model = MaintenanceModel.AgeReplacement(WeibullStage.FromScale(1000, 2.5), 1000, 6000) with
        {
            DiscountRate = 1e-4,
        };
        MaintenanceRule mixed = MaintenanceRule.From(
            "At 300 or 200",
            visit => visit.Tick == 0 ? Decision.Either(0.7, Decision.ReturnIn(3), Decision.ReturnIn(2)) : Decision.Replace("Age", 1000)
        );
        PolicyEvaluation rival = new PolicyEvaluator(model).Evaluate(new(100, null, null) { ShorteningDivisor = 1, Rule = mixed });
        rival.FailureRate.Should().BeLessThan(Limit);
        rival.CostRate.Should().BeApproximately(4.426, 1e-3);

        RuleDesign design = new RuleDesigner(model) { Tick = 100, MaximumFailureRate = Limit }.Design();

        design.IsFeasible.Should().BeTrue();
        design.Floor.Should().BeInRange(0.8 * rival.CostRate, rival.CostRate);
    }

    [SlowFact]
    public void Floor_WithAMethodThatTakesLongerThanATick_IsBelowARuleThatUsesIt()
    {
        MaintenanceModel model = Examples.Chimney with
        {
            Costs = Examples.Chimney.Costs with { Inspection = 200 },
            InspectionMethods = [new("Slow", 5) { Downtime = 10 }],
        };
        MaintenanceRule slow = MaintenanceRule.From("By the slow method", visit =>
            visit.Finding switch
            {
                UnitState.SevereDefect => Decision.Replace("Severe"),
                UnitState.MinorDefect => Decision.InspectIn(2).Using("Slow").OrderingSpare(),
                _ => Decision.InspectIn(3).Using("Slow"),
            }
        );
        double rival = new PolicyEvaluator(model).Evaluate(new(6, null, null) { ShorteningDivisor = 1, Rule = slow }).CostRate;
        rival.Should().BeApproximately(4.542, 1e-3);

        RuleDesign design = new RuleDesigner(model) { Tick = 6 }.Design();

        design.Evaluation.CostRate.Should().BeLessThan(rival);
        design.Floor.Should().BeInRange(0.85 * design.Evaluation.CostRate, design.Evaluation.CostRate);
    }

    [Fact]
    public void Floor_WhereAgeReplacementCostsAThousandTimesMore_IsBelowTheDesign()
    {
        MaintenanceModel model = MaintenanceModel.TwoStage(ExponentialStage.FromRate(0.1), WeibullStage.FromScale(10, 8), 0.01, 1, 1e4);

        RuleDesign design = new RuleDesigner(model with { Costs = model.Costs with { AgeReplacement = 1e3, Repair = 1e3 } })
        {
            Tick = 1,
        }.Design();

        design.Gap.Should().BeInRange(1e-4, 0.1);
    }

    [SlowFact]
    public void Floor_WithACostlierWait_DoesNotFall()
    {
        MaintenanceModel model = Examples.Chimney with { LeadTime = LeadTime.Normal(20, 5) };
        RuleDesign[] designs = Array.ConvertAll([10, 1e3, 1e5], shortage =>
            new RuleDesigner(model with { Costs = model.Costs with { ShortagePerTime = shortage } }) { Tick = 30 }.Design()
        );
        designs.Select(design => design.Floor).Prepend(5.03).Should().BeInAscendingOrder();
        designs.Should().OnlyContain(design => design.Floor < design.Evaluation.CostRate);
    }
}
