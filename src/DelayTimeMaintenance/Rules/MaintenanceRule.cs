using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>What the owner does at each visit. With T, k and the two limits M and N, it makes a <see cref="MaintenancePolicy"/>.</summary>
/// <remarks>
/// A rule is asked at tick 0, and again at each visit that it has asked for. Its answer must depend on the visit alone: it may
/// be asked once for many histories, and from several threads at once.
/// </remarks>
[RuleForm]
[JsonConverter(typeof(ValueJsonConverter<MaintenanceRule>))]
public abstract class MaintenanceRule
{
    /// <summary>
    /// The paper's rule: inspect every T. At the first minor finding order the spare, and inspect on every tick from then on.
    /// Repair at a severe finding.
    /// </summary>
    public static MaintenanceRule Paper { get; } = new PaperRule();

    /// <summary>The paper's rule, then every <see cref="StandardRule"/> that differs from it and from the others.</summary>
    public static IReadOnlyList<MaintenanceRule> Catalogue => StandardRule.All;

    /// <summary>What results and errors call the rule.</summary>
    public abstract string Name { get; }

    /// <summary>The <see cref="Catalogue"/>, then the ready rules that confirm a finding by each of a model's further methods. A search of the catalogue covers these.</summary>
    /// <param name="model">The unit.</param>
    /// <returns>The rules.</returns>
    /// <exception cref="ArgumentNullException">The model is null.</exception>
    public static IReadOnlyList<MaintenanceRule> CatalogueFor(MaintenanceModel model) =>
        new ValueList<MaintenanceRule>([
            .. Catalogue,
            .. Guard.NotNull(model).InspectionMethods.SelectMany(method => StandardRule.AllConfirmingWith(method.Name)),
        ]);

    /// <summary>A rule given by a function.</summary>
    /// <param name="name">What results and errors call it; not blank.</param>
    /// <param name="decide">The decision for a visit.</param>
    /// <returns>The rule. Being code, it cannot be stored as JSON.</returns>
    /// <exception cref="ArgumentException">An argument is null, or the name is blank.</exception>
    public static MaintenanceRule From(string name, Func<Visit, Decision> decide) =>
        new FunctionRule(Guard.NotBlank(name), Guard.NotNull(decide));

    /// <summary>Decides what to do.</summary>
    /// <param name="visit">What the owner knows.</param>
    /// <returns>The decision, never null.</returns>
    public abstract Decision Decide(Visit visit);

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The ready rule that acts as this one does; null if it is not one.</summary>
    internal StandardRule? AsStandard() => this == Paper ? new() : this as StandardRule;

    private sealed class FunctionRule(string name, Func<Visit, Decision> decide) : MaintenanceRule
    {
        public override string Name => name;

        public override Decision Decide(Visit visit) => decide(visit);
    }

    private sealed class PaperRule : MaintenanceRule
    {
        public override string Name => nameof(Paper);

        public override Decision Decide(Visit visit)
        {
            bool minor = visit.Finding == UnitState.MinorDefect;
            Decision next = Decision.InspectIn(visit.SpareOrdered || minor ? 1 : visit.TicksToNextInterval);
            return visit.Finding == UnitState.SevereDefect ? next.Repairing()
                : minor && !visit.SpareOrdered ? next.OrderingSpare()
                : next;
        }
    }
}
