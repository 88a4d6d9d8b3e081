using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Tests;

public class RuleTests
{
    private static readonly MaintenanceModel Blurred = RuleCase.Named("wrong-findings").Model;

    [Fact]
    public void ARuleThatReadsLittle_IsAskedOnceForEachThingThatItSees()
    {
        List<(UnitState?, bool, int)> asked = [];
        MaintenanceRule counting = MaintenanceRule.From("Counting", visit =>
        {
            asked.Add((visit.Finding, visit.SpareOrdered, visit.Memory));
            return Rules.Streak(3, 400).Decide(visit);
        });
        new PolicyEvaluator(Blurred).Evaluate(new(27, 9, 30) { Rule = counting });
        asked.Should().OnlyHaveUniqueItems().And.HaveCountLessThan(16);
    }

    [Fact]
    public void ARuleThatReadsEverything_IsAskedOnceForEachVisit()
    {
        List<string> asked = [];
        MaintenanceRule counting = MaintenanceRule.From("Counting", visit =>
        {
            asked.Add($"{visit} {visit.LastRepairTime}");
            return MaintenanceRule.Paper.Decide(visit);
        });
        new PolicyEvaluator(Examples.Chimney)
            .Evaluate(Examples.PaperPolicy with { Rule = counting })
            .CostRate.ShouldBeNear(Examples.ChimneyRate, 1e-9);
        asked.Should().OnlyHaveUniqueItems().And.HaveCountGreaterThan(100);
    }

    [Fact]
    public void Events_AreThePapersThenTheAddedOnesThenOthersByName()
    {
        MaintenanceModel model = Blurred with { AddedEvents = Examples.ChimneyWithRelapse.AddedEvents };
        MaintenancePolicy policy = new(27, 3, 8) { Rule = Rules.Streak(4, 300) };
        foreach (
            PolicyEvaluation result in new[]
            {
                new PolicyEvaluator(model).Evaluate(policy),
                new PolicySimulator(model).Simulate(policy, 50_000, seed: 1),
            }
        )
        {
            result.ShouldAccountForEveryCycle();
            result.Events.Take(14).Select(renewal => renewal.Number).Should().Equal(Enumerable.Range(1, 14).Cast<int?>());
            result
                .Events.Skip(14)
                .Select(renewal => renewal.Name)
                .Should()
                .Equal("Relapse", "Age limit while normal, spare ordered in the last run", "Streak of minor findings");
        }
    }

    [Fact]
    public void BrokenRules_AreNamedWithTheVisitByEveryEngineTheSimulatorAndTheOptimiser()
    {
        (Func<Visit, Decision> Decide, string Message)[] cases =
        [
            (_ => throw new FormatException("Oops"), "*Oops*"),
            (_ => null!, "*null*"),
            (_ => Decision.InspectIn(0), "*ticks must be at least 1, but was 0*"),
            (_ => Decision.Either(1.5, Decision.InspectIn(1), Decision.InspectIn(2)), "*probability must be from 0 to 1, but was 1.5*"),
        ];
        foreach ((Func<Visit, Decision> decide, string message) in cases)
        {
            MaintenanceRule rule = MaintenanceRule.From("Broken", visit =>
                visit.Finding == UnitState.MinorDefect ? decide(visit) : Decision.InspectIn(2)
            );
            MaintenancePolicy policy = Examples.PaperPolicy with { Rule = rule };
            Action[] uses =
            [
                () => new PolicyEvaluator(Blurred).Evaluate(policy),
                () => new PolicyEvaluator(Blurred, new SobolEngine(64, 1)).Evaluate(policy),
                () => new PolicySimulator(Blurred).Simulate(policy, 1000, 1),
                () => new PolicyOptimizer(Blurred).Optimize(new() { Rules = [rule] }),
            ];
            uses.Should()
                .AllSatisfy(use =>
                    use.Should().ThrowExactly<InvalidOperationException>().WithMessage("*'Broken'*tick*MinorDefect*").WithMessage(message)
                );
        }
    }

