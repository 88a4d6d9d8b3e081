using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Optimization;

namespace DelayTimeMaintenance.Tests.Evaluation;

/// <summary>Extra costs that are not smooth, and credits.</summary>
public class ExtraCostTests
{
    private static readonly MaintenanceModel OneStage = MaintenanceModel.AgeReplacement(ExponentialStage.FromRate(0.01), 10, 100);
    private static readonly MaintenanceModel Wearing = MaintenanceModel.AgeReplacement(WeibullStage.FromScale(100, 2), 100, 300);
    private static readonly MaintenanceModel TwoStages = Wearing with
    {
        SevereDefectStage = ExponentialStage.FromRate(0.05),
        Costs = Wearing.Costs with { Inspection = 3, InspectionReplacement = 100 },
    };

    [Fact]
    public void Cost_ThatJumpsOrBends_IsCloseAndSaysThatItIsNotConverged()
    {
        (MaintenanceModel Model, Func<LastRun, double> Amount, double Mean)[] cases =
        [
            (OneStage, run => run.EndTime < 30 ? 1000 : 0, 1000 * (1 - Math.Exp(-0.3))),
            (OneStage, run => run.EndTime is > 70 and < 84 ? 1000 : 0, 1000 * (Math.Exp(-0.7) - Math.Exp(-0.84))),
            (OneStage, run => 10 * Math.Max(0, run.EndTime - 100), 1000 * Math.Exp(-1)),
            (TwoStages, run => run.SevereDefectDuration < 7 ? 1000 : 0, 1000 * (1 - Math.Exp(-0.35))),
        ];
        foreach ((MaintenanceModel model, Func<LastRun, double> amount, double mean) in cases)
        {
            PolicyEvaluation result = new PolicyEvaluator(WithCost(model, amount, CycleEnding.Failure)).Evaluate(MaintenancePolicy.RunToFailure);
            result.Costs.Extra.ShouldBeNear(mean, 0.03);
            result.Converged.Should().BeFalse();
        }
    }

    /// <summary>The life is exponential with a mean of 100, so the mean of a bell of width 2 at 77 has a closed form.</summary>
    [Fact]
    public void Cost_ThatIsSmoothButNarrow_IsExact()
    {
        MaintenanceModel model = WithCost(OneStage, run => 1e4 * Math.Exp(-Math.Pow((run.EndTime - 77) / 2, 2)), CycleEnding.Failure);
        PolicyEvaluation result = new PolicyEvaluator(model).Evaluate(MaintenancePolicy.RunToFailure);
        result.Costs.Extra.ShouldBeNear(200 * Math.Sqrt(Math.PI) * Math.Exp(1e-4 - 0.77), 1e-8);
    }

    [SlowFact]
    public void Cost_ThatJumpsAnywhereInATick_IsNeverWrongAndConverged()
    {
        Random random = new(1);
        for (int i = 0; i < 100; i++)
        {
            (double warranty, double interval) = (5 + (150 * random.NextDouble()), 3 + (100 * random.NextDouble()));
            MaintenanceModel model = WithCost(OneStage, run => run.EndTime < warranty ? 1000 : 0, CycleEnding.Failure);
            PolicyEvaluation result = new PolicyEvaluator(model, new QuadratureEngine(1e-6)).Evaluate(new(interval, 1, null));
            result.Costs.Extra.ShouldBeNear(1000 * (1 - Math.Exp(-warranty / 100)), result.Converged ? 1e-5 : 0.01);
        }
    }

    [Fact]
    public void Search_WithAResaleValue_FindsThePolicyOfACheaperReplacement()
    {
        OptimizationResult credited = new PolicyOptimizer(WithCost(Wearing, _ => -90, CycleEnding.AgeLimitNormal)).Optimize();
        OptimizationResult cheaper = new PolicyOptimizer(Wearing with { Costs = Wearing.Costs with { AgeReplacement = 10 } }).Optimize();
        credited.Evaluation.CostRate.ShouldBeNear(cheaper.Evaluation.CostRate, 1e-7);
    }

    /// <summary>A revenue per unit of time lowers every rate alike. The first nearly cancels the best rate, and the second outweighs it.</summary>
    [Theory]
    [InlineData(1.8)]
    [InlineData(5)]
    public void Search_WithARevenue_FindsTheSamePolicy(double revenue)
    {
        PolicySearch search = new() { SevereDefectLimit = CountRange.Exactly(1), AgeLimitIntervals = CountRange.Between(1, 12) };
        PolicyEvaluation plain = new PolicyOptimizer(TwoStages).Optimize(search).Evaluation;
        MaintenanceModel earning = WithCost(TwoStages, run => -revenue * run.EndTime, Enum.GetValues<CycleEnding>());
        OptimizationResult result = new PolicyOptimizer(earning).Optimize(search);
        (result.Evaluation.CostRate + revenue).ShouldBeNear(plain.CostRate, 1e-6);
        result.Surface.Min(point => point.CostRate + revenue).ShouldBeNear(plain.CostRate, 1e-4);
        result.Front.Min(point => point.CostRate + revenue).ShouldBeNear(plain.CostRate, 1e-4);

        MaintenancePolicy shortest = result.Policy with { InspectionInterval = result.ShortestGoodInterval!.Value };
        double rise = new PolicyEvaluator(earning).Evaluate(shortest).CostRate - result.Evaluation.CostRate;
        rise.ShouldBeNear(0.01 * Math.Abs(result.Evaluation.CostRate), 0.05);
    }

    private static MaintenanceModel WithCost(MaintenanceModel model, Func<LastRun, double> amount, params CycleEnding[] endings) =>
        model with
        {
            ExtraCosts = [.. endings.Select(ending => new ExtraCost("Extra", ending, amount))],
        };
}
