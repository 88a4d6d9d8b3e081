namespace DelayTimeMaintenance.Tests.Tool;

/// <summary>What the tool must never do, whatever the export and the settings leave out.</summary>
public class SafeguardTests
{
    [Fact]
    public void AReplacementOfUnknownCost_IsNotPlanned()
    {
        ClassPlan plan = Plans.Of(Plans.Fans);
        (plan.Changes, plan.Groups.Single().Strategy.Policy).Should().Be((false, MaintenancePolicy.RunToFailure));
        plan.Notes.Should().ContainMatch("*Give AgeReplacement*");
        Plans.Of(Plans.Fans, """{ "Costs": { "AgeReplacement": 1000 } }""").Changes.Should().BeTrue();
    }

    [Fact]
    public void ARepairOfUnknownCost_IsNotPlanned_ThoughTheLogShowsItsEffect()
    {
        // Every other planned replacement is booked as a repair with no cost, which the fit finds to be as good as new.
        List<object?[]> rows =
        [
            .. Plans
                .Rows(Plans.Pumps)
                .Select((row, i) => Equals(row[3], "REPLACE") && i % 2 == 0 ? [.. row[..3], "repaired", .. row[4..^1], null] : row),
        ];
        ClassPlan plan = Plans.Of(rows).Classes.Single();
        plan.Wear!.Fit.ImprovementFactor.Should().BeGreaterThan(0.5);
        plan.Groups.Single().Best!.ExpectedRepairs.Should().Be(0);
        plan.Notes.Should().ContainMatch("*Give Repair among*");
    }

    [Fact]
    public void InspectionsOfUnknownCost_StayAsToday()
    {
        GroupPlan group = Plans.Of(Plans.Rows(Plans.Pumps).WithoutCostOf("INSPECT")).Classes.Single().Groups.Single();
        group.Best!.Policy.InspectionInterval.Should().BeApproximately(730, 10);
        group.Best.ExpectedInspections.Should().BePositive();
    }

    [Fact]
    public void WithNoCostOfAFailure_NoSumIsStated()
    {
        PlantPlan plan = Plans.Of(Plans.Rows(Plans.Pumps).WithoutCostOf("BREAKDOWN"));
        plan.Classes.Single().Groups.Single().Verdict.Should().Be(Verdict.NeedsCost);
        $"{new Summary(plan)}".Should().NotContain("€");
        plan.Classes.Single().Warnings.Should().ContainMatch("*Give Failure among the Costs*");
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData(""", "ShortagePerTime": 200""", 90)]
    public void ALeadTime_IsPlannedOnlyWithACostOfWaiting(string shortage, double expected)
    {
        ClassPlan plan = Plans.Of(
            Plans.Fans,
            $$"""{ "LeadTime": 90, "Costs": { "RegularSpare": 10, "ExpeditedSpare": 30, "HoldingPerTime": 0.1 {{shortage}} } }"""
        );
        plan.Groups.Single().Model.LeadTime.Mean.Should().Be(expected);
        plan.Notes.Any(note => note.Contains("no lead time", StringComparison.Ordinal)).Should().Be(expected == 0);
    }

    [Fact]
    public void OverhaulsByAge_AreReadAsTodaysPractice()
    {
        GroupPlan group = Plans.Of(Plans.Fans with { ReplacementAge = 700 }).Groups.Single();
        (group.Today.Policy, group.IsBorneOut).Should().Be((MaintenancePolicy.AgeReplacement(700), true));
    }

    [Fact]
    public void AssetsTooYoungToShowTheOverhauls_AreTakenToShareThem()
    {
        // The critical assets are kept only from their last installation on.
        List<object?[]> rows = Plans.Rows(Plans.Fans with { ReplacementAge = 1200 });
        HashSet<object?[]> last = [.. rows.GroupBy(row => row[0], (_, own) => own.Last())];
        rows =
        [
            .. rows.Where(row => !Equals(row[2], "High") || last.Contains(row))
                .Select(row => Equals(row[2], "High") ? [.. row[..3], "NEW", .. row[4..]] : row),
        ];
        ClassPlan plan = Plans
            .Of(rows, """{ "Consequences": { "Column": "Criticality", "Costs": { "Low": 0, "High": 90000 } } }""")
            .Classes.Single();
        plan.Groups.Select(group => group.Today.Policy)
            .Should()
            .Equal(MaintenancePolicy.AgeReplacement(1200), MaintenancePolicy.AgeReplacement(1200));
    }

