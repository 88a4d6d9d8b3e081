using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.Recursion.Decisions;
using DelayTimeMaintenance.RenewalEvents;

namespace DelayTimeMaintenance.Tests.Evaluation;

/// <summary>Refinement hides a fault that only the coarse levels have, and the search trusts those alone.</summary>
public class LevelTests
{
    [Fact]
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
}
