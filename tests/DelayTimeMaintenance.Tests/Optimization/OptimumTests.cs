using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Optimization;

namespace DelayTimeMaintenance.Tests.Optimization;

public class OptimumTests
{
    private static readonly PolicyOptimizer Chimney = new(Examples.Chimney);

    private static readonly PolicySearch Grid = new()
    {
        InspectionInterval = IntervalRange.Grid(1, 100, step: 1),
        SevereDefectLimit = CountRange.Between(1, 12),
        AgeLimitIntervals = CountRange.Between(1, 20),
    };

    [Fact]
    public void Optimize_WithCostlyInspections_StillFindsTheBestAgeWithoutThem()
    {
        MaintenanceModel model = MaintenanceModel.AgeReplacement(WeibullStage.FromScale(1900, 3), 40, 200);

        OptimizationResult best = new PolicyOptimizer(model with { Costs = model.Costs with { Inspection = 1000 } }).Optimize();

        best.Policy.AgeLimitIntervals.Should().Be(1);
        best.Policy.InspectionInterval.Should().BeApproximately(954.96, 0.05);
        best.Evaluation.CostRate.Should().BeApproximately(0.0638189, 1e-7);
    }

    [Fact]
    public void Optimize_OnAGrid_FindsTheReferenceOptima()
    {
        ShouldBe(Chimney.Optimize(Grid), new(27, 1, 20), 5.338385737);
        ShouldBe(Chimney.Optimize(Grid with { MaximumFailureRate = 2e-5 }), new(14, 1, 20), 6.707437623);
        ShouldBe(Chimney.Optimize(Grid with { SevereDefectLimit = CountRange.Exactly(9) }), new(23, 9, 9), 10.166292028);
        ShouldBe(
            Chimney.Optimize(Grid with { SevereDefectLimit = CountRange.Exactly(9), AgeLimitIntervals = CountRange.Exactly(6) }),
            new(32, 9, 6),
            10.341754012
        );
    }

    [Fact]
    public void Optimize_WhereRepairPays_FindsTheReferenceOptima()
    {
        PolicySearch search = new() { SevereDefectLimit = CountRange.Between(1, 7), AgeLimitIntervals = CountRange.Between(1, 30) };
        PolicyOptimizer optimizer = new(Examples.DearSpare);
        ShouldBe(optimizer.Optimize(search with { InspectionInterval = IntervalRange.Grid(8, 35, 1) }), new(13, 7, 17), 21.62738895);
        ShouldBe(
            optimizer.Optimize(search with { InspectionInterval = IntervalRange.Continuous(8, 35) }),
            new(13.007, 7, 17),
            21.62737884,
            intervalTolerance: 4e-5
        );
    }

    [Fact]
    public void Optimize_WithNoArguments_FindsTheChimneysOptimum() =>
        ShouldBe(Chimney.Optimize(), new(26.106, 1, null), 5.3146501, intervalTolerance: 2e-5);

    [Fact]
    public void Optimize_WithAGridForTAlone_FindsTheBestLimitsOnIt() =>
        Chimney
            .Optimize(new PolicySearch { InspectionInterval = IntervalRange.Grid(5, 100, 5) })
            .Policy.Should()
            .Be(new MaintenancePolicy(25, 1, null));

    [Theory]
    [InlineData(1000, 2.5, 1, 5, 493.0469575966, 0.003462042738789)]
    [InlineData(10000, 6, 30, 5000, 3263.162624673, 0.01103319335996)]
    [InlineData(30000, 1.5, 80, 250, 33029.44464878, 0.008918851525232)]
    [InlineData(0.5, 2.5, 1, 5, 0.2465234787983, 6.924085477579)]
    [InlineData(1e9, 2.5, 1, 5, 493046957.5966, 3.462042738789e-9)]
    [InlineData(1000, 1, 1, 5, null, 0.005)]
    [InlineData(1000, 0.8, 1, 5, null, 0.004413050605283)]
    public void Optimize_AgeReplacement_MatchesTheReference(
        double scale,
        double shape,
        double planned,
        double failure,
        double? age,
        double rate
    ) =>
        ShouldBe(
            new PolicyOptimizer(MaintenanceModel.AgeReplacement(WeibullStage.FromScale(scale, shape), planned, failure)).Optimize(),
            age is null ? MaintenancePolicy.RunToFailure : MaintenancePolicy.AgeReplacement(age.Value),
            rate,
            intervalTolerance: 1e-6
        );

    /// <summary>A lognormal hazard falls at great ages, so at long intervals M rises to the limit on work in the hope of that.</summary>
    [SlowFact]
    public void Optimize_AfterTryingManyRepairsInVain_GoesOnToShorterIntervals()
    {
        MaintenanceModel model = Examples.Chimney with
        {
            NormalStage = WeibullStage.FromScale(200, 5),
            MinorDefectStage = new LogNormalStage(Math.Log(50), 0.25),
            SevereDefectStage = new LogNormalStage(Math.Log(20), 1),
            Repair = new ProportionalAgeReduction(0),
            LeadTime = LeadTime.Uniform(10, 30),
            Costs = new()
            {
                Inspection = 10,
                Repair = 50,
                Failure = 1000,
                InspectionReplacement = 400,
                AgeReplacement = 300,
                RegularSpare = 200,
                ExpeditedSpare = 600,
                ShortagePerTime = 50,
                HoldingPerTime = 1,
            },
        };

        double best = new PolicyOptimizer(model).Optimize().Evaluation.CostRate;

        best.Should().BeLessThan(new PolicyEvaluator(model).Evaluate(new(24, 7, 11)).CostRate);
    }

