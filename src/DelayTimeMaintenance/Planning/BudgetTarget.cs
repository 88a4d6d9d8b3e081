using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>What a budget is to achieve, on average over a work plan's periods and futures. Set either limit, or both.</summary>
/// <remarks>Setting a value outside its range throws an <see cref="ArgumentOutOfRangeException"/>.</remarks>
public sealed record BudgetTarget
{
    /// <summary>The most failures of the whole fleet in a period; finite and at least 0, or null for no limit.</summary>
    public double? MostFailures
    {
        get;
        init => field = value is { } most ? Guard.NonNegative(most, nameof(MostFailures)) : null;
    }

    /// <summary>The greatest share of the units that have a severe defect at a period's end; from 0 to 1, or null for no limit.</summary>
    public double? MostSevereDefectShare
    {
        get;
        init => field = value is { } most ? Guard.Between(most, 0, 1, nameof(MostSevereDefectShare)) : null;
    }
}
