using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Plants;

namespace DelayTimeMaintenance.Tests.Planning;

/// <summary>A unit that runs a quarter of the time must be planned for as one that runs all the time and wears four times as slowly.</summary>
public class UseRateTests
{
    private static readonly MaintenanceModel Running = ModelOf(stretch: 1);
    private static readonly MaintenanceModel Calendar = ModelOf(stretch: 4);
    private static readonly UnitInService Standby = Units.A with { UseRate = 0.25, SpareOrderTime = 87 };

    private static readonly UnitInService Slow = Units.Of(
        360,
        (108, ObservationKind.Normal),
        (216, ObservationKind.Normal),
        (324, ObservationKind.MinorDefect)
    ) with
    {
        SpareOrderTime = 348,
    };

    [Fact]
    public void Prognosis_IsInCalendarTime()
    {
        (Prognosis found, Prognosis expected) = (new UnitAdvisor(Running).Prognose(Standby), new UnitAdvisor(Calendar).Prognose(Slow));
        found.FailureProbability(365).ShouldBeNear(expected.FailureProbability(365), 1e-7);
        found.MeanRemainingLife.ShouldBeNear(expected.MeanRemainingLife, 1e-7);
        found.RemainingLifeQuantile(0.1).ShouldBeNear(expected.RemainingLifeQuantile(0.1), 1e-6);
    }

    [Fact]
    public void AdviceAndForecasts_KeepSparesAndMoneyOnTheCalendar()
    {
        (MaintenancePolicy own, MaintenancePolicy stretched) = (new(27, 3, 8), new(108, 3, 8));
        (UnitAdvisor running, UnitAdvisor calendar) = (new(Running) { Futures = 2000 }, new(Calendar) { Futures = 2000 });
        Standby
            .TimeUntil(running.NextInspection(Standby, own).Age!.Value)
            .ShouldBeNear(calendar.NextInspection(Slow, stretched).Age!.Value - 360, 1e-9);
        running
            .Advise(Standby, own)
            .Options.Should()
            .Equal(
                calendar.Advise(Slow, stretched).Options,
                (x, y) => x.Action == y.Action && Math.Abs(x.RelativeCost - y.RelativeCost) < 0.01
            );
        new FleetForecaster(Running, own) { Futures = 500 }
            .Forecast([Standby], 365, 4)
            .Periods.Should()
            .Equal(
                new FleetForecaster(Calendar, stretched) { Futures = 500 }
                    .Forecast([Slow], 365, 4)
                    .Periods,
                (x, y) => Math.Abs(x.Cost.Mean - y.Cost.Mean) < 0.01
            );
    }

    [Fact]
    public void APlant_RefusesIt() =>
        Assertions.ShouldRefuse(
            () => new PlantForecaster(new([new("Pumps", Running, new(27, 3, 8), 1)])).Forecast([new("Pumps", [Standby])], 365, 1),
            "UseRate",
            "0.25"
        );

    private static MaintenanceModel ModelOf(double stretch) =>
        Examples.Chimney with
        {
            NormalStage = WeibullStage.FromScale(125 * stretch, 1.3),
            MinorDefectStage = WeibullStage.FromScale(75 * stretch, 1.7),
            SevereDefectStage = WeibullStage.FromScale(50 * stretch, 2.3),
            ShockRate = 0.001 / stretch,
            DiscountRate = 0.0003,
            Downtimes = new() { PlannedReplacement = 2, Failure = 15 },
        };
}