    /// <summary>A rare wrong finding orders the spare, which is then held until the cycle ends.</summary>
    [Fact]
    public void Optimize_WhereRunsDoNotAge_FindsALimitOnRepairsThatBeatsHavingNone()
    {
        MaintenanceModel model = Examples.Chimney with
        {
            MinorDefectStage = StageDistribution.None,
            Repair = new ProportionalAgeReduction(1),
            InspectionErrors = new() { SevereAsMinor = 0.01 },
            Costs = Examples.Chimney.Costs with { Repair = 50, HoldingPerTime = 3 },
        };

        OptimizationResult best = new PolicyOptimizer(model).Optimize();

        PolicyEvaluator evaluator = new(model);
        best.Policy.SevereDefectLimit.Should().BeGreaterThan(4);
        foreach (int? repairs in (int?[])[4, 8, 16, 32, null])
        {
            MaintenancePolicy other = new(best.Policy.InspectionInterval, repairs, null);
            evaluator.Evaluate(other).CostRate.Should().BeGreaterThan(best.Evaluation.CostRate * (1 - 1e-8));
        }
    }

    [Fact]
    public void Optimize_UnderARuleThatWaitsForFourFindings_GoesDownToWhereTheyFitIntoTheStage()
    {
        MaintenanceModel model = Examples.Chimney with
        {
            NormalStage = WeibullStage.FromScale(100, 2, location: 20),
            MinorDefectStage = WeibullStage.FromScale(100, 2),
            SevereDefectStage = StageDistribution.None,
            Costs = Examples.Chimney.Costs with { Inspection = 10, AgeReplacement = 300, Failure = 5000 },
            DiscountRate = 0.005,
            HiddenFailures = new() { CostPerTime = 100 },
        };
        StandardRule rule = new()
        {
            Ordering = SpareOrdering.Never,
            TightensAfterMinorFinding = false,
            OnMinorStreak = MinorResponse.Replace,
            MinorStreak = 4,
        };

        double best = new PolicyOptimizer(model).Optimize(new() { Rules = [rule] }).Evaluation.CostRate;

        best.Should().BeLessThan(new PolicyEvaluator(model).Evaluate(new(7, 1, 29) { Rule = rule }).CostRate);
    }

    [Fact]
    public void Optimize_InSeconds_GivesTheSamePolicy()
    {
        ReferenceCase seconds = ReferenceCase.Named("chimney-in-seconds");
        double unit = seconds.Policy.InspectionInterval / 27;
        OptimizationResult days = Chimney.Optimize();
        ShouldBe(
            new PolicyOptimizer(seconds.Model).Optimize(),
            days.Policy with
            {
                InspectionInterval = days.Policy.InspectionInterval * unit,
            },
            days.Evaluation.CostRate / unit,
            1e-6
        );
    }

    [Fact]
    public void Optimize_OverTheDivisor_IsAsGoodAsTheBestOfEach()
    {
        PolicySearch search = new() { SevereDefectLimit = CountRange.Exactly(1), AgeLimitIntervals = CountRange.Between(1, 25) };
        OptimizationResult best = Enumerable
            .Range(1, 4)
            .Select(k => Chimney.Optimize(search with { ShorteningDivisor = CountRange.Exactly(k) }))
            .MinBy(each => each.Evaluation.CostRate)!;
        ShouldBe(
            Chimney.Optimize(search with { ShorteningDivisor = CountRange.Between(1, 4) }),
            best.Policy,
            best.Evaluation.CostRate,
            1e-6
        );
    }

    [Fact]
    public void Optimize_WithASamplingEngine_IsNotMisledByNoise()
    {
        // Neighbouring policies differ by less than the error of each, so only shared random numbers keep the curve smooth.
        PolicySearch search = new()
        {
            InspectionInterval = IntervalRange.Grid(31, 33.4, 0.2),
            SevereDefectLimit = CountRange.Exactly(9),
            AgeLimitIntervals = CountRange.Exactly(6),
        };
        OptimizationResult exact = Chimney.Optimize(search);
        OptimizationResult sampled = new PolicyOptimizer(Examples.Chimney, new MonteCarloEngine(512, seed: 1)).Optimize(search);
        sampled
            .Evaluation.CostRateError.Should()
            .BeGreaterThan(exact.Surface.Select(point => point.CostRate).Order().ElementAt(3) - exact.Evaluation.CostRate);
        sampled.Policy.Should().Be(exact.Policy);
        sampled.Surface.Zip(sampled.Surface.Skip(1), (a, b) => b.CostRate - a.CostRate).Should().BeInAscendingOrder();
    }

    private static void ShouldBe(OptimizationResult result, MaintenancePolicy policy, double rate, double intervalTolerance = 0)
    {
        (result.Converged, result.IsFeasible, result.Policy.IsRunToFailure).Should().Be((true, true, policy.IsRunToFailure));
        (result.Policy with { InspectionInterval = 1 }).Should().Be(policy with { InspectionInterval = 1 });
        (1 / result.Policy.InspectionInterval).ShouldBeNear(1 / policy.InspectionInterval, intervalTolerance);
        result.Evaluation.CostRate.ShouldBeNear(rate, 1e-8);
    }
}
