using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Tests.Tool;

namespace DelayTimeMaintenance.Tests.Estimation;

/// <summary>A simulated water utility's whole export. The reference fits are of records that were prepared apart from the library.</summary>
public class UtilityTests
{
    public static readonly LogLayout Layout = new()
    {
        AssetColumn = "Asset ID",
        DateColumn = "Completed",
        KindColumn = "WO Type",
        Kinds = new Dictionary<string, LogEntryKind?>
        {
            ["NEW"] = LogEntryKind.Installed,
            ["OVH"] = LogEntryKind.Installed,
            ["PASS"] = LogEntryKind.Normal,
        },
        CompoundKinds = new Dictionary<string, IReadOnlyList<LogEntryKind>>
        {
            ["EM"] = [LogEntryKind.Failed, LogEntryKind.Installed],
            ["FTF"] = [LogEntryKind.FoundFailed, LogEntryKind.Installed],
        },
        ScoreColumn = "Condition",
        Grades = new(3, 4),
        CostColumn = "Total Cost",
        ModeColumn = "Failure Mode",
        SuddenModes = ["ELECTRICAL", "BLOCKAGE"],
        AgeColumn = "Run Hours",
    };

    private static readonly LogTable Table = Logs.Read(ReferenceCase.PathOf("utility.csv"), Layout);

    [Fact]
    public void TheRowOfTotals_IsSetAside() =>
        Table
            .Remarks.Should()
            .ContainSingle()
            .Which.ToString()
            .Should()
            .Be("Row 6920: WO is 'Total'. The row is no record, and is set aside.");

    [Fact]
    public void Pumps_WearByTheirRunningHoursAndAlsoFailSuddenly()
    {
        IReadOnlyList<UnitHistory> histories = Class("PUM").ToHistories();

        StageFit fit = new StageEstimator { FitsShockRate = true }.Fit(histories);

        fit.NormalStage.ShouldBeWeibull(1472.45, 2.19125, 3e-3);
        fit.MinorDefectStage.ShouldBeWeibull(364.925, 2.13247, 3e-3);
        fit.SevereDefectStage.ShouldBeWeibull(234.297, 1.99259, 1e-2);
        fit.CompletedFrom(Examples.Chimney).ToModel(new()).ShockRate.ShouldBeNear(2.95711e-4, 3e-3);
        IReadOnlyList<AgeBand> bands = fit.CheckAgainst(histories);
        bands.Sum(band => band.Failures.Observed).Should().Be(125);
        bands.Sum(band => band.Failures.Expected).ShouldBeNear(125, 0.03);
        Class("PUM")
            .UnitsInService()
            .CountBy(unit => Math.Round(unit.UseRate, 3))
            .Should()
            .BeEquivalentTo(new Dictionary<double, int> { [1] = 60, [0.25] = 60 });
    }

    [Fact]
    public void Gearboxes_AgeByTheCalendar()
    {
        StageFit fit = new StageEstimator().Fit(Class("GEA").ToHistories());
        fit.NormalStage.ShouldBeWeibull(2500.39, 2.80935, 3e-3);
        fit.MinorDefectStage.ShouldBeWeibull(917.253, 2.0011, 3e-3);
        fit.SevereDefectStage.ShouldBeWeibull(568.673, 1.33652, 1e-2);
    }

    /// <summary>With no sudden failure in a time t, the profile of their rate λ is −λt.</summary>
    [Fact]
    public void Blowers_HaveNoSuddenFailures_WhichBoundsTheirRate()
    {
        IReadOnlyList<UnitHistory> histories = Class("BLO").ToHistories();

        StageFit fit = Fits.Lifetime(fitsShocks: true).Fit(histories);

        fit.NormalStage.ShouldBeWeibull(1848.49, 3.36595, 3e-3);
        (fit.ShockRate, fit.Parameter("ShockRate").Lower).Should().Be((0, 0));
        fit.Parameter("ShockRate").Upper!.Value.ShouldBeNear(1.9207 / histories.Sum(history => history.Observations[^1].Time), 3e-3);
        fit.Parameters[0].StandardError!.Value.ShouldBeNear(Fits.Lifetime().Fit(histories).Parameters[0].StandardError!.Value, 1e-3);
    }

    [Fact]
    public void Valves_AreKnownToWorkOnlyUntilTheirLastTest()
    {
        StageFit fit = Fits.Lifetime(areHidden: true).Fit(Class("VAL").ToHistories());
        fit.NormalStage.ShouldBeWeibull(5182.94, 1.56736, 3e-3);
        fit.ToModel(new()).HiddenFailures.Should().NotBeNull();
    }

    [Fact]
    public void WorkCosts_CountEachRowOnce_AndNoFirstInstallation()
    {
        IReadOnlyList<WorkCost> costs = Class("PUM").WorkCosts;
        costs
            .Select(cost => (cost.Kind, cost.Count))
            .Should()
            .Equal((WorkKind.Inspection, 3031), (WorkKind.Replacement, 107), (WorkKind.Failure, 125));
        costs
            .Should()
            .Equal([250.0, 9000, 45000], (cost, truth) => Math.Abs(cost.Mean - truth) < 3 * cost.StandardDeviation / Math.Sqrt(cost.Count));
    }

    private static MaintenanceLog Class(string prefix) =>
        new(Table.Where(entry => entry.Asset.StartsWith(prefix, StringComparison.Ordinal)))
        {
            From = new(2012, 1, 1),
            To = new(2025, 12, 31),
        };
}