    [Fact]
    public void APracticeThatTheLogContradicts_EarnsNoSaving()
    {
        PlantPlan plan = Plans.Of(
            Plans.Rows(Plans.Fans with { ReplacementAge = 700 }),
            """{ "Practice": { "InspectionInterval": null } }"""
        );
        ClassPlan fans = plan.Classes.Single();
        (fans.Changes, fans.Saving, fans.Range).Should().Be((true, 0, null));
        fans.Warnings.Should().ContainMatch("No saving is claimed*planned replacements where the model has 0*");
        new Summary(plan).Headline.Should().EndWith("No saving is claimed.");
    }

    [Fact]
    public void FailuresFoundAtTests_KeepTodaysTests_UntilLyingFailedHasACost()
    {
        ClassPlan plan = Plans.Of(Plans.Valves);
        GroupPlan group = plan.Groups.Single();
        (group.Verdict, group.Model.HiddenFailures).Should().Be((Verdict.NeedsCost, new HiddenFailures()));
        group.Strategy.Policy.InspectionInterval.Should().BeApproximately(730, 10);
        plan.Warnings.Should().ContainMatch("*CostPerTime in HiddenFailures*");
        Plans.Of(Plans.Valves, """{ "HiddenFailures": { "CostPerTime": 30 } }""").Changes.Should().BeTrue();
    }

    [SlowFact]
    public void LyingFailedForNextToNothing_IsNoReasonToStopTesting() =>
        Plans.Of(Plans.Valves, """{ "HiddenFailures": { "CostPerTime": 0.05 } }""").Groups.Single().Verdict.Should().Be(Verdict.NoneFound);

    [SlowFact]
    public void AUnitThatIsBestRepairedForEver_IsNotReplacedAtTheSearchsEdge()
    {
        SettingsFile settings = new(SettingsFile.Parse(File.ReadAllText(Faults.PathOf("many-failures.json")), "settings"));
        PlantPlan plan = new(new("test", LogFile.Rows(Faults.PathOf("many-failures.csv"), null, 10_000), settings));
        GroupPlan group = plan.Classes.Single().Groups.Single();
        (group.Changes, group.Strategy.Policy).Should().Be((false, MaintenancePolicy.RunToFailure));
        group.Strategy.CostRate.ShouldBeNear(116.24, 0.02);
        plan.Work.Single().Item.Steps.Should().BeEmpty();
    }

    [Fact]
    public void AShortRuleThatCostsMoreThanToday_IsNotProposed()
    {
        // On steps of a year, no age is as good as today's.
        GroupPlan group = Plans
            .Of(Plans.Fans with { ReplacementAge = 560, Stages = [(1000, 4)] }, """{ "Step": "Year" }""")
            .Groups.Single();
        group.Best!.CostRate.Should().BeGreaterThan(group.Today.CostRate);
        (group.Verdict, group.Strategy).Should().Be((Verdict.AsGood, group.Today));
    }

    [Fact]
    public void ASavingThatMayWellBeALoss_IsNotProposed()
    {
        GroupPlan group = Plans.Of(Plans.Fans with { Count = 5, ReplacementAge = 900 }).Groups.Single();
        (group.Best!.CostRate / group.Today.CostRate).Should().BeLessThan(1 - GroupPlan.LeastSaving);
        group.Verdict.Should().Be(Verdict.Unsure);
    }

    [Fact]
    public void ACostThatSimulationDisputes_GetsAWarning()
    {
        ClassPlan plan = Plans.Of(Plans.Fans);
        GroupPlan group = plan.Groups.Single();
        group.Simulated!.CostRate.ShouldBeNear(group.Strategy.CostRate, 0.01);
        plan.Warnings.Should().BeEmpty();
        GroupPlan miscalculated = group with { Today = group.Today with { CostRate = 1.05 * group.Today.CostRate } };
        Caveats
            .Warnings(plan with { Groups = [miscalculated] }, new(plan.Assets))
            .Should()
            .ContainMatch("*by calculation, but*by simulation*");
    }

