using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>A further cost on some of the paper's renewal events, which depends on how the last run went.</summary>
/// <remarks>One on a failure falls due at every failure, when it happens, even if it hides or is repaired.</remarks>
public sealed record ExtraCost
{
    /// <summary>Defines the cost.</summary>
    /// <param name="name">Its name in errors; not blank.</param>
    /// <param name="ending">The ending that incurs it.</param>
    /// <param name="amount">
    /// The cost for one run: finite, and negative for a credit. It must depend on its argument alone. Quadrature
    /// converges quickly only if it is smooth.
    /// </param>
    /// <exception cref="ArgumentException">An argument is null or outside its range.</exception>
    public ExtraCost(string name, CycleEnding ending, Func<LastRun, double> amount) =>
        (Name, Ending, Amount) = (Guard.NotBlank(name), Guard.Defined(ending), Guard.NotNull(amount));

    /// <summary>Its name in errors.</summary>
    public string Name { get; }

    /// <summary>The ending that incurs it.</summary>
    public CycleEnding Ending { get; }

    /// <summary>The cost for one run.</summary>
    public Func<LastRun, double> Amount { get; }

    /// <summary>Narrows the cost to one of the ending's events. Null, the default, means all of them.</summary>
    public SpareOrder? Order
    {
        get;
        init => field = value is { } order ? Guard.Defined(order, nameof(Order)) : null;
    }

    internal bool AppliesTo(CycleEnding ending, SpareOrder order) => Ending == ending && (Order ?? order) == order;

    internal double CheckedAmount(LastRun run)
    {
        double amount = Amount(run);
        return double.IsFinite(amount) ? amount : throw NotFinite(amount, run);
    }

    private InvalidOperationException NotFinite(double amount, LastRun run) =>
        new(
            Guard.Text(
                $"The extra cost '{Name}' gave {amount} for a run from {run.StartTime} with stages of {run.NormalDuration}, {run.MinorDefectDuration} and {run.SevereDefectDuration}; it must be finite."
            )
        );
}
