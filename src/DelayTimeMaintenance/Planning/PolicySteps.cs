using System.Text.Json.Serialization;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>What a policy does from today, or from a finding, up to its next inspection. Each age is null if that step is not taken.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record PolicySteps
{
    /// <summary>The finding; null for the steps from today.</summary>
    public UnitState? Finding { get; init; }

    /// <summary>The unit's age when the spare is ordered.</summary>
    public double? OrderAge { get; init; }

    /// <summary>Its age when it is first repaired.</summary>
    public double? RepairAge { get; init; }

    /// <summary>Its age when it is replaced.</summary>
    public double? ReplacementAge { get; init; }

    /// <summary>Its age when it is next inspected.</summary>
    public double? InspectionAge { get; init; }

    /// <summary>One line, the same in every culture.</summary>
    /// <returns>For example "On MinorDefect: order the spare at 108, inspect at 121.5".</returns>
    public override string ToString()
    {
        (string Name, double? Age)[] steps =
        [
            ("order the spare", OrderAge),
            ("repair", RepairAge),
            ("replace", ReplacementAge),
            ("inspect", InspectionAge),
        ];
        IEnumerable<string> taken = steps
            .Where(step => step.Age is not null)
            .OrderBy(step => step.Age)
            .Select(step => Guard.Text($"{step.Name} at {step.Age:G6}"));
        return $"{(Finding is null ? "From today" : $"On {Finding}")}: {string.Join(", ", taken.DefaultIfEmpty("run until it fails"))}";
    }
}
