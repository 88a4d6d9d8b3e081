using System.Text.Json;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Plants;

namespace DelayTimeMaintenance.Tests;

/// <summary>Version 3 of the format adds plants, designed tables, kinds of failure and methods. Its stored examples are never regenerated.</summary>
public class StoredVersion3Tests
{
    [Fact]
    public void APlantWithEveryNewPart_OpensWhole()
    {
        MaintenanceModel model = new()
        {
            NormalStage = WeibullStage.FromScale(125, 1.3),
            MinorDefectStage = StageDistribution.None,
            SevereDefectStage = ExponentialStage.FromRate(0.02),
            Costs = new() { Inspection = 20, Failure = 6000 },
            HiddenFailures = new() { CostPerTime = 30, MissChance = 0.3 },
            FailureRepair = new() { Cost = 900, Limit = 2 },
            InspectionMethods =
            [
                new("Ultrasound", 60)
                {
                    Errors = new() { SevereAsNormal = 0.1 },
                    Downtime = 0.5,
                },
            ],
        };
        MaintenancePolicy policy = new(30, 1, 8)
        {
            Rule = new StandardRule { OnSevereFinding = SevereResponse.LookAgain, ConfirmsWith = "Ultrasound" },
        };
        UnitGroup valves = new("Valves", model, policy, 4)
        {
            BaseStock = 2,
            Expedites = false,
            Needed = 3,
            OpportunityAge = 150,
            OpportunityFinding = UnitState.SevereDefect,
        };
        Open<Plant>()
            .Should()
            .Be(
                new Plant([valves])
                {
                    SetUpCost = 300,
                    OutageCostPerTime = 50,
                    ShutdownInterval = 365,
                }
            );
    }

    [Fact]
    public void ADesignedTable_CostsWhatItDidWhenItWasStored()
    {
        RuleDesign design = Open<RuleDesign>();
        new PolicyEvaluator(Examples.Chimney).Evaluate(design.Policy).CostRate.ShouldBeNear(design.Evaluation.CostRate, 1e-8);
    }

    [Fact]
    public void ALayout_OpensWhole() =>
        Open<LogLayout>()
            .Should()
            .Be(
                new LogLayout
                {
                    AssetColumn = "Tag",
                    Kinds = new Dictionary<string, LogEntryKind?> { ["EM"] = LogEntryKind.Failed, ["LUBE"] = null },
                    ScoreColumn = "Score",
                    Grades = new(80, 70),
                    EventColumns = new Dictionary<string, LogEntryKind> { ["Built"] = LogEntryKind.Installed },
                    CovariateColumns = ["Coastal"],
                    DateOrder = DateOrder.DayFirst,
                    MaximumRows = 5000,
                }
            );

    private static T Open<T>() => JsonSerializer.Deserialize<T>(File.ReadAllText(ReferenceCase.PathOf($"stored-3-{typeof(T).Name}.json")))!;
}
