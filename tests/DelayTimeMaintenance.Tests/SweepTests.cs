using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Sweep;

namespace DelayTimeMaintenance.Tests;

/// <summary>A short fixed slice of the sweep, and the cases on which it has found a fault.</summary>
public class SweepTests
{
    /// <summary>No test is timed, so a call is stopped only long after its limit on work.</summary>
    private const double Patience = 10;

    [Theory]
    [InlineData("prices", 8, 60)]
    [InlineData("handover", 40, 400)]
    [InlineData("json", 12, 60)]
    [InlineData("units", 12, 60)]
    [InlineData("extra-cost", 4, 60)]
    [InlineData("shutdowns", 6, 30)]
    [InlineData("at-shutdowns", 6, 30)]
    [InlineData("design", 3, 20)]
    [InlineData("calendar", 10, 60)]
    [InlineData("constrained-search", 2, 12)]
    [InlineData("integrals", 3, 20)]
    [InlineData("truth", 10, 60)]
    [InlineData("repairs", 10, 100)]
    public void Check_OnTheFirstSeeds_FindsNothing(string check, int first, int full) => ShouldPass(check, CaseCount.Of(first, full));

    [SlowFact]
    public void SlowChecks_OnTheFirstSeeds_FindNothing() =>
        Array.ForEach(["constraints", "design-units", "shorten", "simplify", "search", "fit", "work-plan"], check => ShouldPass(check, seeds: 6));

    [SlowFact]
    public void PriceCheck_OfAPriceThatIsThreePerCentOff_Fails()
    {
        Check spoilt = new("spoilt", 1, (trial, draws) =>
        {
            PolicyEvaluation price = trial.Price(trial.Model, new(trial.Scales.Life / 4, 2, 6))!;
            PriceChecks.Compare(trial, price with { CostRate = 1.03 * price.CostRate }, draws);
        });
        new Trial(new Case(1), Patience).Run(spoilt).Findings.Should().Contain(finding => finding.Message.EndsWith("by the simulator."));
    }

    [SlowFact]
    public void Design_InOtherUnits_WhereALifeIsARoundNumberOfTicks() =>
        ShouldPass("design-units", new Case(160009, "other families", "imperfect repair", "spares", "costs of defects", "costs far apart"));

    [Fact]
    public void Floor_WhereASpareIsHeldThroughManyRepairs() =>
        ShouldPass("design", new Case(1454, "spares", "costs of defects", "costs far apart", "downtimes"));

    [Fact]
    public void Floor_WhereOnlyRareEarlyOnsetsAreMet() =>
        ShouldPass("design", new Case(1293, "other families", "spares", "shocks", "downtimes"));

    [Fact]
    public void Floor_WhereABlendOfOnsetsHasTheRightMeanByChance() =>
        ShouldPass("design", new Case(31233, "other families", "heavy tail", "spares", "downtimes"));

    [Fact]
    public void Floor_WhereShocksComeBeforeTheSpare() =>
        ShouldPass(
            "design",
            new Case(31558, "other families", "no normal stage", "imperfect repair", "spares", "costs far apart", "shocks", "downtimes")
        );

    [Fact]
    public void Floor_WhereACostlyWaitIsDiscounted() =>
        ShouldPass(
            "design",
            new Case(50450, "other families", "no minor stage", "spares", "costs of defects", "costs far apart", "discounting", "downtimes")
        );

    [Fact]
    public void Floor_WhereAFinerTickBlendsMoreStarts() =>
        ShouldPass(
            "design",
            new Case(100115, "other families", "heavy tail", "no minor stage", "imperfect repair", "shocks", "downtimes", "hidden failures")
        );

    [SlowFact]
    public void Floor_WhereEachRepairLeavesABetterUnit() =>
        ShouldPass("design", new Case(100117, "heavy tail", "imperfect repair", "spares", "wrong findings", "downtimes"));

    [Fact]
    public void Floor_WhereAHazardHasSteps() =>
        ShouldPass(
            "design",
            new Case(31900, "other families", "no minor stage", "no severe stage", "imperfect repair", "costs far apart", "downtimes")
        );

