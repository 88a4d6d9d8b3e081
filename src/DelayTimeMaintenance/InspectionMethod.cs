using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>A further way to inspect, which a rule asks for with <see cref="Decision.Using"/>.</summary>
/// <remarks>Each property is checked as it is set, and throws an <see cref="ArgumentException"/> outside its range.</remarks>
[MethodForm]
[JsonConverter(typeof(ValueJsonConverter<InspectionMethod>))]
public sealed record InspectionMethod
{
    /// <summary>The most further methods that a model may have.</summary>
    internal const int Most = 8;

    /// <summary>Defines a method.</summary>
    /// <param name="name">What rules and records call it; not blank.</param>
    /// <param name="cost">The cost of one inspection; finite and at least 0.</param>
    public InspectionMethod(string name, double cost) => (Name, Cost) = (Guard.NotBlank(name), Guard.NonNegative(cost));

    /// <summary>What rules and records call it.</summary>
    public string Name { get; }

    /// <summary>The cost of one inspection.</summary>
    public double Cost
    {
        get;
        init => field = Guard.NonNegative(value, nameof(Cost));
    }

    /// <summary>The chances of its wrong findings; none by default.</summary>
    public InspectionErrors Errors
    {
        get;
        init => field = InspectionErrors.Usable(value);
    } = InspectionErrors.None;

    /// <summary>The time out of service for one inspection; finite and at least 0, the default.</summary>
    public double Downtime
    {
        get;
        init => field = Guard.NonNegative(value, nameof(Downtime));
    }

    internal static ValueList<InspectionMethod> Usable(IEnumerable<InspectionMethod>? given, string name)
    {
        ValueList<InspectionMethod> methods = Guard.Items(given, name);
        Guard.Count(methods.Count, 0, Most, $"{name}.Count");
        return methods.CountBy(method => method.Name).FirstOrDefault(each => each.Value > 1).Key is { } twice
            ? throw Guard.OutOfRange(name, $"two called '{twice}'", "methods with different names")
            : methods;
    }
}
