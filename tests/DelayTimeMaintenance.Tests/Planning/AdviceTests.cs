using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tests.Planning;

/// <summary>The reference figures are from simulation, with 95% intervals of their own.</summary>
public class AdviceTests
{
    private static readonly MaintenancePolicy Policy = new(27, 3, 8);
    private static readonly UnitAdvisor Advisor = new(Examples.Chimney) { Futures = 300_000 };

    [Fact]
    public void Advise_MatchesTheReference()
    {
        ShouldMatch(
            Advisor.Advise(Units.A, Policy, seed: 1),
            (UnitAction.Replace, 395.49, 0.005),
            (UnitAction.CarryOn, 993.5, 1.7),
            (UnitAction.Repair, 1219.7, 1.9)
        );
        ShouldMatch(
            Advisor.Advise(Units.Of(40, (27, ObservationKind.Normal)), Policy, seed: 1),
            (UnitAction.CarryOn, 285.5, 1.1),
            (UnitAction.OrderSpare, 525.9, 1.2),
            (UnitAction.Repair, 627.6, 1.5),
            (UnitAction.Replace, 1600, 0)
        );
    }

    /// <summary>Both prices include the expedited spare, at 600.</summary>
    [Theory]
    [InlineData(ObservationKind.Normal, 1600)]
    [InlineData(ObservationKind.MinorDefect, 1000)]
    public void Advise_PricesAReplacementByTheLastFinding(ObservationKind finding, double cost) =>
        new UnitAdvisor(Examples.Chimney) { Futures = 100 }
            .Advise(Units.Of(27, (27, finding)), Examples.PaperPolicy)
            .Options.Single(option => option.Action == UnitAction.Replace)
            .RelativeCost.Should()
            .Be(cost);

    [SlowFact]
    public void Advise_WithAConstantExtraCost_IsAsWithThatInThePrice()
    {
        MaintenanceModel plain = MaintenanceModel.TwoStage(WeibullStage.FromScale(125, 1.3), ExponentialStage.FromRate(0.02), 20, 400, 6000);
        MaintenanceModel With(double extra) => plain with { ExtraCosts = [new("Removal", CycleEnding.SevereDefectLimit, _ => extra)] };
        static IEnumerable<AdviceOption> Options(MaintenanceModel model, MaintenancePolicy policy) =>
            new UnitAdvisor(model) { Futures = 100 }.Advise(Units.Of(60, (60, ObservationKind.SevereDefect)), policy).Options;
        foreach ((int limit, double extra) in ((int, double)[])[(1, 2000), (2, -300)])
        {
            Options(With(extra), new(30, limit, 3))
                .Should()
                .Equal(
                    Options(plain with { Costs = plain.Costs with { InspectionReplacement = 400 + extra } }, new(30, limit, 3)),
                    (x, y) => x.Action == y.Action && Math.Abs(x.RelativeCost - y.RelativeCost) < 1e-3
                );
        }

        MaintenanceRule own = MaintenanceRule.From("Own", visit =>
            visit.Finding > UnitState.Normal ? Decision.Replace("Found") : Decision.InspectIn(2)
        );
        Options(With(2000), new(30, null, 3) { Rule = own }).Single(option => option.Action == UnitAction.Replace).RelativeCost.Should().Be(400);
    }

    [Fact]
    public void Advise_ARepairedUnit_IsNotPastALimitThatThePolicyNeverUses()
    {
        static void ShouldCarryOn(MaintenanceModel model, MaintenancePolicy policy) =>
            new UnitAdvisor(model) { Futures = 1000 }
                .Advise(Units.Of(120, (100, ObservationKind.Repaired)), policy)
                .Options[0]
                .Action.Should()
                .Be(UnitAction.CarryOn);
        WeibullStage life = WeibullStage.FromScale(1000, 2.5);
        ShouldCarryOn(MaintenanceModel.AgeReplacement(life, 400, 1000), MaintenancePolicy.AgeReplacement(740));
        ShouldCarryOn(MaintenanceModel.ProofTested(life, 1, 400, 5), new(200, 1, null));
    }

    /// <summary>By the policy's own rate, a whole cycle is worth nothing.</summary>
    [Fact]
    public void Advise_ANewUnitWithEverythingOn_CostsNothingToCarryOn()
    {
        (_, MaintenanceModel model, MaintenancePolicy policy, _) = RuleCase.Named("everything");
        Advice advice = new UnitAdvisor(model).Advise(Units.Of(0), policy, seed: 1);
        AdviceOption carryOn = advice.Options.Single(option => option.Action == UnitAction.CarryOn);
        carryOn.RelativeCost.Should().BeApproximately(0, Assertions.Wide * carryOn.Error);

        // This rule orders at once anyway.
        advice.IsDecisive.Should().BeFalse();
        advice.ToString().Should().Contain("cannot be told apart");
    }

    [Fact]
    public void Advise_LeavesOutWhatCannotBeDone()
    {
        static IEnumerable<UnitAction> Actions(UnitInService unit, MaintenancePolicy policy) =>
            new UnitAdvisor(Examples.Chimney) { Futures = 100 }
                .Advise(unit, policy)
                .Options.Select(option => option.Action);
        Actions(Units.A, Policy with { SevereDefectLimit = 1 }).Should().BeEquivalentTo([UnitAction.CarryOn, UnitAction.Replace]);
        Actions(Units.Of(216), Policy).Should().Equal(UnitAction.Replace);
        Actions(Units.Of(50, (40, ObservationKind.Repaired)), Policy with { SevereDefectLimit = 1 }).Should().Equal(UnitAction.Replace);
        Actions(Units.Of(50), MaintenancePolicy.RunToFailure).Should().HaveCount(4);
        Advisor
            .Advise(Units.A with { SpareHasArrived = true }, Policy)
            .Options[0]
            .Should()
            .Be(new AdviceOption { Action = UnitAction.Replace, RelativeCost = 400 });
    }

    private static void ShouldMatch(Advice advice, params (UnitAction Action, double Cost, double Error)[] expected)
    {
        advice.IsDecisive.Should().BeTrue();
        advice
            .Options.Should()
            .Equal(expected, (option, truth) =>
                option.Action == truth.Action
                && Math.Abs(option.RelativeCost - truth.Cost) <= Assertions.Wide * double.Hypot(option.Error, truth.Error)
            );
    }
}
