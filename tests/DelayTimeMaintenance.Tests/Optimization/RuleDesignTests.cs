using System.Text.Json;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Tests.Planning;

namespace DelayTimeMaintenance.Tests.Optimization;

public class RuleDesignTests
{
    private static readonly RuleDesign Chimney = new RuleDesigner(Examples.Chimney) { Tick = 6 }.Design();

    [SlowFact]
    public void Design_OnTheChimney_BeatsThePrototypeAndIsConfirmedBySimulation()
    {
        Chimney.Evaluation.CostRate.Should().BeLessThan(4.4384);
        Chimney.Gap.Should().BeInRange(0.005, 0.025);
        Chimney.Evaluation.Should().Be(new PolicyEvaluator(Examples.Chimney).Evaluate(Chimney.Policy));
        Chimney.Evaluation.ShouldAgreeWithSimulation(Examples.Chimney, cycles: 400_000);
        Chimney.ToInstructions().Should().Contain("While all is well: inspect at age 36, ").And.Contain("A severe defect first found");
        JsonSerializer.Deserialize<RuleDesign>(JsonSerializer.Serialize(Chimney)).Should().Be(Chimney);
    }

    /// <summary>The bars are a prototype's rates with their errors, or else the catalogue's best.</summary>
    [Fact]
    public void Design_OnPlannersModels_ReachesTheReference()
    {
        (int Model, double Bar)[] cases =
        [
            (5, 431.6),
            (9, 8.2978),
            (2, 0.014214),
            (3, 135.89),
            (6, 548.1),
            (10, 1.585),
            (11, 0.03511),
            (1, 90.47),
            (7, 565.2),
        ];
        foreach ((int index, double bar) in cases.Take(CaseCount.Of(2, full: 9)))
        {
            RuleDesign design = new RuleDesigner(PlannersModels.All[index].Model).Design();
            design.Evaluation.CostRate.Should().BeLessThan(bar);
            design.Gap.Should().BeInRange(1e-4, 0.06);
        }
    }

    /// <summary>Units last at most four ticks, and repair is out of the question, so every rule can be listed.</summary>
    [Theory]
    [InlineData(0.02, 5, null)]
    [InlineData(0.1, 20, null)]
    [InlineData(0.01, 2, null)]
    [InlineData(0.02, 1, 3.0)]
    [InlineData(0.05, 3, 20.0)]
    public void Design_OnAFewTicks_BracketsTheBestOfAllRules(double inspection, double failure, double? whileFailed)
    {
        MaintenanceModel model = MaintenanceModel.TwoStage(
            StageDistribution.Piecewise([0, 3], [0.15, 60]),
            WeibullStage.FromScale(1.6, 3),
            inspection,
            1,
            failure
        );
        model = model with
        {
            Costs = model.Costs with { Repair = 100 },
            HiddenFailures = whileFailed is { } cost ? new() { CostPerTime = cost } : null,
        };
        PolicyEvaluator evaluator = new(model, new QuadratureEngine(1e-6));
        double best = (
            from age in Enumerable.Range(1, 5)
            from inspected in Enumerable.Range(0, 1 << (age - 1))
            from delayed in Enumerable.Range(0, 1 << (age - 1))
            where (delayed & ~inspected) == 0
            let rule = MaintenanceRule.From("Listed", visit => visit.Memory == 1 || visit.Tick == age ? Decision.Replace("End")
                : visit.Finding > UnitState.Normal
                    ? ((delayed >> (visit.Tick - 1)) % 2 == 1 ? Decision.ReturnIn(1).Remembering(1) : Decision.Replace("End"))
                : (inspected >> visit.Tick) % 2 == 1 ? Decision.InspectIn(1)
                : Decision.ReturnIn(1))
            select evaluator.Evaluate(new(1, null, null) { ShorteningDivisor = 1, Rule = rule }).CostRate
        ).Min();
        RuleDesign design = new RuleDesigner(model) { Tick = 1 }.Design();
        best.Should().BeInRange(design.Floor, design.Evaluation.CostRate * (1 + 1e-6));
        design.Gap.Should().BeLessThan(0.05);
    }

