using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Sweep;

/// <summary>A work plan keeps to its limits, beats its rivals, and costs what its own induction says.</summary>
internal static class WorkPlanChecks
{
    /// <summary>Each cost may be off by this share beyond its error.</summary>
    private const double Tolerance = 0.01;

    /// <summary>A 95% interval widened by this is four standard errors.</summary>
    private const double Wide = 2.05;

    public static void OfARandomFleet(Trial trial, Draws draws)
    {
        // What a work plan refuses is taken off most models, so that their other features are tried.
        MaintenanceModel model = draws.Chance(0.1)
            ? trial.Model
            : trial.Model with
            {
                FailureRepair = null,
                AddedEvents = [],
                ExtraCosts = [],
            };
        (double tick, int periods, int parts) = (trial.Scales.Tick, draws.Whole(2, 20), draws.OneOf(1, 1, 4));
        if (FleetOf(trial, model, draws) is not { } units)
        {
            return;
        }

        int? cap = draws.Chance(0.3) ? draws.Whole(0, units.Length / 2) : null;
        WorkPlanner PlannerFor(int? inspections) =>
            new(model)
            {
                PeriodLength = tick,
                Periods = periods,
                PeriodsPerBudget = parts,
                MostInspections = inspections,
                Closes = true,
                Futures = 400,
                MaxDegreeOfParallelism = 1,
            };
        double usual = parts * units.Length * (model.Costs.InspectionReplacement + model.Costs.RegularSpare) * tick / trial.Scales.Life;
        (double small, int seed) = (usual * draws.Logarithmic(0.05, 1), draws.Seed());
        double[] budgets = [0, small, small * draws.Logarithmic(1.2, 4)];
        if (
            trial.Call(WorkLimit.Other, token => PlannerFor(cap).Curve(units, budgets, seed, null, token)) is not { } plans
            || trial.Call(WorkLimit.Other, token => PlannerFor(0).Curve(units, [0], seed, null, token)) is not [{ } nothing]
        )
        {
            return;
        }

        foreach ((int i, WorkPlan plan) in plans.Index())
        {
            RequireWithinLimits(trial, plan, budgets[i], parts, cap);
            RequireNoCostlier(trial, budgets[i], plan.Cost, plan.WorstFirstCost, "worst first");
            RequireNoCostlier(trial, budgets[i], plan.Cost, nothing.Cost, "doing nothing");
            RequireNoCostlier(trial, budgets[i], plan.Cost, plans[Math.Max(0, i - 1)].Cost, "the plan for a smaller budget");
            RequireNoCostlier(trial, double.PositiveInfinity, plan.UnlimitedCost, plan.Cost, "a plan with a budget");
        }

        JsonChecks.RequireWhole(trial, plans[1], draws);
        if (model.InspectionErrors == new InspectionErrors() && !(model.HiddenFailures?.MissChance > 0))
        {
            (ForecastFigure played, double induced) = (
                plans[0].UnlimitedCost,
                PlannerFor(null).Study(units, seed, default).InducedCost(default)
            );
            double allowed = (Tolerance * induced) + (Wide * played.Error) + Unseen(model, 400);
            trial.Note("percent by which a work plan's simulated cost exceeds its induction's", 100 * ((played.Mean / induced) - 1));
            trial.Require(
                Math.Abs(played.Mean - induced) <= allowed,
                $"With no limit a plan costs {played}, but {induced:G6} by its induction."
            );
        }
    }

    /// <summary>Units that were inspected on every date, with the records that they would really have.</summary>
    private static UnitInService[]? FleetOf(Trial trial, MaintenanceModel model, Draws draws)
    {
        (Scales scales, int count, int seed) = (trial.Scales, draws.Whole(3, 40), draws.Seed());
        MaintenancePolicy watching = new(scales.Tick, null, (int)(2 * scales.Life / scales.Tick))
        {
            ShorteningDivisor = 1,
            Rule = MaintenanceRule.From("Watching", _ => Decision.InspectIn(1)),
        };
        UnitInService Cut(UnitHistory history)
        {
            Observation[] findings = [.. history.Observations.TakeWhile(entry => entry.Kind <= ObservationKind.SevereDefect)];
            findings = findings[..draws.Whole(0, findings.Length)];
            return new(new(findings), findings.LastOrDefault().Time);
        }

        return trial
            .Call(WorkLimit.Other, token => new PolicySimulator(model).SimulateHistories(watching, count, seed, null, token))
            ?.Select(Cut)
            .ToArray();
    }

    /// <summary>A failure too rare to have been drawn is missing from an interval, so five are allowed for.</summary>
    private static double Unseen(MaintenanceModel model, int futures) => 5 * (model.Costs.Failure + model.Costs.ExpeditedSpare) / futures;

    private static void RequireWithinLimits(Trial trial, WorkPlan plan, double budget, int parts, int? cap)
    {
        double spent = plan.BudgetPeriods.Max(period => period.Spent.Quantile(1));
        double today = plan.Today.Where(work => work.IsFunded && work.Kind != Estimation.WorkKind.Inspection).Sum(work => work.Price);
        trial.Require(
            Math.Max(spent, parts * Math.Max(today, plan.Periods[0].Spent.Quantile(1))) <= budget * (1 + 1e-9),
            $"A future spends {spent:G9}, and today's list {today:G9}, of a budget of {budget:G9} in {parts} parts."
        );
        double inspections = plan.Periods.Max(period => period.Inspections.Quantile(1));
        trial.Require(!(inspections > cap), $"A future has {inspections} inspections on a date, where {cap} are allowed.");
    }

    private static void RequireNoCostlier(Trial trial, double budget, ForecastFigure cost, ForecastFigure rival, string name) =>
        trial.Require(
            cost.Mean <= ((1 + Tolerance) * rival.Mean) + cost.Error + rival.Error,
            $"The plan for a budget of {budget:G6} costs {cost}, but {name} {rival}."
        );
}
