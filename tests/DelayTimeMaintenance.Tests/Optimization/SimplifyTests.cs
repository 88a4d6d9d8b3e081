using System.Text.Json;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Sweep;

namespace DelayTimeMaintenance.Tests.Optimization;

public class SimplifyTests
{
    private static readonly CalendarRule Full = new()
    {
        FirstInspection = 6,
        Interval = 5,
        Bands = [new(15, 4), new(30, 3)],
        RepairsBeforeAge = 12,
        RepairDelay = 3,
        IntervalAfterRepair = 7,
        ReplacementDelay = 6,
        OrderDelay = 1,
        WatchInterval = 2,
        SevereDelay = 1,
        OrderAge = 41,
    };

    private static readonly MaintenancePolicy OnTicksOfSix = new(6, null, 48) { ShorteningDivisor = 1, Rule = Full };

    [Fact]
    public void Instructions_WithEveryNumberInUse_TakeEightLinesAndCostWhatWasPriced()
    {
        PolicyEvaluation priced = new PolicyEvaluator(Examples.Chimney).Evaluate(OnTicksOfSix);
        priced.ToInstructions().Split(Environment.NewLine).Should().HaveCount(8);
        ShouldCostTheSameWhenFollowed(priced, Examples.Chimney);

        // The technician goes by the text, so a misprint shows.
        MaintenancePolicy misled = new Technician(priced.ToInstructions().Replace("age 72", "age 90", StringComparison.Ordinal), 6).Policy;
        new PolicyEvaluator(Examples.Chimney).Evaluate(misled).CostRate.Should().NotBeApproximately(priced.CostRate, 1e-3);
    }

