using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Plants;

/// <summary>Groups of units, tied by their shelves of spares, by stops that they can share, and by how many must run.</summary>
/// <remarks>Each property is checked as it is set, and throws an <see cref="ArgumentException"/> outside its range.</remarks>
[PlantForm]
[JsonConverter(typeof(ValueJsonConverter<Plant>))]
public sealed record Plant
{
    /// <summary>Creates a plant.</summary>
    /// <param name="groups">See <see cref="Groups"/>.</param>
    public Plant(IEnumerable<UnitGroup> groups) => Groups = Usable(groups, nameof(groups));

    /// <summary>The most units that a plant may have: 100,000.</summary>
    public static int MaximumUnits => 100_000;

    /// <summary>At least one. They must have different names, and one discount rate.</summary>
    public IReadOnlyList<UnitGroup> Groups
    {
        get;
        init => field = Usable(value, nameof(Groups));
    }

    /// <summary>Paid once for each instant at which any cycle ends, unless it is a shutdown; finite and at least 0, the default.</summary>
    public double SetUpCost
    {
        get;
        init => field = Guard.NonNegative(value, nameof(SetUpCost));
    }

    /// <summary>The cost of each unit of time for which some group has fewer units running than it needs; finite and at least 0, the default.</summary>
    public double OutageCostPerTime
    {
        get;
        init => field = Guard.NonNegative(value, nameof(OutageCostPerTime));
    }

    /// <summary>The time between shutdowns, which take no time and are opportunities; finite and greater than 0, or null, the default, for none.</summary>
    public double? ShutdownInterval
    {
        get;
        init => field = value is { } interval ? Guard.Positive(interval, nameof(ShutdownInterval)) : null;
    }

    internal double DiscountRate => Groups[0].Model.DiscountRate;

    internal Plant With(int index, UnitGroup group) => this with { Groups = [.. Groups.Select((own, i) => i == index ? group : own)] };

    /// <summary>Refuses a plant that is null, or that has a group which waits for shutdowns that never come.</summary>
    internal static Plant Usable(Plant plant) =>
        Guard.NotNull(plant).ShutdownInterval is null && plant.Groups.FirstOrDefault(group => group.InspectsAtShutdowns) is { } group
            ? throw Guard.OutOfRange(
                nameof(ShutdownInterval),
                "null",
                $"greater than 0, since the group '{group.Name}' has InspectsAtShutdowns"
            )
            : plant;

    private static ValueList<UnitGroup> Usable(IEnumerable<UnitGroup> given, string name)
    {
        ValueList<UnitGroup> groups = Guard.Items(given, name);
        Guard.Count(groups.Count, name: $"{name}.Count");
        HashSet<string> names = [];
        foreach (UnitGroup group in groups)
        {
            Guard.Count(group.Needed, 0, group.Count, nameof(group.Needed));
            if (!names.Add(group.Name))
            {
                throw Guard.OutOfRange(name, $"two called '{group.Name}'", "groups with different names");
            }

            if (group.Model.DiscountRate != groups[0].Model.DiscountRate)
            {
                string rates = Guard.Text(
                    $"{groups[0].Model.DiscountRate} for '{groups[0].Name}' and {group.Model.DiscountRate} for '{group.Name}'"
                );
                throw Guard.OutOfRange(name, rates, "groups with one DiscountRate");
            }
        }

        long units = groups.Sum(group => (long)group.Count);
        return units <= MaximumUnits ? groups : throw Guard.OutOfRange(name, units, Guard.Text($"of at most {MaximumUnits} units in all"));
    }
}