    [Fact]
    public void AClassThatCannotBeFitted_CostsTheOthersNothing()
    {
        PlantPlan plan = Plans.Of(Plans.Rows(Plans.Fans, new("Tanks", 5, [(1e6, 3)], (0, 1, 2))));
        plan.Classes.Select(each => each.Groups.Count).Should().Equal(1, 0);
        plan.Classes[1].Lack.Should().Match("With 0 failures*KnownNormalStage*");
        ReportPage.Of(plan).Should().Contain("This class is not planned.");
    }

    [SlowFact]
    public void AClassWhoseDefectsShowNoShape_KeepsItsPractice_AndSaysWhy()
    {
        Random random = new(13);
        ClassPlan plan = KnownTruth.Plan([KnownTruth.Draw("AAA", random)], seed: 13).Classes.Single();
        (plan.Wear!.IsSimplified, plan.Changes, plan.Work.Count).Should().Be((true, false, 31));
        plan.Warnings.Should().ContainMatch("The records are too few to show how a defect grows*");
    }

    [Fact]
    public void ARankWithNoConsequence_IsGivenTheHighest()
    {
        ClassPlan plan = Plans.Of(
            Plans.Fans,
            """{ "Consequences": { "Column": "Criticality", "Costs": { "low": 5000, "Medium": 9000 } } }"""
        );
        plan.Warnings.Should().ContainMatch("*no cost for 'High'*13 assets*");
        plan.Groups.Single()
            .Model.Costs.Failure.ShouldBeNear(plan.Prices!.Failure.Amount!.Value + (((27 * 5000) + (13 * 9000)) / 40.0), 1e-12);
    }

    [Fact]
    public void ALimitThatTodayMisses_IsMetAtAnyCost()
    {
        GroupPlan group = Plans.Of(Plans.Pumps, """{ "LongestInspectionGap": 91.4 }""").Groups.Single();
        (group.Verdict, RuleOutline.Of(group.Strategy.Policy, group.Model).LongestGap).Should().Be((Verdict.ChangeForLimit, 91.3125));
    }

    [Fact]
    public void AFailureAndItsReplacementOnTwoRows_AreOneCost()
    {
        List<object?[]> rows = Plans.Rows(Plans.Fans);
        List<object?[]> split =
        [
            .. rows.SelectMany(row =>
                Equals(row[3], "BREAKDOWN")
                    ? (object?[][])
                        [
                            [.. row[..3], "failed", .. row[4..^1], 100],
                            [.. row[..3], "REPLACE", .. row[4..^1], (double)row[^1]! - 100],
                        ]
                    : [row]
            ),
        ];
        PriceList prices = Plans.Of(split).Classes.Single().Prices!;
        prices.Failure.Amount!.Value.ShouldBeNear(Plans.Of(rows).Classes.Single().Prices!.Failure.Amount!.Value, 1e-12);
        prices.AgeReplacement.IsKnown.Should().BeFalse();

        // A blank among the replacements' costs is no cost of 0.
        List<object?[]> gappy = [.. split.Select((row, i) => Equals(row[3], "REPLACE") && i % 4 == 0 ? [.. row[..^1], null] : row)];
        Plans.Of(gappy).Classes.Single().Prices!.Failure.Amount!.Value.ShouldBeNear(prices.Failure.Amount.Value, 0.03);
    }

    [SlowFact]
    public void AMistypedYear_DoesNotStretchTheLog()
    {
        List<object?[]> rows = Plans.Rows(Plans.Fans);
        rows[60] = [.. rows[60][..6], "2077-11-05", .. rows[60][7..]];
        PlantPlan plan = Plans.Of(rows, """{ "To": null }""");
        plan.Today!.Value.Year.Should().Be(2025);
        new Summary(plan).Warnings.Should().ContainMatch($"*{rows[60][0]}*2077*");
        new Summary(Plans.Of(Plans.Rows(Plans.Fans), """{ "To": "2062-01-01" }"""))
            .Warnings.Should()
            .ContainMatch("*no record after*2025*");
    }

    [Fact]
    public void ALimitThatNothingMeets_GetsAWarning()
    {
        ClassPlan plan = Plans.Of(Plans.Fans, """{ "MaximumFailureRate": 1e-5 }""");
        plan.Groups.Single().Verdict.Should().Be(Verdict.NoneFound);
        plan.Warnings.Should().ContainMatch("*misses your limit on failures*");
    }
}
