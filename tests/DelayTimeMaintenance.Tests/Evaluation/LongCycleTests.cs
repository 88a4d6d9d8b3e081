using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.RenewalEvents;

namespace DelayTimeMaintenance.Tests.Evaluation;

/// <summary>Each shortcut for long cycles, against playing every run on every tick.</summary>
public class LongCycleTests
{
    [Fact]
    public void InterpolatedRuns_MatchRunsPlayedOneByOne()
    {
        MaintenanceModel played = Examples.Chimney with { Repair = RepairEffect.FromVirtualAge((time, _) => 0.5 * time) };
        PolicyEvaluation result = new PolicyEvaluator(Examples.Chimney).Evaluate(new(8, 4, 60));
        PolicyEvaluation truth = new PolicyEvaluator(played, new QuadratureEngine(1e-10)).Evaluate(
            result.Policy with
            {
                Rule = Rules.PaperByTick,
            }
        );
        result.Converged.Should().BeTrue();
        result.CostRate.Should().BeApproximately(truth.CostRate, result.CostRateError + truth.CostRateError);
    }

    /// <summary>The later runs all fail within one tick, and differ only in when. The first stages have a kink that later runs are past.</summary>
    [Theory]
    [InlineData(118, 4, 62)]
    [InlineData(180, 6, 0)]
    public void InterpolatedRuns_ThatAreWornOut_KeepTheirLengths(double scale, double shape, double location)
    {
        MaintenanceModel model = MaintenanceModel.AgeReplacement(WeibullStage.FromScale(scale, shape, location), 10, 140) with
        {
            Repair = new ProportionalAgeReduction(0.065),
            FailureRepair = new() { Cost = 28, Limit = 2 },
        };

        // With an extra cost, every run is played.
        MaintenanceModel played = model with { ExtraCosts = [new("Nothing", CycleEnding.AgeLimitNormal, _ => 0)] };
        MaintenancePolicy policy = new(17, null, null);
        double truth = new PolicyEvaluator(played, new QuadratureEngine(1e-8)).Evaluate(policy).CostRate;
        PolicyEvaluation result = new PolicyEvaluator(model, new QuadratureEngine(1e-6)).Evaluate(policy);
        result.Converged.Should().BeTrue();
        result.CostRate.ShouldBeNear(truth, 1e-7);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(0.001, false)]
    [InlineData(0.001, true)]
    public void EndlessRunsInClosedForm_MatchAFarAgeLimit(double discountRate, bool waitsForSpare)
    {
        MaintenanceModel model = Examples.Chimney with
        {
            Repair = new ProportionalAgeReduction(1),
            ShockRate = 0.003,
            DiscountRate = discountRate,
            LeadTime = LeadTime.Uniform(50, 250),
        };
        MaintenanceRule rule = waitsForSpare
            ? new StandardRule { OnMinorStreak = MinorResponse.ReplaceOnceSpareArrives, MinorStreak = 3 }
            : MaintenanceRule.Paper;
        PolicyEvaluation endless = new PolicyEvaluator(model).Evaluate(new(50, null, null) { Rule = rule });
        ShouldMatch(endless, new PolicyEvaluator(model).Evaluate(endless.Policy with { AgeLimitIntervals = 400 }));
    }

    [Fact]
    public void CyclesOfAHundredThousandRuns_ArePriced()
    {
        PolicyEvaluation result = new PolicyEvaluator(Examples.Chimney with { Repair = new ProportionalAgeReduction(1) }).Evaluate(
            new(1, null, null)
        );
        result.Converged.Should().BeTrue();
        result.ExpectedRepairs.Should().BeGreaterThan(1e5);

        // All but the first run cost an inspection on every tick, the holding, and a repair after the two stages' mean and half a tick.
        result.CostRate.ShouldBeNear(40 + 4 + (50 / (115.447 + 68.634 + 0.25)), 1e-5);
    }

