using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Plants;

/// <summary>One group of a plant as it stands today.</summary>
/// <remarks>Each property is checked as it is set, and throws an <see cref="ArgumentException"/> outside its range.</remarks>
[GroupTodayForm]
[JsonConverter(typeof(ValueJsonConverter<GroupToday>))]
public sealed record GroupToday
{
    /// <summary>Describes a group.</summary>
    /// <param name="name">Its name in the plant.</param>
    /// <param name="units">Its running units. With those that wait, they must make up its count.</param>
    public GroupToday(string name, IEnumerable<UnitInService> units) => (Name, Units) = (Guard.NotBlank(name), Guard.Items(units));

    /// <summary>Its name in the plant.</summary>
    public string Name { get; }

    /// <summary>Its running units. The spare that one has ordered, and that has not come, is on its way to the shelf.</summary>
    public IReadOnlyList<UnitInService> Units { get; }

    /// <summary>All the spares on the shelf, at least 0. If null, the default, as many as make up the base stock with the open orders.</summary>
    /// <remarks>Any shortfall against the base stock is ordered today, and any surplus is used up first.</remarks>
    public int? SparesOnShelf
    {
        get;
        init => field = value is { } count ? Guard.Count(count, 0, 1_000_000, nameof(SparesOnShelf)) : null;
    }

    /// <summary>How long ago each open order was placed, other than the running units' own; each finite and at least 0.</summary>
    public IReadOnlyList<double> OpenOrders
    {
        get;
        init => field = Guard.Items(Guard.NotNull(value, nameof(OpenOrders)).Select(time => Guard.NonNegative(time, nameof(OpenOrders))));
    } = ValueList<double>.Empty;

    /// <summary>The units that are down, and wait for a spare; at least 0, the default.</summary>
    public int UnitsWaiting
    {
        get;
        init => field = Guard.Count(value, 0, name: nameof(UnitsWaiting));
    }
}
