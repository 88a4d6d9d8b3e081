using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Optimization;

namespace DelayTimeMaintenance.Tests.Optimization;

public class StrategyTests
{
    private static readonly StandardRule RepairAtOnce = new() { OnMinorStreak = MinorResponse.Repair };

    public static TheoryData<int> PlantNumbers => [.. Enumerable.Range(0, PlannersModels.All.Length)];

    [Theory]
    [MemberData(nameof(PlantNumbers))]
    public void Optimize_OnAPlant_FinishesAndIsNoDearerThanBefore(int number)
    {
        (MaintenanceModel model, double rateToBeat) = PlannersModels.All[number];
        OptimizationResult best = new PolicyOptimizer(model).Optimize();
        (best.Converged, best.Edges).Should().Be((true, SearchEdges.None));
        best.Evaluation.CostRate.Should().BeLessThan(rateToBeat * (1 + 1e-8));
        foreach (PolicyPoint point in best.Surface.Where((_, i) => i % 4 == 3))
        {
            point
                .CostRate.Should()
                .BeApproximately(
                    new PolicyEvaluator(model, new QuadratureEngine(1e-6)).Evaluate(point.Policy).CostRate,
                    point.CostRateError + (1e-6 * point.CostRate)
                );
        }
    }

    [SlowFact]
    public void Optimize_TheCatalogue_BeatsThePaperOnTheChimney()
    {
        MaintenanceRule own = Rules.Streak(3, 400);
        OptimizationResult best = new PolicyOptimizer(Examples.Chimney).Optimize(new() { Rules = [.. MaintenanceRule.Catalogue, own] });

        best.Converged.Should().BeTrue();
        best.Evaluation.CostRate.Should().BeLessThan(4.94423);
        best.Evaluation.ShouldAgreeWithSimulation(Examples.Chimney);
        best.ByRule.Select(line => line.Policy.Rule)
            .Should()
            .BeEquivalentTo([.. MaintenanceRule.Catalogue, own], options => options.ComparingByValue<MaintenanceRule>());
        best.ByRule.Should().BeInAscendingOrder(line => line.Evaluation.CostRate).And.StartWith(best.ByRule.First(line => line.IsRefined));
        best.ByRule[0].Evaluation.Should().Be(best.Evaluation);
        foreach (RuleResult line in best.ByRule.Where((line, place) => place % 40 == 7 || line.Policy.Rule.Equals(RepairAtOnce)))
        {
            double alone = new PolicyOptimizer(Examples.Chimney).Optimize(new() { Rules = [line.Policy.Rule] }).Evaluation.CostRate;
            line.Evaluation.CostRate.Should().BeInRange(alone * 0.999, alone * 1.02);
        }
    }

    [Fact]
    public void Optimize_RulesThatTie_LetsTheFirstWinAndKeepsTheTableInOrder()
    {
        MaintenanceRule[] rules = [Rules.Streak(3, 400), Rules.Streak(3, 400 - 1e-6)];
        OptimizationResult best = new PolicyOptimizer(Examples.Chimney).Optimize(
            new()
            {
                Rules = rules,
                InspectionInterval = IntervalRange.Grid(27, 27, step: 1),
                SevereDefectLimit = CountRange.Exactly(1),
                AgeLimitIntervals = CountRange.Exactly(12),
            }
        );
        double second = new PolicyEvaluator(Examples.Chimney).Evaluate(best.ByRule[1].Policy).CostRate;

        second.Should().BeLessThan(best.Evaluation.CostRate);
        best.Policy.Rule.Should().BeSameAs(rules[0]);
        best.ByRule.Should().BeInAscendingOrder(line => line.Evaluation.CostRate);
        best.ByRule[1].Evaluation.CostRate.Should().BeApproximately(second, best.ByRule[1].Evaluation.CostRateError);
    }

    [Theory]
    [InlineData(SpareOrdering.Never, 0.87, 4, 57)]
    [InlineData(SpareOrdering.AtMinorFinding, 1.38, 2, 29)]
    public void Optimize_WhereRepairsPayOnlyAtAShorterInterval_FindsThem(SpareOrdering ordering, double interval, int repairs, int age)
    {
        MaintenanceModel plant = PlannersModels.All[1].Model;
        StandardRule rule = new()
        {
            Ordering = ordering,
            TightensAfterMinorFinding = false,
            OnMinorStreak = MinorResponse.Repair,
        };
        double known = new PolicyEvaluator(plant).Evaluate(new(interval, repairs, age) { Rule = rule }).CostRate;
        new PolicyOptimizer(plant).Optimize(new() { Rules = [rule] }).Evaluation.CostRate.Should().BeLessThanOrEqualTo(known);
    }

