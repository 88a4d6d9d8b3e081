using System.Text.Json.Serialization;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>Which units get the money today, and what the fleet will then cost. All its figures come from the same simulated futures.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record WorkPlan
{
    /// <summary>The budgets that it keeps to, of which the last repeats; null if there is no limit.</summary>
    public IReadOnlyList<double>? Budgets
    {
        get;
        init => field = value is null ? null : Guard.Items(value, nameof(Budgets));
    }

    /// <summary>The present cost of all that happens in the plan's periods, inside the budget and outside it.</summary>
    public required ForecastFigure Cost { get; init; }

    /// <summary>The same under worst first, within the same limits: inspect every unit, and replace the severe ones that are likeliest to fail.</summary>
    public required ForecastFigure WorstFirstCost { get; init; }

    /// <summary>The same under a plan with no budget and no cap on inspections.</summary>
    public required ForecastFigure UnlimitedCost { get; init; }

    /// <summary>What the plan saves against worst first, future by future.</summary>
    public required ForecastFigure Saving { get; init; }

    /// <summary>The inspections, and then the repairs and replacements, to do now, each by what it saves for what it takes; then those that missed the cut.</summary>
    /// <remarks>Today's findings may call for work that outranks some of this, so plan again once they are in.</remarks>
    public required IReadOnlyList<PlannedWork> Today
    {
        get;
        init => field = Guard.Items(value, nameof(Today));
    }

    /// <summary>Each unit's next work, soonest first. A unit that gets none in most futures, before it fails or the plan ends, is left out.</summary>
    public required IReadOnlyList<ExpectedWork> Next
    {
        get;
        init => field = Guard.Items(value, nameof(Next));
    }

    /// <summary>The periods, in order.</summary>
    public required IReadOnlyList<WorkPeriod> Periods
    {
        get;
        init => field = Guard.Items(value, nameof(Periods));
    }

    /// <summary>The periods that share each budget, taken together. Means add up over periods, but quantiles do not.</summary>
    public required IReadOnlyList<WorkPeriod> BudgetPeriods
    {
        get;
        init => field = Guard.Items(value, nameof(BudgetPeriods));
    }

    /// <summary>All the periods together.</summary>
    public required WorkPeriod Total { get; init; }

    /// <summary>Two lines, the same in every culture.</summary>
    /// <returns>The three costs, and how much work there is today.</returns>
    public override string ToString()
    {
        int Count(WorkKind kind) => Today.Count(work => work.IsFunded && work.Kind == kind);
        return Guard.Text(
            $"Present cost {Cost.Mean:G6} ± {Cost.Error:0.##}, against {WorstFirstCost.Mean:G6} for worst first and {UnlimitedCost.Mean:G6} with no limit.{Environment.NewLine}Today: inspect {Count(WorkKind.Inspection)}, repair {Count(WorkKind.Repair)} and replace {Count(WorkKind.Replacement)}; {Today.Count(work => !work.IsFunded)} missed the cut."
        );
    }
}
