using System.Text.Json;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tests.Planning;

public class WorkPlanTests
{
    private static readonly FleetCase Pumps = FleetCase.All[2];
    private static readonly MaintenanceModel Pump = Pumps.Model();
    private static readonly UnitInService[] Fleet = Pumps.InService();

    /// <summary>A life with no warning and no repairs that pay, which is quick to plan.</summary>
    private static readonly MaintenanceModel Fan = MaintenanceModel.AgeReplacement(WeibullStage.FromScale(10, 3), 100, 800);
    private static readonly UnitInService[] Fans = [.. Enumerable.Range(0, 30).Select(i => new UnitInService(new([]), i % 10))];

    [SlowFact]
    public void Plan_OfTheReferencePumps_IsAsCheapAsThePrototype() => ShouldMatch(Pumps);

    [SlowFact]
    public void Plan_OfTheReferenceMains_IsAsCheapAsThePrototype() => Array.ForEach([.. FleetCase.All.Take(2)], ShouldMatch);

    [Fact]
    public void Plan_OfTwoOrThreeUnits_IsNearTheTrueOptimum()
    {
        for (int seed = 1; seed <= CaseCount.Of(1, 12); seed++)
        {
            SmallFleet fleet = new(seed);
            (ForecastFigure cost, double optimum) = (fleet.Plan(futures: 100_000).Cost, fleet.Optimum());
            cost.Mean.Should().BeInRange(optimum - (Assertions.Wide * cost.Error), (1.03 * optimum) + cost.Error, $"seed {seed}");
            cost.Error.Should().BeLessThan(0.01 * optimum);
        }
    }

    [SlowFact]
    public void Plan_OfAFleetThatGoesOn_IsNotRunDown()
    {
        WorkPlan For(int periods, bool closes) =>
            new WorkPlanner(Pump)
            {
                PeriodLength = 1,
                Periods = periods,
                Budgets = [250],
                Closes = closes,
            }.Plan(Fleet, seed: periods);
        (WorkPeriod last, WorkPeriod same) = (For(8, closes: false).Periods[7], For(16, closes: false).Periods[7]);
        last.Spent.Mean.ShouldBeNear(same.Spent.Mean, 0.05);
        last.SevereDefectShare.Mean.ShouldBeNear(same.SevereDefectShare.Mean, 0.05);
        last.MinorDefectShare.Mean.ShouldBeNear(same.MinorDefectShare.Mean, 0.05);
        For(8, closes: true).Periods[7].Spent.Mean.Should().BeLessThan(0.9 * last.Spent.Mean);
    }

    /// <summary>Every inspection finds the defect, so one followed by its cheap replacement is like an age replacement at their joint price.</summary>
    [SlowFact]
    public void Plan_OfUnitsThatAreAlwaysDefective_InspectsToReplaceCheaply()
    {
        MaintenanceModel defective = Fan with
        {
            NormalStage = StageDistribution.None,
            MinorDefectStage = Fan.NormalStage,
            Costs = Fan.Costs with { Inspection = 10, InspectionReplacement = 90, AgeReplacement = 5000, Repair = 5000 },
        };
        ForecastFigure CostOf(MaintenanceModel model) =>
            new WorkPlanner(model) { PeriodLength = 1, Periods = 12, Closes = true }.Plan(Fans, seed: 1).Cost;
        CostOf(defective).Mean.ShouldBeNear(CostOf(Fan).Mean, 0.03);
    }

    [Fact]
    public void Plan_WithNoLimitOverManyLives_CostsTheBestAgeReplacementsRate()
    {
        WorkPlan plan = new WorkPlanner(Fan)
        {
            PeriodLength = 0.5,
            Periods = 200,
            Futures = 200,
        }.Plan(Fans);
        double best = Enumerable
            .Range(1, 20)
            .Min(ticks => new PolicyEvaluator(Fan).Evaluate(MaintenancePolicy.AgeReplacement(0.5 * ticks)).CostRate);
        (plan.Periods.Skip(40).Sum(period => period.Cost.Mean) / 80 / Fans.Length).ShouldBeNear(best, 0.02);
        plan.Total.Repairs.Mean.Should().Be(0);
    }

    [SlowFact]
    public void Plan_WithNoMoney_IsTheForecastOfRunningToFailure()
    {
        MaintenanceModel model = Pump with { ShockRate = 0.02, Costs = Pump.Costs with { ExpeditedSpare = 70, SevereDefectPerTime = 9 } };
        UnitInService[] units = [.. Fleet.Select((unit, i) => unit with { UseRate = i % 2 == 0 ? 1 : 0.37 })];
        WorkPlan plan = new WorkPlanner(model)
        {
            PeriodLength = 1,
            Periods = 6,
            Budgets = [0],
        }.Plan(units);
        ForecastPeriod expected = new FleetForecaster(model, MaintenancePolicy.RunToFailure) { Futures = 2000 }
            .Forecast(units, 1, 6)
            .Total;
        plan.Cost.Mean.Should().BeApproximately(expected.Cost.Mean, Assertions.Wide * (plan.Cost.Error + expected.Cost.Error));
        plan.Total.Failures.Mean.ShouldBeNear(expected.Failures.Mean, 0.02);
        (plan.Total.Spent.Mean, plan.Total.Inspections.Mean, plan.Today.Count(work => work.IsFunded)).Should().Be((0, 0, 0));
    }

