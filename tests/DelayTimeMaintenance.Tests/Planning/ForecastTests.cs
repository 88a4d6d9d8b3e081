using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tests.Planning;

public class ForecastTests
{
    private static readonly MaintenancePolicy Policy = new(27, 3, 8);

    [Fact]
    public void Forecast_MatchesTheReference()
    {
        FleetForecaster forecaster = new(Examples.Chimney, Policy) { Futures = 200_000 };
        (UnitInService Unit, double[] Failures, double[] Planned, double[] Costs)[] cases =
        [
            (Units.Of(0), [0.0039, 0.0556, 0.0271, 0.0404], [0, 0.0060, 0.9128, 0.0425], [201.0, 735.5, 1417.6, 639.9]),
            (Units.A, [0.0696, 0.0553, 0.0355, 0.0477], [0.0038, 0.8737, 0.0449, 0.8727], [933.5, 1433.6, 622.2, 1539.7]),
        ];
        foreach ((UnitInService unit, double[] failures, double[] planned, double[] costs) in cases)
        {
            IReadOnlyList<ForecastPeriod> periods = forecaster.Forecast([unit], periodLength: 100, periods: 4, seed: 1).Periods;
            periods.Should().Equal(failures, (period, truth) => Covers(period.Failures, truth, 0.0004));
            periods.Should().Equal(planned, (period, truth) => Covers(period.PlannedReplacements, truth, 0.0005));
            periods.Should().Equal(costs, (period, truth) => Covers(period.Cost, truth, 2));
        }
    }

    /// <summary>The figures are those of ReLife.</summary>
    [SlowFact]
    public void Forecast_AgeReplacement_MatchesTheRenewalEquation()
    {
        FleetForecaster forecaster = new(
            MaintenanceModel.AgeReplacement(WeibullStage.FromScale(10, 3), 1, 1),
            MaintenancePolicy.AgeReplacement(5.75)
        )
        {
            Futures = 200_000,
        };
        (FleetForecast fresh, FleetForecast used) = (
            forecaster.Forecast([Units.Of(0)], 1, 10, seed: 1),
            forecaster.Forecast([Units.Of(3.4)], 1, 10, seed: 1)
        );
        new[] { fresh.Total.Failures, fresh.Total.Cost, used.Total.Failures, used.Total.Cost }
            .Should()
            .Equal([0.2594407, 1.147649, 0.3306368, 2.025613], (figure, truth) => Covers(figure, truth, 0));
        used.Periods.Should()
            .Equal([0.044853, 0.066764, 0.029548, 0.005749, 0.016236, 0.031841, 0.048736, 0.064593, 0.011115, 0.011202], (period, truth) =>
                Covers(period.Failures, truth, 0)
            );
    }

    [Fact]
    public void Forecast_LatePeriods_TendToThePolicysRates()
    {
        MaintenanceModel model = RandomRules.WithEverything(Examples.Chimney, 1, new(1)) with { DiscountRate = 0 };
        MaintenancePolicy policy = new(27, 3, null)
        {
            Rule = new StandardRule { OnMinorStreak = MinorResponse.ReplaceOnceSpareArrives, MinorStreak = 3 },
        };
        PolicyEvaluation steady = new PolicyEvaluator(model).Evaluate(policy);
        ForecastPeriod late = new FleetForecaster(model, policy) { Futures = 4000 }
            .Forecast([Units.A], 2000, 2, seed: 1)
            .Periods[^1];

        (ForecastFigure, double)[] perCycle =
        [
            (late.Cost, steady.CycleCost),
            (late.Failures, steady.ProbabilityOf(CycleEnding.Failure)),
            (late.Inspections, steady.ExpectedInspections),
            (late.Repairs, steady.ExpectedRepairs),
            (late.SparesOrdered, 1 - steady.ExpeditedSpareProbability),
            (late.SparesExpedited, steady.ExpeditedSpareProbability),
        ];
        perCycle.Should().OnlyContain(pair => Covers(pair.Item1, 2000 * pair.Item2 / steady.CycleLength, 0));
    }

    [Fact]
    public void Forecast_CountsEachUnitByItsOwnModelAndAPeriodIncludesItsEnd()
    {
        MaintenanceModel sound = MaintenanceModel.AgeReplacement(
            WeibullStage.FromScale(1, 1, location: 50),
            plannedCost: 1,
            failureCost: 9
        );
        UnitInService overdue = Units.Of(0.5) with { Model = sound with { Costs = sound.Costs with { AgeReplacement = 10 } } };
        UnitInService three = new(new([]) { Count = 3 }, 0);
        new FleetForecaster(sound, MaintenancePolicy.AgeReplacement(0.3)) { Futures = 10 }
            .Forecast([three, overdue], periodLength: 0.1, periods: 6)
            .Periods.Select(period => period.Cost.Quantile(0.9))
            .Should()
            .Equal(10, 0, 13, 0, 0, 13);
    }

    [Fact]
    public void Forecast_WithOneSeed_GivesTheSameBitsOnAnyNumberOfThreads()
    {
        static FleetForecast On(int threads, int seed) =>
            new FleetForecaster(Examples.Chimney, Policy) { Futures = 500, MaxDegreeOfParallelism = threads }.Forecast(
                Enumerable.Range(0, 40).Select(i => Units.Of(5 * i)),
                100,
                3,
                seed
            );
        On(threads: 4, seed: 1).Should().Be(On(threads: 1, seed: 1)).And.NotBe(On(threads: 1, seed: 2));
        ForecastFigure cost = On(threads: 1, seed: 1).Total.Cost;
        cost.Mean.Should().BeInRange(cost.Quantile(0.3), cost.Quantile(0.7));
    }

    private static bool Covers(ForecastFigure figure, double truth, double error) =>
        Math.Abs(figure.Mean - truth) <= Assertions.Wide * double.Hypot(figure.Error, error) && figure.Error <= (0.1 * truth) + error;
}
