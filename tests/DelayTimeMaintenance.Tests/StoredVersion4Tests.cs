using System.Text.Json;
using System.Text.Json.Nodes;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Plants;
using DelayTimeMaintenance.Tests.Estimation;

namespace DelayTimeMaintenance.Tests;

/// <summary>Version 4 of the format adds compound codes, clocks, costs, sudden and hidden failures, tests at shutdowns, and work plans. Its stored examples are never regenerated.</summary>
public class StoredVersion4Tests
{
    [Fact]
    public void ALayout_OpensWhole() => ShouldOpenAs(UtilityTests.Layout with { AgeUnit = TimeSpan.FromMinutes(90), LatestYear = 2030 });

    [Fact]
    public void AnEntry_OpensWhole() =>
        ShouldOpenAs(
            new LogEntry("P-1", new(2020, 3, 4), LogEntryKind.Failed)
            {
                Age = 1250,
                AgeUnit = TimeSpan.FromDays(1),
                Cost = 4500.5,
                IsSudden = false,
            }
        );

    [Fact]
    public void AUnitInService_OpensWhole() =>
        ShouldOpenAs(
            new UnitInService(new([new(40, ObservationKind.Failed) { IsSudden = true }, new(40, ObservationKind.Repaired)]), 60)
            {
                UseRate = 0.25,
            }
        );

    [Fact]
    public void AWorkCost_OpensWhole() =>
        ShouldOpenAs(new WorkCost { Kind = WorkKind.Failure, Count = 3, Mean = 4500, StandardDeviation = 250 });

    [Fact]
    public void AFit_KeepsItsShocksAndThatFailuresHide()
    {
        MaintenanceModel model = Open<StageFit>().ToModel(new());
        (model.ShockRate, model.HiddenFailures).Should().Be((0.002, new HiddenFailures()));
        Open<StageFit>().Parameter("ShockRate").Upper.Should().Be(0.0035);
    }

    [Fact]
    public void APlant_KeepsItsTestsAtShutdowns() => Open<Plant>().Groups.Single().InspectsAtShutdowns.Should().BeTrue();

    [Fact]
    public void AWorkPlan_OpensWhole()
    {
        WorkPlan plan = Open<WorkPlan>();
        (plan.Cost.Mean, plan.Cost.Quantile(1), plan.Periods[1].Spent.Mean).Should().Be((565, 1100, 60));
        plan.Today.Select(work => (work.Unit, work.IsFunded)).Should().Equal((1, true), (0, false));
        JsonNode
            .DeepEquals(JsonSerializer.SerializeToNode(plan), JsonNode.Parse(File.ReadAllText(ReferenceCase.PathOf("stored-4-WorkPlan.json"))))
            .Should()
            .BeTrue();
    }

    private static void ShouldOpenAs<T>(T value)
    {
        Open<T>().Should().Be(value);
        JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value)).Should().Be(value);
    }

    private static T Open<T>() => JsonSerializer.Deserialize<T>(File.ReadAllText(ReferenceCase.PathOf($"stored-4-{typeof(T).Name}.json")))!;
}