    [Fact]
    public void Plan_OfAnEmptyFleet_CostsNothing()
    {
        WorkPlan plan = new WorkPlanner(Fan)
        {
            PeriodLength = 1,
            Periods = 3,
            Budgets = [10],
        }.Plan([]);
        (plan.Cost.Mean, plan.Today.Count, plan.Periods.Count, plan.Total.NormalShare.Mean).Should().Be((0, 0, 3, 0));
    }

    [Fact]
    public void Plan_OfAUnitCostlierThanTheBudget_ListsItAsMissed_AndFundsTheOthers()
    {
        MaintenanceModel large = MaintenanceModel.AgeReplacement(WeibullStage.FromScale(10, 3), 5000, 90_000);
        UnitInService[] units = [new(new([]) { Name = "Large" }, 9) { Model = large }, new(new([]) { Name = "Small" }, 9)];
        WorkPlan plan = new WorkPlanner(Fan)
        {
            PeriodLength = 1,
            Periods = 5,
            Budgets = [150],
            Futures = 500,
        }.Plan(units);
        plan.Today.Select(work => (work.Name, work.Kind, work.Price, work.IsFunded))
            .Should()
            .Equal(("Small", WorkKind.Replacement, 100, true), ("Large", WorkKind.Replacement, 5000, false));
        plan.Periods[0].Backlog.Mean.Should().Be(5000);
    }

    [SlowFact]
    public void Plan_WithABudgetInParts_SavesUpForWorkThatNoPartHolds()
    {
        WorkPlan plan = new WorkPlanner(Fan)
        {
            PeriodLength = 0.25,
            Periods = 4,
            PeriodsPerBudget = 4,
            Budgets = [140],
            Futures = 200,
        }.Plan(Fans);
        plan.Periods.Select(period => period.Spent.Mean).Should().Equal(0, 0, 100, 0);
        plan.BudgetPeriods.Should().ContainSingle().Which.Spent.Mean.Should().Be(100);
    }

    [Fact]
    public void Plan_KeepsToALongestGap_AndToInspectionsThatAreShared()
    {
        MaintenanceModel model = Pump with { Costs = Pump.Costs with { Inspection = 500 } };
        UnitInService[] units = [new(new([]) { Count = 8 }, 0)];
        WorkPlan For(int? most) =>
            new WorkPlanner(model)
            {
                PeriodLength = 0.25,
                Periods = 8,
                PeriodsPerBudget = 4,
                Closes = true,
                MostInspections = most,
                SharesInspections = true,
                LongestInspectionGap = _ => 0.5,
                Futures = 101,
            }.Plan(units);
        For(null).Periods.Select(period => period.Inspections.Quantile(0.5)).Should().Equal(0, 0, 8, 0, 8, 0, 8, 0);
        For(6).BudgetPeriods.Select(year => year.Inspections.Quantile(1)).Should().Equal(6, 6);
    }

    [Fact]
    public void Plan_DoesNotBuyInspectionsThatTellNothing()
    {
        MaintenanceModel blind = MaintenanceModel.TwoStage(WeibullStage.FromScale(6, 2), WeibullStage.FromScale(3, 2), 2, 100, 900) with
        {
            InspectionErrors = new() { NormalAsSevere = 0.5, SevereAsNormal = 0.5 },
        };
        WorkPlan plan = new WorkPlanner(blind)
        {
            PeriodLength = 1,
            Periods = 10,
            Closes = true,
            Futures = 200,
        }.Plan(Fans);
        plan.Total.Inspections.Mean.Should().Be(0);
        plan.Total.PlannedReplacements.Mean.Should().BeGreaterThan(Fans.Length);
    }

    [Fact]
    public void Plan_UntilAClose_WorksAheadOfDatesWithNoMoney_AndDoesNotInspectOnThem()
    {
        WorkPlan For(params double[] budgets) =>
            new WorkPlanner(Pump)
            {
                PeriodLength = 1,
                Periods = 6,
                Budgets = budgets,
                Closes = true,
                Futures = 100,
            }.Plan(Fleet[..20]);
        WorkPlan lean = For(1e6, 1e6, 0);
        lean.Periods.Skip(2).Sum(period => period.Inspections.Mean).Should().Be(0);
        lean.Periods[1].Spent.Mean.Should().BeGreaterThan(1.5 * For(1e6).Periods[1].Spent.Mean);
    }

