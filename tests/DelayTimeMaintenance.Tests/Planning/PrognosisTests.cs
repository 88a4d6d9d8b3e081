using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Simulation;
using static DelayTimeMaintenance.ObservationKind;

namespace DelayTimeMaintenance.Tests.Planning;

public class PrognosisTests
{
    private static readonly MaintenanceModel Blurred = RuleCase.Named("wrong-findings").Model;

    [Fact]
    public void Prognose_MatchesTheReference()
    {
        (MaintenanceModel Model, UnitInService Unit, double[] Figures)[] cases =
        [
            (Examples.Chimney, Units.A, [0, 0.933213001, 0.0667869987, 0.051932135, 92.1452271, 29.5311514]),
            (
                Examples.Chimney,
                Units.Of(140, (108, Repaired), (121.5, Normal), (135, Normal)),
                [0.955143304, 0.0430976889, 0.00175900695, 0.0401595306, 140.706173, 33.2564875]
            ),
            (
                Blurred,
                Units.Of(110, (30, Normal), (55, MinorDefect), (71, Normal), (98, MinorDefect)),
                [0.0394969314, 0.762173048, 0.19833002, 0.125823952, 78.7657353, 17.5121554]
            ),
            (Examples.Chimney, Units.Of(200, (20, MinorDefect), (31, SevereDefect)), [0, 0, 1, 0.999809405, 3.7961474, 0.199984409]),
        ];
        foreach ((MaintenanceModel model, UnitInService unit, double[] figures) in cases)
        {
            Prognosis prognosis = new UnitAdvisor(model).Prognose(unit);
            prognosis.Converged.Should().BeTrue();
            double[] found =
            [
                .. Enum.GetValues<UnitState>().Select(prognosis.ProbabilityOf),
                prognosis.FailureProbability(30),
                prognosis.MeanRemainingLife,
                prognosis.RemainingLifeQuantile(0.05),
            ];
            found.Should().Equal(figures, (x, y) => Math.Abs(x - y) <= 2e-8 * y);
        }
    }

    /// <summary>With equal exponential stages, the stages passed by age t weigh 1, t and t²/2, whatever the shocks.</summary>
    [Theory]
    [InlineData(0, 0)]
    [InlineData(3, 0.5)]
    [InlineData(1000, 0)]
    public void Prognose_WithNoFindings_MatchesTheClosedFormAtAnyAge(double age, double shockRate)
    {
        StageDistribution stage = ExponentialStage.FromRate(1);
        Prognosis prognosis = new UnitAdvisor(
            new()
            {
                NormalStage = stage,
                MinorDefectStage = stage,
                SevereDefectStage = stage,
                Costs = new(),
                ShockRate = shockRate,
            }
        ).Prognose(Units.Of(age));
        static double Weight(double time) => 1 + time + (time * time / 2);
        double Life(int stages) => Enumerable.Range(1, stages).Sum(i => Math.Pow(1 + shockRate, -i));

        prognosis.Converged.Should().BeTrue();
        prognosis.ProbabilityOf(UnitState.MinorDefect).ShouldBeNear(age / Weight(age), 1e-8);
        prognosis.FailureProbability(2).ShouldBeNear(1 - (Math.Exp(-2 * (1 + shockRate)) * Weight(age + 2) / Weight(age)), 1e-8);
        prognosis.MeanRemainingLife.ShouldBeNear((Life(3) + (age * Life(2)) + (age * age / 2 * Life(1))) / Weight(age), 1e-8);
        prognosis.FailureProbability(prognosis.RemainingLifeQuantile(0.999)).ShouldBeNear(0.999, 1e-9);
    }