    [Fact]
    public void Instructions_LeaveOutWhatCannotHappen()
    {
        MaintenanceModel plain = MaintenanceModel.TwoStage(WeibullStage.FromScale(125, 2), ExponentialStage.FromRate(0.02), 20, 400, 6000);
        OnTicksOfSix.ToInstructions(plain).Should().NotContain("minor").And.NotContain("until then");
        (OnTicksOfSix with { AgeLimitIntervals = 11 })
            .ToInstructions(Examples.Chimney)
            .Should()
            .NotContainAny("from age", "or later", "Order the spare");
        (OnTicksOfSix with { AgeLimitIntervals = 6 })
            .ToInstructions(Examples.Chimney)
            .Should()
            .StartWith("1. Do not inspect.")
            .And.NotContain("defect");
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0)]
    public void Instructions_WhereTheAgeLimitAlwaysComesFirst_PlanNoWork(int? repairsBeforeAge)
    {
        CalendarRule late = new()
        {
            FirstInspection = 5,
            Interval = 2,
            RepairsBeforeAge = repairsBeforeAge,
            RepairDelay = 7,
            ReplacementDelay = 7,
            WatchInterval = 1,
        };
        MaintenancePolicy policy = new(15, null, 12) { ShorteningDivisor = 1, Rule = late };
        PolicyEvaluation priced = new PolicyEvaluator(Examples.Chimney).Evaluate(policy);
        priced.ToInstructions().Should().Contain("keep the unit until it is replaced for its age").And.NotContain("105");
        ShouldCostTheSameWhenFollowed(priced, Examples.Chimney);
        (policy with { AgeLimitIntervals = 13 }).ToInstructions(Examples.Chimney).Should().Contain("105");
    }

    [Fact]
    public void CalendarRule_ComparesByValueAndSurvivesJson()
    {
        MaintenancePolicy read = JsonSerializer.Deserialize<MaintenancePolicy>(JsonSerializer.Serialize(OnTicksOfSix))!;
        read.Should().Be(OnTicksOfSix);
        read.Rule.Should().NotBeSameAs(Full).And.NotBe(new CalendarRule());
        read.Rule.GetHashCode().Should().Be(Full.GetHashCode());
        JsonSerializer
            .Deserialize<MaintenancePolicy>(File.ReadAllText(ReferenceCase.PathOf("stored-4-CalendarRule.json")))
            .Should()
            .Be(OnTicksOfSix);

        CalendarRule always = new() { RepairsBeforeAge = null };
        JsonSerializer.Deserialize<CalendarRule>(JsonSerializer.Serialize(always)).Should().Be(always);
    }

    [Fact]
    public void CalendarRule_WithBandsOutOfOrder_IsRefused() =>
        FluentActions
            .Invoking(() => new CalendarRule { Bands = [new(9, 1), new(9, 2)] })
            .Should()
            .Throw<ArgumentOutOfRangeException>()
            .WithParameterName("Bands");

    [Fact]
    public void Simplify_WhereOverhaulsBeatInspections_GivesACalendarOfOverhauls()
    {
        MaintenanceModel age = MaintenanceModel.AgeReplacement(WeibullStage.FromScale(100, 4), 500, 2000);
        MaintenanceModel model = age with { Repair = new ProportionalAgeReduction(1), Costs = age.Costs with { Repair = 40 } };
        RuleDesigner designer = new(model) { Tick = 5 };
        RuleDesign design = designer.Design();

        ShortRule simple = designer.Simplify(design);

        FluentActions
            .Invoking(() => new RuleDesigner(model with { Costs = model.Costs with { Repair = 80 } }).Simplify(design))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("design");
        simple.Evaluation.ToInstructions().Should().Contain("Repair the unit first at age");
        simple.Evaluation.CostRate.ShouldBeNear(design.Evaluation.CostRate, 1e-6);
        ShouldCostTheSameWhenFollowed(new PolicyEvaluator(model).Evaluate(simple.Policy with { AgeLimitIntervals = 200 }), model);
    }

    [SlowFact]
    public void Simplify_OnWeeklyTicksUnderAConstraint_KeepsToBothAndBeatsTheCatalogue()
    {
        RuleDesigner designer = new(Examples.Chimney) { Tick = 7, MaximumFailureRate = 3e-5 };
        RuleDesign design = designer.Design();

        ShortRule simple = designer.Simplify(design);

        simple.IsFeasible.Should().BeTrue();
        simple.Evaluation.FailureRate.Should().BeLessThanOrEqualTo(3e-5);
        (simple.Policy.InspectionInterval % 7).Should().Be(0);
        simple.Evaluation.CostRate.Should().BeInRange(design.Floor, 0.99 * designer.Shorten(design).Evaluation.CostRate);
        ShouldCostTheSameWhenFollowed(simple.Evaluation, Examples.Chimney);
    }

    /// <summary>Tuning that keeps to the constraint at every step ends 15% above the free rule here.</summary>
    [SlowFact]
    public void Simplify_UnderAConstraintThatItsFreeRuleMeets_CostsAboutTheSame()
    {
        MaintenanceModel model = Examples.Chimney with
        {
            NormalStage = WeibullStage.FromScale(100, 2),
            MinorDefectStage = WeibullStage.FromScale(40, 1.5),
            SevereDefectStage = WeibullStage.FromScale(20, 2),
            Repair = new ProportionalAgeReduction(0.6),
            LeadTime = LeadTime.Fixed(25),
            Costs = new()
            {
                Inspection = 10,
                Repair = 250,
                Failure = 5000,
                InspectionReplacement = 400,
                AgeReplacement = 400,
                RegularSpare = 100,
                ExpeditedSpare = 800,
                ShortagePerTime = 20,
                HoldingPerTime = 4,
            },
        };
        (RuleDesigner free, RuleDesigner held) = (new(model) { Tick = 5 }, new(model) { Tick = 5, MaximumFailureRate = 1e-4 });
        PolicyEvaluation rival = free.Simplify(free.Design()).Evaluation;

        ShortRule simple = held.Simplify(held.Design());

        rival.FailureRate.Should().BeLessThan(1e-4);
        simple.IsFeasible.Should().BeTrue();
        simple.Evaluation.CostRate.Should().BeLessThan(1.005 * rival.CostRate);
    }

    /// <summary>The rates are those of a rule of ten numbers that a separate program tuned.</summary>
    [SlowFact]
    public void Simplify_OnPlannersModels_ReachesTheReference()
    {
        foreach ((int number, double reference) in ((int, double)[])[(2, 0.0155523), (3, 135.246), (5, 436.21)])
        {
            MaintenanceModel model = PlannersModels.All[number].Model;
            RuleDesigner designer = new(model);
            ShortRule simple = designer.Simplify(designer.Design());
            simple.Evaluation.CostRate.Should().BeLessThan(1.005 * reference);
            ShouldCostTheSameWhenFollowed(simple.Evaluation, model);
        }
    }

    private static void ShouldCostTheSameWhenFollowed(PolicyEvaluation priced, MaintenanceModel model) =>
        new PolicyEvaluator(model)
            .Evaluate(new Technician(priced.ToInstructions(), priced.Policy.InspectionInterval).Policy)
            .CostRate.ShouldBeNear(priced.CostRate, 1e-7);
}
