using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Tool;

/// <summary>One cost of a class, and where it comes from.</summary>
/// <param name="Setting">Its name among the settings' Costs.</param>
/// <param name="Work">What the report calls the work.</param>
/// <param name="Amount">Null if it is not known.</param>
/// <param name="Source">Where it comes from, in words.</param>
/// <param name="RelativeError">The standard error of a mean of work orders, as a share of it; 0 for a cost that was given.</param>
internal sealed record Price(string Setting, string Work, double? Amount, string Source, double RelativeError = 0)
{
    /// <summary>A single work order shows no scatter, so it is taken to be uncertain by this share.</summary>
    private const double ScatterOfOne = 0.5;

    public bool IsKnown => Amount is not null;

    /// <summary>The cost that the settings give, or else the mean of the work orders, unless those cost nothing.</summary>
    public static Price Of(string setting, string work, double? given, WorkCost? orders) =>
        given is not null ? new(setting, work, given, "The settings")
        : orders is { Mean: > 0 }
            ? new(
                setting,
                work,
                orders.Mean,
                $"The mean of {Words.Count(orders.Count, "work order")}",
                orders.StandardDeviation / orders.Mean / Math.Sqrt(orders.Count) ?? ScatterOfOne
            )
        : new(setting, work, null, "Not known");

    /// <summary>This cost if it is known, and otherwise that of like work.</summary>
    public Price Or(Price like) =>
        IsKnown || !like.IsKnown
            ? this
            : like with
            {
                Setting = Setting,
                Work = Work,
                Source = $"The same as: {like.Work.ToLowerInvariant()}",
            };
}