    [SlowFact]
    public void Curve_GivesThePlansOfSingleCalls_OnAnyThreads_AndTheyReadBackWhole()
    {
        WorkPlanner With(int threads, double[]? budgets) =>
            new(Fan)
            {
                PeriodLength = 1,
                Periods = 4,
                Budgets = budgets,
                Futures = 100,
                MaxDegreeOfParallelism = threads,
            };
        IReadOnlyList<WorkPlan> curve = With(2, null).Curve(Fans, [100, 400], seed: 3);
        curve[1].Should().Be(With(1, [400]).Plan(Fans, seed: 3));
        curve[1].Total.Failures.Mean.Should().BeLessThan(curve[0].Total.Failures.Mean);
        JsonSerializer.Deserialize<WorkPlan>(JsonSerializer.Serialize(curve[0])).Should().Be(curve[0]);
    }

    [SlowFact]
    public void LeastBudget_MeetsItsTarget_AndALowerOneDoesNot()
    {
        WorkPlanner planner = new(Pump)
        {
            PeriodLength = 1,
            Periods = 8,
            Closes = true,
            Futures = 300,
        };
        WorkPlan plan = planner.LeastBudget(Fleet, new() { MostFailures = 1, MostSevereDefectShare = 0.5 })!;
        plan.Total.Failures.Mean.Should().BeLessThanOrEqualTo(8);
        planner.Curve(Fleet, [0.97 * plan.Budgets![0]])[0].Total.Failures.Mean.Should().BeGreaterThan(8);
        planner.LeastBudget(Fleet, new() { MostSevereDefectShare = 1e-4 }).Should().BeNull();
        planner.LeastBudget(Fleet, new() { MostFailures = 100 })!.Budgets.Should().Equal(0);
    }

    [Fact]
    public void WhatCannotBePlanned_IsRefusedByName()
    {
        WorkPlanner planner = new(Fan) { PeriodLength = 1, Periods = 5 };
        UnitInService With(MaintenanceModel model) => Fans[0] with { Model = model };
        Assertions.ShouldRefuse(() => new WorkPlanner(Fan) { Budgets = [5, -1] }, "Budgets[1]", "-1");
        Assertions.ShouldRefuse(() => new WorkPlanner(Fan) { Budgets = [double.NaN] }, "Budgets[0]", "NaN");
        Assertions.ShouldRefuse(() => new WorkPlanner(Fan) { Budgets = [] }, "Budgets.Count", "0");
        Assertions.ShouldRefuse(() => new WorkPlanner(Fan) { MostInspections = -2 }, "MostInspections", "-2");
        Assertions.ShouldRefuse(() => new WorkPlanner(Fan) { Periods = 5 }.Plan(Fans), "PeriodLength", "0");
        Assertions.ShouldRefuse(() => new WorkPlanner(Fan) { PeriodLength = 1 }.Plan(Fans), "Periods", "0");
        Assertions.ShouldRefuse(() => new WorkPlanner(Fan) { PeriodLength = 1e-5, Periods = 5 }.Plan(Fans), "PeriodLength", "1E-05");
        Assertions.ShouldRefuse(() => new WorkPlanner(Fan) { PeriodLength = 1e5, Periods = 5 }.Plan(Fans), "PeriodLength", "100000");
        Assertions.ShouldRefuse(
            () =>
                new WorkPlanner(Fan)
                {
                    PeriodLength = 1,
                    Periods = 5,
                    Futures = 9_000_000,
                }.Plan(Fans),
            "Futures",
            "9000000"
        );
        Assertions.ShouldRefuse(() => planner.Plan([new(new([]) { Count = 100_001 }, 0)]), "units.Count", "100001");
        Assertions.ShouldRefuse(() => planner.Plan([Fans[0], With(Fan with { DiscountRate = 0.1 })]), "units[1].Model.DiscountRate", "0.1");
        Assertions.ShouldRefuse(() => planner.Plan([With(Fan with { FailureRepair = new() })]), "units[0].Model", "FailureRepair");
        Assertions.ShouldRefuse(() => planner.LeastBudget(Fans, new()), "target", "MostFailures");
    }

    private static void ShouldMatch(FleetCase fleet)
    {
        WorkPlan plan = new WorkPlanner(fleet.Model())
        {
            PeriodLength = 1,
            Periods = fleet.Periods,
            Budgets = [fleet.Budget],
            Closes = true,
            Futures = 600_000 / fleet.Units.Length,
        }.Plan(fleet.InService(), seed: 1);
        plan.Cost.Mean.Should().BeInRange(plan.UnlimitedCost.Mean, 1.01 * fleet.Planned.Cost);
        plan.UnlimitedCost.Mean.Should().BeInRange(0.97 * fleet.Unlimited.Cost, fleet.Unlimited.Cost + fleet.Unlimited.Error);
        plan.WorstFirstCost.Mean.Should().BeApproximately(fleet.WorstFirst.Cost, plan.WorstFirstCost.Error + fleet.WorstFirst.Error);
        plan.Periods.Max(period => period.Spent.Quantile(1)).Should().BeLessThanOrEqualTo(fleet.Budget);
        plan.Today.Where(work => work.IsFunded).Sum(work => work.Price).Should().Be(plan.Periods[0].Spent.Mean);
    }
}
