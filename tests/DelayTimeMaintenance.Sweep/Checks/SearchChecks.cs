using DelayTimeMaintenance.Optimization;

namespace DelayTimeMaintenance.Sweep;

/// <summary>A free search is no worse than a plain grid, and neither other units nor a constraint that does not bind change it.</summary>
/// <remarks>The search proves its answer only against replacing sooner with no inspections. A loss to any other is reported as a known limit.</remarks>
internal static class SearchChecks
{
    /// <summary>Ten times the tolerance of the sweep's prices, within which a search may prefer a simpler policy.</summary>
    private const double Tie = 1e-4;

    public static void OfAFreeSearch(Trial trial, Draws draws)
    {
        if (trial.Search is not { } free)
        {
            return;
        }

        (MaintenanceModel model, double life, PolicyEvaluation best) = (trial.Model, trial.Scales.Life, free.Evaluation);
        PriceChecks.Compare(trial, best, draws);
        JsonChecks.RequireWhole(trial, free, draws);
        PolicySearch[] grids =
        [
            Grid(0.03 * life, 0.03 * life, 8),
            Grid(0.3 * life, 0.2 * life, 6),
            Grid(0.002 * life, 0.01 * life, 10) with { AgeLimitIntervals = CountRange.Exactly(1) },
            Grid(0.1 * life, 0.05 * life, 40) with { AgeLimitIntervals = CountRange.Exactly(1) },
        ];
        PolicyEvaluation?[] rivals = Array.ConvertAll(grids, grid => trial.Optimize(model, grid)?.Evaluation);
        RequireNoWorse(trial, "A free search", best, rivals[..2].MinBy(rival => rival?.CostRate ?? double.PositiveInfinity));
        RequireNoWorse(trial, "A free search", best, rivals[2..].MinBy(rival => rival?.CostRate ?? double.PositiveInfinity));
        if (
            draws.Chance(0.3) && trial.Optimize(model, new() { MaximumFailureRate = (1.5 * best.FailureRate) + (1e-9 / life) }) is { } slack
        )
        {
            RequireSame(trial, "A constraint that does not bind", best.CostRate, slack.Evaluation.CostRate);
        }

        (double time, double money) = InvarianceChecks.OtherUnits(draws);
        if (draws.Chance(0.3) && trial.Optimize(trial.Case.ModelOn(trial.Scales.Times(time, money)), new()) is { } restated)
        {
            RequireSame(trial, "A change of units", best.CostRate, restated.Evaluation.CostRate * time / money);
        }
    }

    /// <summary>Every policy on some evenly spaced intervals, with low limits.</summary>
    public static PolicySearch Grid(double first, double step, int count) =>
        new()
        {
            InspectionInterval = IntervalRange.Grid(first, first + ((count - 1) * step), step),
            SevereDefectLimit = CountRange.Between(1, 3),
            AgeLimitIntervals = CountRange.Between(1, 12),
        };

    public static void RequireNoWorse(Trial trial, string search, PolicyEvaluation found, PolicyEvaluation? rival)
    {
        if (rival is not null)
        {
            trial.Require(
                found.CostRate <= (rival.CostRate * (1 + Tie)) + rival.CostRateError + found.CostRateError,
                $"{search} ends on ({found.Policy}) at {found.CostRate:G7}, but ({rival.Policy}) on a grid costs {rival.CostRate:G7}.",
                isKnownLimit: rival.Policy is not { AgeLimitIntervals: 1 }
                    || rival.Policy.InspectionInterval > found.Policy.InspectionInterval * found.Policy.AgeLimitIntervals
            );
        }
    }

    private static void RequireSame(Trial trial, string change, double before, double after) =>
        trial.Require(
            Math.Abs(after - before) <= Tie * before,
            $"{change} takes a free search from {before:G7} to {after:G7}.",
            isKnownLimit: true
        );
}
