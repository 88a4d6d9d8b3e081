using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Optimization;

namespace DelayTimeMaintenance.Sweep;

/// <summary>A free search is no worse than a plain grid, and neither other units nor a constraint that does not bind change it.</summary>
/// <remarks>A search whose budget ran out says so, and promises neither. With its full budget, a complete scan is enough to match the grid.</remarks>
internal static class SearchChecks
{
    /// <summary>Ten times the tolerance of the sweep's prices, within which a search may prefer a simpler policy.</summary>
    private const double Tie = 1e-4;

    /// <summary>A small budget keeps the sweep fast, and tries how searches end too.</summary>
    private static readonly PolicySearch Brief = new() { Effort = 0.01 };

    public static void OfAFreeSearch(Trial trial, Draws draws)
    {
        if (trial.Optimize(WorkLimit.Search, trial.Model, Brief, Trial.Engine) is not { } free)
        {
            return;
        }

        (MaintenanceModel model, PolicyEvaluation best) = (trial.Model, free.Evaluation);
        PriceChecks.Compare(trial, free.IsNeverReplaced ? null : best, draws);
        JsonChecks.RequireWhole(trial, free, draws);
        if (!IsComplete(trial, free))
        {
            return;
        }

        RequireNoWorseThanGrids(trial, model, best, Trial.Engine, Tie);
        PolicySearch slack = Brief with { MaximumFailureRate = (1.5 * best.FailureRate) + (1e-9 / trial.Scales.Life) };
        RequireSame(trial, "A constraint that does not bind", best, draws.Chance(0.3) ? model : null, slack, 1);
        (double time, double money) = InvarianceChecks.OtherUnits(draws);
        RequireSame(
            trial,
            "A change of units",
            best,
            draws.Chance(0.3) ? trial.Case.ModelOn(trial.Scales.Times(time, money)) : null,
            Brief,
            time / money
        );
    }

    /// <summary>A constraint is set so that a random policy just meets it. The search must then find one that does, and is no dearer.</summary>
    public static void OfAConstrainedSearch(Trial trial, Draws draws)
    {
        bool inspects = draws.Chance(0.5);
        double interval = trial.Scales.Life * (inspects ? draws.Logarithmic(0.05, 1) : draws.Logarithmic(0.1, 20));
        MaintenancePolicy policy = inspects ? new(interval, draws.Whole(1, 3), draws.Whole(2, 12)) : new(interval, 1, 1);
        if (trial.Price(trial.Model, policy) is not { Converged: true } rival)
        {
            return;
        }

        const double Slack = 1 + (10 * Tie);
        PolicySearch[] searches =
        [
            .. rival.FailureRate * interval > Tie ? [Brief with { MaximumFailureRate = Slack * rival.FailureRate }] : (PolicySearch[])[],
            .. rival.WaitShare is > Tie and < 1 / Slack ? [Brief with { MaximumWaitShare = Slack * rival.WaitShare }] : (PolicySearch[])[],
            .. 1 - rival.Availability is > Tie and < 1 / Slack
                ? [Brief with { MinimumAvailability = 1 - (Slack * (1 - rival.Availability)) }]
                : (PolicySearch[])[],
        ];
        if (
            searches.Length > 0
            && draws.OneOf(searches) is var search
            && trial.Optimize(WorkLimit.Search, trial.Model, search, Trial.Engine) is { } result
            && IsComplete(trial, result)
        )
        {
            string name = Invariant(
                $"A search with failures up to {search.MaximumFailureRate}, waits up to {search.MaximumWaitShare} and availability from {search.MinimumAvailability}"
            );
            trial.Require(result.IsFeasible, $"{name} finds nothing feasible, but ({policy}) is.");
            RequireNoWorse(trial, name, result.Evaluation, rival);
        }
    }

    /// <summary>The search as users run it, with its own engine and budget, on the case's model with its costs far apart.</summary>
    public static void OfAFullSearch(Trial trial)
    {
        MaintenanceModel model = new Case(trial.Case.Seed, [.. trial.Case.Features, "costs far apart"]).Model;
        if (trial.Optimize(WorkLimit.Search, model, new(), null) is { } free && NoteStop(trial, free) != SearchStop.BudgetDuringScan)
        {
            RequireNoWorseThanGrids(trial, model, free.Evaluation, null, 1e-6);
        }
    }

    /// <summary>Every policy on some evenly spaced intervals, with low limits.</summary>
    public static PolicySearch Grid(double first, double step, int count, int repairs = 3, int ages = 12) =>
        new()
        {
            InspectionInterval = IntervalRange.Grid(first, first + ((count - 1) * step), step),
            SevereDefectLimit = CountRange.Between(1, repairs),
            AgeLimitIntervals = CountRange.Between(1, ages),
        };

    public static void RequireNoWorse(Trial trial, string search, PolicyEvaluation found, PolicyEvaluation? rival, double tie = Tie)
    {
        if (rival is not null)
        {
            trial.Require(
                found.CostRate <= (rival.CostRate * (1 + tie)) + rival.CostRateError + found.CostRateError,
                $"{search} ends on ({found.Policy}) at {found.CostRate:G9}, but ({rival.Policy}) costs {rival.CostRate:G9}."
            );
        }
    }

    private static bool IsComplete(Trial trial, OptimizationResult result) =>
        NoteStop(trial, result) is SearchStop.Bound or SearchStop.BudgetAfterScan;

    private static SearchStop? NoteStop(Trial trial, OptimizationResult result)
    {
        trial.Note($"searches that stopped on {result.Stop}", 1);
        return result.Stop;
    }

    private static void RequireNoWorseThanGrids(
        Trial trial,
        MaintenanceModel model,
        PolicyEvaluation found,
        IntegrationEngine? engine,
        double tie
    )
    {
        double life = trial.Scales.Life;
        PolicySearch[] grids =
        [
            Grid(0.004 * life, 0.005 * life, 5, repairs: 2, ages: 150),
            Grid(0.03 * life, 0.02 * life, 13, repairs: 5, ages: 40),
            Grid(0.3 * life, 0.1 * life, 12),
            Grid(0.002 * life, 0.005 * life, 20, ages: 1),
            Grid(0.1 * life, 0.05 * life, 40, ages: 1),
            Grid(3 * life, 4 * life, 4, ages: 1),
        ];
        MaintenancePolicy? rival = grids
            .Select(grid => trial.Optimize(WorkLimit.Grid, model, grid, Trial.Engine)?.Evaluation)
            .MinBy(result => result?.CostRate)
            ?.Policy;
        RequireNoWorse(
            trial,
            "A free search",
            found,
            rival is null ? null : trial.Call(WorkLimit.Other, token => new PolicyEvaluator(model, engine).Evaluate(rival, null, token)),
            tie
        );
    }

    private static void RequireSame(
        Trial trial,
        string change,
        PolicyEvaluation before,
        MaintenanceModel? model,
        PolicySearch search,
        double scale
    )
    {
        if (
            model is not null
            && trial.Optimize(WorkLimit.Search, model, search, Trial.Engine) is { Evaluation: { } after } result
            && IsComplete(trial, result)
        )
        {
            trial.Require(
                Math.Abs((scale * after.CostRate) - before.CostRate)
                    <= (Tie * before.CostRate) + before.CostRateError + (scale * after.CostRateError),
                $"{change} takes a free search from ({before.Policy}) at {before.CostRate:G7} to ({after.Policy}) at {scale * after.CostRate:G7}."
            );
        }
    }
}
