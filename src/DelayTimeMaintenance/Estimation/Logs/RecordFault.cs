using System.Text.Json.Serialization;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>One entry that the model cannot have produced.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record RecordFault
{
    /// <summary>The history's position among those given, from 0.</summary>
    public int Unit { get; init; }

    /// <summary>The history's name, if it has one.</summary>
    public string? UnitName { get; init; }

    /// <summary>The entry's position in its history as given, from 0.</summary>
    public int Position { get; init; }

    /// <summary>The entry.</summary>
    public Observation Observation { get; init; }

    /// <summary>What is wrong with it.</summary>
    public string Problem
    {
        get;
        init => field = value ?? "";
    } = "";

    /// <summary>One line that locates the entry and says what is wrong.</summary>
    /// <returns>The line, the same in every culture.</returns>
    public override string ToString() =>
        Guard.Text(
            $"unit {Unit}{(UnitName is null ? "" : $" ({UnitName})")}, position {Position}: {Observation.Kind} at {Observation.Time} {Problem}"
        );
}
