using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>The log of one unit, in time since it was new. It ends in a failure, or the unit was still running at its last entry.</summary>
[HistoryForm]
[JsonConverter(typeof(ValueJsonConverter<UnitHistory>))]
public sealed record UnitHistory
{
    /// <summary>Creates a history.</summary>
    /// <param name="observations">
    /// In any order. Of entries at the same time, findings come first, then a repair, then a finding of normal that
    /// contradicts them, then a failure.
    /// </param>
    /// <exception cref="ArgumentNullException">The list is null.</exception>
    public UnitHistory(IReadOnlyList<Observation> observations) => Observations = Guard.Items(observations);

    /// <summary>Creates a history with all of its properties. </summary>
    /// <param name="observations">The entries, in any order.</param>
    /// <param name="count">See <see cref="Count"/>.</param>
    /// <param name="name">See <see cref="Name"/>.</param>
    /// <param name="entryAge">See <see cref="EntryAge"/>.</param>
    /// <param name="covariates">See <see cref="Covariates"/>; none if null.</param>
    /// <exception cref="ArgumentException">An argument is null or outside its range.</exception>
    public UnitHistory(
        IReadOnlyList<Observation> observations,
        int count = 1,
        string? name = null,
        double entryAge = 0,
        IReadOnlyDictionary<string, double>? covariates = null
    )
        : this(observations) => (Count, Name, EntryAge, Covariates) = (count, name, entryAge, covariates ?? NamedValues.Empty);

    /// <summary>The entries, as they were given.</summary>
    public IReadOnlyList<Observation> Observations { get; }

    /// <summary>How many units had exactly this history; at least 1, which is the default.</summary>
    public int Count
    {
        get;
        init => field = Guard.Count(value, name: nameof(Count));
    } = 1;

    /// <summary>What errors call the unit. Without a name they give its position among the histories.</summary>
    public string? Name { get; init; }

    /// <summary>The age at which the log met the unit; finite and at least 0, the default. All that is known up to and at that age is taken as given.</summary>
    public double EntryAge
    {
        get;
        init => field = Guard.NonNegative(value, nameof(EntryAge));
    }

    /// <summary>Finite numbers that describe the unit, by name, for <c>StageEstimator.Covariates</c>; none by default.</summary>
    public IReadOnlyDictionary<string, double> Covariates
    {
        get;
        init => field = NamedValues.Of(value, nameof(Covariates));
    } = NamedValues.Empty;
}
