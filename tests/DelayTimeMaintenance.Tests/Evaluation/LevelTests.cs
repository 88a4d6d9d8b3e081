using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.RenewalEvents;

namespace DelayTimeMaintenance.Tests.Evaluation;

/// <summary>Single levels of quadrature. Refinement hides a fault that only the coarse ones have, and a search trusts those alone.</summary>
public class LevelTests
{
    [SlowFact]
    public void TheSecondLevel_OnSmoothWornStages_IsAlreadyWithinTheTolerance()
    {
        Random random = new(17);
        for (int i = 0; i < 60; i++)
        {
            // A steep last stage behind two slow ones needs many more nodes than they do.
            StageDistribution Stage(double scale, double shape) =>
                WeibullStage.FromScale(scale * (0.5 + random.NextDouble()), 1 + (shape * random.NextDouble()));
            MaintenanceModel model = Examples.Chimney with
            {
                NormalStage = Stage(120, 0.5),
                MinorDefectStage = Stage(70, 0.5),
                SevereDefectStage = Stage(50, 2),
                Repair = new ProportionalAgeReduction(0.6 * random.NextDouble()),
                LeadTime = LeadTime.Normal(30, 2 + (8 * random.NextDouble())),
                DiscountRate = 0.003 * random.Next(2),
            };
            CyclePlan plan = new(model, new(5 + (25 * random.NextDouble()), 8, 40));
            Tally At(int level) =>
                new CyclePass(plan).Play(new QuadratureEngine().AtLevel(level, default), () => new PolicyLedger(plan)).Settle().Total;

            (Tally coarse, Tally fine) = (At(1), At(3));
            coarse.At(Figure.Cost).ShouldBeNear(fine.At(Figure.Cost), 1e-8);
            coarse.At(Figure.Length).ShouldBeNear(fine.At(Figure.Length), 1e-8);
            coarse.At(Figure.Wait).Should().BeApproximately(fine.At(Figure.Wait), 1e-7);
        }
    }

    [Fact]
    public void AVirtualAge_RightAtTheReachOfGrading_LosesNoProbability()
    {
        MaintenanceModel model = Examples.Chimney with { Repair = new ProportionalAgeReduction(0.9) };
        for (double interval = 20; interval < 80; interval *= 1.0173)
        {
            CyclePlan plan = new(model, new(interval, 2, 5));

            Tally total = new CyclePass(plan).Play(new QuadratureEngine().AtLevel(1, default), () => new PolicyLedger(plan)).Settle().Total;

            total.At(Figure.Probability).ShouldBeNear(1, 1e-8);
        }
    }

    [Fact]
    public void TheStatedError_WhereSmoothRunsArePlayedOnce_CoversTheRealOne()
    {
        Random random = new(19);
        for (int i = 0; i < 40; i++)
        {
            StageDistribution Stage(double scale) =>
                WeibullStage.FromScale(scale * (0.3 + (1.5 * random.NextDouble())), 0.8 * Math.Pow(6, random.NextDouble()));
            MaintenanceModel model = RandomRules.WithEverything(Examples.Chimney, 1, random) with
            {
                NormalStage = Stage(100),
                MinorDefectStage = Stage(50),
                SevereDefectStage = Stage(30),
                Repair = new ProportionalAgeReduction(random.NextDouble()),
            };
            MaintenancePolicy policy = new(6 + (40 * random.NextDouble()), random.Next(2, 7), random.Next(3, 16));

            PolicyEvaluation result = new PolicyEvaluator(model).Evaluate(policy);

            double truth = new PolicyEvaluator(model, new QuadratureEngine(1e-12)).Evaluate(policy).CostRate;
            result.CostRate.Should().BeApproximately(truth, result.CostRateError);
        }
    }

    [Fact]
    public void ALevelThatIsTooMuchWork_LeavesTheOnesBeforeIt_AsNotConverged()
    {
        CyclePlan plan = new(Examples.Chimney, Examples.PaperPolicy);
        Estimate GivingUpAt(int level) =>
            new QuadratureEngine().Run(
                rule =>
                    new CyclePass(((RefiningEngine.AtOneLevel)rule).Level == level ? plan with { MostSteps = 1 } : plan)
                        .Play(rule, () => new PolicyLedger(plan))
                        .Settle()
                        .ToFigures(),
                relativeError: _ => 1,
                maxDegreeOfParallelism: 1,
                job: default
            );

        Estimate estimate = GivingUpAt(2);
        estimate.Converged.Should().BeFalse();
        (estimate.Values[(int)Figure.Cost] / estimate.Values[(int)Figure.Annuity]).ShouldBeNear(Examples.ChimneyRate, 1e-8);
        FluentActions.Invoking(() => GivingUpAt(1)).Should().Throw<ArgumentOutOfRangeException>().WithMessage("*limits on work*");
    }

    [Fact]
    public void ALongSecondStage_BehindASteepFirstOne_IsTabulatedOnFewNodes()
    {
        MaintenanceModel model = Examples.Chimney with
        {
            NormalStage = WeibullStage.FromScale(170, 3.75),
            MinorDefectStage = new LogNormalStage(Math.Log(50), 1.3),
        };
        CyclePlan plan = new(model, new(52, 2, 2000));
        using TableSource tables = new(new QuadratureEngine().AtLevel(2, default));
        tables.For(plan, new(50, model.StagesOfRun(50 * plan.Grid.Tick), Horizon: 4000, Reach: 1, Negligible: 1e-14, LastStart: 50), 4000);

        // On every pair of nodes, it would take tens of millions of numbers.
        tables.Workspace.Taken.Should().BeInRange(4000, 1_000_000);
        tables.Workspace.Invoking(space => space.Take(1L << 32)).Should().Throw<ArgumentOutOfRangeException>().WithMessage("*gigabyte*");
    }
}
