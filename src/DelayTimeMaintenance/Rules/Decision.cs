using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>What a <see cref="MaintenanceRule"/> does at a visit. Immutable: each method gives a new decision.</summary>
/// <remarks>
/// On a choice between two decisions, <see cref="OrderingSpare"/>, <see cref="Repairing"/> and <see cref="Remembering"/> apply
/// to both. An argument that is null or outside its range throws an <see cref="ArgumentException"/>.
/// </remarks>
[DecisionForm]
[JsonConverter(typeof(ValueJsonConverter<Decision>))]
public sealed record Decision
{
    private const int UsualTicks = 65;

    /// <summary>The commonest decisions, made once: a simulation asks for millions.</summary>
    private static readonly Decision[] Inspections = MakeInspections();

    private Decision() { }

    /// <summary>The ticks to the next visit, if the unit runs on.</summary>
    internal int Ticks { get; private init; }

    internal bool Inspects { get; private init; }

    /// <summary>The further method of that inspection; null for the model's own.</summary>
    internal string? Method { get; private init; }

    internal bool Orders { get; private init; }

    internal bool Repairs { get; private init; }

    internal int? Memory { get; private init; }

    /// <summary>How the cycle ends, if it does.</summary>
    internal Replacement? Replacement { get; private init; }

    /// <summary>The two decisions to choose between, if this is a choice.</summary>
    internal Fork? Choice { get; private init; }

    /// <summary>Run on, and inspect at the next visit, at C_I.</summary>
    /// <param name="ticks">The ticks until then, at least 1.</param>
    /// <returns>The decision.</returns>
    public static Decision InspectIn(int ticks) =>
        Guard.Count(ticks) < UsualTicks ? Inspections[4 * ticks] : new() { Ticks = ticks, Inspects = true };

    /// <summary>Run on, and decide again at the next visit, with no inspection and at no cost.</summary>
    /// <param name="ticks">The ticks until then, at least 1.</param>
    /// <returns>The decision.</returns>
    public static Decision ReturnIn(int ticks) => new() { Ticks = Guard.Count(ticks) };

    /// <summary>End the cycle now. The spare's costs come on top.</summary>
    /// <param name="name">The renewal event that results list it under; not blank.</param>
    /// <param name="cost">Finite and at least 0; if null, the model's <see cref="MaintenanceCosts.InspectionReplacement"/>.</param>
    /// <returns>The decision.</returns>
    public static Decision Replace(string name, double? cost = null) =>
        Ending(new(Guard.NotBlank(name), cost is { } given ? Guard.NonNegative(given, nameof(cost)) : null));

    /// <summary>One of two decisions, drawn afresh each time.</summary>
    /// <param name="probability">The chance of the first, from 0 to 1.</param>
    /// <param name="first">The decision with that chance.</param>
    /// <param name="second">The decision otherwise.</param>
    /// <returns>The decision.</returns>
    public static Decision Either(double probability, Decision first, Decision second) =>
        new() { Choice = new(Guard.Between(probability, 0, 1), Guard.NotNull(first), Guard.NotNull(second)) };

    /// <summary>One of two decisions, by whether the regular spare is here.</summary>
    /// <param name="first">The decision if it is here by now.</param>
    /// <param name="second">The decision if it is still out, or was not ordered before this visit.</param>
    /// <returns>The decision.</returns>
    public static Decision IfSpareArrived(Decision first, Decision second) =>
        new() { Choice = new(null, Guard.NotNull(first), Guard.NotNull(second)) };

    /// <summary>Also order the cycle's one regular spare now, at C_R, unless it is ordered already.</summary>
    /// <returns>The decision.</returns>
    public Decision OrderingSpare() => Choice?.Apply(static each => each.OrderingSpare()) ?? With(orders: true, Repairs);

    /// <summary>Also repair now, at C_P, whatever the true state. The M-th repair of a cycle becomes a replacement, and orders nothing.</summary>
    /// <returns>The decision. A replacement stays as it is.</returns>
    public Decision Repairing() => Choice?.Apply(static each => each.Repairing()) ?? With(Orders, repairs: Replacement is null);

    /// <summary>Also set <see cref="Visit.Memory"/>, which otherwise stays.</summary>
    /// <param name="memory">Any number. Each distinct one is a set of histories to follow, so use few.</param>
    /// <returns>The decision.</returns>
    public Decision Remembering(int memory) => Choice?.Remembering(memory) ?? this with { Memory = memory };

    /// <summary>Make the next inspection by one of the model's <see cref="MaintenanceModel.InspectionMethods"/>.</summary>
    /// <param name="method">Its name; not blank. One that the model lacks is refused when the rule is played.</param>
    /// <returns>The decision. One that asks for no inspection stays as it is.</returns>
    public Decision Using(string method) =>
        Choice?.Using(method) ?? this with { Method = Guard.NotBlank(method) is var name && Inspects ? name : null };

    /// <summary>The decision in words, the same in every culture.</summary>
    /// <returns>For example "repair, inspect in 2 ticks".</returns>
    public override string ToString() =>
        Choice is { } fork
            ? Guard.Text(
                $"{(fork.Probability is { } p ? Guard.Text($"with chance {p}") : "if the spare has arrived")} ({fork.First}), otherwise ({fork.Second})"
            )
            : string.Concat(
                Orders ? "order the spare, " : "",
                Repairs ? "repair, " : "",
                Memory is null ? "" : Guard.Text($"remember {Memory}, "),
                Replacement is { } end ? $"replace as '{end.Name}'" : Guard.Text($"{(Inspects ? "inspect" : "return")} in {Ticks} ticks"),
                Method is null ? "" : $" by '{Method}'"
            );

    /// <summary>Only its order and its memory: what is left of it once the unit has been repaired.</summary>
    internal Decision WithoutWork() => this with { Repairs = false, Replacement = null };

    internal Decision WithoutOrder() => this with { Orders = false };

    internal static Decision Ending(Replacement replacement) => new() { Replacement = replacement };

    /// <summary>Four for each number of ticks: with and without an order, each with and without a repair.</summary>
    private static Decision[] MakeInspections()
    {
        Decision[] all = new Decision[4 * UsualTicks];
        for (int i = 0; i < all.Length; i++)
        {
            all[i] = new()
            {
                Ticks = i / 4,
                Inspects = true,
                Orders = (i & 2) != 0,
                Repairs = (i & 1) != 0,
            };
        }

        return all;
    }

    private Decision With(bool orders, bool repairs) =>
        this is { Inspects: true, Ticks: < UsualTicks, Method: null, Memory: null, Replacement: null }
            ? Inspections[(4 * Ticks) + (orders ? 2 : 0) + (repairs ? 1 : 0)]
            : this with
            {
                Orders = orders,
                Repairs = repairs,
            };

    /// <summary>A choice by chance, or with no probability by whether the spare has come.</summary>
    internal sealed record Fork(double? Probability, Decision First, Decision Second)
    {
        public Decision Apply(Func<Decision, Decision> change) => new() { Choice = new(Probability, change(First), change(Second)) };

        public Decision Remembering(int memory) => Apply(each => each.Remembering(memory));

        public Decision Using(string method) => Apply(each => each.Using(method));
    }
}

/// <summary>A named way to end the cycle.</summary>
/// <param name="Name">Its renewal event.</param>
/// <param name="Cost">Null for C_PM.</param>
/// <param name="AddedEvent">Its position among the model's added events, if it is one of them.</param>
internal sealed record Replacement(string Name, double? Cost, int? AddedEvent = null);