    [Theory]
    [InlineData(WearStage.Normal, 1)]
    [InlineData(WearStage.Normal, 2)]
    [InlineData(WearStage.MinorDefect, 1)]
    public void AHeavyTailSummed_MatchesFollowingItTickByTick(WearStage stage, int repairLimit)
    {
        MaintenanceModel model = Examples.Chimney.With(stage, WeibullStage.FromScale(125, 0.55)) with
        {
            DiscountRate = 1e-4,
            ShockRate = 1e-5,
        };
        PolicyEvaluator evaluator = new(model, new QuadratureEngine(1e-6));
        ShouldMatch(evaluator.Evaluate(new(80, repairLimit, null)), evaluator.Evaluate(new(80, repairLimit, 3000)), tolerance: 1e-5);
    }

    /// <summary>Half of all first repairs come after the tail's cut-off here.</summary>
    [Fact]
    public void AHeavyTailSummed_WithOneRepairAllowed_LosesNoCycleAtTheCoarsestLevel()
    {
        CyclePlan plan = new(Examples.Chimney with { NormalStage = new LogNormalStage(7, 1.4) }, new(15, 2, null)) { IsDetailed = true };
        Tally total = new CyclePass(plan).Play(new QuadratureEngine(5e-4).AtLevel(0, default), () => new PolicyLedger(plan)).Settle().Total;
        total.At(Figure.Probability).Should().BeApproximately(1, 5e-4);
    }

    [Fact]
    public void AHeavyTail_ThatFalseAlarmsCutShort_IsFollowedTickByTick()
    {
        MaintenanceModel model = Examples.Chimney with
        {
            MinorDefectStage = WeibullStage.FromScale(100, 0.7),
            InspectionErrors = new() { NormalAsSevere = 0.17, MinorAsSevere = 0.19 },
        };
        PolicyEvaluator evaluator = new(model, new QuadratureEngine(1e-4));

        PolicyEvaluation result = evaluator.Evaluate(new(20, 6, null));

        result.CostRate.Should().BeApproximately(evaluator.Evaluate(new(20, 6, 200)).CostRate, 2 * result.CostRateError);
    }

    [Fact]
    public void ATailOfTwentyMillionTicks_IsPriced()
    {
        MaintenanceModel model = Examples.Chimney with { NormalStage = new LogNormalStage(Math.Log(50), 2) };
        PolicyEvaluation result = new PolicyEvaluator(model).Evaluate(new(27, 1, null));
        result.Converged.Should().BeTrue();
        result.ShouldAccountForEveryCycle();
        result.ShouldAgreeWithSimulation(model);
    }

    private static void ShouldMatch(PolicyEvaluation result, PolicyEvaluation other, double tolerance = 1e-7)
    {
        (result.Converged, other.Converged).Should().Be((true, true));
        result.CostRate.Should().BeApproximately(other.CostRate, result.CostRateError + other.CostRateError);
        result.ExpectedWaitTime.ShouldBeNear(other.ExpectedWaitTime, 10 * tolerance);
        result
            .Events.Should()
            .Equal(other.Events, (x, y) =>
                Math.Abs(x.Probability - y.Probability) + Math.Abs(x.CostShare - y.CostShare) + Math.Abs(x.LengthShare - y.LengthShare)
                < tolerance
            );
    }

    [Fact]
    public void Evaluate_CyclesOfManyNearlyPerfectRepairs_KeepTheirDigitsInLateRuns()
    {
        // Few cycles come to a late start in their first runs, and nearly all in later ones.
        PolicyEvaluator evaluator = new(Examples.Chimney with { Repair = new ProportionalAgeReduction(0.9999) });
        PolicyEvaluation unlimited = evaluator.Evaluate(new(20, null, null));
        unlimited.Converged.Should().BeTrue();
        unlimited.ExpectedRepairs.Should().BeGreaterThan(50);
        unlimited.CostRate.ShouldBeNear(evaluator.Evaluate(new(20, null, 20_000)).CostRate, 1e-8);
    }
}