    [Fact]
    public void AMemoryThatGrowsWithoutBound_IsRefusedByName()
    {
        MaintenanceRule hoarder = MaintenanceRule.From("Hoarder", visit =>
            Decision.InspectIn(1).Remembering((3 * visit.Memory) + 1 + ((int?)visit.Finding ?? 0))
        );
        FluentActions
            .Invoking(() => new PolicyEvaluator(Blurred).Evaluate(new(5, 1, 50) { Rule = hoarder }))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*'Hoarder'*memory*without bound*tick*");
    }

    [Fact]
    public void BadErrorsRatesAndOutages_AreRefusedByName()
    {
        Assertions.ShouldRefuse(
            () =>
                Blurred with
                {
                    InspectionErrors = new() { MinorAsNormal = 0.7, MinorAsSevere = 0.5 },
                },
            "InspectionErrors",
            "MinorAsNormal + MinorAsSevere is at most 1, but was 1.2"
        );
        Assertions.ShouldRefuse(() => new InspectionErrors { SevereAsMinor = -0.1 }, "SevereAsMinor", "-0.1");
        Assertions.ShouldRefuse(() => Blurred with { ShockRate = -1 }, "ShockRate", "-1");
        Assertions.ShouldRefuse(() => Blurred with { DiscountRate = double.NaN }, "DiscountRate", "NaN");
        Assertions.ShouldRefuse(() => new Downtimes { Repair = -2 }, "Repair", "-2");
        Assertions.ShouldRefuse(() => new PolicySearch { MinimumAvailability = 99 }, "MinimumAvailability", "99");
        Assertions.ShouldRefuse(() => new PolicySearch { Rules = [] }, "Rules.Count", "0");

        MaintenanceModel slow = Examples.Chimney with { Downtimes = new() { Inspection = 20 } };
        Assertions.ShouldRefuse(() => new PolicyEvaluator(slow).Evaluate(Examples.PaperPolicy), "policy", "13.5 apart");
        Assertions.ShouldRefuse(() => new PolicySimulator(slow).Simulate(Examples.PaperPolicy, 100, 1), "policy", "13.5 apart");
        new PolicyOptimizer(slow).Optimize().Policy.InspectionInterval.ShouldBeNear(40, 1e-9);
    }

    [Fact]
    public void RepairTable_UnderAnyRule_SumsToTheExpectedRepairsAndKnowsTheOrder()
    {
        foreach (
            MaintenanceRule rule in new[]
            {
                Rules.Stock,
                Rules.Skip(0.2),
                new StandardRule { OnMinorStreak = MinorResponse.Repair, OnSevereFinding = SevereResponse.ReplaceOnceSpareArrives },
            }
        )
        {
            MaintenancePolicy policy = new(27, 3, 8) { Rule = rule };
            RepairTable table = RepairTable.Compute(Blurred, policy);
            (int Repair, int Tick)[] cells =
            [
                .. from repair in Enumerable.Range(1, 2) from tick in Enumerable.Range(0, 16) select (repair, tick),
            ];
            cells
                .Sum(cell => table.Probability(cell.Repair, cell.Tick))
                .ShouldBeNear(new PolicyEvaluator(Blurred).Evaluate(policy).ExpectedRepairs, 1e-8);
            (table.Probability(1, 8, orderTick: 0) == table.Probability(1, 8)).Should().Be(rule == Rules.Stock);
        }
    }

    [Fact]
    public void SimulateHistories_WritesWrongFindingsAsReported()
    {
        MaintenanceModel sound = Examples.Chimney with
        {
            NormalStage = WeibullStage.FromScale(1, 1, location: 1000),
            InspectionErrors = new() { NormalAsMinor = 0.25 },
        };
        Observation[] firsts =
        [
            .. new PolicySimulator(sound).SimulateHistories(new(27, 1, 2), 10_000, seed: 1).Select(history => history.Observations[0]),
        ];
        firsts.Count(entry => entry.Kind == ObservationKind.MinorDefect).Should().BeInRange(2350, 2650);
    }