    [Theory]
    [InlineData(1000, 2.5, 1, 5, 0, 493.047)]
    [InlineData(10000, 6, 30, 5000, 0, 3263.163)]
    [InlineData(150, 3, 2, 8, 0.005, 87.649)]
    public void Design_WithOneStage_ReplacesAtTheClassicalAge(
        double scale,
        double shape,
        double planned,
        double failure,
        double discount,
        double age
    )
    {
        MaintenanceModel model = MaintenanceModel.AgeReplacement(WeibullStage.FromScale(scale, shape), planned, failure) with
        {
            DiscountRate = discount,
        };
        RuleDesign design = new RuleDesigner(model).Design();
        PolicySteps steps = new UnitAdvisor(model).NextInspection(Units.Of(0), design.Policy).Before;
        (steps.RepairAge ?? steps.ReplacementAge).Should().BeApproximately(age, design.Tick);
    }

    [Fact]
    public void Design_BehindAShortNormalStage_NeedNotInspectBeforeThatEnds()
    {
        MaintenanceModel model = MaintenanceModel.TwoStage(WeibullStage.FromScale(5, 5), WeibullStage.FromScale(100, 4), 1, 1, 5);
        double byAge = new PolicyEvaluator(model).Evaluate(MaintenancePolicy.AgeReplacement(60)).CostRate;

        RuleDesign design = new RuleDesigner(model) { Tick = 5 }.Design();

        design.Policy.Rule.Should().BeOfType<TableRule>();
        byAge.Should().BeInRange(design.Evaluation.CostRate * (1 - 1e-6), design.Floor * 1.02);
    }

    [Fact]
    public void Design_OfAValveThatDoesNotAge_TestsItAtTheBestFixedInterval()
    {
        MaintenanceModel valve = MaintenanceModel.ProofTested(ExponentialStage.FromRate(2e-5), 300, 2000, 5);
        double best = Enumerable.Range(1, 6).Min(ticks => new PolicyEvaluator(valve).Evaluate(new(1000 * ticks, 1, null)).CostRate);

        RuleDesign design = new RuleDesigner(valve) { Tick = 1000 }.Design();

        design.Evaluation.CostRate.ShouldBeNear(best, 1e-4);
        design.Floor.Should().BeInRange(0.998 * best, best);
    }

    [SlowFact]
    public void Design_UnderHiddenFailures_WithEverythingElse_StaysNearAFloorThatNoRuleBeats()
    {
        Random random = new(22);
        for (int i = 0; i < CaseCount.Of(2, full: 8); i++)
        {
            MaintenanceModel model = RandomRules.WithEverything(Examples.DearSpare, 1, random) with
            {
                InspectionErrors = new(),
                HiddenFailures = new() { CostPerTime = 300 + (3000 * random.NextDouble()) },
            };

            RuleDesign design = new RuleDesigner(model) { Tick = 10 }.Design();

            double gapIfShown = new RuleDesigner(model with { HiddenFailures = null }) { Tick = 10 }
                .Design()
                .Gap;
            design.Gap.Should().BeInRange(1e-4, gapIfShown + 0.01, "the gap comes of guessing onsets, whether or not failures hide");
            foreach (MaintenanceRule rule in MaintenanceRule.Catalogue.OrderBy(_ => random.Next()).Take(10))
            {
                MaintenancePolicy ready = new(20, random.Next(1, 8), random.Next(3, 40)) { Rule = rule };
                new PolicyEvaluator(model, new QuadratureEngine(1e-4)).Evaluate(ready).CostRate.Should().BeGreaterThan(design.Floor);
            }
        }
    }

