using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Simulation;
using MathNet.Numerics.Statistics;

namespace DelayTimeMaintenance.Tests.Planning;

public class HandoverTests
{
    private static readonly MaintenancePolicy ThirdMinor = new(30, 1, null) { Rule = Rules.Streak(3, 400) };

    private static readonly UnitInService TwoMinors = Units.Of(
        106,
        (30, ObservationKind.Normal),
        (60, ObservationKind.Normal),
        (90, ObservationKind.MinorDefect),
        (105, ObservationKind.MinorDefect)
    ) with
    {
        SpareOrderTime = 90,
    };

    [Fact]
    public void Forecast_DoesWhatTheLastFindingCallsForToday()
    {
        MaintenanceModel model = MaintenanceModel.TwoStage(
            WeibullStage.FromScale(125, 1.3),
            ExponentialStage.FromRate(0.02),
            20,
            400,
            6000
        );
        UnitInService severe = Units.Of(27, (27, ObservationKind.SevereDefect));
        ForecastPeriod replaced = new FleetForecaster(model, new(27, 1, null)).Forecast([severe], 26, 1).Total;
        replaced.PlannedReplacements.Mean.Should().Be(1);
        replaced.Failures.Mean.Should().BeLessThan(0.04);

        FleetForecaster repairing = new(model, new(27, 3, null));
        repairing.Forecast([severe], 26, 1).Total.Repairs.Mean.Should().Be(1);
        repairing.Forecast([Units.Of(27, (27, ObservationKind.Defective))], 26, 1).Total.Repairs.Mean.Should().Be(1);
        repairing
            .Forecast([Units.Of(27, (27, ObservationKind.SevereDefect), (27, ObservationKind.Repaired))], 26, 1)
            .Total.Repairs.Mean.Should()
            .Be(0);
        new UnitAdvisor(model).Advise(severe, new(27, 1, null)).Options[0].Action.Should().Be(UnitAction.Replace);
    }

    [Fact]
    public void Forecast_KeepsTheRulesMemoryUnlessItIsSet()
    {
        FleetForecaster forecaster = new(Examples.Chimney, ThirdMinor) { Futures = 100_000 };
        ForecastPeriod period = forecaster.Forecast([TwoMinors], 20, 1).Total;
        period.PlannedReplacements.Mean.Should().BeApproximately(0.997, 0.001);
        period.Cost.Mean.Should().BeApproximately(468, 0.5 + (Assertions.Wide * period.Cost.Error));
        forecaster
            .Forecast([TwoMinors with { RuleMemory = 0 }], 20, 1)
            .Total.PlannedReplacements.Mean.Should()
            .BeApproximately(0.174, 0.005);
    }

    [Fact]
    public void Advise_WithAFreeSpareThatComesAtOnce_RatesOrderingAsCarryingOn()
    {
        MaintenanceModel free = Examples.Chimney with
        {
            LeadTime = LeadTime.Fixed(0),
            Costs = Examples.Chimney.Costs with { RegularSpare = 0, ExpeditedSpare = 0, HoldingPerTime = 0 },
        };
        foreach (MaintenanceRule rule in MaintenanceRule.Catalogue.Where((_, i) => i % 20 == 0))
        {
            Advice advice = new UnitAdvisor(free) { Futures = 500 }.Advise(
                Units.Of(40, (27, ObservationKind.Normal)),
                new(27, 3, 8) { Rule = rule }
            );
            double CostOf(UnitAction action) => advice.Options.Single(option => option.Action == action).RelativeCost;
            CostOf(UnitAction.OrderSpare).Should().BeApproximately(CostOf(UnitAction.CarryOn), 1e-9, rule.Name);
        }
    }

    /// <summary>Units are met on a tick, just after its inspection and before anything is done about it.</summary>
    [Fact]
    public void Forecast_FromSimulatedHistories_AgreesWithTheirOwnFutures()
    {
        const double Today = 90;
        const double Horizon = 50;
        Random random = new(18);
        MaintenanceModel model = Examples.Chimney with { LeadTime = LeadTime.Fixed(20), InspectionErrors = RandomRules.Errors(random) };
        foreach (MaintenanceRule rule in MaintenanceRule.Catalogue.OrderBy(_ => random.Next()).Take(CaseCount.Of(8, full: 60)))
        {
            MaintenancePolicy policy = new(30, 3, 9) { Rule = rule };
            (List<UnitInService> units, List<(double Inspections, double Repairs, double Endings)> futures) = ([], []);
            CycleSample book = new(model);
            for (int seed = 0; seed < 1500; seed++)
            {
                OwnSpare spare = new(model, book);
                SteppedUnit unit = new(model, policy, book, spare, default) { Random = new((ulong)seed), Log = [] };
                unit.Start();
                unit.PlayTo(Today - 1e-9);
                if (unit.IsRunning)
                {
                    (double? ordered, bool arrived, int before) = (spare.OrderTime, spare.IsHere(Today), unit.Log.Count);
                    unit.PlayTo(Today + Horizon);
                    Observation[] seen =
                    [
                        .. unit.Log.Where(entry => entry.Time < Today || (entry.Time == Today && entry.Kind < ObservationKind.Repaired)),
                    ];
                    units.Add(new(new(seen), Today) { SpareOrderTime = ordered, SpareHasArrived = arrived });
                    Observation[] later = [.. unit.Log.Skip(Math.Max(before, seen.Length))];
                    futures.Add(
                        (
                            later.Count(entry => entry.Kind < ObservationKind.Repaired),
                            later.Count(entry => entry.Kind == ObservationKind.Repaired),
                            unit.IsRunning ? 0 : 1
                        )
                    );
                }
            }

            // A long downtime keeps later cycles out of the forecast, as they are out of the logs.
            MaintenanceModel once = model with
            {
                Downtimes = new() { PlannedReplacement = Horizon + 1, Failure = Horizon + 1 },
            };
            ForecastPeriod forecast = new FleetForecaster(once, policy) { Futures = 20 }
                .Forecast(units, Horizon, 1, seed: 1)
                .Total;
            void ShouldMatch(double mean, IEnumerable<double> actual) =>
                mean.Should().BeApproximately(actual.Sum(), (4 * Math.Sqrt(units.Count * actual.Variance())) + 1, rule.Name);
            ShouldMatch(forecast.Inspections.Mean, futures.Select(future => future.Inspections));
            ShouldMatch(forecast.Repairs.Mean, futures.Select(future => future.Repairs));
            ShouldMatch(forecast.PlannedReplacements.Mean + forecast.Failures.Mean, futures.Select(future => future.Endings));
        }
    }
}