    [Fact]
    public void Catalogue_HoldsDistinctValuesWithThePapersFirst()
    {
        MaintenanceRule.Catalogue.Should().OnlyHaveUniqueItems().And.HaveCountGreaterThan(200).And.StartWith(MaintenanceRule.Paper);
        MaintenanceRule.Catalogue.Select(rule => rule.Name).Should().OnlyHaveUniqueItems();
        MaintenanceRule.Catalogue.Should().Contain(new StandardRule { OnMinorStreak = MinorResponse.Replace, MinorStreak = 3 });
    }

    /// <summary>The catalogue, and a search, keep one of the rules that act alike.</summary>
    [Fact]
    public void EveryStandardRule_CostsTheSameAsTheOneThatStandsForIt()
    {
        MaintenanceModel[] models =
        [
            Blurred,
            Examples.Chimney with
            {
                MinorDefectStage = StageDistribution.None,
            },
            Examples.Chimney with
            {
                SevereDefectStage = StageDistribution.None,
            },
        ];
        IEnumerable<StandardRule> all =
            from ordering in Enum.GetValues<SpareOrdering>()
            from tightens in (bool[])[true, false]
            from minor in Enum.GetValues<MinorResponse>()
            from streak in (int[])[1, 2]
            from severe in Enum.GetValues<SevereResponse>()
            select new StandardRule
            {
                Ordering = ordering,
                TightensAfterMinorFinding = tightens,
                OnMinorStreak = minor,
                MinorStreak = streak,
                OnSevereFinding = severe,
            };
        foreach ((MaintenanceModel model, StandardRule rule) in models.SelectMany(model => all.Select(rule => (model, rule))))
        {
            double Rate(MaintenanceRule of) => new PolicyEvaluator(model).Evaluate(new(45, 2, 3) { Rule = of }).CostRate;
            MaintenanceRule standIn = rule.Simplest(model.CanFind(UnitState.MinorDefect), model.CanFind(UnitState.SevereDefect));
            Rate(standIn).Should().BeApproximately(Rate(rule), 1e-7, "{0} stands for {1}", standIn, rule);
        }
    }

    [Theory]
    [InlineData(SpareOrdering.AtMinorFinding, 1, 1)]
    [InlineData(SpareOrdering.AtMinorFinding, 3, 2)]
    [InlineData(SpareOrdering.AtAnyDefect, 3, 1)]
    [InlineData(SpareOrdering.AtStart, 1, 1)]
    public void Instructions_ToAwaitTheSpare_OrderItOnlyWhereItMayNotBeOrdered(SpareOrdering ordering, int streak, int orders)
    {
        StandardRule rule = new()
        {
            Ordering = ordering,
            OnMinorStreak = MinorResponse.ReplaceOnceSpareArrives,
            MinorStreak = streak,
            OnSevereFinding = streak == 1 && ordering != SpareOrdering.AtStart ? SevereResponse.Repair : SevereResponse.ReplaceOnceSpareArrives,
        };
        string[] lines = new MaintenancePolicy(30, 3, 20) { Rule = rule }.ToInstructions().Split(Environment.NewLine);
        lines.Count(line => line.Contains("order the spare", StringComparison.OrdinalIgnoreCase)).Should().Be(orders);
    }

    [Fact]
    public void Instructions_SayWhatToDoAndWhen() =>
        new MaintenancePolicy(30, 3, 20)
        {
            Rule = new StandardRule { OnMinorStreak = MinorResponse.Replace, MinorStreak = 3 },
        }
            .ToInstructions()
            .Split(Environment.NewLine)
            .Should()
            .Equal(
                "1. Inspect every 30.",
                "2. At the first minor finding, order the spare.",
                "3. From the first minor finding on, inspect every 15.",
                "4. At the 3rd minor finding in a row, replace the unit.",
                "5. At a severe finding, repair the unit.",
                "6. When the 3rd repair is due, replace the unit instead.",
                "7. Replace the unit at age 600, or when it fails."
            );
}
