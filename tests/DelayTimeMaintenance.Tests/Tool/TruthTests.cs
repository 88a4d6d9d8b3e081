namespace DelayTimeMaintenance.Tests.Tool;

/// <summary>Whole plans, priced on the models that their exports were drawn from.</summary>
public class TruthTests
{
    /// <summary>The utility's classes, each with the yearly cost of the best table on monthly steps, which was found apart from the tool.</summary>
    private static readonly (SimulatedClass Truth, double Best)[] Utility =
    [
        (new("BLOWER", 120, [(1900, 3)], (0, 4000, 20_000)) { ReplacementAge = 1095 }, 2331),
        (new("GEARBOX", 90, [(2500, 3), (900, 2), (400, 2)], (400, 25_000, 90_000)) { Interval = 365 }, 3655),
        (new("PUMP", 120, [(1400, 2.2), (350, 1.8), (200, 2)], (250, 9000, 45_000)) { Interval = 182, ShockRate = 0.1 / 365 }, 6977),
        (new("VALVE", 120, [(5000, 1.6)], (80, 3000, 3500)) { Interval = 365, CostOfLyingFailed = 30 }, 638),
    ];

    [SlowFact]
    public void TheUtilitysPlan_IsNearTheBest_AndReadsTodaysPractice()
    {
        List<object?[]> rows = LogFile.Rows(ReferenceCase.PathOf("utility.csv"), null, 10_000);
        PlantPlan plan = new(
            new("utility", rows, new(SettingsFile.Parse(File.ReadAllText(ReferenceCase.PathOf("utility-settings.json")), "settings")))
        );
        foreach (((SimulatedClass truth, double best), ClassPlan own) in Utility.Zip(plan.Classes))
        {
            GroupPlan group = own.Groups.First(each =>
                each.Duty.UseRate > 0.99 && each.Units.Any(unit => own.Assets.RankOf(unit.History.Name!) == "C")
            );
            (365.25 * KnownTruth.Rate(truth, group.Strategy.Policy) / best).Should().BeInRange(0.995, 1.06, own.Name);
            KnownTruth.Rate(truth, group.Today.Policy).ShouldBeNear(KnownTruth.Rate(truth, KnownTruth.PracticeOf(truth)), 0.01);
            own.Warnings.Should().BeEmpty();
        }

        SavingRange blowers = plan.Classes[0].Groups[0].ShareRange!;
        (1 - (2331.0 / 2372)).Should().BeInRange(blowers.Lower, blowers.Upper);
    }

    [SlowFact]
    public void ClassesWithOtherTruths_GetNoChangeThatCostsMore()
    {
        Random random = new(7);
        SimulatedClass[] truths = [.. "ABCDEF".Select(letter => KnownTruth.Draw(new(letter, 3), random))];
        KnownTruth.Score[] scores = [.. truths.Zip(KnownTruth.Plan(truths, seed: 7).Classes, KnownTruth.ScoreOf)];
        scores.SelectMany(score => score.TrueSavings).Should().HaveCountGreaterThan(3).And.OnlyContain(saving => saving > -0.02);
        scores.Should().OnlyContain(score => !(score.PracticeError > 0.05) && !score.IsContradicted);
    }
}
