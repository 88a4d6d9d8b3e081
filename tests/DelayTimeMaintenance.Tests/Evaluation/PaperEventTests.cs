using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.RenewalEvents;

namespace DelayTimeMaintenance.Tests.Evaluation;

public class PaperEventTests
{
    private static readonly MaintenancePolicy Policy = new(50, 2, 3);
    private static readonly PaperEvents Events = new(Examples.Chimney, Policy);
    private static readonly PolicyEvaluation Price = new PolicyEvaluator(Examples.Chimney).Evaluate(Policy);

    [Fact]
    public void EachEvent_ByQuadrature_HasTheEvaluatorsFigures()
    {
        foreach ((EventIntegral integral, RenewalEvent expected) in Events.All.Zip(Price.Events))
        {
            (IntegralEstimate probability, IntegralEstimate cost, IntegralEstimate length) = integral.Integrate(new QuadratureEngine(1e-4));
            (integral.Number, integral.Name).Should().Be((expected.Number, expected.Name));
            probability.Value.Should().BePositive();
            probability.Value.ShouldBeNear(expected.Probability, 1e-4);
            cost.Value.ShouldBeNear(expected.CostShare * Price.CycleCost, 1e-4);
            length.Value.ShouldBeNear(expected.LengthShare * Price.CycleLength, 1e-4);
        }
    }

    [SlowFact]
    public void TheEvents_OfThePapersPolicy_SumToItsCostRate()
    {
        var figures = new PaperEvents(Examples.Chimney, Examples.PaperPolicy)
            .All.Select(each => each.Integrate(new SobolEngine(4096, 1)))
            .ToArray();
        figures.Sum(each => each.Probability.Value).ShouldBeNear(1, 1e-4);
        (figures.Sum(each => each.Cost.Value) / figures.Sum(each => each.Length.Value)).ShouldBeNear(10.794340, 1e-4);
    }

    [Fact]
    public void ATermsOwnIntegrands_UnderThePapersLinearMap_GiveTheSame()
    {
        double Sum(Func<EventTerm, Func<double, double, double, double>> integrand) =>
            Events
                .All[1]
                .Terms.Sum(term =>
                    term.Weight
                    * new SobolEngine(4096, 1)
                        .Integrate(
                            new NestedIntegral(
                                v => integrand(term)(v[0], v[1], v[2]),
                                _ => term.X,
                                v => term.Y(v[0]),
                                v => term.Z(v[0], v[1])
                            )
                        )[0]
                        .Value
                );
        Sum(term => term.Probability).ShouldBeNear(Price.Events[1].Probability, 2e-3);
        Sum(term => term.Cost).ShouldBeNear(Price.Events[1].CostShare * Price.CycleCost, 2e-3);
        Sum(term => term.Length).ShouldBeNear(Price.Events[1].LengthShare * Price.CycleLength, 2e-3);
    }

    [Fact]
    public void AnEventOfYourOwn_CostsWhatTheSameExtraCostDoes()
    {
        EventIntegral damage = new(
            "Damage",
            Events.All.Take(3).SelectMany(failure => failure.Terms).Select(term => term with { CycleCost = (_, _, z) => 200 * z })
        );
        MaintenanceModel damaged = Examples.Chimney with
        {
            ExtraCosts = [new("Damage", CycleEnding.Failure, run => 200 * run.SevereDefectDuration)],
        };
        damage
            .Integrate(new QuadratureEngine(1e-4))
            .Cost.Value.ShouldBeNear(new PolicyEvaluator(damaged).Evaluate(Policy).CycleCost - Price.CycleCost, 1e-4);
    }

    [Fact]
    public void WhatThePaperLacks_IsRefusedByName()
    {
        MaintenanceModel chimney = Examples.Chimney;
        Assertions.ShouldRefuse(
            () => new PaperEvents(chimney with { ShockRate = 1e-3, DiscountRate = 1e-4 }, Policy),
            "model",
            "ShockRate, DiscountRate"
        );
        Assertions.ShouldRefuse(
            () => new PaperEvents(chimney with { MinorDefectStage = StageDistribution.None }, Policy),
            "model",
            "no MinorDefectStage"
        );
        Assertions.ShouldRefuse(() => new PaperEvents(chimney, new(27, 3, null)), "policy", "no age limit");
        Assertions.ShouldRefuse(() => new PaperEvents(chimney, Policy with { Rule = MaintenanceRule.Catalogue[5] }), "policy", "rule '");
        Assertions.ShouldRefuse(() => Events.Starts[0].Terms((20, 5), (0, 9), (0, 9), (_, _, _) => 1, (_, _, _) => 1), "minor", "(20, 5)");
        new PaperEvents(chimney, Policy with { Rule = new StandardRule() }).All[1].Terms.Should().HaveSameCount(Events.All[1].Terms);
        new EventIntegral("Twice", [.. Events.All.Concat(Events.All).SelectMany(each => each.Terms)])
            .Invoking(own => own.Integrate(new SobolEngine(256, 1)))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*'Twice'*must not overlap*");
        new EventIntegral("Backwards", [Events.All[0].Terms[0] with { Y = _ => (-1, 5) }])
            .Invoking(own => own.Integrate(new SobolEngine(64, 1)))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("A term's Y gave (-1, 5)*");
    }
}