    [Fact]
    public void Optimize_WithWrongFindingsOrAnotherRule_IsNotBeatenByADenseGrid()
    {
        Random random = new(12);
        PolicySearch small = new() { SevereDefectLimit = CountRange.Between(1, 3), AgeLimitIntervals = CountRange.Between(1, 6) };
        RandomModels.Ordinary.ForEach(CaseCount.Of(2, full: 6), scenario =>
        {
            PolicyOptimizer optimizer = new(
                scenario.Model with
                {
                    InspectionErrors = random.Next(2) == 0 ? new() : RandomRules.Errors(random),
                }
            );
            PolicySearch search = small with { Rules = [MaintenanceRule.Catalogue[random.Next(MaintenanceRule.Catalogue.Count)]] };
            double dense = optimizer
                .Optimize(
                    search with
                    {
                        InspectionInterval = IntervalRange.Grid(8 * scenario.Unit, 200 * scenario.Unit, 3 * scenario.Unit),
                    }
                )
                .Evaluation.CostRate;
            optimizer.Optimize(search).Evaluation.CostRate.Should().BeLessThan(dense * (1 + 1e-6));
        });
    }

    [Fact]
    public void Optimize_ForAnAvailability_MeetsItOrSaysThatNothingDoes()
    {
        PolicyOptimizer optimizer = new(
            Examples.Chimney with
            {
                Downtimes = new()
                {
                    PlannedReplacement = 2,
                    Failure = 60,
                    Inspection = 0.05,
                },
            }
        );
        OptimizationResult free = optimizer.Optimize();
        OptimizationResult bound = optimizer.Optimize(new() { MinimumAvailability = free.Evaluation.Availability + 0.002 });

        bound.IsFeasible.Should().BeTrue();
        bound.Evaluation.Availability.Should().BeInRange(free.Evaluation.Availability + 0.002, free.Evaluation.Availability + 0.00201);
        bound.Evaluation.CostRate.Should().BeGreaterThan(free.Evaluation.CostRate);
        optimizer
            .Optimize(new() { MinimumAvailability = 0.9999, SevereDefectLimit = CountRange.Between(1, 2) })
            .IsFeasible.Should()
            .BeFalse();
    }

    [Fact]
    public void Optimize_FindsAnOptimumOnACorner()
    {
        (StageDistribution Life, double Failure, double Age)[] cases =
        [
            (WeibullStage.FromScale(1000, 0.4, location: 100), 37, 100),
            (StageDistribution.Piecewise([0, 365, 372], [1e-4, 0.3, 1e-4]), 50, 365),
            (StageDistribution.FromHazard(x => x % 365 is > 300 and < 305 ? 0.2 : 1e-4), 20, 300),
        ];
        foreach ((StageDistribution life, double failure, double age) in cases)
        {
            MaintenanceModel model = MaintenanceModel.AgeReplacement(life, 1, failure);
            OptimizationResult best = new PolicyOptimizer(model).Optimize();
            best.Policy.InspectionInterval.ShouldBeNear(age, 1e-9);
            best.Evaluation.CostRate.ShouldBeNear(
                age == 100 ? 0.01 : new PolicyEvaluator(model).Evaluate(MaintenancePolicy.AgeReplacement(age)).CostRate,
                1e-9
            );
        }
    }

    [Fact]
    public void Optimize_FindsACornerAtAFractionOfAKink()
    {
        MaintenanceModel model = MaintenanceModel.AgeReplacement(WeibullStage.FromScale(1000, 0.4, location: 100), 1, 37);
        new PolicyOptimizer(model)
            .Optimize(new() { AgeLimitIntervals = CountRange.Exactly(7) })
            .Evaluation.CostRate.ShouldBeNear(0.01, 1e-9);
    }

    [Fact]
    public void Elasticities_CoverWhatPlantsFace()
    {
        MaintenanceModel model = RandomRules.WithEverything(Examples.Chimney, 1, new(3));
        OptimizationResult best = new PolicyOptimizer(model).Optimize(
            new()
            {
                InspectionInterval = IntervalRange.Exactly(30),
                SevereDefectLimit = CountRange.Exactly(2),
                AgeLimitIntervals = CountRange.Exactly(6),
            }
        );
        Dictionary<string, double> elasticities = best.Elasticities.ToDictionary(each => each.Parameter, each => each.Value);
        (string Name, MaintenanceModel Raised)[] cases =
        [
            ("ShockRate", model with { ShockRate = model.ShockRate * 1.001 }),
            ("DiscountRate", model with { DiscountRate = model.DiscountRate * 1.001 }),
            ("Downtimes.Failure", model with { Downtimes = model.Downtimes with { Failure = 20.02 } }),
            ("Costs.SevereDefectPerTime", model with { Costs = model.Costs with { SevereDefectPerTime = 25.025 } }),
            ("Costs.AgeReplacement", model with { Costs = model.Costs with { AgeReplacement = 1001 } }),
        ];
        foreach ((string name, MaintenanceModel raised) in cases)
        {
            elasticities[name]
                .ShouldBeNear(1000 * ((new PolicyEvaluator(raised).Evaluate(best.Policy).CostRate / best.Evaluation.CostRate) - 1), 0.005);
        }

        elasticities.Should().ContainKeys("NormalStage.Components[0].Weight", "NormalStage.Components[1].Shape");
    }
}
