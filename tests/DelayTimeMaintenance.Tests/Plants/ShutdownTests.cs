using System.Text.Json;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Plants;

namespace DelayTimeMaintenance.Tests.Plants;

public class ShutdownTests
{
    private static readonly UnitGroup Valves = new(
        "Valves",
        MaintenanceModel.ProofTested(ExponentialStage.FromRate(1e-5), 300, 2000, 0) with { Downtimes = new() { Failure = 8 } },
        new(8760, 1, null),
        3
    )
    {
        Needed = 2,
    };

    [Fact]
    public void Simulate_TestsThatFallOnShutdowns_NeverDriftOffThem()
    {
        UnitGroup valve = new(
            "Valve",
            MaintenanceModel.ProofTested(WeibullStage.FromScale(1, 2), 30, 2000, 5000),
            new(1.0 / 12, 1, null),
            1
        );
        Plant plant = new([valve]) { ShutdownInterval = 1.0 / 12, SetUpCost = 5000 };
        new PlantSimulator(plant).Simulate(1e6, seed: 1).SetUpCostRate.Should().Be(0);
    }

    /// <summary>
    /// Tested together, two of the three lie failed for the mean over an interval of 3q² − 2q³, where q is one valve's chance of having failed.
    /// The eight hours of a replacement add 0.3% to that.
    /// </summary>
    [Fact]
    public void Simulate_ValvesThatInspectAtShutdowns_AreTestedTogether()
    {
        double together = Enumerable.Range(0, 8760).Select(hour => 1 - Math.Exp(-1e-5 * (hour + 0.5))).Average(q => q * q * (3 - (2 * q)));
        together.Should().BeApproximately(0.0069, 5e-5);
        Plant plant = new([Valves with { InspectsAtShutdowns = true }]) { ShutdownInterval = 8760 };

        PlantEvaluation found = new PlantSimulator(plant).Simulate(1e10, seed: 1);

        (1 - found.Availability).ShouldBeNear(together, 0.02);
        found.Converged.Should().BeTrue();
    }

    [Fact]
    public void Simulate_ValvesWhoseTestsAreStillDriftingApart_SaysThatItHasNotConverged() =>
        new PlantSimulator(new([Valves])).Simulate(1e9, seed: 1).Converged.Should().BeFalse();

    [Fact]
    public void InspectsAtShutdowns_SurvivesJsonAndNeedsShutdowns()
    {
        Plant plant = new([Valves with { InspectsAtShutdowns = true }]);
        JsonSerializer.Deserialize<Plant>(JsonSerializer.Serialize(plant))!.Groups[0].InspectsAtShutdowns.Should().BeTrue();
        Assertions.ShouldRefuse(() => new PlantSimulator(plant), "ShutdownInterval", "'Valves'");
    }
}
