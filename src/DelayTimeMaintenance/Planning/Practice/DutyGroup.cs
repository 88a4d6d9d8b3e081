using System.Text.Json.Serialization;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>Assets that run for about the same share of the time, so that one calendar can serve them all.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record DutyGroup
{
    private const int MostGroups = 4;

    /// <summary>A group is split while the logarithms of its rates have a greater standard deviation than this.</summary>
    private const double WidestSpread = 0.15;

    /// <summary>The assets, in the order of their names.</summary>
    public required IReadOnlyList<string> Assets
    {
        get;
        init => field = Guard.Items(value, nameof(Assets));
    }

    /// <summary>The mean of their <see cref="UnitInService.UseRate"/>; finite, greater than 0, and 1 by default.</summary>
    public double UseRate
    {
        get;
        init => field = Guard.Positive(value, nameof(UseRate));
    } = 1;

    /// <summary>A model that was fitted in running time, with its wear restated in this group's calendar time.</summary>
    /// <param name="model">The model. What is on the calendar already, such as its lead time and discounting, stays as it is.</param>
    /// <returns>A model whose cost rates and best intervals are by the calendar.</returns>
    /// <exception cref="ArgumentException">The model is null, or has added events or extra costs, which cannot be restated.</exception>
    public MaintenanceModel OnCalendar(MaintenanceModel model) => UnitClock.OnCalendar(Guard.NotNull(model), UseRate);

    /// <summary>A policy in running time, restated in this group's calendar time.</summary>
    /// <param name="policy">The policy.</param>
    /// <returns>The same policy with another T.</returns>
    /// <exception cref="ArgumentNullException">The policy is null.</exception>
    public MaintenancePolicy OnCalendar(MaintenancePolicy policy) => Stretched(Guard.NotNull(policy), 1 / UseRate);

    /// <summary>A policy by this group's calendar, restated in running time, as advice and forecasts for its units need it.</summary>
    /// <inheritdoc cref="OnCalendar(MaintenancePolicy)"/>
    public MaintenancePolicy InRunningTime(MaintenancePolicy policy) => Stretched(Guard.NotNull(policy), UseRate);

    /// <summary>Splits the most scattered group where that leaves the least scatter, until none is scattered.</summary>
    internal static DutyGroup[] Of(IEnumerable<AssetReader> assets)
    {
        List<AssetReader[]> groups = assets.OrderByDescending(asset => asset.UseRate).ToArray() is [_, ..] all ? [all] : [];
        while (groups.Count < MostGroups && groups.MaxBy(Spread) is { } widest && Spread(widest) > WidestSpread)
        {
            // The best cut is the one with the greatest sum of squares between its two sides.
            (double mean, double sum) = (widest.Average(LogRate), 0);
            double[] sums = [.. widest.Select(asset => sum += LogRate(asset) - mean)];
            int cut = Enumerable.Range(1, widest.Length - 1).MaxBy(at => Math.Pow(sums[at - 1], 2) / at / (widest.Length - at));
            groups.InsertRange(groups.IndexOf(widest), [widest[..cut], widest[cut..]]);
            groups.Remove(widest);
        }

        return
        [
            .. groups.Select(group => new DutyGroup
            {
                Assets = [.. group.Select(asset => asset.Name).Order(StringComparer.Ordinal)],
                UseRate = group.Average(asset => asset.UseRate),
            }),
        ];
    }

    private static double LogRate(AssetReader asset) => Math.Log(asset.UseRate);

    private static double Spread(AssetReader[] group) =>
        group.Average(LogRate) is var mean ? Math.Sqrt(group.Average(asset => Math.Pow(LogRate(asset) - mean, 2))) : 0;

    private static MaintenancePolicy Stretched(MaintenancePolicy policy, double factor) =>
        policy.IsRunToFailure ? policy : policy with { InspectionInterval = factor * policy.InspectionInterval };
}