    [SlowFact]
    public void Design_UnderConstraints_MeetsThemAboveItsFloor()
    {
        MaintenanceModel model = Examples.Chimney with
        {
            Downtimes = new() { Inspection = 0.5, Failure = 20 },
        };
        RuleDesign free = new RuleDesigner(model) { Tick = 8 }.Design();
        RuleDesign safe = new RuleDesigner(model) { Tick = 8, MaximumFailureRate = free.Evaluation.FailureRate / 2 }.Design();
        safe.Evaluation.FailureRate.Should().BeLessThan(free.Evaluation.FailureRate / 2);
        safe.Floor.Should().BeInRange(1.001 * free.Floor, 0.9999 * safe.Evaluation.CostRate);
        double wanted = 1 - (0.8 * (1 - free.Evaluation.Availability));
        new RuleDesigner(model) { Tick = 8, MinimumAvailability = wanted }
            .Design()
            .Evaluation.Availability.Should()
            .BeGreaterThan(wanted);
    }

    [SlowFact]
    public void Design_WithWrongFindings_IsNoCostlierThanAGridOfReadyRules()
    {
        MaintenanceModel model = Examples.Chimney with { InspectionErrors = new() { NormalAsMinor = 0.04, MinorAsNormal = 0.2 } };
        PolicySearch grid = new()
        {
            Rules = [MaintenanceRule.Paper, new StandardRule { OnSevereFinding = SevereResponse.LookAgain }],
            InspectionInterval = IntervalRange.Grid(24, 72, 24),
            SevereDefectLimit = CountRange.Between(1, 3),
            AgeLimitIntervals = CountRange.Between(1, 20),
        };

        RuleDesign design = new RuleDesigner(model) { Tick = 12 }.Design();

        design.Evaluation.CostRate.Should().BeLessThan(new PolicyOptimizer(model).Optimize(grid).Evaluation.CostRate);
        design.Evaluation.ShouldAgreeWithSimulation(model);
        // Wrong findings cannot beat right ones, but a false alarm replaces a sound unit at the lower of the two prices.
        MaintenanceModel right = Examples.Chimney with { Costs = model.Costs with { AgeReplacement = model.Costs.InspectionReplacement } };
        design.Floor.ShouldBeNear(new RuleDesigner(right) { Tick = 12 }.Design().Floor, 0.005);
    }

    [Theory]
    [InlineData(90)]
    [InlineData(91)]
    public void Table_OnAnyTick_IsSimulatedAsItWasPriced(double tick)
    {
        MaintenanceModel model = new()
        {
            NormalStage = WeibullStage.FromScale(1400, 4),
            MinorDefectStage = WeibullStage.FromScale(350, 1.8),
            SevereDefectStage = WeibullStage.FromScale(200, 2),
            Repair = new ProportionalAgeReduction(0.9),
            Costs = new() { Inspection = 3000, Repair = 300, InspectionReplacement = 9000, AgeReplacement = 9000, Failure = 45000 },
        };

        RuleDesign design = new RuleDesigner(model) { Tick = tick }.Design();

        design.Evaluation.CostRate.Should().BeInRange(design.Floor, 3.41);
        design.Evaluation.ShouldAgreeWithSimulation(model, cycles: 20_000);
    }

    [Fact]
    public void Design_WhereRepairFollowsRepairOnEveryTick_BeatsARuleThatDoesJustThat()
    {
        MaintenanceModel model = Examples.DearSpare with
        {
            NormalStage = WeibullStage.FromScale(100, 2),
            MinorDefectStage = WeibullStage.FromScale(40, 1.5),
            SevereDefectStage = WeibullStage.FromScale(25, 2),
            Repair = new ProportionalAgeReduction(0.7),
            Costs = new() { Inspection = 200, Repair = 20, Failure = 4000, InspectionReplacement = 400, AgeReplacement = 500 },
        };
        MaintenanceRule always = MaintenanceRule.From("Always repair", visit =>
            visit.Tick == 0 ? Decision.ReturnIn(1) : Decision.ReturnIn(1).Repairing()
        );
        double rival = Enumerable
            .Range(8, 10)
            .Min(age => new PolicyEvaluator(model).Evaluate(new(13, null, age) { ShorteningDivisor = 1, Rule = always }).CostRate);

        RuleDesign design = new RuleDesigner(model) { Tick = 13 }.Design();

        design.Evaluation.CostRate.Should().BeInRange(design.Floor, rival);
        design.Gap.Should().BeLessThan(0.02);
    }

