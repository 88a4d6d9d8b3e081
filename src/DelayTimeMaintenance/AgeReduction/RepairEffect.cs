using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.AgeReduction;

/// <summary>What an imperfect repair does: the unit is normal again, and each stage is drawn afresh from a virtual age.</summary>
/// <remarks>An effect depends on its arguments alone, and may be called from several threads at once.</remarks>
[RepairEffectForm]
[JsonConverter(typeof(ValueJsonConverter<RepairEffect>))]
public abstract class RepairEffect
{
    /// <summary>An effect given by a function.</summary>
    /// <param name="virtualAge">The virtual age of a stage after a repair at a time; see <see cref="VirtualAge"/>.</param>
    /// <param name="name">What errors call the effect; by default, the argument as written.</param>
    /// <returns>The effect.</returns>
    /// <exception cref="ArgumentException">The function is null or the name blank.</exception>
    public static RepairEffect FromVirtualAge(
        Func<double, WearStage, double> virtualAge,
        [CallerArgumentExpression(nameof(virtualAge))] string name = "virtualAge"
    ) => new FunctionEffect(Guard.NotNull(virtualAge), Guard.NotBlank(name));

    /// <summary>The virtual age v from which a stage is drawn after a repair.</summary>
    /// <param name="repairTime">The paper's T_p, counted from the cycle's start.</param>
    /// <param name="stage">Which stage.</param>
    /// <returns>A finite age, at least 0. Anything else makes the call that needed it throw an <see cref="InvalidOperationException"/>.</returns>
    public abstract double VirtualAge(double repairTime, WearStage stage);

    /// <summary>The checked virtual age at the start of a run. The first run, at time 0, follows no repair.</summary>
    internal double VirtualAgeOfRun(double startTime, WearStage stage)
    {
        double age = startTime == 0 ? 0 : VirtualAge(startTime, stage);
        return age >= 0 && double.IsFinite(age)
            ? age
            : throw new InvalidOperationException(
                Guard.Text(
                    $"The model's Repair, '{this}', gave a virtual age of {age} for the {stage} stage after a repair at {startTime}; it must be finite and at least 0."
                )
            );
    }

    private sealed class FunctionEffect(Func<double, WearStage, double> virtualAge, string name) : RepairEffect
    {
        public override double VirtualAge(double repairTime, WearStage stage) =>
            virtualAge(Guard.NonNegative(repairTime), Guard.Defined(stage));

        public override string ToString() => name;
    }
}
