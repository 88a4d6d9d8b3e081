using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.AgeReduction;

/// <summary>The paper's repair (Section 2.1): after a repair at T_p every stage has the virtual age (1 − ρ)·T_p.</summary>
[JsonConverter(typeof(ValueJsonConverter<ProportionalAgeReduction>))]
public sealed class ProportionalAgeReduction : RepairEffect
{
    /// <summary>Creates the effect.</summary>
    /// <param name="improvementFactor">ρ, from 0 (the age is kept) to 1 (as good as new).</param>
    /// <exception cref="ArgumentOutOfRangeException">The factor is outside its range.</exception>
    public ProportionalAgeReduction(double improvementFactor) => ImprovementFactor = Guard.Between(improvementFactor, 0, 1);

    /// <summary>The paper's ρ: the share of the unit's age that a repair takes away.</summary>
    public double ImprovementFactor { get; }

    /// <inheritdoc/>
    public override double VirtualAge(double repairTime, WearStage stage) => (1 - ImprovementFactor) * Guard.NonNegative(repairTime);

    /// <inheritdoc/>
    public override string ToString() => Guard.Text($"ProportionalAgeReduction({ImprovementFactor:G6})");

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is ProportionalAgeReduction other && other.ImprovementFactor == ImprovementFactor;

    /// <inheritdoc/>
    public override int GetHashCode() => ImprovementFactor.GetHashCode();
}
