using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>A renewal event of your own: an inspection that meets a condition ends the cycle.</summary>
/// <remarks>
/// The inspection is paid for, then <see cref="Cost"/> and the spare's usual costs. The event comes before the model's
/// own response: the finding orders no spare, leads to no repair and does not count as the M-th severe finding.
/// </remarks>
public sealed record AddedEvent
{
    /// <summary>Defines the event.</summary>
    /// <param name="name">Its name in results and errors; not blank.</param>
    /// <param name="cost">The replacement's cost without the spare; finite and at least 0.</param>
    /// <param name="condition">Whether an inspection ends the cycle. It must depend on its argument alone.</param>
    /// <exception cref="ArgumentException">An argument is null or outside its range.</exception>
    public AddedEvent(string name, double cost, Func<Inspection, bool> condition) =>
        (Name, Cost, Condition) = (Guard.NotBlank(name), Guard.NonNegative(cost), Guard.NotNull(condition));

    /// <summary>Its name in results and errors.</summary>
    public string Name { get; }

    /// <summary>The replacement's cost without the spare.</summary>
    public double Cost
    {
        get;
        init => field = Guard.NonNegative(value, nameof(Cost));
    }

    /// <summary>Whether an inspection ends the cycle.</summary>
    public Func<Inspection, bool> Condition { get; }
}
