using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Samples;
using DelayTimeMaintenance.Tests.Reference;

namespace DelayTimeMaintenance.Benchmarks.Studies;

/// <summary>Time and peak memory on one core as the age limit, the log and the fleet grow. Each case runs in a process of its own.</summary>
internal static class GrowthStudy
{
    private static readonly (string Name, int[] Sizes, Func<int, Action> Prepare)[] Cases =
    [
        ("weekly", [20, 100, 520], ageLimit => Price(PaperExample.Chimney(), new(7, 9, ageLimit))),
        ("own-repair", [520], ageLimit => Price(OwnRepair, new(7, 9, ageLimit))),
        ("long-lived", [20, 100, 520], ageLimit => Price(LongLived, new(7, 9, ageLimit))),
        ("fine-ticks", [520], ageLimit => Price(PaperExample.Chimney(), new(0.6, 3, ageLimit))),
        ("grid", [24_000], _ => () => Require(new PolicyOptimizer(PaperExample.Chimney()).Optimize(SpeedBenchmarks.PaperGrid).Converged)),
        ("log", [1, 10], Fit),
        ("fleet", [100, 1000, 3000], Forecast),
        ("work-plan", [300, 3000, 30_000], PlanWork),
    ];

    /// <summary>The chimney's own repair, written as a function.</summary>
    private static MaintenanceModel OwnRepair =>
        PaperExample.Chimney() with
        {
            Repair = RepairEffect.FromVirtualAge((time, _) => 0.5 * time),
        };

    /// <summary>With stages twelve times as long, units outlive the age limit, and no part of the recursion can be dropped.</summary>
    private static MaintenanceModel LongLived =>
        PaperExample.Chimney() with
        {
            NormalStage = WeibullStage.FromRate(0.008 / 12, 1.3),
            MinorDefectStage = WeibullStage.FromRate(0.013 / 12, 1.7),
            SevereDefectStage = WeibullStage.FromRate(0.021 / 12, 2.3),
        };

    public static void Run(string[] only)
    {
        foreach ((string name, int[] sizes, Func<int, Action> prepare) in Cases.Where(each => only is [] || only[0] == each.Name))
        {
            if (only is not [_, string size])
            {
                Array.ForEach(sizes, each => Timing.InNewProcess("growth", name, $"{each}"));
                continue;
            }

            Timing timing = Timing.Of(prepare(int.Parse(size, null)), seconds: 8);
            using System.Diagnostics.Process self = System.Diagnostics.Process.GetCurrentProcess();
            Console.WriteLine($"| {name} | {size} | {timing} | {self.PeakWorkingSet64 / 1e6:F0} MB |");
        }
    }

    private static Action Price(MaintenanceModel model, MaintenancePolicy policy) =>
        () => Require(new PolicyEvaluator(model).Evaluate(policy).Converged);

    private static Action Fit(int copies)
    {
        IReadOnlyList<UnitHistory> histories = Records.FleetTimes(copies).ToHistories();
        StageEstimator estimator = new()
        {
            FitsInspectionErrors = true,
            Covariates = ["coastal"],
            MaxDegreeOfParallelism = 1,
        };
        return () => Require(estimator.Fit(histories).Converged);
    }

    private static Action Forecast(int chimneys)
    {
        UnitInService[] units =
        [
            .. Enumerable
                .Range(0, chimneys)
                .Select(i => new UnitInService(new([new(27, ObservationKind.Normal)]), 27 + (100.0 * i / chimneys))),
        ];
        FleetForecaster forecaster = new(PaperExample.Chimney(), new(27, 3, 8)) { Futures = 1000, MaxDegreeOfParallelism = 1 };
        return () => forecaster.Forecast(units, periodLength: 100, periods: 10, seed: 1);
    }

    /// <summary>The tests' tight fleet of 300 mains, repeated, with a budget in proportion.</summary>
    private static Action PlanWork(int count)
    {
        FleetCase mains = FleetCase.All[0];
        UnitInService[] units = [.. Enumerable.Repeat(0, count / mains.Units.Length).SelectMany(_ => mains.InService())];
        WorkPlanner planner = new(mains.Model())
        {
            PeriodLength = 1,
            Periods = mains.Periods,
            Budgets = [mains.Budget * count / mains.Units.Length],
            Closes = true,
            MaxDegreeOfParallelism = 1,
        };
        return () => Require(planner.Plan(units, seed: 1).Cost is var cost && cost.Error <= 0.01 * cost.Mean);
    }

    private static void Require(bool converged)
    {
        if (!converged)
        {
            throw new InvalidOperationException("The result missed its tolerance, so its time means nothing.");
        }
    }
}