    [Fact]
    public void DiscountedPlant_WhoseInspectionsStayInStep() =>
        ShouldPass(
            "prices",
            new Case(
                20076,
                "other families",
                "stage as a function",
                "imperfect repair",
                "spares",
                "costs far apart",
                "discounting",
                "hidden failures",
                "added event"
            )
        );

    [Fact]
    public void Search_WhereAnInspectionTakesLongerThanTheBestAge() =>
        ShouldPass(
            "search",
            new Case(40126, "no minor stage", "imperfect repair", "costs of defects", "costs far apart", "shocks", "downtimes")
        );

    [Fact]
    public void Search_WhereHiddenFailuresCostLessThanAnyMaintenance() => ShouldPass("search", Case.Of(110940));

    [Fact]
    public void Search_WhereEveryAgeLimitHasACorner() =>
        ShouldPass(
            "search",
            new Case(
                300063,
                "other families",
                "no minor stage",
                "no severe stage",
                "spares",
                "shocks",
                "discounting",
                "hidden failures",
                "costs of defects"
            )
        );

    [SlowFact]
    public void Search_WhoseBestLiesBetweenTwoCorners() =>
        ShouldPass("full-search", new Case(400148, "other families", "weak batch", "costs far apart", "discounting", "downtimes"));

    /// <summary>Its budget runs out during the scan, which excuses it from the sweep's comparison. It must still beat that grid's best.</summary>
    [SlowFact]
    public void Search_WhereFalseAlarmsUseUpTheRepairs()
    {
        string[] features = ["imperfect repair", "spares", "wrong findings", "hidden failures", "repaired failures", "costs far apart"];
        MaintenanceModel model = new Case(410051, features).Model;
        double rival = new PolicyEvaluator(model).Evaluate(new(68_114.33, 5, 34)).CostRate;
        new PolicyOptimizer(model).Optimize(new() { Effort = 0.2 }).Evaluation.CostRate.Should().BeLessThan(rival);
    }

    [SlowFact]
    public void Search_WhoseBudgetEndsOnItsBestRung() =>
        ShouldPass("full-search", new Case(410098, "no minor stage", "imperfect repair", "wrong findings", "hidden failures"));

    [SlowFact]
    public void Search_OnCasesThatItOnceLost() => Array.ForEach([51, 111, 110052, 110165, 120944], seed => Passed("search", Case.Of(seed)));

    [Fact]
    public void Interval_ThatEndsJustShortOfAPerfectRepair() => ShouldPass("repairs", new Case(121594));

    [SlowFact]
    public void Profile_WhoseScoresOverflow() =>
        ShouldPass("truth", new Case(121997, "imperfect repair", "costs far apart", "shocks", "further method"));

    [Fact]
    public void Handover_AfterAHiddenFailureWasFound() =>
        ShouldPass("handover", new Case(7989, "hidden failures"));

    [Fact]
    public void Practice_WithMinorFindingsBeforeAnAgeLimit() =>
        ShouldPass("practice", new Case(53, "no severe stage", "imperfect repair", "further method"));

    [Fact]
    public void Practice_WithFailuresFoundAtOverhauls() =>
        ShouldPass("practice", new Case(396, "no severe stage", "costs far apart", "hidden failures", "repaired failures"));

    [SlowFact]
    public void ShortLimits_WithADelayedRepair() =>
        ShouldPass("short-limits", new Case(140402, "other families", "imperfect repair", "spares", "costs of defects", "wrong findings"));

    [Fact]
    public void Floor_WhereLyingFailedPays() =>
        ShouldPass("design", new Case(190316, "no minor stage", "imperfect repair", "spares", "hidden failures"));

    [SlowFact]
    public void Floor_WithInterestOnACostlyWait() =>
        ShouldPass(
            "design",
            new Case(260048, "weak batch", "no minor stage", "imperfect repair", "spares", "wrong findings", "shocks", "discounting", "hidden failures")
        );