    [Fact]
    public void Prognose_OnRandomModels_IsCalibratedAgainstSimulatedUnits()
    {
        Random random = new(15);
        RandomModels.Ordinary.ForEach(4, scenario =>
        {
            MaintenanceModel model = scenario.ModelIn(1) with { InspectionErrors = RandomRules.Errors(random), ShockRate = 0.002 };
            MaintenanceRule untilToday = MaintenanceRule.From("Until 100", visit => visit.Time >= 100 ? Decision.ReturnIn(int.MaxValue)
                : visit.Finding == UnitState.SevereDefect ? Decision.InspectIn(2).Repairing()
                : Decision.InspectIn(2));
            (double Life, Prognosis Prognosis)[] units =
            [
                .. from history in new PolicySimulator(model).SimulateHistories(new(25, null, null) { Rule = untilToday }, 3000, seed: 1)
                where history.Observations[^1].Time > 110
                group history.Observations[^1].Time - 110 by new UnitHistory([.. history.Observations.SkipLast(1)]) into alike
                let prognosis = new UnitAdvisor(model).Prognose(new(alike.Key, 110))
                from life in alike
                select (life, prognosis),
            ];
            Dictionary<Prognosis, double> chances = units
                .Select(unit => unit.Prognosis)
                .Distinct()
                .ToDictionary(each => each, each => each.FailureProbability(40));
            double[][] surprises =
            [
                [.. units.Select(unit => (unit.Life <= 40 ? 1 : 0) - chances[unit.Prognosis])],
                [.. units.Select(unit => unit.Life - unit.Prognosis.MeanRemainingLife)],
            ];
            foreach (double[] surprise in surprises)
            {
                Math.Abs(surprise.Sum()).Should().BeLessThan(4 * Math.Sqrt(surprise.Sum(x => x * x)));
            }
        });
    }

    [Fact]
    public void Prognose_WithFewerStagesKinksOrNoFiniteMean_AgreesWithItsOwnSurvival()
    {
        MaintenanceModel[] models =
        [
            Examples.ChimneyWithLocations,
            Examples.Chimney with
            {
                MinorDefectStage = StageDistribution.None,
            },
            Examples.Chimney with
            {
                NormalStage = StageDistribution.None,
            },
            MaintenanceModel.AgeReplacement(StageDistribution.Piecewise([0, 60, 70], [0.01, 0.1, 0.02]), 1, 1),
        ];
        foreach (Prognosis prognosis in models.Select(model => new UnitAdvisor(model).Prognose(Units.Of(50))))
        {
            double integral = Enumerable
                .Range(0, 100)
                .Sum(i => GaussNodes.OfOrder(4).Integrate(time => 1 - prognosis.FailureProbability(time), 10 * i, 10));
            prognosis.MeanRemainingLife.ShouldBeNear(integral, 1e-5);
        }

        MaintenanceModel endless = MaintenanceModel.AgeReplacement(
            StageDistribution.FromCumulativeHazard(age => 0.9 * Math.Log(1 + age)),
            1,
            1
        );
        new UnitAdvisor(endless).Prognose(Units.Of(5)).MeanRemainingLife.Should().Be(double.PositiveInfinity);
    }

    [Fact]
    public void UnitsThatCannotBe_AreRefusedByName()
    {
        Assertions.ShouldRefuse(() => Units.Of(20, (30, Normal)), "age", "at least 30");
        Assertions.ShouldRefuse(() => Units.Of(40, (30, Failed)), "history", "Failed at 30");
        Assertions.ShouldRefuse(() => Units.A with { SpareOrderTime = 91 }, "SpareOrderTime", "from 0 to 90");
        Assertions.ShouldRefuse(
            () => new UnitAdvisor(Examples.ChimneyWithLocations).Prognose(Units.Of(30, (20, MinorDefect))),
            "unit",
            "chance of 0"
        );
        Assertions.ShouldRefuse(() => new UnitAdvisor(Blurred).Prognose(Units.A).RemainingLifeQuantile(1), "probability", "was 1");
        FluentActions
            .Invoking(() => new UnitAdvisor(Examples.Chimney).Prognose(Units.Of(60, (20, MinorDefect), (40, Normal))))
            .Should()
            .Throw<InvalidRecordsException>()
            .WithMessage("*Normal at 40 follows the defect found at 20*");
    }
}
