using System.Text.Json.Serialization;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>The kinds of work whose costs a log tells apart.</summary>
public enum WorkKind
{
    /// <summary>An inspection, whatever it found short of a failure.</summary>
    Inspection,

    /// <summary>A repair.</summary>
    Repair,

    /// <summary>An installation other than the asset's first.</summary>
    Replacement,

    /// <summary>A failure, shown or found, with all the work on its row.</summary>
    Failure,

    /// <summary>A removal with no replacement.</summary>
    Removal,
}

/// <summary>What one kind of work has cost, over the entries of a log that have a cost.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record WorkCost
{
    /// <summary>The kind of work.</summary>
    public WorkKind Kind { get; init; }

    /// <summary>For inspections, the name of the further method; null for the usual one.</summary>
    public string? Method { get; init; }

    /// <summary>How many entries there were.</summary>
    public int Count { get; init; }

    /// <summary>Their mean cost.</summary>
    public double Mean { get; init; }

    /// <summary>The sample standard deviation of their costs; null if there was only one.</summary>
    public double? StandardDeviation { get; init; }

    /// <summary>One line, the same in every culture.</summary>
    /// <returns>The kind, the mean, the count and the spread.</returns>
    public override string ToString() =>
        Guard.Text(
            $"{Kind}{(Method is null ? "" : $" by {Method}")}: {Mean:G6} on average over {Count}{(StandardDeviation is { } spread ? Guard.Text($", standard deviation {spread:G4}") : "")}"
        );

    /// <summary>The costs by kind, from entries that all have one.</summary>
    internal static WorkCost[] Of(IEnumerable<LogEntry> entries) =>
        [
            .. entries
                .GroupBy(
                    entry => (Kind: KindOf(entry.Kind), Method: entry.Kind.IsFinding() ? entry.Method : null),
                    entry => entry.Cost!.Value
                )
                .OrderBy(costs => costs.Key.Kind)
                .ThenBy(costs => costs.Key.Method, StringComparer.Ordinal)
                .Select(costs => (costs.Key, Costs: costs.ToArray(), Mean: costs.Average()))
                .Select(each => new WorkCost
                {
                    Kind = each.Key.Kind,
                    Method = each.Key.Method,
                    Count = each.Costs.Length,
                    Mean = each.Mean,
                    StandardDeviation =
                        each.Costs.Length > 1
                            ? Math.Sqrt(each.Costs.Sum(cost => Math.Pow(cost - each.Mean, 2)) / (each.Costs.Length - 1))
                            : null,
                }),
        ];

    private static WorkKind KindOf(LogEntryKind kind) =>
        kind switch
        {
            LogEntryKind.Installed => WorkKind.Replacement,
            LogEntryKind.Repaired => WorkKind.Repair,
            LogEntryKind.Removed => WorkKind.Removal,
            _ => kind.IsFailure() ? WorkKind.Failure : WorkKind.Inspection,
        };
}