    [Fact]
    public void Truth_OfASharpStageBeforeHiddenFailures() =>
        ShouldPass("truth", new Case(261085, "other families", "spares", "shocks", "hidden failures"));

    [SlowFact]
    public void Search_WithAGapBetweenFeasibleIntervals() =>
        ShouldPass("search", new Case(320346, "no severe stage", "no normal stage", "imperfect repair", "spares", "shocks", "hidden failures"));

    [SlowFact]
    public void Search_WithItsBestJustBelowTheLastInterval_FindsIt() =>
        ShouldPass(
            "search",
            new Case(371318, "other families", "no minor stage", "spares", "costs of defects", "downtimes", "hidden failures", "further method")
        );

    /// <summary>Two cycles in a million reach the limit on repairs, and take half of all time.</summary>
    [SlowFact]
    public void Search_ThatEndsOnAPriceBeyondAnySample_IsNotFaultedForIt() =>
        ShouldPass("search", new Case(370754, "other families", "heavy tail", "no minor stage", "imperfect repair"));

    [SlowFact]
    public void Design_WithAFreeSpare_IsTheSameInOtherUnits() =>
        ShouldPass("design-units", new Case(320094, "imperfect repair", "costs of defects", "downtimes"));

    [SlowFact]
    public void WorkPlan_WhereAMissedFailureIsBestLeftUntilTheClose_IsCheapestWithNoLimit() =>
        ShouldPass(
            "work-plan",
            new Case(380161, "no minor stage", "imperfect repair", "costs of defects", "costs far apart", "shocks", "downtimes", "hidden failures")
        );

    [SlowFact]
    public void Design_WhoseValuesNeverSettle_HasTheSameFloorInOtherUnits() =>
        ShouldPass(
            "design-units",
            new Case(377161, "other families", "imperfect repair", "spares", "costs of defects", "costs far apart", "downtimes", "hidden failures")
        );

    [SlowFact]
    public void Design_WhereLyingFailedIsCheapest_KeepsItsFloor() =>
        ShouldPass(
            "design",
            new Case(320145, "no minor stage", "no normal stage", "imperfect repair", "spares", "costs far apart", "shocks", "hidden failures")
        );

    [SlowFact]
    public void Design_WithCyclesFarShorterThanALife_IsAboveItsFloor() =>
        ShouldPass("design", new Case(330221, "imperfect repair", "costs of defects", "costs far apart", "discounting", "further method"));

    [Fact]
    public void Interval_ThatEndsNearAPointOfTheScan_IsTheProfiles() => ShouldPass("repairs", new Case(330525));

    [Fact]
    public void Calendar_WhoseRepairFindsAFailure_StillOrdersTheSpare() =>
        ShouldPass(
            "calendar",
            new Case(330546, "weak batch", "imperfect repair", "spares", "discounting", "hidden failures", "repaired failures")
        );

    [SlowFact]
    public void WorkPlan_WhoseUnitsLastAPeriodOrTwo_CostsWhatItsInductionSays()
    {
        ShouldPass("work-plan", new Case(383553, "no normal stage", "spares"));
        ShouldPass("work-plan", Case.Of(711082));
    }

    private static void ShouldPass(string check, Case subject) =>
        Passed(check, subject).Figures.Should().Contain(figure => figure.Heading == $"comparisons by '{check}'");

    private static void ShouldPass(string check, int seeds) =>
        Enumerable
            .Range(1, seeds)
            .Select(seed => Passed(check, Case.Of(seed)))
            .Count(trial => trial.Figures.Exists(figure => figure.Heading == $"comparisons by '{check}'"))
            .Should()
            .BeGreaterThanOrEqualTo(seeds / 2, "few cases may be refused");

    private static Trial Passed(string check, Case subject)
    {
        Trial trial = new Trial(subject, Patience).Run(Check.Named(check));
        trial.Findings.Should().BeEmpty("{0} is sound", subject);
        return trial;
    }
}
