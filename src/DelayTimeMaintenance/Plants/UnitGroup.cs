using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Plants;

/// <summary>Like units under one policy, which share a shelf of spares.</summary>
/// <remarks>Each property is checked as it is set, and throws an <see cref="ArgumentException"/> outside its range.</remarks>
[GroupForm]
[JsonConverter(typeof(ValueJsonConverter<UnitGroup>))]
public sealed record UnitGroup
{
    /// <summary>Creates a group.</summary>
    /// <param name="name">What results call it; not blank.</param>
    /// <param name="model">Each unit's model.</param>
    /// <param name="policy">Each unit's policy.</param>
    /// <param name="count">How many units there are, from 1 to <see cref="Plant.MaximumUnits"/>.</param>
    public UnitGroup(string name, MaintenanceModel model, MaintenancePolicy policy, int count) =>
        (Name, Model, Policy, Count) = (
            Guard.NotBlank(name),
            MaintenanceModel.Usable(model),
            Guard.NotNull(policy),
            Guard.Count(count, 1, Plant.MaximumUnits)
        );

    /// <summary>What results call it.</summary>
    public string Name
    {
        get;
        init => field = Guard.NotBlank(value, nameof(Name));
    }

    /// <summary>Each unit's model.</summary>
    public MaintenanceModel Model
    {
        get;
        init => field = MaintenanceModel.Usable(value);
    }

    /// <summary>Each unit's policy.</summary>
    public MaintenancePolicy Policy
    {
        get;
        init => field = Guard.NotNull(value, nameof(Policy));
    }

    /// <summary>How many units there are.</summary>
    public int Count
    {
        get;
        init => field = Guard.Count(value, 1, Plant.MaximumUnits, nameof(Count));
    }

    /// <summary>The spares that the shelf starts with, and is restored to; from 0, the default, to a million.</summary>
    public int BaseStock
    {
        get;
        init => field = Guard.Count(value, 0, 1_000_000, nameof(BaseStock));
    }

    /// <summary>Whether a unit that has not ordered, and finds the shelf empty, gets a spare at once at C_ER; true by default. If not, it orders and waits.</summary>
    public bool Expedites { get; init; } = true;

    /// <summary>How many must run for the plant to be up, from 0 to <see cref="Count"/>; all by default.</summary>
    public int Needed
    {
        get => Count - Standby;
        init => Fewest = Guard.Count(value, 0, Count, nameof(Needed)) < Count ? value : null;
    }

    /// <summary>At an opportunity, a unit of this age or more is replaced at C_age; finite and greater than 0, or null, the default, for never.</summary>
    public double? OpportunityAge
    {
        get;
        init => field = value is { } age ? Guard.Positive(age, nameof(OpportunityAge)) : null;
    }

    /// <summary>At an opportunity, a unit whose last finding since its last repair is this or worse is replaced at C_PM; null, the default, for never.</summary>
    public UnitState? OpportunityFinding
    {
        get;
        init => field = value is { } finding ? Guard.Defined(finding, nameof(OpportunityFinding)) : null;
    }

    /// <summary>Whether each visit that the rule asks for falls on the nearest shutdown still to come, so that units are tested together; false by default.</summary>
    /// <remarks>The plant must have a <see cref="Plant.ShutdownInterval"/>. The policy's age limit is not a visit, and stays where it is.</remarks>
    public bool InspectsAtShutdowns { get; init; }

    /// <summary>The units beyond those needed. It is negative if the count was lowered past them, which a plant refuses.</summary>
    internal int Standby => Count - Fewest ?? 0;

    private int? Fewest { get; init; }
}