    [Fact]
    public void Shorten_OnGivenTicks_TriesRulesThatNeverShortenTheirInterval()
    {
        RuleDesigner designer = new(Examples.Chimney) { Tick = 30 };
        RuleDesign design = designer.Design();

        ShortRule shortened = designer.Shorten(design);

        shortened.Evaluation.CostRate.Should().BeInRange(design.Evaluation.CostRate, 5.341);
        (shortened.Policy.InspectionInterval, shortened.Policy.ShorteningDivisor).Should().Be((30, 1));
        shortened.ExtraCostRate.Should().BeApproximately(5.3407 - design.Evaluation.CostRate, 1e-4);
    }

    [SlowFact]
    public void Design_OfAHeavyTailedMinorStage_RunsOutOfWorkAndNamesIt() =>
        Assertions.ShouldRefuse(() => new RuleDesigner(Faults.Open<MaintenanceModel>("slow-design")).Design(), "model", "MinorDefectStage");

    [SlowFact]
    public void Design_OfAHeavyTailedNormalStage_RunsOutOfWorkAndNamesIt() =>
        Assertions.ShouldRefuse(
            () => new RuleDesigner(Examples.Chimney with { NormalStage = new LogNormalStage(4.5, 2) }).Design(),
            "model",
            "NormalStage"
        );

    [Fact]
    public void Design_OfWhatItCannotDo_IsRefusedByName()
    {
        Assertions.ShouldRefuse(() => new RuleDesigner(Examples.ChimneyWithRelapse), "model", "AddedEvents");
        Assertions.ShouldRefuse(() => new RuleDesigner(Examples.Chimney) { Tick = 0 }, "Tick", "0");
        Assertions.ShouldRefuse(
            () => new RuleDesigner(Examples.Chimney with { NormalStage = new LogNormalStage(4, 4) }).Design(),
            "model",
            "usual life"
        );
    }

    [Fact]
    public void NextInspection_UnderThePapersRule_SaysWhatEachFindingLeadsTo()
    {
        NextInspection next = new UnitAdvisor(Examples.Chimney).NextInspection(Units.Of(40, (27, ObservationKind.Normal)), new(27, 1, 8));
        next.Age.Should().Be(54);
        next.OnFinding.Should()
            .Equal(
                new PolicySteps { Finding = UnitState.Normal, InspectionAge = 81 },
                new PolicySteps
                {
                    Finding = UnitState.MinorDefect,
                    OrderAge = 54,
                    InspectionAge = 67.5,
                },
                new PolicySteps { Finding = UnitState.SevereDefect, ReplacementAge = 54 }
            );
        new UnitAdvisor(Examples.Chimney).NextInspection(Units.Of(40), MaintenancePolicy.RunToFailure).Age.Should().BeNull();
    }

    [Fact]
    public void Table_AfterARepairThatItDidNotAskFor_StartsANewRun()
    {
        UnitInService unit = Units.Of(139, (138, ObservationKind.Normal), (138, ObservationKind.Repaired));
        UnitAdvisor advisor = new(Examples.Chimney);
        advisor.NextInspection(unit, Chimney.Policy).Age.Should().Be(150);
        advisor.NextInspection(unit with { RuleMemory = 0 }, Chimney.Policy).Age.Should().Be(150);
    }

    [Fact]
    public void Table_TakesOverAnyUnitInService()
    {
        UnitAdvisor advisor = new(Examples.Chimney) { Futures = 20_000 };
        advisor.NextInspection(Units.Of(200), Chimney.Policy).Age.Should().Be(204, "an inspection is overdue");
        AdviceOption carryOn = advisor.Advise(Units.Of(0), Chimney.Policy).Options.Single(option => option.Action == UnitAction.CarryOn);
        carryOn.RelativeCost.Should().BeApproximately(0, Assertions.Wide * carryOn.Error);
        new FleetForecaster(Examples.Chimney, Chimney.Policy) { Futures = 2000 }
            .Forecast([Units.A], 3000, 2)
            .Periods[1]
            .Cost.Mean.ShouldBeNear(3000 * Chimney.Evaluation.CostRate, 0.02);
    }
}
