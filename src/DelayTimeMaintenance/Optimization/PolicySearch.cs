using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Which policies to consider. Every property is optional: what is left null, the optimiser works out.</summary>
/// <remarks>Each property is checked as it is set, and throws an <see cref="ArgumentOutOfRangeException"/> outside its range.</remarks>
[SearchForm]
[JsonConverter(typeof(ValueJsonConverter<PolicySearch>))]
public sealed record PolicySearch
{
    private const int HighestDivisor = 100;

    /// <summary>The rules to compare, such as <see cref="MaintenanceRule.Catalogue"/> with any of your own; at least one. By default, the paper's alone.</summary>
    public IReadOnlyList<MaintenanceRule> Rules
    {
        get;
        init =>
            field = Guard.Items(value, nameof(Rules)) is { Count: > 0 } rules
                ? rules
                : throw Guard.OutOfRange("Rules.Count", 0, "at least 1");
    } = new ValueList<MaintenanceRule>([MaintenanceRule.Paper]);

    /// <summary>The values of T. If null, any interval, and running to failure too.</summary>
    public IntervalRange? InspectionInterval { get; init; }

    /// <summary>The values of M. If null, any number, or no limit.</summary>
    public CountRange? SevereDefectLimit { get; init; }

    /// <summary>The values of N. If null, any number, or no limit.</summary>
    public CountRange? AgeLimitIntervals { get; init; }

    /// <summary>The values of k: at most 100 of them, and not "no limit". If null, the paper's 2.</summary>
    public CountRange? ShorteningDivisor
    {
        get;
        init =>
            field =
                value is null || (!value.AllowsNoLimit && value.Maximum - value.Minimum < HighestDivisor)
                    ? value
                    : throw Guard.OutOfRange(nameof(ShorteningDivisor), value, "a range of at most 100 numbers, without \"no limit\"");
    }

    /// <summary>The most failures per unit of time to accept; finite and greater than 0.</summary>
    public double? MaximumFailureRate
    {
        get;
        init => field = value is { } rate ? Guard.Positive(rate, nameof(MaximumFailureRate)) : null;
    }

    /// <summary>The greatest share of all time to spend waiting for the spare; greater than 0 and at most 1.</summary>
    public double? MaximumWaitShare
    {
        get;
        init =>
            field = value is null or (> 0 and <= 1)
                ? value
                : throw Guard.OutOfRange(nameof(MaximumWaitShare), value, "greater than 0 and at most 1");
    }

    /// <summary>The least <see cref="Evaluation.PolicyEvaluation.Availability"/> to accept; from 0 to 1.</summary>
    public double? MinimumAvailability
    {
        get;
        init => field = value is { } share ? Guard.Between(share, 0, 1, nameof(MinimumAvailability)) : null;
    }

    /// <summary>The greatest share of all time to spend failed unseen, which is the probability of failure on demand; greater than 0 and at most 1.</summary>
    public double? MaximumHiddenFailureShare
    {
        get;
        init =>
            field = value is { } share
                ? Guard.Between(Guard.Positive(share, nameof(MaximumHiddenFailureShare)), 0, 1, nameof(MaximumHiddenFailureShare))
                : null;
    }

    /// <summary>Multiplies the search's budgets of work; from 0.001 to 1e6, and 1 by default. Raise it if <see cref="OptimizationResult.Stop"/> says that they ran out.</summary>
    public double Effort
    {
        get;
        init => field = Guard.Between(value, 1e-3, 1e6, nameof(Effort));
    } = 1;

    /// <summary>The most threads to use. If null, all cores. It does not affect the result.</summary>
    public int? MaxDegreeOfParallelism
    {
        get;
        init => field = Guard.CountOrNull(value, nameof(MaxDegreeOfParallelism));
    }

    internal bool IsConstrained => (MaximumFailureRate ?? MaximumWaitShare ?? MinimumAvailability ?? MaximumHiddenFailureShare) is not null;

    internal IEnumerable<int> Divisors =>
        ShorteningDivisor?.Values(int.MaxValue).OfType<int>() ?? [MaintenancePolicy.RunToFailure.ShorteningDivisor];

    /// <remarks>An availability of 1 is met by one that falls short of it by rounding alone.</remarks>
    internal ConstraintRatios Ratios(double failureRate, double waitShare, double availability, double unseenShare) =>
        new(
            failureRate / MaximumFailureRate ?? 0,
            waitShare / MaximumWaitShare ?? 0,
            MinimumAvailability is { } least ? (1 - availability) / Math.Max(1 - least, 1e-14) : 0,
            unseenShare / MaximumHiddenFailureShare ?? 0
        );
}
