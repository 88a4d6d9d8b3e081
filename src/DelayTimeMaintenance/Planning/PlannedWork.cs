using System.Text.Json.Serialization;
using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Planning;

/// <summary>One piece of work on a <see cref="WorkPlan"/>'s list for today.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record PlannedWork
{
    /// <summary>The unit's position among those that were given, from 0. Each copy of a counted history has an entry of its own.</summary>
    public int Unit { get; init; }

    /// <summary>Its history's name, if it has one.</summary>
    public string? Name { get; init; }

    /// <summary>An inspection, a repair or a replacement.</summary>
    public WorkKind Kind { get; init; }

    /// <summary>What the work costs, with its spare.</summary>
    public double Price { get; init; }

    /// <summary>What it saves beyond its price, against waiting for the next date. It comes from the induction, and not from simulation.</summary>
    /// <remarks>Under tight limits, it includes the worth of the later money or inspections that doing it now sets free.</remarks>
    public double Saving { get; init; }

    /// <summary>False if it missed the cut, though a plan with no limits would see to the unit today.</summary>
    public bool IsFunded { get; init; }
}
