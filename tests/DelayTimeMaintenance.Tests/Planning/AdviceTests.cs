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
